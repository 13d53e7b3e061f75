"""Slope, form, total and pitch deviations, and the class reached, after ISO 1328-1."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from hobwright.aliases import FLANKS, Flank, Floats, TraceKind
from hobwright.geometry.deviations import Trace
from hobwright.geometry.gear import InvoluteGear
from hobwright.ripple.angle import usual_level
from hobwright.ripple.joining import TraceSet
from hobwright.ripple.tolerances import Edition, class_reached, out_of_scope

_NAMES: dict[TraceKind, dict[str, str]] = {
    "profile": {"fHa": "slope", "ffa": "form", "Fa": "total"},
    "lead": {"fHb": "slope", "ffb": "form", "Fb": "total"},
}


@dataclass(frozen=True)
class Evaluation:
    """In µm. The slope is positive where material rises towards the tip or the top face."""

    tooth: int
    flank: Flank
    kind: TraceKind
    at: float
    slope: float
    form: float
    total: float

    def to_dict(self) -> dict[str, object]:
        return {("trace" if key == "kind" else key): value for key, value in vars(self).items()}


@dataclass(frozen=True)
class Grade:
    """The worst value of one deviation on one flank, and the finest class that allows it."""

    name: str
    flank: Flank
    value: float
    quality_class: int | None


@dataclass(frozen=True)
class Quality:
    edition: Edition
    grades: tuple[Grade, ...]
    out_of_scope: str | None
    """Why the standard gives this gear no class."""

    @property
    def worst(self) -> Grade:
        return max(self.grades, key=lambda grade: 99 if grade.quality_class is None else grade.quality_class)

    def to_dict(self) -> dict[str, object]:
        return {
            "edition": self.edition,
            "class": self.worst.quality_class,
            "deviations": [
                {"name": one.name, "flank": one.flank, "value": one.value, "class": one.quality_class}
                for one in self.grades
            ],
        }


def evaluate(trace: Trace, length: float) -> Evaluation:
    """The least-squares line's rise over `length`, the band about that line, and the band about the design.

    >>> roll = np.linspace(0, 4, 5)
    >>> found = evaluate(Trace(1, "left", "profile", roll, np.array([0, 1, 4, 3, 4.0]), 0), 4)
    >>> round(found.slope, 9), round(found.form, 9), found.total
    (4.0, 2.0, 4.0)
    """
    across, values = trace.position - trace.position.mean(), trace.deviation
    gradient = float(across @ (values - values.mean()) / (across @ across))
    form, total = float(np.ptp(values - gradient * across)), float(np.ptp(values))
    return Evaluation(trace.tooth, trace.flank, trace.kind, trace.at, gradient * length, form, total)


def cumulative_pitch(own: TraceSet) -> Floats | None:
    """Each tooth's place along the measuring circle; None unless every tooth has a trace that crosses it."""
    gear = own.gear
    where = usual_level(gear, "lead" if own.kind == "profile" else "profile")
    crossing = {
        trace.tooth: np.interp(where, trace.position, trace.deviation)
        for trace in own.traces
        if trace.position[0] <= where <= trace.position[-1]
    }
    if len(crossing) < gear.teeth:
        return None
    roll = where if own.kind == "profile" else own.level
    return np.array([place * math.hypot(1, roll / gear.base_radius) for place in crossing.values()])


def grade(
    gear: InvoluteGear, evaluations: Sequence[Evaluation], pitch: Mapping[Flank, Floats], edition: Edition
) -> Quality:
    worst: dict[tuple[str, Flank], float] = {}
    for kind, names in _NAMES.items():
        for name, field in names.items():
            for flank in FLANKS:
                values = [getattr(one, field) for one in evaluations if (one.flank, one.kind) == (flank, kind)]
                if values:
                    worst[name, flank] = max(values, key=abs)
    for flank, places in pitch.items():
        worst["fp", flank] = float(np.abs(places - np.roll(places, 1)).max())
        worst["Fp", flank] = float(np.ptp(places))
    reason = out_of_scope(gear, edition)
    grades = tuple(
        Grade(name, flank, value, None if reason else class_reached(gear, name, value, edition))
        for (name, flank), value in worst.items()
    )
    return Quality(edition, grades, reason)
