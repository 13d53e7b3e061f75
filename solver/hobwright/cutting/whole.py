"""The whole transverse outline that the real machine leaves."""

import numpy as np

from hobwright.aliases import Complexes, Ints, Progress, silent
from hobwright.cutting.gaps import normal_gap
from hobwright.cutting.machine import Machine
from hobwright.cutting.passes import Passes
from hobwright.cutting.pitch import Pitch, picked
from hobwright.cutting.surface import surface_offsets
from hobwright.geometry.tool_profile import ToolProfile


def _thinned(points: Complexes, step: float) -> Ints:
    """Indices about `step` apart at least, with every corner among them."""
    chords = np.diff(points)
    corner = np.r_[True, np.abs(np.angle(chords[1:] * chords[:-1].conj())) > 0.2, True]
    path = np.r_[0, np.cumsum(np.abs(chords))]
    ends = path[corner]
    after = np.searchsorted(ends, path).clip(1, len(ends) - 1)
    clear = np.minimum(path - ends[after - 1], ends[after] - path) > step
    return np.flatnonzero(corner | clear & np.r_[True, np.diff(np.floor(path / step)) > 0])


def whole_outline(
    pitch: Pitch,
    profile: ToolProfile,
    machine: Machine,
    blank: float,
    height: float,
    resolution: int = 1,
    progress: Progress = silent,
) -> Complexes:
    """Closed and counter-clockwise at `height`, turned so that tooth 1 lies on polar angle 0."""
    teeth = machine.setup.teeth
    turns = np.linspace(0, 2 * np.pi, teeth, endpoint=False)
    spokes = np.exp(1j * turns)[:, None]
    if machine.ideal:
        ring = (pitch.points * spokes).ravel()
        return np.append(ring, ring[0])
    chosen = _thinned(pitch.points, profile.tool.normal_pitch / 600 / resolution)
    points, cut = pitch.points[chosen], pitch.cut[chosen]
    chords = np.diff(np.r_[points[-1] / spokes[1], points, points[0] * spokes[1]])
    along = chords / np.abs(chords)
    normal = -1j * np.exp(1j * np.angle(along[1:] + along[:-1]))
    polar = normal / points
    outwards = polar.real * np.abs(points) + 1j * polar.imag
    passes = Passes(machine, normal_gap(profile), profile.tip_radius, resolution)
    offsets = np.zeros((teeth, len(points)))
    ideal = picked(pitch.boundary, chosen[cut])
    offsets[:, cut] = surface_offsets(
        passes, ideal, outwards[cut], turns, np.array([height]), progress, on_flank=False
    )[:, 0]
    ring = ((points + offsets * normal) * spokes).ravel()
    ring = _without_folds(ring * np.minimum(blank / np.abs(ring), 1), (points * spokes).ravel())
    return np.append(ring, ring[0])


def _without_folds(ring: Complexes, ideal: Complexes) -> Complexes:
    """Points moved along converging normals can pass each other; such pairs lie in the air."""
    while True:
        back = ((np.roll(ring, -1) - ring) * (np.roll(ideal, -1) - ideal).conj()).real <= 0
        if not back.any() or back.all():
            return ring
        ring, ideal = ring[~np.roll(back, 1)], ideal[~np.roll(back, 1)]
