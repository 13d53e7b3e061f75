"""The tool's profile: `hobwright profile`."""

import math
from dataclasses import asdict, dataclass, field
from pathlib import Path

import numpy as np

from hobwright import limits
from hobwright.aliases import FLANKS, Flank, Floats
from hobwright.cutting.root import Root
from hobwright.errors import InputError, in_file
from hobwright.formats.case.case import CaseSource, load_case
from hobwright.jobs.advice import StandardAdvice, design_warnings, standard_advice
from hobwright.jobs.design import Design
from hobwright.jobs.tool_data import SetupData, ToolData, setup_data, tool_data
from hobwright.profiling.comparison import FlankLine, flank_line
from hobwright.profiling.sections import cutting_edge


@dataclass(frozen=True)
class ProfilePoint:
    """A point of the workpiece and the helix that touches it. The tool's values are None without a tangency."""

    part: str
    radius: float
    polar_angle: float
    reachable: bool
    reason: str | None
    cut_in_depth: float | None
    """µm by which the helix would enter the material."""
    formed: bool
    """Whether the finished tool, with its rounding and its tip clearance, cuts this point."""
    tool_radius: float | None
    tool_axial: float | None
    tool_phase: float | None
    ellipse_axis: float | None
    contact_height: float | None
    precise: dict[str, str | None] | None = None


@dataclass(frozen=True, eq=False)
class ToolPoints:
    """The whole tool tooth from one space to the next. `tool_axial` is NaN for a spur cutter."""

    tool_axial: Floats
    tool_radius: Floats
    tool_phase: Floats


@dataclass(frozen=True, eq=False)
class ProfileResult:
    name: str
    warnings: tuple[str, ...]
    inputs: tuple[Path, ...]
    points: tuple[ProfilePoint, ...]
    setup: SetupData
    tool: ToolData
    tool_profile: ToolPoints | None
    """None if no tool exists."""
    root: Root | None
    flank_lines: dict[Flank, FlankLine | None]
    standard: StandardAdvice | None
    _design: Design = field(repr=False)

    def to_dict(self) -> dict[str, object]:
        part = self._design.part
        return {
            "name": self.name,
            "warnings": self.warnings,
            "workpiece": {"kind": part.name, "teeth": part.outline.teeth, "fit_error": part.fit_error},
            "setup": asdict(self.setup),
            "tool": asdict(self.tool),
            "standard": self.standard and self.standard.to_dict(),
            "flank_lines": {flank: line and asdict(line) for flank, line in self.flank_lines.items()},
            "root": self.root and self.root.to_dict(),
            "points": [vars(point) for point in self.points],
            "tool_profile": self.tool_profile and vars(self.tool_profile),
        }


def profile_tool(case: CaseSource, *, precision: int | None = None) -> ProfileResult:
    """The exact tool for a case. With `precision`, each root is solved again with mpmath to that many digits.

    >>> result = profile_tool({"gear": {"teeth": 40, "module": 4}, "tool": {"pitch_diameter": 80}})
    >>> result.standard.din_class
    'AA'
    """
    loaded = load_case(case)
    with in_file(loaded.path):
        return profile_design(Design(loaded), precision)


def _points(design: Design, precision: int | None) -> tuple[ProfilePoint, ...]:
    solved, formed = design.solved, design.formed
    columns = {
        "cut_in_depth": 1000 * solved.depth,
        "tool_radius": solved.radius,
        "tool_axial": solved.axial,
        "tool_phase": np.degrees(solved.phase),
        "ellipse_axis": solved.ellipse_axis,
        "contact_height": solved.height,
    }
    texts: list[dict[str, str | None] | None] = [None] * len(formed)
    if precision is not None:
        from hobwright.profiling.precise import precise_points

        texts = precise_points(solved, precision)
    points = []
    for i, (place, text) in enumerate(zip(solved.samples.points.tolist(), texts, strict=True)):
        values = {key: float(column[i]) if math.isfinite(column[i]) else None for key, column in columns.items()}
        values |= {key: float(digits) for key, digits in (text or {}).items() if digits}
        points.append(
            ProfilePoint(
                part=solved.samples.parts[i],
                radius=abs(place),
                polar_angle=math.degrees(math.atan2(place.imag, place.real)),
                reachable=bool(solved.reachable[i]),
                reason=solved.reasons[i],
                formed=bool(formed[i]),
                precise=text,
                **values,
            )
        )
    return tuple(points)


def _lines(design: Design) -> dict[Flank, FlankLine | None]:
    lines = {}
    for flank in FLANKS:
        contacts = design.active_flank if design.gear else design.flank_contacts(design.outline, f"{flank}_flank")
        lines[flank] = flank_line(contacts.radius, contacts.phase / (design.setup.tool.winding or math.nan))
    return lines


def profile_design(design: Design, precision: int | None = None) -> ProfileResult:
    if precision is not None and not 15 <= precision <= limits.DIGITS:
        raise InputError(f"precision {precision} is out of range; ask for 15 to {limits.DIGITS} digits")
    tooth, root = design.exact, None
    if tooth is not None:
        # Refuse an impossible rake face now, not when its file is written.
        cutting_edge(tooth, design.rake)
        root = design.root_left_by(tooth, design.setup, design.outline.radii[1])
    return ProfileResult(
        name=design.case.name,
        warnings=design_warnings(design, root),
        inputs=design.case.inputs,
        points=_points(design, precision),
        setup=setup_data(design),
        tool=tool_data(design, tooth),
        tool_profile=ToolPoints(tooth.axial, tooth.radius, np.degrees(tooth.phase)) if tooth else None,
        root=root,
        flank_lines=_lines(design),
        standard=standard_advice(design),
        _design=design,
    )
