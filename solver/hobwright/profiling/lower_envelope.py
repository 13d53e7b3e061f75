"""The lower envelope of many chords that repeat with a period."""

import numpy as np

from hobwright.aliases import Complexes, Floats


def _repeated(chords: Complexes, period: float, top: float) -> Complexes:
    """Left to right, with a copy for each period that a chord touches, and a lid."""
    chords = np.where((chords[:, 0].real <= chords[:, 1].real)[:, None], chords, chords[:, ::-1])
    chords = chords[chords.imag.min(axis=1) < top]
    first, last = np.floor(chords.real.T / period + 0.5).astype(np.intp)
    copies = last - first + 1
    turn = np.repeat(last - np.cumsum(copies) + 1, copies) + np.arange(copies.sum())
    lid = np.array([[-period / 2, period / 2]]) + 1j * top
    return np.concatenate([np.repeat(chords, copies, axis=0) - period * turn[:, None], lid])


def lower_envelope(chords: Complexes, period: float, top: float, tolerance: float) -> tuple[Floats, Floats]:
    """x and y from −period/2 to period/2, never above `top`. Rows of `chords` are two points x + iy.

    Where a curve ends above another, the envelope has a vertical step. Gaps under `tolerance` are closed.
    """
    chords = _repeated(chords, period, top)
    nodes = np.unique(np.clip(chords.real, -period / 2, period / 2))
    nodes = nodes[np.r_[True, np.diff(nodes) > tolerance / 4]]
    nodes[-1] = period / 2
    # One entry for each chord and each interval whose middle it spans.
    middles = (nodes[1:] + nodes[:-1]) / 2
    first, last = np.searchsorted(middles, chords.real.T)
    spans = last - first
    chord = np.repeat(np.arange(len(chords)), spans)
    interval = np.repeat(last - np.cumsum(spans), spans) + np.arange(spans.sum())
    start, run = chords[chord, 0], chords[chord, 1] - chords[chord, 0]

    def heights(x: Floats) -> Floats:
        return np.asarray(start.imag + run.imag * np.clip((x[interval] - start.real) / run.real, 0, 1))

    left, right = heights(nodes[:-1]), heights(nodes[1:])
    leaders = np.searchsorted(np.sort(interval), np.arange(len(middles)))
    on_left = np.lexsort((right, left, interval))[leaders]
    on_right = np.lexsort((left, right, interval))[leaders]
    # Where the lowest chord changes inside an interval, the two cross.
    lead, lag = left[on_right] - left[on_left], right[on_left] - right[on_right]
    share = lead / np.where(lead + lag > 0, lead + lag, 1)
    x = np.c_[nodes[:-1], nodes[:-1] + share * np.diff(nodes), nodes[1:]]
    y = np.c_[left[on_left], left[on_left] + share * (right - left)[on_left], right[on_right]]
    entering, leaving = chord[on_left], chord[on_right]
    changes = leaving[:-1] != entering[1:]
    keep = np.c_[np.r_[True, changes], entering != leaving, np.r_[changes, True]]
    # A sliver that stands above both neighbours is a gap between two curves, not a feature.
    crest = np.minimum(y[:, 0], y[:, 2]) > np.maximum(np.roll(y[:, 2], 1), np.roll(y[:, 0], -1))
    keep[1:-1][(crest & (np.diff(nodes) < 20 * tolerance))[1:-1]] = False
    x, y = x[keep], y[keep]
    distinct = np.r_[True, np.hypot(np.diff(x), np.diff(y)) > tolerance / 2]
    x, y = x[distinct], y[distinct]
    x[-1] = period / 2
    return x, y
