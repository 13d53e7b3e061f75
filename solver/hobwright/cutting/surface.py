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
_SETTLED = 1e-3
"""mm. A step this small leaves an error far smaller."""


def _calm_gap(passes: Passes, ideal: Boundary, outwards: Complexes) -> tuple[Floats, Floats]:
    """The undisturbed gap at the ideal cut, which is rounding error, and its fall for each mm outwards."""
    calm, back = replace(passes.machine, process=Process()), np.array([[0], [-1e-3]]) * outwards
    place = (ideal.radius + back.real, ideal.polar_angle + back.imag, np.zeros(1))
    at = calm.locate(*place, ideal.angle - ideal.polar_angle, -ideal.height)
    on, behind = passes.gap(at.radius, calm.on_one_thread(at.phase, ideal.tool_phase), ideal.tool_phase)
    return on, np.maximum((behind - on) / 1e-3, 0.2)


def _offsets(passes: Passes, points: Points, outwards: Complexes, calm: Floats, counts: Counts, steps: int) -> Floats:
    """Move each point outwards by its gap until it lies on the cut. `calm` holds the base gaps and the slopes."""
    cut = passes.deepest(points, counts)
    offset = (cut.gap - calm[0]) / calm[1]
    if not steps:
        # On a flank the gap is linear in the offset; only the moment of the cut shifts a little.
        count = 1 if passes.machine.process.gashes else 3
        moved = points.moved(offset * outwards)
        again = passes.within(moved, cut.table[:, None], cut.slide[:, None], count, counts.rounds)
        return np.asarray(offset + (again.gap[:, 0] - calm[0]) / calm[1])
    moving = np.flatnonzero(np.abs(offset) > _SETTLED)
    for _ in range(steps):
        if not len(moving):
            break
        gap = passes.deepest(points[moving].moved((offset * outwards)[moving]), counts).gap
        step = (gap - calm[0, moving]) / calm[1, moving]
        offset[moving] += step
        moving = moving[np.abs(step) > _SETTLED / 4]
    return np.asarray(offset)


def surface_offsets(
    passes: Passes,
    ideal: Boundary,
    outwards: Complexes,
    turns: Floats,
    heights: Floats,
    progress: Progress = silent,
    steps: int = 0,
) -> Floats:
    """mm of extra material, with the axes `turns` (the teeth's angles), `heights` and the boundary's points.

    `outwards` is the change of radius + i·polar angle for each such mm. Off the flanks, allow some `steps`.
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
            result[tooth, level, at] = _offsets(passes, points, outwards[at], calm[:, at], counts, steps)
            done += len(at)
            progress("Cutting", done, result.size)
    return result
