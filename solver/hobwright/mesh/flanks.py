"""The deviations of a gear's loaded flanks, on a grid that can be read at any contact point."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property

import numpy as np

from hobwright import limits
from hobwright.errors import InputError
from hobwright.geometry.deviations import Topography, Trace
from hobwright.geometry.gear import InvoluteGear
from hobwright.mesh.model import Surface
from hobwright.mesh.pair import Pair
from hobwright.mesh.resolution import Detail
from hobwright.ripple.angle import usual_level
from hobwright.types import Floats, Ints, TraceKind

_ALIKE = 1e-4
"""µm by which teeth may differ and still count as alike."""


def _locate(grid: Floats, value: Floats) -> tuple[Ints, Floats]:
    """The cell of an even grid and the fraction across it; the edge value holds outside."""
    steps = np.clip((value - grid[0]) * ((len(grid) - 1) / (grid[-1] - grid[0])), 0, len(grid) - 1)
    cell = np.minimum(steps.astype(np.intp), len(grid) - 2)
    return cell, steps - cell


@dataclass(frozen=True, eq=False)
class FlankMap:
    """`deviation[tooth, i, j]` in µm at `height[i]` and `roll[j]`, both even; one tooth if all are alike."""

    roll: Floats
    height: Floats
    deviation: Floats
    detail: Detail = field(default_factory=Detail)

    @property
    def teeth(self) -> int:
        return len(self.deviation)

    @cached_property
    def range(self) -> float:
        return float(np.ptp(self.deviation))

    def averaged(self) -> "FlankMap":
        return replace(self, deviation=self.deviation.mean(axis=0, keepdims=True))

    def surface(self, tooth: Ints) -> Surface:
        """For the teeth, counted from 0, of each (variant, line)."""
        values, columns = self.deviation.ravel(), len(self.roll)
        first = tooth % self.teeth * self.deviation[0].size

        def between(index: Ints, across: Floats) -> Floats:
            left = values.take(index)
            return left + across * (values[1:].take(index) - left)

        def read(roll: Floats, height: Floats) -> Floats:
            (column, across), (row, up) = _locate(self.roll, roll), _locate(self.height, height)
            index = first + (row * columns + column)
            lower = between(index, across)
            return lower + up * (between(index + columns, across) - lower)

        return read


def flank_grid(pair: Pair, side: int, detail: Detail, per_wave: int) -> tuple[Floats, Floats]:
    """Roll lengths and heights over the active flank, with up to `per_wave` points to the shortest wave."""
    gear = pair.members[side].gear
    lowest, tip = pair.lowest_roll(side), pair.members[side].tip_roll
    waves = ((tip - lowest) / detail.roll, gear.face_width / detail.height)
    for density in range(per_wave, 3, -1):
        columns, rows = max(math.ceil(density * waves[0]), 96) + 1, max(math.ceil(density * waves[1]), 16) + 1
        if gear.teeth * rows * columns <= limits.DEVIATION_POINTS:
            return np.linspace(lowest, tip, columns), np.linspace(0, gear.face_width, rows)
    raise InputError(
        f"[mesh]: the deviations are too fine for the limit of {limits.DEVIATION_POINTS:,} points; "
        "use longer waves, or a larger feed or none"
    )


def _flank_map(roll: Floats, height: Floats, deviation: Floats, detail: Detail) -> FlankMap:
    flanks = FlankMap(roll, height, deviation, detail)
    if np.ptp(deviation, axis=0).max() < _ALIKE:
        flanks = flanks.averaged()
    if np.ptp(deviation, axis=1).max() > _ALIKE:
        # Whatever varies across the face needs slices.
        flanks = replace(flanks, detail=detail | Detail(height=float(height[-1])))
    return flanks


def from_topographies(topographies: Sequence[Topography], detail: Detail) -> FlankMap:
    """One for each tooth, all on the same even grid."""
    ordered = sorted(topographies, key=lambda topography: topography.tooth)
    deviation = np.stack([topography.deviation for topography in ordered])
    return _flank_map(ordered[0].roll, ordered[0].height, deviation, detail)


def _along(
    gear: InvoluteGear, traces: Sequence[Trace], kind: TraceKind, grid: Floats, zero_at: float | None = None
) -> tuple[Floats, list[str]]:
    """A curve for each tooth, or their mean for all teeth if some were not measured."""
    # Where a tooth has several traces, the one nearest the usual place comes last and stays.
    ordered = sorted(traces, key=lambda trace: -abs(trace.at - usual_level(gear, kind)))
    chosen = {trace.tooth: trace for trace in ordered if trace.kind == kind}
    if not chosen:
        return np.zeros((1, len(grid))), [f"it has no {kind} trace, so the {kind} is taken as designed"]
    curves = np.array(
        [
            np.interp(grid, trace.position, trace.deviation)
            - (0 if zero_at is None else np.interp(zero_at, trace.position, trace.deviation))
            for _, trace in sorted(chosen.items())
        ]
    )
    notes = []
    covered = min(min(trace.position[-1], grid[-1]) - max(trace.position[0], grid[0]) for trace in chosen.values()) / (
        grid[-1] - grid[0]
    )
    if covered < 0.75:
        notes.append(
            f"a {kind} trace covers only {100 * max(covered, 0):.0f} % of the active flank; "
            "its end values are held beyond"
        )
    if len(chosen) < gear.teeth:
        notes.append(
            f"it has {kind} traces of {len(chosen)} of {gear.teeth} teeth, so every tooth gets their mean "
            "and they add no ghost orders"
        )
        curves = curves.mean(axis=0, keepdims=True)
    return curves, notes


def from_traces(pair: Pair, side: int, traces: Sequence[Trace], common_datum: bool) -> tuple[FlankMap, list[str]]:
    """Each flank as its profile plus its lead, which are made to agree where they cross; and warnings.

    With a common datum, the offsets between the profiles are the pitch deviations.
    """
    gear = pair.members[side].gear
    traces = [trace for trace in traces if trace.flank == pair.flank]
    if not traces:
        raise InputError(f"it has no trace of the {pair.flank} flank; measure it, or change mesh.flank")
    size = min(400, math.isqrt(limits.DEVIATION_POINTS // gear.teeth))
    roll = np.linspace(pair.lowest_roll(side), gear.tip_roll, size)
    height = np.linspace(0, gear.face_width, min(size, 200))
    levels = [trace.at for trace in traces if trace.kind == "profile"]
    crossing = min(levels, key=lambda level: abs(level - gear.face_width / 2), default=None)
    profiles, profile_notes = _along(gear, traces, "profile", roll)
    leads, lead_notes = _along(gear, traces, "lead", height, crossing)
    if not common_datum:
        if len(profiles) > 1:
            profile_notes.append("its traces share no datum, so the mesh leaves pitch deviations out")
        profiles -= profiles.mean(axis=1, keepdims=True)
    return _flank_map(roll, height, profiles[:, None, :] + leads[:, :, None], Detail()), profile_notes + lead_notes
