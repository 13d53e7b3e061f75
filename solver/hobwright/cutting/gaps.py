"""How far a point on the tool's side stands clear of its profile, in mm; negative inside the tool."""

from collections.abc import Callable

import numpy as np

from hobwright.aliases import Flank, Floats
from hobwright.geometry.distance import Polyline
from hobwright.geometry.tool_profile import ToolProfile

Gap = Callable[[Floats, Floats, Floats], Floats]
"""Of the radius, the phase, and the phase of a profile point near which to look."""

UNCUT = 1e6
"""The flank gap of a point that the tool's tip does not reach."""


def flank_gap(profile: ToolProfile, flank: Flank, scale: float) -> Gap:
    """Measured in phase, times `scale`: quick, and exact for a point that moves on its circle."""
    first, last = profile.crest
    sign, nodes = (1, slice(first + 1)) if flank == "left" else (-1, slice(None, last - 1, -1))
    radii, phases = np.maximum.accumulate(profile.radius[nodes]), profile.phase[nodes]
    # A point above the tip is not cut at all.
    radii, phases = np.r_[radii, radii[-1] + 1e-9], np.r_[phases, phases[-1] + sign * UNCUT / scale]
    return lambda radius, phase, near: sign * scale * (np.interp(radius, radii, phases) - phase)


def normal_gap(profile: ToolProfile) -> Gap:
    """Measured along the profile's normal: good on the tip too."""
    tool = profile.tool
    scale = tool.normal_scale(profile.tip_radius)
    phases = np.r_[profile.phase[:-1] - tool.period, profile.phase[:-1], profile.phase + tool.period]
    line = Polyline(phases * scale + 1j * np.r_[profile.radius[:-1], profile.radius[:-1], profile.radius])
    path, reach = np.r_[0, np.cumsum(line.lengths)], tool.normal_pitch / 5

    size, (first, last) = len(profile.phase) - 1, profile.crest
    above = np.flatnonzero(profile.radius > profile.radius.min() + 1e-4 * tool.normal_pitch)

    def gap(radius: Floats, phase: Floats, near: Floats) -> Floats:
        middle = np.interp(near, phases, path)
        low, high = (np.searchsorted(path, middle + end).clip(1, len(path) - 1) - 1 for end in (-reach, reach))
        # From a flank, the flank that faces the other way would offer a second foot.
        rising, falling = near < profile.phase[first] - 1e-9, near > profile.phase[last] + 1e-9
        low = np.maximum(low, np.where(rising, above[-1], np.where(falling, size + first - 1, 0)))
        high = np.minimum(high, np.where(rising, size + last, np.where(falling, 2 * size + above[0] - 1, high)))
        return -line.distance(phase * scale + 1j * radius, low, high)[0]

    return gap
