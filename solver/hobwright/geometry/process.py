"""How the machine moves: feed, gashes and disturbances."""

from dataclasses import dataclass
from typing import Literal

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
class Process:
    feed: float | None = None
    """Axial mm for each turn of the table; None is infinitely fine."""
    climb: bool = True
    gashes: int | None = None
    """None is a continuous worm."""
    tool_shift: float = 0.0
    disturbances: tuple[Disturbance, ...] = ()
