"""The choices of a ripple analysis."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Literal

from hobwright.aliases import Flank, TraceKind
from hobwright.ripple.tolerances import Edition

Fit = Literal["independent", "subtract", "joint"]
Points = Literal["all", "upper_envelope"]
Removal = Literal["none", "offset", "slope", "crowning"]
Ranges = Mapping[tuple[Flank, TraceKind], tuple[float, float]]


@dataclass(frozen=True)
class RippleOptions:
    fit: Fit = "independent"
    max_order: int | None = None
    """None: ten times the tooth count, or past the generating-cut order."""
    points: Points = "all"
    ranges: Ranges = field(default_factory=dict)
    """The evaluation range in mm of roll length or height; without one, a trace counts whole."""
    whole_overlap: bool = False
    remove: Removal = "none"
    """Taken off each trace before the fit; each choice includes those before it."""
    threshold: float = 0.02
    """In µm: no smaller amplitude is a finding."""
    edition: Edition = "2013"
