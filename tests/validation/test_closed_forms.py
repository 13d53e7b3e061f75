"""Exact tools against the involute helicoid, the involute, and the standard racks."""

import math

import numpy as np
import pytest

from hobwright import profile_tool
from tool_support import case, columns, cutter, flanks_of, helicoid_axial, inv, profile_trace

GEARS = [
    {},
    {"helix_angle": 25, "profile_shift": 0.4},
    {"helix_angle": -25, "profile_shift": -0.2},
    {"teeth": 6},
    {"teeth": 400, "helix_angle": 10},
    {"module": 20, "pressure_angle": 25, "helix_angle": -40},
]


@pytest.mark.parametrize("gear", GEARS)
@pytest.mark.parametrize(("hand", "starts"), [("left", 1), ("right", 3)])
def test_envelope_tool_is_the_involute_helicoid_and_cuts_its_gear(gear, hand, starts):
    module = gear.get("module", 4)
    tables = case(gear, {"hand": hand, "starts": starts, "pitch_diameter": 20 * module})
    result, flanks = profile_tool(tables), flanks_of(tables)
    for part, sign in (("left_flank", 1), ("right_flank", -1)):
        on_gear, radius, axial = columns(result, part, "radius", "tool_radius", "tool_axial")
        involute = on_gear > flanks.gear.base_radius
        expected = helicoid_axial(radius, starts, module, gear.get("pressure_angle", 20), result.tool.lead)
        assert involute.sum() > 60
        assert np.ptp((sign * axial - expected)[involute]) < 1e-5
        assert np.abs(profile_trace(flanks, part.removesuffix("_flank"), 60)[1]).max() < 0.05


@pytest.mark.parametrize("shift", [0, 0.5])
def test_spur_shaper_cutter_is_an_involute(shift):
    result = profile_tool(case({"profile_shift": shift}, cutter("shaper_cutter", 25)))
    radius, phase = columns(result, "left_flank", "tool_radius", "tool_phase")
    base = 25 * 4 / 2 * math.cos(math.radians(20))
    assert base * np.ptp(np.radians(phase) - inv(np.arccos(base / radius))) < 1e-5
    assert result.tool.lead is None
    assert all(point.tool_axial is None for point in result.points)


def test_swivel_zero_gives_the_rack_of_the_axial_section():
    """With θ = 0 the base plane is an axial section of the tool, which there acts as a plain rack."""
    setup = {"method": "section", "swivel_angle": 0}
    result = profile_tool(case(tool={"lead": 4 * math.pi}, setup=setup))
    radius, axial = columns(result, "left_flank", "tool_radius", "tool_axial")
    assert axial == pytest.approx(math.pi + (radius - 40) * math.tan(math.radians(20)), abs=1e-9)
    assert all(point.ellipse_axis is None for point in result.points)


def test_swivel_zero_with_the_envelope_method_cuts_its_gear():
    assert np.abs(profile_trace(flanks_of(case(setup={"swivel_angle": 0})))[1]).max() < 0.05


@pytest.mark.parametrize(("rack", "radius"), [("ISO 53 A", 0.38), ("ISO 53 D", 0.39)])
def test_largest_tip_rounding_is_that_of_the_standard_rack(rack, radius):
    """A's radius is the most that spares the flank, and D's is a full rounding. Both are tabled to 0.01."""
    tool = profile_tool(case({"basic_rack": rack}, {"pitch_diameter": 400})).tool
    assert tool.tip_radius / 4 == pytest.approx(radius, abs=0.005)


def test_fillet_and_form_diameter_of_a_spur_gear():
    """A rack's trochoid: the form circle from the line of action, and ρ + h²/(r + h) at the bottom."""
    root = profile_tool(case(tool={"pitch_diameter": 400, "tip_radius": 1.0})).root
    alpha, below = math.radians(20), 5 - 1.0
    roll = 80 * math.sin(alpha) - (below + 1.0 * math.sin(alpha)) / math.sin(alpha)
    assert root.form_diameter == pytest.approx(2 * math.hypot(80 * math.cos(alpha), roll), abs=0.005)
    assert root.fillet_radius == pytest.approx(1.0 + below**2 / (80 + below), rel=0.01)
    assert (root.diameter, root.undercut) == pytest.approx((150, 0))


@pytest.mark.parametrize(("teeth", "undercuts"), [(17, True), (18, False)])
def test_standard_hob_undercuts_below_the_textbook_limit(teeth, undercuts):
    """z = 2 / sin²20° = 17.1."""
    assert profile_tool(case({"teeth": teeth})).standard.undercuts == undercuts


def test_deviation_from_za_is_the_helicoids_sag():
    result = profile_tool(case(tool={"starts": 4}))
    advice, gamma = result.standard, math.asin(4 * 4 / 80)
    slope = math.tan(math.radians(20)) / math.cos(gamma)
    axial = slope * advice.tool_radius - helicoid_axial(advice.tool_radius, 4, 4, 20, result.tool.lead)
    normal = axial * math.cos(gamma) * math.cos(math.radians(20))
    assert advice.form_difference == pytest.approx(1000 * np.ptp(normal), rel=0.01)
    assert (advice.din_class, advice.will_do) == ("B", False)
    assert profile_tool(case(tool={"starts": 4, "flank_form": "ZI"})).standard.form_difference < 0.01
