"""Which passes and which moments can cut deepest at a point, so that only those are simulated.

About its ideal cut, a point's gap to the tool rises as a bowl in the table's angle and in the tool's height.
A pass can only win where that rise is less than what the disturbances and the gashes can take back.
"""

import math
from dataclasses import dataclass, replace

import numpy as np

from hobwright.aliases import Bools, Floats, Ints
from hobwright.cutting.gaps import Gap
from hobwright.cutting.generation import Boundary
from hobwright.cutting.machine import Machine
from hobwright.cutting.minimize import least
from hobwright.geometry.process import Process

_WIDEST_ANGLE = 0.35
_FINEST_ANGLE = 0.004
_SAMPLES_A_WAVE = 12


@dataclass(frozen=True, eq=False)
class Windows:
    """For each point of an ideal boundary."""

    shear: Floats
    """How the best angle moves with the height."""
    angle_step: Floats
    height_step: Floats
    counts: Ints
    """Columns: passes, moments in a pass, and rounds of subdivision where the bowl is no parabola."""


class _Bowl:
    """The undisturbed gap about each point's ideal cut."""

    def __init__(self, machine: Machine, gap: Gap, ideal: Boundary) -> None:
        self._calm, self._gap, self._ideal = replace(machine, process=Process()), gap, ideal
        setup, count = machine.setup, len(ideal.radius)
        turn = 0.05 / math.sqrt(setup.teeth)
        self._floor = self._rise(np.zeros((count, 1, 1)))
        self.steepest = np.maximum(self._sides(np.full(count, turn / 4)).max(axis=1), 2e-3 * ideal.radius)
        self.bend = np.maximum(self._sides(np.full(count, turn)).min(axis=1), 2e-3 * ideal.radius)
        """The curvature in the angle, on the flatter side."""
        self.valley, self.shear = np.ones(count), np.zeros(count)
        """The curvature in the height where the angle follows it, and the rate at which it does."""
        if not setup.parallel:
            lift = setup.tool.normal_pitch / 25
            lifts = np.array([[-lift], [lift]])
            best, gaps = least(lambda turns: self._rise(turns, lifts), np.zeros((count, 2)), np.array(turn), 15, 7)
            flattest = 1e-2 * math.cos(setup.swivel) ** 2 / setup.tool.pitch_radius + 1e-9
            self.valley = np.maximum((gaps - self._floor[:, 0]).sum(axis=1) / lift**2, flattest)
            self.shear = (best[:, 1] - best[:, 0]) / (2 * lift)

    def _rise(self, turn: Floats, lift: Floats | float = 0.0) -> Floats:
        ideal = self._ideal
        columns = (ideal.radius, ideal.polar_angle, ideal.tool_phase, ideal.angle, ideal.height)
        radius, polar, near, angle, height = (column[:, None, None] for column in columns)
        on_tool = self._calm.locate(radius, polar, np.zeros(1), angle + turn - polar, -height - lift)
        return self._gap(on_tool.radius, self._calm.on_one_thread(on_tool.phase, near), near)

    def _sides(self, turn: Floats) -> Floats:
        """The mean curvature up to `turn` on either side."""
        turn = turn[:, None, None]
        return np.asarray(2 * (self._rise(turn * np.array([-1, 1])) - self._floor) / turn**2)[:, 0]

    def uneven(self, reach: Floats) -> Bools:
        """Whether a corner or the tip's rounding comes into play within `reach` of the ideal angle."""
        curvatures = np.c_[self._sides(reach), self._sides(reach / 3)]
        return np.asarray(curvatures.max(axis=1) > 1.25 * curvatures.min(axis=1))


def _count(half_width: Floats, step: Floats) -> Ints:
    """How many lattice points nearest to a centre surely hold the best one."""
    return np.asarray(np.ceil(2 * np.hypot(0.5, half_width / step) + 0.2), dtype=np.intp)


def _samples(half_width: Floats, step: Floats) -> Ints:
    return np.asarray(2 * np.ceil(half_width / step - 1e-9).clip(1) + 1, dtype=np.intp)


def _rounded_up(counts: Ints) -> Ints:
    """To a few distinct values, so that many points are searched together."""
    grain = 2 ** np.maximum(np.floor(np.log2(counts)) - 2, 0)
    return np.asarray(np.ceil(counts / grain) * grain, dtype=np.intp)


def _spread(machine: Machine, scatter: Floats, bowl: _Bowl) -> Floats:
    """How far above or below the ideal height a pass can stand and still cut deepest."""
    spread, feed = np.sqrt(2 * scatter / bowl.valley), machine.process.feed or 0.0
    for item in machine.slipping:
        # Within one cycle of the slipping phase, some pass meets this vibration close to its deepest.
        slip, skew = abs(math.remainder(item.order, 1)), np.abs(bowl.shear) * feed * item.order / math.tau
        sure = abs(item.amplitude) / 1000 * (1 + np.cos(np.pi * np.minimum(slip + skew, 1)))
        cycle = feed / np.maximum(slip - skew, 1e-9)
        spread = np.minimum(spread, np.sqrt(cycle**2 / 4 + 2 * np.maximum(scatter - sure, 0) / bowl.valley))
    return spread


def plan_windows(machine: Machine, gap: Gap, ideal: Boundary, resolution: int) -> Windows:
    setup, process, bowl = machine.setup, machine.process, _Bowl(machine, gap, ideal)
    safety, ones = 1.3 * resolution, np.ones(len(ideal.radius))
    swing = 2 * sum(amplitude for amplitude, _ in machine.waves)
    slope = sum(amplitude * order for amplitude, order in machine.waves)
    finest = math.tau / max((order for _, order in machine.waves), default=1) / _SAMPLES_A_WAVE / resolution

    # A disturbance moves the deepest cut only as far as its slope, or its swing, outweighs the curvature.
    wander = np.minimum(safety * np.minimum(slope / bowl.bend, np.sqrt(2 * swing / bowl.bend)), _WIDEST_ANGLE)
    scatter = machine.scatter * ones
    if process.gashes:
        angle_step = math.tau * setup.ratio / process.gashes * ones
        moments = _count(wander, angle_step) + resolution - 1
        scatter += np.minimum(bowl.steepest * angle_step**2 / 8, ideal.radius * angle_step / 8)
    else:
        angle_step = np.minimum(np.clip(wander, _FINEST_ANGLE, 0.02) / resolution, finest)
        moments = _samples(np.maximum(wander, _FINEST_ANGLE), angle_step)

    steady = slope - sum(abs(item.amplitude) / 1000 * item.order for item in machine.slipping)
    drift = np.minimum(np.abs(bowl.shear * steady) / bowl.valley, np.sqrt(2 * swing / bowl.valley))
    spread = np.minimum(safety * (_spread(machine, scatter, bowl) + drift), setup.tool.pitch_radius / 2)
    if process.feed:
        height_step = process.feed * ones
        passes = _count(spread, height_step) + resolution - 1
    else:
        height_step = spread / resolution / (3 if scatter.any() else 1)
        height_step = np.minimum(height_step, finest / np.maximum(np.abs(bowl.shear), 1e-9)).clip(1e-3)
        still = setup.parallel or not (setup.twist or machine.of_kind("tool_wobble"))
        passes = np.where(still, 1, _samples(spread, height_step))

    uneven = bowl.uneven(wander + angle_step + np.abs(bowl.shear) * (spread + height_step / 2))
    if process.gashes:
        moments, uneven = moments + uneven, np.zeros_like(uneven)
    counts = np.c_[_rounded_up(passes), _rounded_up(moments), uneven * (3 + resolution)]
    return Windows(bowl.shear, angle_step, height_step, counts)
