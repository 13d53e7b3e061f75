"""Cutting a run of points into the fewest and simplest curves that explain it to within its noise."""

import math
from dataclasses import dataclass
from itertools import pairwise

from hobwright.aliases import Complexes
from hobwright.geometry.arcs import furthest
from hobwright.geometry.fitting.models import ARC, INVOLUTE, LAND, LINE, Fit, Kind, fit_model

_SIMPLE = (LAND, LINE, INVOLUTE, ARC)
_SEARCHED = (
    *_SIMPLE,
    *(Kind("support", size) for size in (4, 7, 12)),
    *(Kind("graph", size) for size in (4, 6, 9, 13)),
)
_ALL = (*_SIMPLE, *(Kind(family, size) for size in range(3, 14) for family in ("support", "graph")))

_PIECE_COST = 3
"""What a further piece costs, in coefficients."""
_CHORD_COST = 4
MAX_COST = 300
_WORTH = 8.0
"""The fall in χ² that earns a further coefficient."""


class TooIntricateError(Exception):
    """The points cannot be explained at this level of noise."""


@dataclass(frozen=True, eq=False)
class Piece:
    start: int
    end: int
    """The index of its last point, with which the next piece may start."""
    fit: Fit


class Cover:
    def __init__(self, points: Complexes, noise: float) -> None:
        self._points, self._noise = points, noise
        self._fits: dict[tuple[Kind, int, int], Fit | None] = {}

    def pieces(self, start: int, end: int) -> list[Piece]:
        """The pieces between two points. Chords that no curve explains are left out."""
        kinds, spans = self._cheapest(start, end)
        for (first, span), (second, following) in pairwise(zip(kinds, spans, strict=True)):
            if span[1] == following[0] and (second.simple or not first.simple):
                # Each piece went as far as it could, which is past the true joint.
                spare = span[1] - span[0] + 1 - first.least_points
                back = self._overlap(second, following[0], following[1], spare)
                joint = span[1] - (back if second.simple else back // 2)
                if first.simple:
                    _, joint = min(
                        (self._misfit(first, span[0], at) + self._misfit(second, at, following[1]), at)
                        for at in range(span[1], joint - 1, -(back // 12 + 1))
                    )
                span[1] = following[0] = joint
        found = [self._trimmed(low, high, low > start, high < end) for low, high in spans]
        return [piece for piece in found if piece]

    def _explains(self, kind: Kind, start: int, end: int) -> Fit | None:
        if (kind, start, end) not in self._fits:
            fit = fit_model(kind, self._points[start : end + 1], self._noise)
            if fit:
                distances, spare = fit.distances / self._noise, len(fit.points) - kind.size
                if distances.max() > 4.5 or distances @ distances > spare + 3.5 * math.sqrt(2 * spare) + 2:
                    fit = None
            self._fits[kind, start, end] = fit
        return self._fits[kind, start, end]

    def _misfit(self, kind: Kind, start: int, end: int) -> float:
        fit = self._explains(kind, start, end)
        return float(((fit.distances / self._noise) ** 2).sum()) if fit and fit.checked else math.inf

    def _cheapest(self, start: int, end: int) -> tuple[list[Kind], list[list[int]]]:
        """Dynamic programming over the cost: for each cost only the furthest point reached matters."""
        reached: dict[int, tuple[int, int, Kind | None]] = {0: (start, 0, None)}
        done = start - 1
        for cost in range(MAX_COST):
            if cost not in reached or reached[cost][0] <= done:
                continue
            done = reached[cost][0]
            if done == end:
                break
            for kind in (None, *sorted(_SEARCHED, key=lambda kind: kind.size)):
                total = cost + (kind.size + _PIECE_COST if kind else _CHORD_COST)
                rival = max(place for other, (place, _, _) in reached.items() if other <= total)
                place = self._reach(kind, done, rival + 1, end) if kind else done + 1
                if place > rival:
                    reached[total] = (place, cost, kind)
        else:
            raise TooIntricateError
        kinds: list[Kind] = []
        spans: list[list[int]] = []
        while cost:
            place, cost, kind = reached[cost]
            if kind:
                kinds.insert(0, kind)
                spans.insert(0, [reached[cost][0], place])
        return kinds, spans

    def _reach(self, kind: Kind, start: int, least: int, end: int) -> int:
        """The furthest point from `least` on that `kind` explains, or `start`."""
        least = max(least, start + kind.least_points - 1)
        if least > end:
            return start
        if not self._explains(kind, start, least):
            return start
        steps = furthest(
            lambda steps: bool(self._explains(kind, start, start + steps)),
            least - start,
            end - start,
            end - start,
            slack=0.0 if kind.simple else 0.02,
        )
        for place in range(start + steps, max(start + steps - 3, least - 1), -1):
            if self._misfit(kind, start, place) < math.inf:
                return place
        return start

    def _overlap(self, kind: Kind, start: int, end: int, most: int) -> int:
        return furthest(lambda back: bool(self._explains(kind, start - back, end)), 0, max(most, 0), 1)

    def _best(self, start: int, end: int) -> tuple[float, Fit | None]:
        score, best = math.inf, None
        for kind in sorted(_ALL, key=lambda kind: kind.size):
            if kind.size * _WORTH >= score or kind.least_points > end - start + 1:
                continue
            # A simple curve is what a designer draws, so a polynomial must do clearly better.
            own = (kind.size + 2 * (not kind.simple)) * _WORTH + self._misfit(kind, start, end)
            if own < score:
                score, best = own, self._explains(kind, start, end)
        return score, best

    def _trimmed(self, start: int, end: int, loose_start: bool, loose_end: bool) -> Piece | None:
        """The best curve, without end points that it had to bend for, since they belong to its neighbour."""
        score, fit = self._best(start, end)
        if fit and fit.model.kind != LAND and end - start > 10:
            # A land's corner may lie between two points, so that the nearer one is on the flank.
            for low, high in ((1, 0), (0, 1), (1, 1)):
                if self._misfit(LAND, start + low, end - high) < score:
                    start, end = start + low, end - high
                    score, fit = self._best(start, end)
                    break
        for low, high in [(1, 0)] * loose_start + [(0, 1)] * loose_end:
            while fit and not fit.model.kind.simple:
                shorter, other = self._best(start + low, end - high)
                if shorter > score - 1.5 * _WORTH:
                    break
                score, fit, start, end = shorter, other, start + low, end - high
        return Piece(start, end, fit) if fit else None
