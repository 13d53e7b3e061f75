"""How the machine moves: feed, gashes and disturbances."""

import math
from dataclasses import dataclass, field
from typing import Literal

import numpy as np

from hobwright.aliases import Floats

DisturbanceKind = Literal[
    "table_vibration",
    "radial_vibration",
    "tangential_vibration",
    "axial_vibration",
    "tool_runout",
    "tool_wobble",
    "thread_pitch_error",
    "workpiece_runout",
    "swivel_error",
    "center_distance_error",
]
VIBRATIONS = ("table_vibration", "radial_vibration", "tangential_vibration", "axial_vibration")


@dataclass(frozen=True)
class Disturbance:
    kind: DisturbanceKind
    amplitude: float
    """µm; degrees for a swivel error."""
    order: float = 0.0
    """Of a vibration, per turn of the table."""
    phase: float = 0.0
    name: str | None = None

    @property
    def label(self) -> str:
        words = self.kind.replace("_", " ")
        return f"{words} ({self.name})" if self.name else words


@dataclass(frozen=True)
class Rake:
    """The face that carries the cutting edges."""

    angle: float = 0.0
    """At the tool's tip, in degrees; positive is hooked."""
    gash_lead: float | None = None
    """Positive for a right hand; None runs along the axis."""

    @property
    def winding(self) -> float:
        return 2 * math.pi / self.gash_lead if self.gash_lead else 0.0

    def face_angle(self, radius: Floats, axial: Floats, tip_radius: float) -> Floats:
        """The face's angle about the tool's axis. The tool cuts towards falling angles."""
        angle = math.radians(self.angle)
        lag = np.arcsin(np.clip(tip_radius * math.sin(angle) / radius, -1, 1)) - angle if angle else 0.0
        return np.asarray(lag + self.winding * axial)


@dataclass(frozen=True)
class Process:
    feed: float | None = None
    """Axial mm for each turn of the table; None is infinitely fine."""
    climb: bool = True
    gashes: int | None = None
    """None is a continuous worm."""
    rake: Rake = field(default_factory=Rake)
    tool_shift: float = 0.0
    disturbances: tuple[Disturbance, ...] = ()
