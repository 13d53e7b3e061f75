"""How exact a list of points is, as the standard deviation of their distance from the true curve."""

import math

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from hobwright.aliases import Complexes, Floats

MAX_FITTED_POINTS = 1200
"""A pitch with more points is thinned."""


def rounding_noise(points: Complexes) -> float:
    """Of coordinates that were rounded to two or more decimals, in mm or in inches."""
    values = np.concatenate([points.real, points.imag])
    for step in sorted([10.0**-k for k in range(9)] + [25.4 * 10.0**-k for k in range(3, 10)], reverse=True):
        if np.abs(values / step - np.round(values / step)).max() < 1e-3:
            # Rounder figures than that are a designer's, and exact.
            return step / math.sqrt(12) if step < 0.05 else 0.0
    return 0.0


def scatter(points: Complexes) -> float:
    """From high divided differences: those of a smooth curve fall with their order, those of noise do not."""
    # Where noise rivals the spacing, only every few points show a direction.
    for stride in (1, 4, 16, 64):
        some = points[::stride][:1000]
        if len(some) >= 36 and len(high := _differences(some, 6)) > max(len(some) / 2, 24):
            # Jumps of curvature look like noise too, but leave some stretches quiet.
            level, quiet = np.percentile(high, [50, 15]) / [0.6745, 0.189]
            rough = level > 0.6 * np.median(_differences(some, 4)) / 0.6745 and quiet > level / 3
            return float(level) if rough else 0.0
    return 0.0


def _differences(points: Complexes, order: int) -> Floats:
    """Across each fairly straight stretch, scaled so that noise keeps its standard deviation."""
    windows = sliding_window_view(points, order + 1)
    spans = windows[:, -1:] - windows[:, :1]
    local = (windows - windows[:, :1]) / np.where(spans == 0, 1, spans)
    steps = np.diff(local)
    straight = ((steps.real > 1e-3) & (np.abs(steps.imag) < 0.5 * steps.real)).all(axis=1)
    x, y = local.real[straight], (local.imag * np.abs(spans))[straight]
    weights = 1 / (x[:, :, None] - x[:, None, :] + np.eye(order + 1)).prod(axis=2)
    return np.asarray(np.abs((weights * y).sum(axis=1)) / np.linalg.norm(weights, axis=1))


def least_spacing(points: Complexes, noise: float) -> float:
    """At which noise no longer decides the direction between points, and a pitch has not too many."""
    crowded = len(points) > MAX_FITTED_POINTS
    return max(30 * noise, crowded * float(np.abs(np.diff(points)).sum()) / MAX_FITTED_POINTS)


def thinned(points: Complexes, noise: float, spacing: float) -> Complexes:
    """Without points that are closer together than `spacing`. Corners and ends stay."""
    while len(points) > 3:
        chords = np.diff(points)
        lengths = np.abs(chords)
        short = lengths < spacing
        if not short.any():
            break
        # What is lost with a point: the area of its triangle, where that is more than noise.
        areas = np.maximum(np.abs((chords[1:] * chords[:-1].conj()).imag), 8 * noise * (lengths[1:] + lengths[:-1]))
        areas = np.concatenate([[np.inf], areas, [np.inf]])
        doomed = np.zeros(len(points), dtype=bool)
        doomed[np.flatnonzero(short) + (areas[1:] < areas[:-1])[short]] = True
        # Of neighbours only every other one goes in a round.
        index = np.arange(len(points))
        points = points[~(doomed & ((index - np.maximum.accumulate(np.where(doomed, 0, index))) % 2 == 1))]
    return points
