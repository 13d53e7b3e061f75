"""The section method: the trajectory that a helix draws in the base plane, and its tangency (14 to 27)."""

from dataclasses import dataclass
from functools import cache

import sympy as sp

from hobwright_derivations.frames import ORBIT, WINDING, gear_from_machine, machine_from_tool
from hobwright_derivations.symbols import (
    Y0,
    L,
    Y,
    delta,
    dphi,
    drho,
    h,
    k,
    phi0,
    psi,
    psi0,
    r,
    rho0,
    s,
    sigma,
    square_signs,
    theta,
    u,
    u0,
)


@dataclass(frozen=True)
class Section:
    """Each step in terms of the symbols of the steps before it."""

    abscissa: sp.Expr
    turn: sp.Expr
    start: sp.Expr
    orbit: sp.Expr
    x: sp.Expr
    y: sp.Expr
    polar_angle: sp.Expr
    radius_squared: sp.Expr
    radius_rate: sp.Expr
    angle_rate: sp.Expr
    tangency: sp.Expr

    def in_full(self, expression: sp.Expr) -> sp.Expr:
        """`expression` as a function of Y, with every abbreviation written out."""
        steps = [(psi, self.orbit), (psi0, self.start), (delta, self.turn), (u, self.abscissa)]
        return expression.subs([*steps, (u0, self.abscissa.subs(Y, Y0))])


def _pierce() -> tuple[sp.Expr, sp.Expr]:
    """Where the cylinder r meets the base plane at ordinate σY: the abscissa, and the turn of a helix there."""
    side, axial = sp.symbols("side axial", real=True)
    point = machine_from_tool(sp.Matrix([sp.sqrt(r**2 - side**2), side, axial]))
    system, target = sp.linear_eq_to_matrix([point[1] - sigma * Y, point[2]], [side, axial])
    determinant = sp.trigsimp(square_signs(system.det()))
    side_at, axial_at = system.adjugate() * target / determinant
    # asin is odd, so the signs may stand outside it.
    sign = sigma * s * h
    angle = sign * sp.asin(square_signs(side_at * sign) / r)
    return square_signs(point[0].subs(side, side_at)), angle - WINDING * axial_at


@cache
def section() -> Section:
    abscissa, tool_turn = _pierce()
    turn = square_signs(sp.expand(ORBIT / k * (tool_turn - tool_turn.subs(Y, Y0))))
    orbit = psi0 + k * delta
    point = gear_from_machine(sp.Matrix([u, sigma * Y, 0]), psi)
    radius_squared = sp.trigsimp(square_signs(sp.expand(point.dot(point))))
    polar_angle = psi + sigma * sp.atan(Y / u)

    def rate(expression: sp.Expr) -> sp.Expr:
        """d/dY at Y₀. There the ellipse's root is the distance L − u₀, which stays regular at θ = 0."""
        total: sp.Expr = sum(
            expression.diff(inner) * outer.diff(Y)
            for inner, outer in ((Y, Y), (u, abscissa), (psi, orbit.subs(delta, turn)))
        )
        total = total.subs(sp.sqrt(1 - (Y * sp.sin(theta) / r) ** 2), (L - u) / r).subs(L - abscissa, L - u)
        return sp.cancel(sp.together(total)).subs({u: u0, Y: Y0})

    radius_rate = rate(radius_squared) / (2 * rho0)
    angle_rate = rate(polar_angle)
    # Cross-multiplied, since dρ/dφ is infinite on a radial flank.
    along_radius = sp.factor(sp.cancel(radius_rate * rho0 * (L - u0))) * rho0 * dphi
    along_angle = sp.expand(sp.cancel(angle_rate * (u0**2 + Y0**2) * (L - u0)))
    along_angle = sp.collect(along_angle, [k, sigma], sp.factor).subs(u0**2 + Y0**2, rho0**2)
    return Section(
        abscissa=abscissa,
        turn=turn,
        start=phi0 - (polar_angle - psi).subs({u: u0, Y: Y0}),
        orbit=orbit,
        x=point[0],
        y=point[1],
        polar_angle=polar_angle,
        radius_squared=radius_squared,
        radius_rate=radius_rate,
        angle_rate=along_angle / (rho0**2 * (L - u0)),
        tangency=along_radius - along_angle * drho,
    )
