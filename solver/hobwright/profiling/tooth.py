"""A whole tool tooth: the largest admissible one, with its tip closed."""

import math
from dataclasses import dataclass, replace

from hobwright.errors import InputError
from hobwright.geometry.tool_profile import ToolProfile, from_space_bottom
from hobwright.profiling.limit import Limit
from hobwright.profiling.tip import Tip, flank_slope, with_protuberance


@dataclass(frozen=True)
class TipRequest:
    """Lengths in mm, normal to the flank; the angle in degrees. None is left to the program."""

    radius: float | None = None
    protuberance: float = 0.0
    protuberance_angle: float | None = None
    grinding_stock: float = 0.0


def sharp_tooth(limit: Limit) -> ToolProfile:
    phase, radius = from_space_bottom(limit.setup.tool, limit.phase, limit.radius)
    return ToolProfile(limit.setup.tool, phase, radius, (float(radius.max()),) * 2)


def _ramp(sharp: ToolProfile, request: TipRequest, radius: float) -> tuple[float, float, float]:
    """For each mm normal to the flank: the mm across the thread and the ramp's height. Then its angle to the flank."""
    slope = flank_slope(sharp, radius)
    flank = math.degrees(math.atan(slope))
    angle = request.protuberance_angle or flank / 2
    if angle > flank - 0.5:
        raise InputError(f"tool.protuberance_angle must be below the flank's {flank:.1f}°; lower it")
    across = math.hypot(1, slope)
    return across, across / (slope - math.tan(math.radians(angle))), math.radians(flank - angle)


def close_tip(sharp: ToolProfile, request: TipRequest, flank_up_to: float | None, pointed: bool) -> ToolProfile:
    """Without a given radius: the largest rounding that spares the flank up to the tool radius `flank_up_to`.

    If that is None, all of the flank is needed and a corner stays sharp.
    """
    tip, rounding = Tip(sharp), request.radius
    if rounding is None:
        spared = flank_up_to
        if spared is not None and request.protuberance > request.grinding_stock:
            spared += (request.protuberance - request.grinding_stock) * _ramp(sharp, request, spared)[1]
        rounding = 0.0 if spared is None else _rounded_down(tip.largest(spared))
    start = None
    if request.protuberance:
        end = min(tip.rounded(min(rounding, tip.largest())).flank_ends)
        across, height, bend = _ramp(sharp, request, end)
        # The ramp is tangent to the rounding, so it meets the offset flank a little lower.
        end -= rounding * math.tan(bend / 2) / across
        start = end - request.protuberance * height
        if start < sharp.tool.pitch_radius:
            raise InputError(
                "tool.protuberance needs a ramp that passes the pitch line; lower it, or protuberance_angle"
            )
        tip = Tip(with_protuberance(sharp, request.protuberance * across, start, end))
    if request.radius:
        most = sharp.thickness(sharp.tool.pitch_radius) / 2 if pointed else tip.largest()
        if rounding > most + 1e-6:
            raise InputError(
                f"tool.tip_radius {rounding:g} does not fit on the tool's tip; use {_rounded_down(most):g} or less"
            )
    profile = tip.rounded(rounding)
    return profile if start is None else replace(profile, flank_ends=(start, start))


def _rounded_down(length: float) -> float:
    """To four digits, so that a drawing can state it."""
    if length <= 0:
        return 0.0
    digits = 3 - math.floor(math.log10(length))
    return round(math.floor(length * 10.0**digits) / 10.0**digits, digits)
