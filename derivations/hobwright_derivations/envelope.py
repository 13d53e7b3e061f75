"""The envelope method: a helix of the tool touches the workpiece's helicoid at any height."""

from dataclasses import dataclass
from functools import cache

import sympy as sp

from hobwright_derivations.frames import (
    GEAR_AXIS,
    ORBIT,
    TOOL_AXIS,
    WINDING,
    machine_from_tool,
    spin,
)
from hobwright_derivations.symbols import dphi, drho, nu, r, rho0, square_signs, tau, x, y, z

_CONTACT = sp.Matrix([x, y, z])
_ROUND_GEAR = GEAR_AXIS.cross(_CONTACT)
OUTLINE_TANGENT = drho * sp.Matrix([x, y, 0]) / rho0 + dphi * _ROUND_GEAR


@dataclass(frozen=True)
class Envelope:
    normal: sp.Matrix
    meshing: sp.Expr
    """Zero where the surfaces neither part nor press into each other as they turn."""
    tangency: sp.Expr
    """Zero where, besides, the helix lies in the tangent plane. It is free of the height."""
    height: sp.Expr
    sweep: sp.Matrix
    """The point of the cylinder r that bounds what a fed helix sweeps, for a normal at the angle ν."""


def _conditions(normal: sp.Matrix, tool_velocity: sp.Matrix, moment: sp.Expr) -> tuple[sp.Expr, sp.Expr]:
    """`moment` is the normal's moment about the gear's axis."""
    meshing = normal.dot(tool_velocity) + ORBIT * moment
    along_helix = normal.dot(WINDING * tool_velocity + TOOL_AXIS)
    return meshing, square_signs(sp.expand(along_helix - WINDING * meshing))


def _solve_linear(expression: sp.Expr, unknown: sp.Symbol) -> sp.Expr:
    return -expression.subs(unknown, 0) / expression.diff(unknown)


def _sweep() -> sp.Matrix:
    moment, angle, axial = sp.symbols("moment angle axial", real=True)
    normal = sp.Matrix([sp.cos(nu), sp.sin(nu), -tau * moment])
    point = machine_from_tool(sp.Matrix([r * sp.cos(angle), r * sp.sin(angle), axial]))
    meshing, tangency = _conditions(normal, spin(point).subs(axial, 0), moment)
    moment_at = _solve_linear(tangency, moment)
    # What is left reads A·sin(angle) + B·cos(angle) + C = 0; the root near 0 faces the gear.
    meshing = square_signs(sp.expand(meshing))
    sine, cosine = (sp.trigsimp(meshing.coeff(wave(angle))) for wave in (sp.sin, sp.cos))
    rest = meshing.subs({sp.sin(angle): 0, sp.cos(angle): 0})
    angle_at = sp.asin(-rest / sp.sqrt(sine**2 + cosine**2)) - sp.atan(cosine / sine)
    axial_at = _solve_linear(normal.dot(GEAR_AXIS.cross(point)) - moment, axial)
    return point.subs(axial, axial_at).subs(angle, angle_at).subs(moment, moment_at)


@cache
def envelope() -> Envelope:
    def tidy(expression: sp.Expr) -> sp.Expr:
        return sp.factor(expression).subs(x**2 + y**2, rho0**2)

    normal = OUTLINE_TANGENT.cross(tau * _ROUND_GEAR + GEAR_AXIS).applyfunc(tidy)
    meshing, tangency = _conditions(normal, spin(_CONTACT), tidy(normal.dot(_ROUND_GEAR)))
    return Envelope(normal, meshing, tangency, _solve_linear(meshing, z), _sweep())
