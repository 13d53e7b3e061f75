"""From a case to the tool and the machine that cut, and the deviations that it asks for."""

import math
from pathlib import Path

import numpy as np

from hobwright import limits
from hobwright.aliases import FLANKS, Progress
from hobwright.cutting.flanks import CutFlanks
from hobwright.cutting.machine import Machine, misaligned
from hobwright.errors import InputError
from hobwright.formats.tool_file import read_tool_profile
from hobwright.geometry.deviations import FlankDeviations
from hobwright.geometry.tool_profile import ToolProfile
from hobwright.jobs.causes import read_process
from hobwright.jobs.design import Design

FINE_FEED = 0.25
"""mm; the marks of a finer feed are a fraction of a µm deep, and are not followed one by one."""


def cutting_tool(design: Design) -> tuple[ToolProfile, list[str]]:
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


def cutting_machine(design: Design) -> Machine:
    process = read_process(design)
    for number, item in enumerate(process.disturbances, 1):
        if item.order % 1 and not process.feed:
            mend = "give a whole order" if design.setup.parallel else "add setup.feed"
            raise InputError(
                f"disturbances[{number}]: order {item.order:.6g} is not whole, so the feed matters; {mend}"
            )
    radius = design.gear.base_radius if design.gear else design.setup.rolling_radius
    return Machine(misaligned(design.setup, process), process, radius)


def flanks_cut_by(design: Design, profile: ToolProfile, machine: Machine) -> CutFlanks:
    assert design.gear
    return CutFlanks(design.gear, profile, machine, design.keys.chamfer_height, design.case.cut.resolution)


def cut_flanks(design: Design) -> CutFlanks:
    """Of an involute gear."""
    return flanks_cut_by(design, cutting_tool(design)[0], cutting_machine(design))


def _trace_points(flanks: CutFlanks) -> int:
    """Enough for eight on every feed mark, flat and wave."""
    gear, machine, process = flanks.gear, flanks.machine, flanks.machine.process
    orders = [order for _, order in machine.waves] + [(process.gashes or 0) / machine.setup.ratio]
    turn = max(float(np.ptp(flanks.generated)) / gear.base_radius, gear.face_width * abs(gear.twist))
    marks = max(
        max(orders) * turn / math.tau,
        gear.face_width / process.feed if process.feed and process.feed > FINE_FEED else 0,
    )
    return 160 if machine.ideal else int(np.clip(8 * marks, 480, 2000))


def cut_deviations(design: Design, flanks: CutFlanks, height: float, progress: Progress) -> FlankDeviations:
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
