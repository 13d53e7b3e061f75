"""Cubic splines through points that are too far apart for any fit to be checked."""

from typing import Any

import numpy as np

from hobwright.aliases import Complexes, Floats
from hobwright.geometry.outline import Curve


def spline(points: Complexes, tangents: list[complex | None]) -> Curve:
    """Through the points over their chord lengths, with those end tangents that are known."""
    from scipy.interpolate import CubicSpline

    lengths = np.append(0, np.cumsum(np.abs(np.diff(points))))
    if len(points) == 2 and tangents.count(None) == 1:
        # One chord with one tangent: the other is its mirror image, as on a circular arc.
        known, chord = tangents[0] or tangents[1] or 0j, complex(points[1] - points[0]) / lengths[1]
        tangents = [tangent or chord**2 / known for tangent in tangents]
    ends: Any = tuple("not-a-knot" if tangent is None else (1, tangent) for tangent in tangents)
    cubic = CubicSpline(lengths, points, bc_type=ends)

    def curve(t: Floats) -> tuple[Complexes, Complexes]:
        direction = cubic(t * lengths[-1], 1)
        return cubic(t * lengths[-1]), direction / np.abs(direction)

    return curve


def tangent_at(points: Complexes, index: int) -> complex:
    lengths = np.append(0, np.cumsum(np.abs(np.diff(points))))
    return complex(spline(points, [None, None])(lengths[[index]] / lengths[-1])[1][0])


def breaks(points: Complexes) -> dict[int, complex]:
    """The points at which a calm stretch ends in a jump of curvature, with that stretch's tangent.

    One spline across such a point would carry the jump into the calm stretch as a ripple.
    """
    chords = np.diff(points)
    lengths = np.abs(chords)
    bends = np.append(0, np.angle(chords[1:] / chords[:-1]) / (lengths[1:] + lengths[:-1]))
    found = {}
    for index in range(1, len(chords)):
        sides = []
        for step in (1, -1):
            if 1 <= index + 3 * step < len(chords):
                own, *calm = bends[index + step * np.arange(4)]
                drift = np.abs(np.diff(calm)).max()
                if abs(own - calm[0]) > 5 * drift + 0.2 * abs(calm[0]):
                    sides.append((drift, step))
        if sides:
            ahead = min(sides)[1] > 0
            found[index] = tangent_at(
                points[index : index + 5] if ahead else points[index - 4 : index + 1], 0 if ahead else 4
            )
    return found
