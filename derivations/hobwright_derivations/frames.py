"""The motion in space, from which every equation follows.

The machine's frame has the gear's axis as z and the tool's axis through (L, 0, 0). The tool's frame has its
third axis along the tool and its first pointing at the gear; it does not turn with the tool.
"""

import sympy as sp

from hobwright_derivations.symbols import L, c, h, k, s, sigma, theta

SIN_SWIVEL = s * h * sp.sin(theta)
COS_SWIVEL = sp.cos(theta)

GEAR_AXIS = sp.Matrix([0, 0, 1])
TOOL_AXIS = sp.Matrix([0, COS_SWIVEL, -SIN_SWIVEL])
TOOL_CENTER = sp.Matrix([L, 0, 0])
_TOWARDS_GEAR = sp.Matrix([-1, 0, 0])
_MACHINE_FROM_TOOL = sp.Matrix.hstack(_TOWARDS_GEAR, TOOL_AXIS.cross(_TOWARDS_GEAR), TOOL_AXIS)

WINDING = -h * c
"""Radians that a helix turns about the tool's axis for each mm along it; h = +1 is a left hand."""

ORBIT = sigma * k
"""Radians that the tool's axis travels round the gear for each radian that the tool turns."""


def machine_from_tool(point: sp.Matrix) -> sp.Matrix:
    return TOOL_CENTER + _MACHINE_FROM_TOOL * point


def tool_from_machine(point: sp.Matrix) -> sp.Matrix:
    return _MACHINE_FROM_TOOL.T * (point - TOOL_CENTER)


def gear_from_machine(point: sp.Matrix, orbit: sp.Expr) -> sp.Matrix:
    """`orbit` is the polar angle at which the gear sees the tool's axis."""
    return sp.rot_ccw_axis3(orbit) * point


def spin(point: sp.Matrix) -> sp.Matrix:
    """Velocity of a tool point for a unit turn of the tool."""
    return TOOL_AXIS.cross(point - TOOL_CENTER)
