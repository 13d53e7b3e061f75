"""Tooth stiffness after ISO 6336-1 (method B) and nominal contact stress after ISO 6336-2."""

import math
from dataclasses import dataclass

from hobwright.geometry.gear import InvoluteGear
from hobwright.mesh.pair import Pair

_REFERENCE_MODULUS = 206_000.0
"""MPa of the steel for which the stiffness formula was fitted."""


@dataclass(frozen=True)
class Iso6336:
    single_stiffness: float
    """c′ in N/(mm·µm)."""
    mesh_stiffness: float
    """cγα in N/(mm·µm)."""
    nominal_contact_stress: float
    """σH0 in MPa."""


def _rack_factor(gear: InvoluteGear) -> float:
    """CB = [1 + 0.5·(1.2 − hfP/mn)]·[1 − 0.02·(20° − αn)]."""
    dedendum = (gear.pitch_radius + gear.generating_shift - gear.root_diameter / 2) / gear.module
    return (1 + 0.5 * (1.2 - dedendum)) * (1 - 0.02 * (20 - gear.pressure_angle))


def single_stiffness(pair: Pair) -> float:
    """c′ = 0.8·c′th·CB·cos β·E/Esteel for solid gears, with E the harmonic mean of the two moduli."""
    pinion, wheel = sorted((pair.gear, pair.mate), key=lambda gear: (gear.teeth, -gear.profile_shift))
    virtual = math.cos(pinion.beta_b) ** 2 * math.cos(pinion.beta)
    z1, z2, x1, x2 = pinion.teeth / virtual, wheel.teeth / virtual, pinion.profile_shift, wheel.profile_shift
    flexibility = (
        0.04723
        + (0.15551 - 0.11654 * x1) / z1
        + (0.25791 - 0.24188 * x2) / z2
        - 0.00635 * x1
        - 0.00193 * x2
        + 0.00529 * x1**2
        + 0.00182 * x2**2
    )
    modulus = 2 / (1 / pair.first.youngs_modulus + 1 / pair.second.youngs_modulus)
    rack = (_rack_factor(pinion) + _rack_factor(wheel)) / 2
    return 0.8 / flexibility * rack * math.cos(pinion.beta) * modulus / _REFERENCE_MODULUS


def nominal_contact_stress(pair: Pair, torque: float) -> float:
    """σH0 = ZH·ZE·Zε·Zβ·√(Ft·(u + 1)/(d1·b·u)), with Zε² = (4 − εα)/3·(1 − εβ) + εβ/εα and εβ at most 1."""
    gear, ratio, overlap = pair.gear, pair.contact_ratio, min(pair.overlap_ratio, 1)
    zone = 2 * math.cos(gear.beta_b) / (math.cos(gear.alpha_t) ** 2 * math.tan(pair.alpha_wt))
    sharing = max(4 - ratio, 0) / 3 * (1 - overlap) + overlap / ratio
    factors = zone * pair.contact_modulus / math.pi * sharing / math.cos(gear.beta)
    tangential, u = 1000 * torque / gear.pitch_radius, pair.mate.teeth / gear.teeth
    return math.sqrt(factors * tangential * (u + 1) / (2 * gear.pitch_radius * pair.face_width * u))


def iso_6336(pair: Pair, torque: float) -> Iso6336:
    """cγα = c′·(0.75·εα + 0.25)."""
    single = single_stiffness(pair)
    return Iso6336(single, single * (0.75 * pair.contact_ratio + 0.25), nominal_contact_stress(pair, torque))
