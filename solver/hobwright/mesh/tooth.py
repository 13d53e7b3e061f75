"""The tooth that a rack with a rounded tip generates: fillet, undercut and involute."""

import math
from dataclasses import dataclass

import numpy as np

from hobwright.aliases import Floats
from hobwright.geometry.gear import InvoluteGear

_POINTS = 120


@dataclass(frozen=True, eq=False)
class ToothShape:
    """One side of the transverse section, from the root circle to the tip."""

    radius: Floats
    half_angle: Floats
    involute_start: float
    """Roll length at which the fillet or the undercut ends."""
    undercut: bool


def tooth_shape(gear: InvoluteGear) -> ToothShape:
    """The rack reaches the root circle; its tip radius is the basic rack's, or the largest that fits."""
    r, rb, alpha = gear.pitch_radius, gear.base_radius, gear.alpha_n
    depth = r - gear.root_diameter / 2
    corner = gear.normal_thickness / 2 + depth * math.tan(alpha)
    setback = (1 - math.sin(alpha)) / math.cos(alpha)
    room = max(math.pi * gear.module / 2 - corner, 0.0)
    rounding = min(gear.rack.tip_radius * gear.module, room / setback)

    def fillet(normal: Floats) -> tuple[Floats, Floats]:
        """Each point of the rounding cuts when its normal passes through the pitch point."""
        along = (corner + rounding * (setback - np.cos(normal))) / math.cos(gear.beta)
        below = depth - rounding * (1 - np.sin(normal))
        offset = -below * math.cos(gear.beta) / np.tan(normal)
        return np.hypot(offset, r - below), (along - offset) / r + np.arctan2(offset, r - below)

    straight = depth - rounding * (1 - math.sin(alpha))
    start, last = r * math.sin(gear.alpha_t) - straight / math.sin(gear.alpha_t), alpha
    undercut = start < 0
    if undercut:
        # Close in on the point where the undercut breaks through the involute.
        normal = np.linspace(math.pi / 2, alpha, _POINTS)
        for _ in range(4):
            radius, half_angle = fillet(normal)
            roll = np.sqrt(np.maximum(radius**2 - rb**2, 0))
            cuts = (half_angle < gear.half_angle(roll)) | (roll == 0)
            index = int(np.flatnonzero(cuts[:-1]).max(initial=0))
            start, last = float(roll[index]), float(normal[index])
            normal = np.linspace(last, normal[index + 1], _POINTS)
    radius, half_angle = fillet(np.linspace(math.pi / 2, last, _POINTS))
    roll = np.linspace(min(start, gear.tip_roll), gear.tip_roll, _POINTS)
    return ToothShape(
        np.concatenate([radius, np.hypot(roll, rb)]),
        np.concatenate([half_angle, gear.half_angle(roll)]),
        start,
        undercut,
    )
