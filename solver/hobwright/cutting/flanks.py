"""Deviations of a cut involute gear from its design flanks."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from hobwright.aliases import FLANKS, Flank, Floats, Ints, Progress, silent
from hobwright.cutting.gaps import flank_gap
from hobwright.cutting.generation import Side, tooth_sides
from hobwright.cutting.machine import Machine
from hobwright.cutting.passes import Passes
from hobwright.cutting.pitch import tooth_top
from hobwright.cutting.root import form_radius
from hobwright.cutting.surface import surface_offsets
from hobwright.errors import InputError
from hobwright.geometry.deviations import Topography, Trace
from hobwright.geometry.gear import InvoluteGear
from hobwright.geometry.involute_outline import flank_angle
from hobwright.geometry.tool_profile import ToolProfile, chord_tolerance


@dataclass(frozen=True, eq=False)
class CutFlanks:
    gear: InvoluteGear
    profile: ToolProfile
    machine: Machine
    chamfer_height: float = 0.0
    resolution: int = 1

    @cached_property
    def sides(self) -> tuple[Side, Side]:
        """At the lowest resolution, so that the traces' positions do not depend on it."""
        sides = tooth_sides(self.machine.setup, self.profile)
        if sides[0].bottom >= self.gear.tip_diameter / 2 - self.chamfer_height:
            raise InputError("the tool does not reach the blank; lower setup.center_distance or check tool.profile")
        return sides

    @cached_property
    def top(self) -> float:
        """The radius at which the flanks end: the tip, its chamfer, or where they meet."""
        left, right = self.sides
        # A topping tool's chords graze the tip circle, which is no deviation of the flank.
        blank = self.gear.tip_diameter / 2 - self.chamfer_height - 10 * chord_tolerance(self.profile.tool)
        return tooth_top(right, left, 2 * np.pi / self.gear.teeth, blank)

    def _form(self, side: Side, flank_end: float) -> float:
        form, margin = form_radius(side, flank_end, self.top), self.gear.module / 100
        # An undercut meets the flank in an edge that disturbances move, so the traces keep clear of it.
        undercut = side.cut(np.array([form])).tool_radius[0] < flank_end - 10 * margin
        return form + margin * bool(undercut and form > self.gear.base_radius)

    @cached_property
    def generated(self) -> tuple[float, float]:
        """The roll lengths between which the tool's flanks have cut both of the gear's."""
        form = max(self._form(side, end) for side, end in zip(self.sides, self.profile.flank_ends, strict=True))
        low, high = self.gear.roll_at(2 * form), self.gear.roll_at(2 * self.top)
        if high - low < 0.01 * self.gear.module:
            raise InputError(
                "this tool leaves no involute on the gear; check tool.lead, setup.center_distance and swivel_angle"
            )
        return low, high

    def deviations(
        self, flank: Flank, roll: Floats, teeth: Ints, heights: Floats, progress: Progress = silent
    ) -> Floats:
        """µm along the base tangent, with the axes tooth, height and roll length."""
        gear, setup = self.gear, self.machine.setup
        left, right = tooth_sides(setup, self.profile, self.resolution)
        side, sign = (left, 1) if flank == "left" else (right, -1)
        pitch = 2 * np.pi / gear.teeth
        ideal = side.cut(np.maximum(np.hypot(gear.base_radius, roll), side.bottom))
        # The tool tooth's far side cuts the neighbour, one pitch further round.
        own = pitch * (flank == "right")
        shape = gear.base_radius * (sign * (ideal.polar_angle - own) - flank_angle(gear, roll))
        gap = flank_gap(self.profile, flank, gear.base_radius * setup.ratio)
        passes = Passes(self.machine, gap, self.profile.tip_radius, self.resolution)
        outwards = np.full(len(roll), 1j * sign / gear.base_radius)
        offsets = surface_offsets(passes, ideal, outwards, -own - pitch * (teeth - 1), heights, progress)
        if offsets.size and np.abs(offsets).max() > gear.module:
            raise InputError(
                "at some places the tool's tip does not reach the foot of the flank; lower setup.feed or the "
                "disturbances' amplitudes (they are in µm)"
            )
        return 1000 * (shape + offsets)

    def traces(self, points: int, height: float, lead_roll: float, progress: Progress = silent) -> tuple[Trace, ...]:
        """A profile at `height` and a lead at `lead_roll` on both flanks of every tooth."""
        teeth = np.arange(1, self.gear.teeth + 1)
        roll, heights = np.linspace(*self.generated, points), np.linspace(0, self.gear.face_width, points)
        traces = []
        for flank in FLANKS:
            profiles = self.deviations(flank, roll, teeth, np.array([height]), progress)[:, 0]
            leads = self.deviations(flank, np.array([lead_roll]), teeth, heights, progress)[..., 0]
            traces += [Trace(n, flank, "profile", roll, row, height) for n, row in enumerate(profiles, 1)]
            traces += [Trace(n, flank, "lead", heights, row, lead_roll) for n, row in enumerate(leads, 1)]
        return tuple(traces)

    def topographies(
        self, flank: Flank, teeth: Ints, roll: Floats, height: Floats, progress: Progress = silent
    ) -> tuple[Topography, ...]:
        """Off the generated involute, its nearest end stands in."""
        maps = self.deviations(flank, np.clip(roll, *self.generated), teeth, height, progress)
        return tuple(Topography(int(n), flank, roll, height, one) for n, one in zip(teeth, maps, strict=True))
