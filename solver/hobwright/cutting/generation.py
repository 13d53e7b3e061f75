"""What a continuous tool leaves at infinitely fine feed, found by search alone.

A helix of the tool, at radius r, can only meet the workpiece's cylinder ρ on the curve where the two
cylinders intersect. Following the machine's motion along that curve gives the polar angles that the helix
sweeps. The flank at ρ is the furthest that any helix of the profile reaches. No tangency condition is used.
"""

import math
from dataclasses import dataclass

import numpy as np

from hobwright.geometry.search import highest_peaks, refine_maxima
from hobwright.geometry.setup import Setup
from hobwright.geometry.tool_profile import ToolProfile
from hobwright.types import Floats

_CHUNK = 64


@dataclass(frozen=True, eq=False)
class Boundary:
    """Points of the cut outline, and where in the machine and on the tool each was cut last."""

    radius: Floats
    polar_angle: Floats
    angle: Floats
    """The point's polar angle in the machine."""
    height: Floats
    """Above the tool's centre."""
    tool_phase: Floats
    tool_radius: Floats


def _swept(setup: Setup, rho: Floats, r: Floats, u: Floats) -> tuple[Floats, Floats, Floats]:
    """At `u` along the intersection: the polar angle that the helix of phase 0 cuts, and where it does so."""
    distance, tool = setup.center_distance, setup.tool
    sine, cosine = math.sin(setup.swivel), math.cos(setup.swivel)
    if setup.parallel:
        x = (distance**2 + rho**2 - r**2) / (2 * distance)
        y = np.sqrt(np.maximum(rho**2 - x**2, 0)) * np.sign(np.cos(u))
        side, height = y * sine, np.zeros_like(y)
    else:
        overlap, sin_u = np.maximum(rho + r - distance, 0), np.sin(u)
        x = distance - r + overlap * sin_u**2
        y = np.cos(u) * np.sqrt(overlap * (rho + x))
        side = sin_u * np.sqrt(overlap * (r + distance - x))
        height = (side - sine * y) / cosine
    angle = np.arctan2(y, x)
    phase = tool.winding * (y * cosine - height * sine) + tool.hand_sign * np.arctan2(side, distance - x)
    return angle - setup.twist * height - setup.ratio * phase, angle, height


def _reach(setup: Setup, rho: Floats, r: Floats, resolution: int) -> tuple[Floats, Floats]:
    """The greatest swept angle and its `u`. Half a turn of `u` further, the angle is the opposite."""
    rho, r = rho[..., None], r[..., None]
    if setup.parallel:
        swept = _swept(setup, rho, r, np.zeros(1))[0][..., 0]
        return np.abs(swept), np.where(swept < 0, np.pi, 0.0)
    count = 10 * resolution
    step = np.pi / count
    half = _swept(setup, rho, r, np.linspace(0, np.pi, count, endpoint=False))[0]
    ring = np.concatenate([half, -half], axis=-1)
    before, after = np.roll(ring, 1, -1), np.roll(ring, -1, -1)
    peak = np.argsort(np.where((ring >= before) & (ring > after), -ring, np.inf), axis=-1)[..., :2]
    trio = [np.take_along_axis(values, peak, -1) for values in (before, ring, after)]
    u, spacing = peak * step, step
    for finer in (step / 10, step / 300, 0.0):
        bend = np.minimum(trio[0] - 2 * trio[1] + trio[2], -1e-300)
        u = u + np.clip(spacing / 2 * (trio[0] - trio[2]) / bend, -step, step)
        spacing = finer
        trio = [_swept(setup, rho, r, u + offset * finer)[0] for offset in ((-1, 0, 1) if finer else (0,))]
    first = trio[0][..., 0] >= trio[0][..., 1]
    return np.where(first, trio[0][..., 0], trio[0][..., 1]), np.where(first, u[..., 0], u[..., 1])


class Side:
    """One side of a tool tooth, from the point `foot` of the profile up to the point `crest`."""

    def __init__(self, setup: Setup, profile: ToolProfile, foot: int, crest: int, resolution: int = 1) -> None:
        self.setup, self._resolution = setup, resolution
        self.outwards = -1 if foot < crest else 1
        """The direction in polar angle in which this side widens the space."""
        nodes = np.arange(foot, crest - self.outwards, -self.outwards)
        self._phase, self._radius = profile.phase[nodes], profile.radius[nodes]
        scale = profile.tool.normal_scale(profile.tip_radius)
        self._path = np.r_[0, np.cumsum(np.hypot(np.diff(self._phase) * scale, np.diff(self._radius)))]
        self.bottom = setup.center_distance - float(self._radius[-1])

    def _extent(self, rho: Floats, along: Floats) -> Floats:
        radius = np.interp(along, self._path, self._radius)
        rho = np.broadcast_to(rho.reshape((-1,) + (1,) * (along.ndim - 1)), along.shape)
        center = self.outwards * self.setup.ratio * np.interp(along, self._path, self._phase)
        reach = _reach(self.setup, rho, radius, self._resolution)[0]
        return np.where(rho + radius >= self.setup.center_distance - 1e-11, center + reach, -np.inf)

    def _deepest(self, rho: Floats) -> Floats:
        start = np.interp(self.setup.center_distance - rho, np.maximum.accumulate(self._radius), self._path)
        count, length = 32 * self._resolution, self._path[-1] - start

        def extent_at(share: Floats) -> Floats:
            # Squared, because the swept angle grows as a root from where the cylinders first touch.
            shape = (-1,) + (1,) * (share.ndim - 1)
            return self._extent(rho, start.reshape(shape) + length.reshape(shape) * share**2)

        grid = np.linspace(0, 1, count + 1)
        coarse = extent_at(grid[None, :])
        # Flank and tip compete where a fillet or an undercut begins, so two peaks are followed.
        peaks = highest_peaks(coarse, 2)
        heights = np.take_along_axis(coarse, peaks, 1)
        share, extent = refine_maxima(extent_at, grid[peaks], heights, 1 / count, rounds=5 + self._resolution)
        along = start[:, None] + length[:, None] * share**2
        # A sharp corner of the tool is one of its points.
        after = np.clip(np.searchsorted(self._path, along), 1, len(self._path) - 1)
        corners = np.c_[self._path[after - 1], self._path[after]]
        best = np.argmax(np.c_[extent, self._extent(rho, corners)], axis=1)
        return np.asarray(np.c_[along, corners][np.arange(len(rho)), best])

    def cut(self, rho: Floats) -> Boundary:
        """At the workpiece radii `rho`, none below `bottom`."""
        along = np.concatenate([self._deepest(rho[at : at + _CHUNK]) for at in range(0, len(rho), _CHUNK)])
        phase, radius = np.interp(along, self._path, self._phase), np.interp(along, self._path, self._radius)
        u = _reach(self.setup, rho, radius, self._resolution)[1] + (np.pi if self.outwards < 0 else 0)
        swept, angle, height = _swept(self.setup, rho, radius, u)
        return Boundary(rho, self.setup.ratio * phase + swept, angle, height, phase, radius)


def tooth_sides(setup: Setup, profile: ToolProfile, resolution: int = 1) -> tuple[Side, Side]:
    """The side that cuts the left flank of tooth 1, and the one that cuts the right flank next to it."""
    first, last = profile.crest
    return Side(setup, profile, 0, first, resolution), Side(setup, profile, len(profile.phase) - 1, last, resolution)
