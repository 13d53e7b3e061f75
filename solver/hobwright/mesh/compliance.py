"""How far a tooth, its foundation and the gear body yield, after Weber and Banaschek (plane strain).

Compliances are mm of deflection for each N/mm of line load.
"""

import math
from dataclasses import dataclass

import numpy as np

from hobwright.aliases import Floats
from hobwright.geometry.gear import InvoluteGear
from hobwright.mesh.pair import Member

_LOAD_POINTS = 65


@dataclass(frozen=True, eq=False)
class ToothCompliance:
    """In the normal section, for a load at each `roll`."""

    roll: Floats
    compliance: Floats
    """Bending, shear, compression and foundation."""
    depth: Floats
    """From the load to the tooth's centre line, along the load: the depth over which the flank flattens."""
    spread: float
    """Distance along the face in which a local deflection falls to 1/e."""


def _normal_section(gear: InvoluteGear, radius: Floats, half_angle: Floats) -> tuple[Floats, Floats, Floats, Floats]:
    """Half thickness, height, half angle and cos βy of transverse points in the normal section."""
    cos_beta = 1 / np.hypot(1, radius * gear.twist)
    curved, angle = radius / cos_beta**2, half_angle * cos_beta**3
    return curved * np.sin(angle), radius - curved * (1 - np.cos(angle)), angle, cos_beta


def _running(values: Floats, y: Floats) -> Floats:
    return np.concatenate([[0.0], np.cumsum(np.diff(y) * (values[1:] + values[:-1]) / 2)])


def tooth_compliance(member: Member) -> ToothCompliance:
    """A beam of thickness t(y) on a half plane, loaded at height h and angle φ; S is its root thickness.

    c = (1 − ν²)/E·cos²φ·[12∫(h − y)²/t³ dy + (2.4/(1 − ν) + tan²φ)∫dy/t
        + 18/π·(h/S)² + 2(1 − 2ν)/(1 − ν)·h/S + 4.8/π·(1 + (1 − ν)/2.4·tan²φ)]
    """
    gear, nu, shape = member.gear, member.poisson_ratio, member.shape
    half, level, _, _ = _normal_section(gear, shape.radius, shape.half_angle)
    thickness, y = 2 * half, np.maximum.accumulate(level - level[0])

    roll = np.linspace(shape.involute_start, gear.tip_roll, _LOAD_POINTS)
    load_half, load_level, angle, cos_beta = _normal_section(
        gear, np.hypot(roll, gear.base_radius), gear.half_angle(roll)
    )
    phi = np.arctan(roll / gear.base_radius * cos_beta) - angle
    tan2 = np.tan(phi) ** 2
    h = np.maximum(load_level - level[0] - load_half * np.tan(phi), 0)

    moments = [_running(y**power / thickness**3, y) for power in range(3)]
    m0, m1, m2 = (np.interp(h, y, moment) for moment in moments)
    bending = 12 * (h**2 * m0 - 2 * h * m1 + m2)
    shear = (2.4 / (1 - nu) + tan2) * np.interp(h, y, _running(1 / thickness, y))
    arm = h / thickness[0]
    tilting = 18 / math.pi * arm**2 + 2 * (1 - 2 * nu) / (1 - nu) * arm
    sinking = 4.8 / math.pi * (1 + (1 - nu) / 2.4 * tan2)
    compliance = member.softness * np.cos(phi) ** 2 * (bending + shear + tilting + sinking)

    # Neighbouring slices resist tilting differently by twisting the tooth between them:
    # spread² = ∫ G·t³/3·θ² dy / c, with θ(y) the tilt under a unit load at mid-flank.
    mid = _LOAD_POINTS // 2
    under = np.minimum(y, h[mid])
    bent = 12 * (h[mid] * np.interp(under, y, moments[0]) - np.interp(under, y, moments[1]))
    seated = (18 / math.pi * arm[mid] + (1 - 2 * nu) / (1 - nu)) / thickness[0]
    tilt = member.softness * math.cos(phi[mid]) * (bent + seated)
    twisting = _running(_shear_modulus(member) * thickness**3 / 3 * tilt**2, y)[-1]
    return ToothCompliance(roll, compliance, load_half / np.cos(phi), math.sqrt(twisting / compliance[mid]))


def _shear_modulus(member: Member) -> float:
    return member.youngs_modulus / (2 * (1 + member.poisson_ratio))


def body_compliance(member: Member) -> float:
    """mm along the line of action for each N, as the disc twists between its bore and its root circle.

    Lamé: rb²/(4π·G·b)·(1/ri² − 1/rf²). All teeth in contact share it.
    """
    gear = member.gear
    ring = 4 / member.bore_diameter**2 - 4 / gear.root_diameter**2
    return gear.base_radius**2 * ring / (4 * math.pi * _shear_modulus(member) * gear.face_width)
