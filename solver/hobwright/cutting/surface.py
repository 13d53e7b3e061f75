"""How far the surface that the real machine leaves lies from the ideal one."""

import math
from dataclasses import replace

import numpy as np

from hobwright import limits
from hobwright.aliases import Complexes, Floats, Progress, silent
from hobwright.cutting.generation import Boundary
from hobwright.cutting.passes import Counts, Passes, Points
from hobwright.cutting.windows import plan_windows
from hobwright.errors import InputError
from hobwright.geometry.process import Process

_BATCH = 24_000
"""Tool positions evaluated together; few enough to stay in the processor's cache."""
_SETTLED_FLANK = 1e-5
_SETTLED_OUTLINE = 5e-4
"""mm. After a step this small, the rest is far smaller."""
_MOST_STEPS = 12


def _calm_gap(passes: Passes, ideal: Boundary, outwards: Complexes) -> tuple[Floats, Floats]:
    """The undisturbed gap at the ideal cut, which is rounding error, and its fall for each mm outwards."""
    calm, back = replace(passes.machine, process=Process()), np.array([[0], [-1e-3]]) * outwards
    place = (ideal.radius + back.real, ideal.polar_angle + back.imag, np.zeros(1))
    at = calm.locate(*place, ideal.angle - ideal.polar_angle, -ideal.height)
    on, behind = passes.gap(at.radius, calm.on_one_thread(at.phase, ideal.tool_phase), ideal.tool_phase)
    return on, np.maximum((behind - on) / 1e-3, 0.2)


def _offsets(
    passes: Passes, points: Points, outwards: Complexes, calm: Floats, counts: Counts, on_flank: bool
) -> Floats:
    """Move each point outwards by its gap until it lies on the cut. `calm` holds the base gaps and the slopes."""
    cut = passes.deepest(points, counts)
    offset = (cut.gap - calm[0]) / calm[1]
    step, settled = offset, _SETTLED_OUTLINE
    if on_flank:
        # Here the gap is nearly linear in the offset, so the same pass is asked again before any other.
        count = 1 if passes.machine.process.gashes else 3
        again = passes.within(
            points.moved(offset * outwards), cut.table[:, None], cut.slide[:, None], count, counts.rounds
        )
        step, settled = (again.gap[:, 0] - calm[0]) / calm[1], _SETTLED_FLANK
        offset = offset + step
    # A point that the tool missed altogether keeps its huge offset, for the caller to see.
    moving = np.flatnonzero((np.abs(step) > settled) & (np.abs(offset) < points.radius))
    for _ in range(_MOST_STEPS):
        if not len(moving):
            break
        gap = passes.deepest(points[moving].moved((offset * outwards)[moving]), counts).gap
        step = (gap - calm[0, moving]) / calm[1, moving]
        offset[moving] += step
        moving = moving[np.abs(step) > settled]
    return np.asarray(offset)


def surface_offsets(
    passes: Passes,
    ideal: Boundary,
    outwards: Complexes,
    turns: Floats,
    heights: Floats,
    progress: Progress = silent,
    on_flank: bool = True,
) -> Floats:
    """mm of extra material, with the axes `turns` (the teeth's angles), `heights` and the boundary's points.

    `outwards` is the change of radius + i·polar angle for each such mm.
    """
    machine = passes.machine
    result = np.zeros((len(turns), len(heights), len(ideal.radius)))
    if machine.ideal or not result.size:
        return result
    windows = plan_windows(machine, passes.gap, ideal, passes.resolution)
    calm = np.array(_calm_gap(passes, ideal, outwards))
    costs = windows.counts[:, 0] * (windows.counts[:, 1] + 2 + 4 * windows.counts[:, 2])
    if (
        costs.sum() * len(turns) * len(heights) * (1 if machine.process.feed else machine.revolutions)
        > limits.TOOL_POSITIONS
    ):
        raise InputError(
            f"this cut needs over {limits.TOOL_POSITIONS:,} tool positions; raise setup.feed, or lower "
            "cut.points, cut.resolution or the disturbances' amplitudes and orders"
        )
    aims = (ideal.tool_phase, ideal.angle, ideal.height, windows.shear, windows.angle_step, windows.height_step)
    done = 0
    for row in np.unique(windows.counts, axis=0):
        counts, columns = Counts(*row.tolist()), np.flatnonzero((windows.counts == row).all(axis=1))
        shape, size = (len(turns), len(heights), len(columns)), max(_BATCH // (counts.passes * counts.moments), 1)
        for start in range(0, math.prod(shape), size):
            tooth, level, index = np.unravel_index(np.arange(start, min(start + size, math.prod(shape))), shape)
            at = columns[index]
            polar = ideal.polar_angle[at] + turns[tooth] + machine.setup.twist * heights[level]
            points = Points(ideal.radius[at], polar, heights[level], *(aim[at] for aim in aims))
            result[tooth, level, at] = _offsets(passes, points, outwards[at], calm[:, at], counts, on_flank)
            done += len(at)
            progress("Cutting", done, result.size)
    return result
