"""The machine's motion, with its disturbances: where a point of the workpiece stands on the tool."""

import math
from dataclasses import dataclass, replace

import numpy as np

from hobwright.aliases import Floats
from hobwright.geometry.process import VIBRATIONS, Disturbance, Process
from hobwright.geometry.setup import Setup

_WITH_THE_TOOL = ("tool_runout", "tool_wobble")


@dataclass(frozen=True, eq=False)
class OnTool:
    radius: Floats
    phase: Floats
    """Unwrapped, so that it tells the threads apart."""
    angle: Floats
    """About the tool's axis, on the turning tool."""
    axial: Floats


def misaligned(setup: Setup, process: Process) -> Setup:
    """The set-up with its standing errors."""

    def total(kind: str) -> float:
        return sum(item.amplitude for item in process.disturbances if item.kind == kind)

    return replace(
        setup,
        swivel_angle=setup.swivel_angle + total("swivel_error"),
        center_distance=setup.center_distance + total("center_distance_error") / 1000,
    )


@dataclass(frozen=True)
class Machine:
    """Time is told by the table's angle. The tool cuts downwards, so climb hobbing feeds it upwards."""

    setup: Setup
    """With its standing errors."""
    process: Process
    base_radius: float
    """On which a table vibration's amplitude is measured."""

    def of_kind(self, *kinds: str) -> list[Disturbance]:
        return [item for item in self.process.disturbances if item.kind in kinds and item.amplitude]

    @property
    def ideal(self) -> bool:
        moving = self.of_kind(*VIBRATIONS, *_WITH_THE_TOOL, "thread_pitch_error", "workpiece_runout")
        return not (moving or self.process.feed or self.process.gashes)

    @property
    def feed_rate(self) -> float:
        """The tool's rise for each radian of the table."""
        upwards = 1 if self.process.climb else -1
        return -self.setup.tool.hand_sign * upwards * (self.process.feed or 0) / (2 * math.pi)

    @property
    def waves(self) -> list[tuple[float, float]]:
        """Amplitude in mm and order of everything that changes while a flank is generated."""
        return [
            *((abs(item.amplitude) / 1000, item.order) for item in self.of_kind(*VIBRATIONS)),
            *((abs(item.amplitude) / 1000, 1 / self.setup.ratio) for item in self.of_kind(*_WITH_THE_TOOL)),
            *((abs(item.amplitude) / 1000, 1.0) for item in self.of_kind("workpiece_runout")),
        ]

    @property
    def slipping(self) -> list[Disturbance]:
        """The vibrations whose phase changes from one turn of the table to the next."""
        return [item for item in self.of_kind(*VIBRATIONS) if item.order % 1]

    @property
    def scatter(self) -> float:
        """By how many mm the disturbances can make one pass cut deeper than another."""
        varying = [*self.slipping, *self.of_kind(*_WITH_THE_TOOL, "thread_pitch_error")]
        return 2 * sum(abs(item.amplitude) for item in varying) / 1000

    @property
    def revolutions(self) -> int:
        """After how many turns of the table a tooth meets the same place on the tool again."""
        tool = self.setup.tool
        matters = self.process.gashes or self.of_kind(*_WITH_THE_TOOL, "thread_pitch_error")
        return tool.starts // math.gcd(tool.starts, self.setup.teeth) if matters else 1

    def _vibration(self, kind: str, table: Floats) -> Floats | float:
        return sum(
            (
                item.amplitude / 1000 * np.sin(item.order * table + math.radians(item.phase))
                for item in self.of_kind(kind)
            ),
            start=0.0,
        )

    def locate(self, radius: Floats, polar_angle: Floats, height: Floats, table: Floats, slide: Floats) -> OnTool:
        """The workpiece's point, when the table stands at the angle `table` and the tool at the height `slide`."""
        setup, tool, shift = self.setup, self.setup.tool, self.process.tool_shift
        turned = polar_angle + table + self._vibration("table_vibration", table) / self.base_radius
        x, y = radius * np.cos(turned), radius * np.sin(turned)
        for item in self.of_kind("workpiece_runout"):
            x = x + item.amplitude / 1000 * np.cos(table + math.radians(item.phase))
            y = y + item.amplitude / 1000 * np.sin(table + math.radians(item.phase))
        z = height - slide - self._vibration("axial_vibration", table)
        sine, cosine = math.sin(setup.swivel), math.cos(setup.swivel)
        front = setup.center_distance + self._vibration("radial_vibration", table) - x
        side = y * sine + z * cosine
        axial = y * cosine - z * sine - (shift + self._vibration("tangential_vibration", table))
        # The differential adds the helix's turn over the slide's travel; a shifted tool is turned back into mesh.
        spin = tool.hand_sign * ((table + setup.twist * slide) / setup.ratio - tool.winding * shift)
        for item in self.of_kind(*_WITH_THE_TOOL):
            towards = spin + math.radians(item.phase)
            cos, sin = np.cos(towards), np.sin(towards)
            size: Floats | float = item.amplitude / 1000
            if item.kind == "tool_wobble":
                tilt = size / tool.pitch_radius
                size, axial = tilt * axial, axial + tilt * (front * cos + side * sin)
            front, side = front - size * cos, side - size * sin
        angle = np.arctan2(side, front) - spin
        return OnTool(np.sqrt(front**2 + side**2), tool.winding * axial + tool.hand_sign * angle, angle, axial)

    def on_one_thread(self, phase: Floats, near: Floats) -> Floats:
        """`phase` on the profile's own thread, less that thread's pitch error. `near` says which place is meant."""
        tool = self.setup.tool
        thread = np.round((phase - near) / tool.period)
        phase = phase - thread * tool.period
        for item in self.of_kind("thread_pitch_error"):
            error = item.amplitude / 1000 * np.cos(thread * tool.period + math.radians(item.phase))
            phase = phase - error / tool.normal_scale(tool.pitch_radius)
        return np.asarray(phase)
