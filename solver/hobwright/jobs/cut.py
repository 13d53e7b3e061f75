"""The gear that a tool cuts, and its ripple: `hobwright cut`."""

from dataclasses import asdict, dataclass, field
from pathlib import Path

import numpy as np

from hobwright.aliases import Complexes, Floats, Progress, silent
from hobwright.cutting.pitch import generate_pitch
from hobwright.cutting.root import Root
from hobwright.cutting.sweep import SweptGear, sweep_gears
from hobwright.cutting.whole import whole_outline
from hobwright.errors import InputError, in_file
from hobwright.formats.case.case import CaseSource, load_case
from hobwright.geometry.deviations import Topography, Trace
from hobwright.geometry.distance import OutlineDistance
from hobwright.geometry.polyline import as_pairs, nearest
from hobwright.geometry.process import Process
from hobwright.jobs.causes import design_causes
from hobwright.jobs.design import Design
from hobwright.jobs.simulation import cut_deviations, cutting_machine, cutting_tool, flanks_cut_by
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


def _misses(design: Design, ring: Complexes) -> tuple[float, float]:
    overcut = max(-float(OutlineDistance(design.outline)(ring).min()), 0.0)
    formed = design.solved.samples.points[design.formed]
    everywhere = (formed * np.exp(1j * design.outline.pitch_angle * np.arange(design.outline.teeth))[:, None]).ravel()
    return 1000 * overcut, 1000 * float(nearest(everywhere, ring)[0].max()) if len(formed) else 0.0


def cut_design(design: Design, progress: Progress = silent) -> CutResult:
    case, blank, face = design.case, design.outline.radii[1], design.part.face_width
    (profile, warnings), machine = cutting_tool(design), cutting_machine(design)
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
        deviations = cut_deviations(design, flanks_cut_by(design, profile, machine), height, progress)
        analysis = analyze(
            deviations, case.ripple.build(), generating_order=causes.generating_order, explain=causes.explain
        )
        warnings += analysis.warnings
    pitch = generate_pitch(machine.setup, profile, blank, case.cut.resolution)
    if pitch.pointed:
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
        outline=as_pairs(ring),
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
