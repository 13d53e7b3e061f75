"""The deepest cut that any pass of the real machine makes at each of many points."""

import math
from dataclasses import dataclass, fields, replace
from typing import NamedTuple, Self

import numpy as np

from hobwright.aliases import Complexes, Floats, Ints
from hobwright.cutting.gaps import Gap
from hobwright.cutting.machine import Machine
from hobwright.cutting.minimize import least, pick


class Counts(NamedTuple):
    passes: int
    moments: int
    rounds: int


class Cut(NamedTuple):
    """The table's angle and the tool's height at which the tool comes closest, and the gap then."""

    table: Floats
    slide: Floats
    gap: Floats


@dataclass(frozen=True, eq=False)
class Points:
    """Points of the workpiece, each with where an ideal machine would cut it and the steps of the search."""

    radius: Floats
    polar_angle: Floats
    height: Floats
    near: Floats
    angle: Floats
    level: Floats
    shear: Floats
    angle_step: Floats
    height_step: Floats

    def __getitem__(self, chosen: Ints) -> Self:
        return type(self)(*(getattr(self, field.name)[chosen] for field in fields(self)))

    def moved(self, by: Complexes) -> Self:
        """By radius + i·polar angle."""
        return replace(self, radius=self.radius + by.real, polar_angle=self.polar_angle + by.imag)


@dataclass(frozen=True)
class Passes:
    """Arrays have the axes point, pass and moment, as far as they go."""

    machine: Machine
    gap: Gap
    tip_radius: float
    resolution: int = 1

    def within(self, points: Points, table: Floats, slide: Floats, count: int, rounds: int) -> Cut:
        """The closest moment of each pass, which is near `table`. `slide` belongs to that table angle."""
        machine, process = self.machine, self.machine.process
        place = [values[:, None, None] for values in (points.radius, points.polar_angle, points.height)]
        near, start = points.near[:, None, None], table[..., None]

        def lifted(moment: Floats) -> Floats:
            return slide[..., None] + machine.feed_rate * (moment - start)

        def gap(moment: Floats) -> Floats:
            at = machine.locate(place[0], place[1], place[2], moment, lifted(moment))
            return self.gap(at.radius, machine.on_one_thread(at.phase, near), near)

        def edges_passed(moment: Floats) -> Floats:
            """A whole number whenever the point lies in a rake face."""
            at = machine.locate(place[0], place[1], place[2], moment, lifted(moment))
            face = process.rake.face_angle(at.radius, at.axial, self.tip_radius)
            return (at.angle - face) * (process.gashes or 0) / math.tau

        if process.gashes:
            # The tool turns far faster than the point moves round it, so one slope serves all nearby edges.
            now = edges_passed(start)
            rate = (edges_passed(start + 1e-5) - now) / 1e-5
            edges = np.round(now - (count - 1) / 2) + np.arange(count)
            moments = start + (edges - now) / rate
            # One correction follows where the table, or the point round the tool, moves far between edges.
            lever = max(1.0, 2 * float(points.radius.max()) * abs(math.sin(machine.setup.swivel)) / self.tip_radius)
            if np.abs(moments - start).max() * lever > 0.03 / self.resolution:
                moments = moments + (edges - edges_passed(moments)) / rate
            gaps = gap(moments)
            best = np.argmin(gaps, axis=-1)
            moment, closest = pick(moments, best), pick(gaps, best)
        else:
            moment, closest = least(gap, table, points.angle_step[:, None], count, rounds)
        return Cut(moment, slide + machine.feed_rate * (moment - table), closest)

    def deepest(self, points: Points, counts: Counts) -> Cut:
        first, slide = (points.angle - points.polar_angle)[:, None], (points.height - points.level)[:, None]
        if rate := self.machine.feed_rate:
            turns = np.round((slide / rate - first) / math.tau - (counts.passes - 1) / 2) + np.arange(counts.passes)
            table = first + math.tau * turns
            table = table + points.shear[:, None] * (slide - rate * table)
            cuts = self.within(points, table, rate * table, counts.moments, counts.rounds)
        else:
            revolutions = range(self.machine.revolutions)
            found = [self._at_any_height(points, first + math.tau * turn, slide, counts) for turn in revolutions]
            cuts = Cut(*(np.concatenate(column, axis=1) for column in zip(*found, strict=True)))
        best = np.argmin(cuts.gap, axis=1)
        return Cut(*(pick(column, best) for column in cuts))

    def _at_any_height(self, points: Points, table: Floats, slide: Floats, counts: Counts) -> Cut:
        """At infinitely fine feed the tool passes at every height."""

        def at(lift: Floats) -> Cut:
            return self.within(points, table - points.shear[:, None] * lift, slide + lift, *counts[1:])

        lift = np.zeros(len(table))
        if counts.passes > 1:
            rounds = 2 + self.resolution if self.machine.process.gashes or self.machine.scatter else 0
            lift, _ = least(lambda trials: at(trials).gap, lift, points.height_step, counts.passes, rounds)
        return at(lift[:, None])
