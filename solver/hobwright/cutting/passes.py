"""The deepest cut that any pass of the real machine makes at each of many points."""

import math
from dataclasses import dataclass, replace

import numpy as np

from hobwright import limits
from hobwright.cutting.gaps import Gap
from hobwright.cutting.generation import Boundary
from hobwright.cutting.machine import Machine
from hobwright.cutting.minimize import least, pick
from hobwright.cutting.windows import plan_windows
from hobwright.errors import InputError
from hobwright.geometry.process import Process
from hobwright.types import Complexes, Floats, Progress, silent

_BATCH = 24_000
"""Tool positions evaluated together; few enough to stay in the processor's cache."""


@dataclass(frozen=True, eq=False)
class _Points:
    """Each array has two more axes of length one, for the passes and the moments."""

    radius: Floats
    polar_angle: Floats
    height: Floats
    near: Floats
    angle_step: Floats


@dataclass(frozen=True)
class Cutter:
    machine: Machine
    gap: Gap
    tip_radius: float
    resolution: int = 1

    def gap_at(self, points: _Points, table: Floats, slide: Floats) -> Floats:
        on_tool = self.machine.locate(points.radius, points.polar_angle, points.height, table, slide)
        return self.gap(on_tool.radius, self.machine.on_one_thread(on_tool.phase, points.near), points.near)

    def _within_pass(
        self, points: _Points, table: Floats, slide: Floats, count: int, rounds: int
    ) -> tuple[Floats, Floats]:
        """The moment near `table` at which a pass comes closest, and its gap. `slide` belongs to `table`."""
        machine, process = self.machine, self.machine.process
        start, slide = table[..., None], slide[..., None]

        def gap(moment: Floats) -> Floats:
            return self.gap_at(points, moment, slide + machine.feed_rate * (moment - start))

        if not process.gashes:
            return least(gap, table, points.angle_step[..., 0], count, rounds)
        gashes = process.gashes

        def edges_passed(moment: Floats) -> Floats:
            """A whole number whenever the point lies in a rake face."""
            lifted = slide + machine.feed_rate * (moment - start)
            at = machine.locate(points.radius, points.polar_angle, points.height, moment, lifted)
            return (at.angle - process.rake.face_angle(at.radius, at.axial, self.tip_radius)) * gashes / math.tau

        # The tool turns far faster than the point moves round it, so one slope serves all nearby edges.
        now = edges_passed(start)
        rate = (edges_passed(start + 1e-5) - now) / 1e-5
        edges = np.round(now - (count - 1) / 2) + np.arange(count)
        moments = start + (edges - now) / rate
        if np.abs(moments - start).max() > 0.03 / self.resolution:
            moments = moments + (edges - edges_passed(moments)) / rate
        gaps = gap(moments)
        best = np.argmin(gaps, axis=-1)
        return pick(moments, best), pick(gaps, best)

    def _over_passes(self, points: _Points, aim: Floats, counts: tuple[int, int, int]) -> tuple[Floats, Floats, Floats]:
        """Table angle, slide and gap of the deepest cut. `aim` is the ideal angle, height, shear and height step."""
        machine, (passes, moments, rounds) = self.machine, counts
        angle, level, shear, step = aim[..., None]
        first, slide = angle - points.polar_angle[..., 0], points.height[..., 0] - level
        if rate := machine.feed_rate:
            turns = np.round((slide / rate - first) / math.tau - (passes - 1) / 2) + np.arange(passes)
            table = first + math.tau * turns
            table = table + shear * (slide - rate * table)
            table, gaps = self._within_pass(points, table, rate * table, moments, rounds)
            slides = rate * table
        else:
            found = [
                self._over_heights(points, first + math.tau * turn, slide, shear, step, counts)
                for turn in range(machine.revolutions)
            ]
            table, slides, gaps = (np.concatenate(column, axis=1) for column in zip(*found, strict=True))
        best = np.argmin(gaps, axis=1)
        return pick(table, best), pick(slides, best), pick(gaps, best)

    def _over_heights(
        self,
        points: _Points,
        table: Floats,
        slide: Floats,
        shear: Floats,
        step: Floats,
        counts: tuple[int, int, int],
    ) -> tuple[Floats, Floats, Floats]:
        """At infinitely fine feed the tool passes at every height."""
        passes, moments, rounds = counts

        def at_height(lift: Floats) -> tuple[Floats, Floats]:
            return self._within_pass(points, table - shear * lift, slide + lift, moments, rounds)

        lift = np.zeros(len(table))
        if passes > 1:
            uneven = 2 + self.resolution if self.machine.process.gashes or self.machine.scatter else 0
            lift, _ = least(lambda trials: at_height(trials)[1], lift, step[:, 0], passes, uneven)
        moment, gap = at_height(lift[:, None])
        return moment, slide + lift[:, None], gap

    def offsets(
        self,
        ideal: Boundary,
        direction: Complexes,
        turns: Floats,
        heights: Floats,
        progress: Progress = silent,
        refinements: int = 1,
    ) -> Floats:
        """mm by which the real surface lies beyond the ideal one; axes: `turns`, `heights`, the boundary's points.

        `direction` is the change of radius + i·polar angle for each such mm. `turns` are the teeth's angles.
        """
        machine = self.machine
        result = np.zeros((len(turns), len(heights), len(ideal.radius)))
        if machine.ideal or not result.size:
            return result
        windows = plan_windows(machine, self.gap, ideal, self.resolution)
        base, slope = self._calm_gap(ideal, direction)
        costs = windows.counts[:, 0] * (windows.counts[:, 1] + 2 + 4 * windows.counts[:, 2])
        costs = costs * (1 if machine.process.feed else machine.revolutions)
        if costs.sum() * len(turns) * len(heights) > limits.TOOL_POSITIONS:
            raise InputError(
                f"this cut needs over {limits.TOOL_POSITIONS:,} tool positions; raise setup.feed, or lower "
                "cut.points, cut.resolution or the disturbances' amplitudes and orders"
            )
        aims = np.array([ideal.angle, ideal.height, windows.shear, windows.height_step])
        done = 0
        for counts in np.unique(windows.counts, axis=0):
            columns = np.flatnonzero((windows.counts == counts).all(axis=1))
            shape, size = (
                (len(turns), len(heights), len(columns)),
                max(_BATCH // int(counts[0] * counts[1]), 1),
            )
            for start in range(0, math.prod(shape), size):
                tooth, level, index = np.unravel_index(np.arange(start, min(start + size, math.prod(shape))), shape)
                column = columns[index]
                polar = ideal.polar_angle[column] + turns[tooth] + machine.setup.twist * heights[level]
                values = (
                    ideal.radius[column],
                    polar,
                    heights[level],
                    ideal.tool_phase[column],
                    windows.angle_step[column],
                )
                points = _Points(*(value[:, None, None] for value in values))
                table, slide, gap = self._over_passes(points, aims[:, column], tuple(counts))
                offset = (gap - base[column]) / slope[column]
                # The point has moved onto the cut, which shifts the moment at which it is cut.
                for _ in range(refinements):
                    move = (offset * direction[column])[:, None, None]
                    moved = replace(
                        points, radius=points.radius + move.real, polar_angle=points.polar_angle + move.imag
                    )
                    few = 1 if machine.process.gashes and refinements == 1 else 3
                    moment, again = self._within_pass(moved, table[:, None], slide[:, None], few, counts[2])
                    table, slide = moment[:, 0], slide + machine.feed_rate * (moment[:, 0] - table)
                    offset += (again[:, 0] - base[column]) / slope[column]
                result[tooth, level, column] = offset
                done += len(column)
                progress("Cutting", done, result.size)
        return result

    def _calm_gap(self, ideal: Boundary, direction: Complexes) -> tuple[Floats, Floats]:
        """The undisturbed gap at the ideal cut, which is rounding error, and its fall for each mm outwards."""
        calm, back = replace(self, machine=replace(self.machine, process=Process())), np.array([[0], [-1e-3]])
        polar = ideal.polar_angle + back * direction.imag
        points = _Points(ideal.radius + back * direction.real, polar, np.zeros(1), ideal.tool_phase, np.zeros(1))
        on, behind = calm.gap_at(points, ideal.angle - ideal.polar_angle, -ideal.height)
        return on, np.maximum((behind - on) / 1e-3, 0.2)
