"""Which passes and which moments can cut deepest at a point, so that only those are simulated."""

import math
from dataclasses import dataclass, replace

import numpy as np

from hobwright.cutting.gaps import Gap
from hobwright.cutting.generation import Boundary
from hobwright.cutting.machine import Machine
from hobwright.cutting.minimize import least
from hobwright.geometry.process import Process
from hobwright.types import Floats, Ints

_WIDEST_ANGLE = 0.35


@dataclass(frozen=True, eq=False)
class Windows:
    """For each point of an ideal boundary."""

    shear: Floats
    """How the best angle moves with the height."""
    angle_step: Floats
    height_step: Floats
    counts: Ints
    """Columns: passes, moments in a pass, and rounds of subdivision where the gap has a kink."""


def _curvatures(machine: Machine, gap: Gap, ideal: Boundary) -> tuple[Floats, Floats, Floats, Floats]:
    """Of the undisturbed gap: in the angle, near and far, then along its valley in the height; and the shear."""
    calm, setup = replace(machine, process=Process()), machine.setup
    radius, polar, near = (values[:, None, None] for values in (ideal.radius, ideal.polar_angle, ideal.tool_phase))

    def gap_at(angle: Floats, height: Floats) -> Floats:
        on_tool = calm.locate(radius, polar, np.zeros(1), angle - polar, -height)
        return gap(on_tool.radius, calm.on_one_thread(on_tool.phase, near), near)

    angle, height = ideal.angle[:, None], ideal.height[:, None, None]
    turn = 0.25 / math.sqrt(setup.teeth * 20)
    around = gap_at(angle[..., None] + turn * np.array([-1, -0.25, 0, 0.25, 1]), height)[:, 0]
    far = (around[:, 0] + around[:, 4] - 2 * around[:, 2]) / turn**2
    close = (around[:, 1] + around[:, 3] - 2 * around[:, 2]) / (turn / 4) ** 2
    if setup.parallel:
        return close, far, np.ones(len(far)), np.zeros(len(far))
    rise = setup.tool.normal_pitch / 25
    heights = height + rise * np.array([[-1], [1]])
    best, gaps = least(lambda trials: gap_at(trials, heights), np.tile(angle, 2), np.array(turn), 15, rounds=7)
    return close, far, (gaps.sum(axis=1) - 2 * around[:, 2]) / rise**2, (best[:, 1] - best[:, 0]) / (2 * rise)


def _count(half_width: Floats, step: Floats | float) -> Ints:
    """How many lattice points nearest to a centre surely hold the best one."""
    return np.asarray(np.ceil(2 * np.hypot(0.5, half_width / step) + 0.2), dtype=np.intp)


def _spread(machine: Machine, scatter: Floats, valley: Floats, shear: Floats) -> Floats:
    """How far above or below the ideal height a pass can stand and still cut deepest."""
    spread, feed = np.sqrt(2 * scatter / valley), machine.process.feed or 0.0
    for item in machine.slipping:
        # Within one cycle of the slipping phase, some pass meets this vibration close to its deepest.
        slip, skew = abs(math.remainder(item.order, 1)), np.abs(shear) * feed * item.order / math.tau
        sure = abs(item.amplitude) / 1000 * (1 + np.cos(np.pi * np.minimum(slip + skew, 1)))
        cycle = feed / np.maximum(slip - skew, 1e-9)
        spread = np.minimum(spread, np.sqrt(cycle**2 / 4 + 2 * np.maximum(scatter - sure, 0) / valley))
    return spread


def plan_windows(machine: Machine, gap: Gap, ideal: Boundary, resolution: int) -> Windows:
    setup, process = machine.setup, machine.process
    close, far, valley, shear = _curvatures(machine, gap, ideal)
    kinked = close > 1.5 * np.abs(far) + 0.05 * ideal.radius
    bend = np.maximum(np.minimum(close, far), 2e-3 * ideal.radius)
    valley = np.maximum(valley, 1e-2 * math.cos(setup.swivel) ** 2 / setup.tool.pitch_radius + 1e-9)
    safety = 1.3 * resolution
    height = 2 * sum(amplitude for amplitude, _ in machine.waves)
    slope = sum(amplitude * order for amplitude, order in machine.waves)

    # A disturbance moves the deepest cut only as far as its slope, or its height, outweighs the curvature.
    wander = np.minimum(safety * np.minimum(slope / bend, np.sqrt(2 * height / bend)), _WIDEST_ANGLE)
    scatter = np.full(len(bend), machine.scatter)
    if process.gashes:
        angle_step = np.full(len(bend), 2 * math.pi * setup.ratio / process.gashes)
        moments = _count(wander, angle_step) + kinked + resolution - 1
        scatter += np.abs(far) * angle_step**2 / 8
    else:
        shortest = 2 * math.pi / max((order for _, order in machine.waves), default=1)
        angle_step = np.minimum(np.clip(wander, 0.004, 0.02), shortest / 12) / resolution
        moments = 2 * np.ceil(np.maximum(wander, 0.004) / angle_step - 1e-9).astype(np.intp) + 1

    steady = slope - sum(abs(item.amplitude) / 1000 * item.order for item in machine.slipping)
    drift = np.minimum(np.abs(shear * steady) / valley, np.sqrt(2 * height / valley))
    spread = np.minimum(safety * (_spread(machine, scatter, valley, shear) + drift), setup.tool.pitch_radius / 2)
    if process.feed:
        height_step = np.full(len(bend), process.feed)
        passes = _count(spread, height_step) + resolution - 1
    else:
        still = setup.parallel or not (setup.twist or machine.of_kind("tool_wobble"))
        passes = np.full(len(bend), 1 if still else 2 * resolution * (3 if scatter.any() else 1) + 1)
        height_step = np.maximum(2 * spread / np.maximum(passes - 1, 1), 0.01)
    rounds = np.where(kinked & (not process.gashes), 4 + resolution, 0)
    return Windows(shear, angle_step, height_step, np.c_[_rounded_up(passes), _rounded_up(moments), rounds])


def _rounded_up(counts: Ints) -> Ints:
    """To a few distinct values, so that many points are searched together."""
    grain = 2 ** np.maximum(np.floor(np.log2(counts)) - 2, 0)
    return np.asarray(np.ceil(counts / grain) * grain, dtype=np.intp)
