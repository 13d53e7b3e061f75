"""Flank deviations: the one type that cutting, synthesis, measurement, ripple and mesh share."""

from dataclasses import dataclass

from hobwright.aliases import Flank, Floats, TraceKind
from hobwright.geometry.gear import InvoluteGear


@dataclass(frozen=True, eq=False)
class Trace:
    """One line over a flank: µm along the base tangent, plus for more material. All values are finite."""

    tooth: int
    """From 1, clockwise seen from +z."""
    flank: Flank
    kind: TraceKind
    position: Floats
    """Rising: roll length of a profile, height of a lead."""
    deviation: Floats
    at: float
    """The other coordinate: height of a profile, roll length of a lead."""

    def to_dict(self) -> dict[str, object]:
        return {
            "tooth": self.tooth,
            "flank": self.flank,
            "trace": self.kind,
            "at": self.at,
            "position": self.position.tolist(),
            "deviation": self.deviation.tolist(),
        }


@dataclass(frozen=True, eq=False)
class Topography:
    """A whole flank; `deviation[i, j]` lies at `height[i]` and `roll[j]`, both rising."""

    tooth: int
    flank: Flank
    roll: Floats
    height: Floats
    deviation: Floats

    def to_dict(self) -> dict[str, object]:
        return {
            "tooth": self.tooth,
            "flank": self.flank,
            "roll": self.roll.tolist(),
            "height": self.height.tolist(),
            "deviation": self.deviation.tolist(),
        }


@dataclass(frozen=True, eq=False)
class FlankDeviations:
    """How a gear's flanks depart from their design, modifications included in the design."""

    gear: InvoluteGear
    traces: tuple[Trace, ...]
    topographies: tuple[Topography, ...] = ()
    warnings: tuple[str, ...] = ()
