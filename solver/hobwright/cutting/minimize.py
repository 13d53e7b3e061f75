"""The least value of many functions of one variable, each near a known place."""

from collections.abc import Callable

import numpy as np

from hobwright.aliases import Floats, Ints
from hobwright.geometry.search import refine_maxima


def pick(values: Floats, index: Ints) -> Floats:
    return np.take_along_axis(values, index[..., None], -1)[..., 0]


def least(
    function: Callable[[Floats], Floats], center: Floats, step: Floats, count: int, rounds: int = 0
) -> tuple[Floats, Floats]:
    """Argument and value, from `count` samples about `center`, which `function` gets along one more axis.

    A parabola refines a smooth minimum; `rounds` of subdivision refine one that may be a kink.
    """
    trials = center[..., None] + step[..., None] * (np.arange(count) - (count - 1) / 2)
    values = function(trials)
    best = np.argmin(values, axis=-1)
    at, value = pick(trials, best), pick(values, best)
    if rounds:
        at, value = refine_maxima(lambda finer: -function(finer), at, -value, step, rounds)
        return at, -value
    before, middle, after = values[..., :-2], values[..., 1:-1], values[..., 2:]
    slope, bend = (after - before) / 2, np.maximum(before - 2 * middle + after, 1e-30)
    move = np.clip(-slope / bend, -1, 1)
    # Competing minima are ranked by their parabolas, not by their samples.
    chosen = np.argmin(middle + move * (slope + move * bend / 2), axis=-1)
    vertex = pick(trials, chosen + 1) + step * pick(move, chosen)
    there = function(vertex[..., None])[..., 0]
    return np.where(there < value, vertex, at), np.minimum(there, value)
