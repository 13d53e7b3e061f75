"""The reduction (30): a contact carried along its helix, and back through the tool's turn, into one section."""

from dataclasses import dataclass
from functools import cache

import sympy as sp

from hobwright_derivations.envelope import OUTLINE_TANGENT
from hobwright_derivations.frames import ORBIT, WINDING, tool_from_machine
from hobwright_derivations.symbols import c, psi0, square_signs, x, y, z


@dataclass(frozen=True)
class Reduction:
    """The phase is c times the axial position. The rates are the tool profile's tangent."""

    radius: sp.Expr
    phase: sp.Expr
    radius_rate: sp.Expr
    phase_rate: sp.Expr


@cache
def reduction() -> Reduction:
    front, side, axial = tool_from_machine(sp.Matrix([x, y, z]))
    radius = sp.sqrt(front**2 + side**2)
    on_tool = sp.atan(side / front) - psi0 / ORBIT
    phase = square_signs(c * axial - c / WINDING * on_tool)
    # The outline's tangent lies in the tool's surface, so its image is tangent to the tool's profile.
    rates = sp.Matrix([radius, phase]).jacobian([x, y, z]) * OUTLINE_TANGENT
    return Reduction(radius, phase, *map(square_signs, rates))
