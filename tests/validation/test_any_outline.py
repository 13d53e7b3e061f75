"""Every kind of workpiece and of tool gives back its outline."""

import math

import numpy as np
import pytest

from hobwright import cut_gear, profile_tool, run_case
from hobwright.geometry.polyline import crossing
from tool_support import case, columns, cutter

SPLINE = {"shape": "spline", "teeth": 8, "tip_diameter": 48, "root_diameter": 42, "tooth_width": 8}
# Each with its rolling diameter, since choosing one takes many solves.
PARTS = {
    "spline": (SPLINE, 47.5),
    "sprocket": ({"shape": "sprocket", "teeth": 19, "chain_pitch": 12.7, "roller_diameter": 8.51}, 79),
    "ratchet": ({"shape": "ratchet", "teeth": 24, "tip_diameter": 60, "root_diameter": 54}, 60),
    "cycloidal": ({"shape": "cycloidal", "teeth": 20, "module": 3}, 60),
    "formula": ({"shape": "formula", "teeth": 9, "formula": "30 + 2*cos(9*phi) + 0.9*cos(18*phi + 1)"}, 62),
}
TOOLS = {
    "hob": ({"pitch_diameter": 70}, None),
    "worm": ({"kind": "grinding_worm", "pitch_diameter": 250, "starts": 3, "hand": "left"}, 500),
    "shaver": ({"kind": "shaving_cutter", "starts": 41}, -500),
    "shaper": ({"kind": "shaper_cutter", "starts": 30}, 500),
}


@pytest.mark.parametrize("tool", TOOLS)
@pytest.mark.parametrize("part", PARTS)
def test_cut_part_is_its_reachable_outline(part, tool):
    (gear, rolling), (keys, lead) = PARTS[part], TOOLS[tool]
    result = run_case({"gear": {**gear, "lead": lead}, "tool": keys, "setup": {"rolling_diameter": rolling}})
    reachable = [point for point in result.profile.points if point.reachable]
    assert len(reachable) > 100 and all(point.formed for point in reachable)
    assert result.cut.overcut < 0.5 and result.cut.leftover < 0.5


@pytest.mark.parametrize(
    "tool",
    [
        cutter("shaper_cutter", 25),
        cutter("shaving_cutter", 61),
        cutter("shaving_cutter", 61, helix_angle=0),
        {"kind": "grinding_worm", "pitch_diameter": 300, "starts": 5},
    ],
)
@pytest.mark.parametrize("helix", [-25, 15])
def test_every_tool_cuts_a_modified_involute(tool, helix):
    gear = {"helix_angle": helix, "tip_relief": 20, "root_relief": 10, "profile_crowning": 4}
    result = cut_gear(case(gear, tool))
    assert max(np.abs(trace.deviation).max() for trace in result.traces) < 0.05
    assert result.overcut < 0.05


def test_rolling_circle_of_a_spline_is_the_textbook_one():
    """The least on which the flank's top still has a tangency without undercut: r² = ra² − 3·(b/2)²/4."""
    result = profile_tool({"gear": SPLINE, "tool": {"pitch_diameter": 70}})
    assert result.setup.rolling_diameter == pytest.approx(2 * math.sqrt(24**2 - 0.75 * 4**2), abs=0.05)
    assert columns(result, "left_flank", "radius")[0].max() == pytest.approx(24)


def test_convex_corner_is_cut_by_its_trochoid_on_the_tool():
    result = profile_tool(case(tool={"pitch_diameter": 2000, "topping": True}))
    angle, radius, axial = columns(result, "corner", "polar_angle", "tool_radius", "tool_axial")
    turned = np.arccos((1080 - radius) / 84)
    assert np.ptp(radius) > 0.2
    assert np.abs(axial) == pytest.approx(84 * np.sin(turned) - 80 * (turned - np.radians(np.abs(angle))), abs=1e-4)


def test_concave_corner_gets_a_fillet():
    result = profile_tool({"gear": SPLINE, "tool": {"pitch_diameter": 70}, "setup": {"rolling_diameter": 47.5}})
    lowest = min((point for point in result.points if point.part == "left_flank"), key=lambda point: point.radius)
    assert not lowest.reachable and result.root.fillet_radius > 0


@pytest.mark.parametrize(
    "tables",
    [
        case({"teeth": 9}, {"profile": "standard", "gashes": 10}, setup={"feed": 3}),
        case({"teeth": 19, "helix_angle": 20}, {"tip_radius": 0, "gashes": 8, "starts": 2}, setup={"feed": 2}),
        {"gear": SPLINE, "tool": {"pitch_diameter": 70}, "setup": {"rolling_diameter": 47.5, "feed": 2}},
    ],
)
def test_whole_outline_is_closed_and_free_of_spikes(tables):
    ring = cut_gear({**tables, "cut": {"points": 16}}).outline @ [1, 1j]
    chords = np.diff(ring)
    assert ring[0] == ring[-1] and crossing(ring) is None
    assert np.degrees(np.abs(np.angle(chords / np.roll(chords, 1)))).max() < 90


def test_undercut_of_a_standard_hob_is_that_of_a_rolled_rack():
    """The tip rounding of a rack, rolled in small steps, against the radial flank below the base circle."""
    result = cut_gear(case({"teeth": 9}, {"profile": "standard", "pitch_diameter": 800}))
    alpha, pitch_radius, rounding = math.radians(20), 18.0, 0.38 * 4
    depth = 5 - rounding
    center = math.pi + depth * math.tan(alpha) + rounding / math.cos(alpha)
    turn = np.linspace(-1, 1, 20001)
    path = (pitch_radius - depth + 1j * (center - pitch_radius * turn)) * np.exp(1j * turn)
    radial = math.pi / 18 + math.tan(alpha) - alpha
    expected = rounding - (path * np.exp(-1j * radial)).imag[np.abs(path) < 16.9].min()
    assert result.root.undercut == pytest.approx(1000 * expected, abs=1)
