"""The gear that a tool cuts, and its ripple: `hobwright cut`."""

import math
from dataclasses import asdict, dataclass, field
from pathlib import Path

import numpy as np

from hobwright import limits
from hobwright.aliases import FLANKS, Complexes, Flank, Floats, Progress, silent
from hobwright.cutting.flanks import CutFlanks
from hobwright.cutting.machine import Machine, misaligned
from hobwright.cutting.pitch import generate_pitch
from hobwright.cutting.root import Root
from hobwright.cutting.sweep import SweptGear, sweep_gears
from hobwright.cutting.whole import whole_outline
from hobwright.errors import InputError, in_file
from hobwright.formats.case.case import Case, CaseSource, load_case
from hobwright.formats.tool_file import read_tool_profile
from hobwright.geometry.deviations import FlankDeviations, Topography, Trace
from hobwright.geometry.distance import OutlineDistance
from hobwright.geometry.polyline import nearest
from hobwright.geometry.process import Process
from hobwright.geometry.tool_profile import ToolProfile
from hobwright.jobs.causes import design_causes, read_process
from hobwright.jobs.design import Design
from hobwright.jobs.profile import formed_samples
from hobwright.jobs.tool_data import SetupData, ToolData, setup_data, tool_data
from hobwright.ripple.analysis import RippleAnalysis, analyze
from hobwright.ripple.evaluation import Evaluation
from hobwright.ripple.findings import Finding
from hobwright.ripple.spectrum import Spectrum


@dataclass(frozen=True, eq=False)
class CutResult:
    """A part that is no involute gear has no traces, spectra, evaluations or findings."""

    name: str
    warnings: tuple[str, ...]
    inputs: tuple[Path, ...]
    setup: SetupData
    tool: ToolData
    outline: Floats
    """Rows of x and y, closed."""
    overcut: float
    """µm: the furthest that the outline lies inside the part's."""
    leftover: float
    """µm: the furthest that it misses a point which the exact tool forms."""
    root: Root
    traces: tuple[Trace, ...]
    topographies: tuple[Topography, ...]
    spectra: tuple[Spectrum, ...]
    evaluations: tuple[Evaluation, ...]
    findings: tuple[Finding, ...]
    sweep: tuple[SweptGear, ...]
    _design: Design = field(repr=False)
    _process: Process = field(repr=False)
    _analysis: RippleAnalysis | None = field(repr=False)

    def to_dict(self) -> dict[str, object]:
        ripple = self._analysis.to_dict() if self._analysis else {"spectra": [], "evaluations": [], "findings": []}
        return {
            "name": self.name,
            "warnings": self.warnings,
            "setup": asdict(self.setup),
            "cut": {
                "tool": asdict(self.tool),
                "overcut": self.overcut,
                "leftover": self.leftover,
                "root": self.root.to_dict(),
                "outline": {"x": self.outline[:, 0].round(7), "y": self.outline[:, 1].round(7)},
            },
            **ripple,
            "sweep": [asdict(row) for row in self.sweep],
            "traces": [trace.to_dict() for trace in self.traces],
            "topographies": [topography.to_dict() for topography in self.topographies],
        }


def cut_gear(case: CaseSource, *, progress: Progress = silent) -> CutResult:
    """Cut the case's workpiece with the tool that `tool.profile` names, from that tool's points alone.

    >>> result = cut_gear({"gear": {"teeth": 40, "module": 4}, "tool": {"pitch_diameter": 80}})
    >>> result.overcut < 0.05
    True
    """
    loaded = load_case(case)
    with in_file(loaded.path):
        return cut_design(Design(loaded), progress)


def _cutting_tool(design: Design) -> tuple[ToolProfile, list[str]]:
    source = design.keys.profile
    if not design.setup.rolls:
        raise InputError("setup.variant: this thread runs against the workpiece and cuts no teeth; leave it out")
    if source == "exact":
        if design.exact is None:
            raise InputError("no point of a flank can be reached; check tool.lead and setup.swivel_angle")
        return design.exact, []
    if source != "standard":
        return read_tool_profile(Path(source), design.setup.tool)
    if design.standard is None:
        raise InputError('tool.profile = "standard" needs an involute gear; use "exact" or a file')
    return design.standard.profile(design.keys.tip_radius), []


def _machine(design: Design) -> Machine:
    process = read_process(design)
    for number, item in enumerate(process.disturbances, 1):
        if item.order % 1 and not process.feed:
            mend = "give a whole order" if design.setup.parallel else "add setup.feed"
            raise InputError(
                f"disturbances[{number}]: order {item.order:.6g} is not whole, so the feed matters; {mend}"
            )
    radius = design.gear.base_radius if design.gear else design.setup.rolling_radius
    return Machine(misaligned(design.setup, process), process, radius)


def _flanks(design: Design, profile: ToolProfile, machine: Machine) -> CutFlanks:
    assert design.gear
    return CutFlanks(design.gear, profile, machine, design.keys.chamfer_height, design.case.cut.resolution)


def cut_flanks(design: Design) -> CutFlanks:
    """Of an involute gear."""
    return _flanks(design, _cutting_tool(design)[0], _machine(design))


def cut_topographies(
    case: Case, flank: Flank, roll: Floats, height: Floats, progress: Progress = silent
) -> tuple[Topography, ...]:
    """One flank of every tooth, for the loaded mesh."""
    with in_file(case.path):
        teeth = np.arange(1, case.involute_gear("a mesh").teeth + 1)
        return cut_flanks(Design(case)).topographies(flank, teeth, roll, height, progress)


def _trace_points(flanks: CutFlanks) -> int:
    """Enough for eight on every feed mark, flat and wave."""
    gear, machine, process = flanks.gear, flanks.machine, flanks.machine.process
    orders = [order for _, order in machine.waves] + [(process.gashes or 0) / machine.setup.ratio]
    turn = max(float(np.ptp(flanks.generated)) / gear.base_radius, gear.face_width * abs(gear.twist))
    marks = max(
        max(orders) * turn / math.tau,
        gear.face_width / process.feed if process.feed and process.feed > 0.25 else 0,
    )
    return 160 if machine.ideal else int(np.clip(8 * marks, 480, 2000))


def _deviations(design: Design, flanks: CutFlanks, height: float, progress: Progress) -> FlankDeviations:
    gear, wanted, (low, high) = flanks.gear, design.case.cut, flanks.generated
    points = wanted.points or _trace_points(flanks)
    grid = (
        np.linspace(low, high, min(points // 4, 120)),
        np.linspace(0, gear.face_width, min(points // 3, 240)),
    )
    teeth = np.unique(np.array(wanted.topography_teeth, dtype=np.intp))
    if not all(1 <= tooth <= gear.teeth for tooth in wanted.topography_teeth):
        raise InputError(f"cut.topography_teeth must lie from 1 to {gear.teeth}; correct it")
    if 4 * gear.teeth * points + 2 * len(teeth) * len(grid[0]) * len(grid[1]) > limits.DEVIATION_POINTS:
        raise InputError(f"over {limits.DEVIATION_POINTS:,} points are asked for; lower cut.points or topography_teeth")
    lead_roll = gear.lead_roll if low <= gear.lead_roll <= high else (low + high) / 2
    if wanted.lead_diameter is not None:
        lead_roll = gear.roll_at(wanted.lead_diameter)
        if not low <= lead_roll <= high:
            raise InputError(
                f"cut.lead_diameter must lie on the involute, from {gear.diameter_at(low):.3f} to "
                f"{gear.diameter_at(high):.3f}; correct it"
            )
    maps = [one for flank in FLANKS for one in flanks.topographies(flank, teeth, *grid, progress)]
    mods = gear.modifications
    unmodelled = "lead crowning and slope are taken as made exactly; the motion that makes them is not simulated"
    warnings = (unmodelled,) if mods.lead_crowning or mods.lead_slope else ()
    return FlankDeviations(gear, flanks.traces(points, height, lead_roll, progress), tuple(maps), warnings)


def _misses(design: Design, ring: Complexes) -> tuple[float, float]:
    overcut = max(-float(OutlineDistance(design.outline)(ring).min()), 0.0)
    formed = design.solved.samples.points[formed_samples(design)]
    everywhere = (formed * np.exp(1j * design.outline.pitch_angle * np.arange(design.outline.teeth))[:, None]).ravel()
    return 1000 * overcut, 1000 * float(nearest(everywhere, ring)[0].max()) if len(formed) else 0.0


def cut_design(design: Design, progress: Progress = silent) -> CutResult:
    case, blank, face = design.case, design.outline.radii[1], design.part.face_width
    (profile, warnings), machine = _cutting_tool(design), _machine(design)
    height = face / 2 if case.cut.profile_height is None else case.cut.profile_height
    if not 0 <= height <= face:
        raise InputError(f"cut.profile_height must lie on the face, from 0 to {face:g}; correct it")
    if case.sweep and design.gear is None:
        raise InputError("[sweep] needs an involute gear; remove the table")
    if profile.tip_radius >= machine.setup.center_distance:
        raise InputError("the tool reaches past the workpiece's axis; raise setup.center_distance")
    deviations, analysis = None, None
    sweep: tuple[SweptGear, ...] = ()
    if causes := design_causes(design, measured=False):
        deviations = _deviations(design, _flanks(design, profile, machine), height, progress)
        analysis = analyze(
            deviations, case.ripple.build(), generating_order=causes.generating_order, explain=causes.explain
        )
        warnings += analysis.warnings
    pitch = generate_pitch(machine.setup, profile, blank, case.cut.resolution)
    if pitch.pointed and pitch.tip_radius < blank - 1e-3:
        warnings.append(f"the cut tooth is pointed at diameter {2 * pitch.tip_radius:.3f}")
    ring = whole_outline(pitch, profile, machine, blank, height, case.cut.resolution, progress)
    if case.sweep and design.gear:
        wanted = (case.sweep.teeth, case.sweep.helix_angles)
        sweep = sweep_gears(design.gear, design.setup, profile, design.keys.chamfer_height, *wanted, progress)
    overcut, leftover = _misses(design, ring)
    return CutResult(
        name=case.name,
        warnings=(*design.part.warnings, *warnings),
        inputs=case.inputs,
        setup=setup_data(design),
        tool=tool_data(design, profile, design.keys.profile == "exact"),
        outline=np.c_[ring.real, ring.imag],
        overcut=overcut,
        leftover=leftover,
        root=design.root_left_by(profile, machine.setup, pitch.tip_radius),
        traces=deviations.traces if deviations else (),
        topographies=deviations.topographies if deviations else (),
        spectra=analysis.spectra if analysis else (),
        evaluations=analysis.evaluations if analysis else (),
        findings=analysis.findings if analysis else (),
        sweep=sweep,
        _design=design,
        _process=machine.process,
        _analysis=analysis,
    )
