"""The loaded mesh beside closed forms and the known behaviour of gears."""

import math
import tomllib

import numpy as np
import pytest

from hobwright.jobs.mesh import solve_mesh
from hobwright.mesh.contact import loaded_contact
from hobwright.mesh.flanks import FlankMap
from hobwright.mesh.resolution import Resolution
from pairs import HELICAL, SPUR, make_pair, pair_case
from support import CASES

RB = 37.5 * math.cos(math.radians(20))
"""Of SPUR."""


def wavy(gear, wave, torque=300, **mesh):
    return solve_mesh(pair_case(gear, torque=torque, **mesh) | {"deviations": {"waves": [wave]}})


def amplitude(result, order):
    return result.spectrum.amplitudes[result.spectrum.orders == order][0]


@pytest.mark.parametrize(("modulus", "nu", "torque"), [(206_000, 0.3, 300), (3000, 0.4, 3)])
def test_pitch_point_stress_is_hertz(modulus, nu, torque):
    result = solve_mesh(pair_case(SPUR, torque=torque, mate_youngs_modulus=modulus, mate_poisson_ratio=nu))
    curvature = (1 / 37.5 + 1 / 70.5) / math.sin(math.radians(20))
    softness = 0.91 / 206_000 + (1 - nu**2) / modulus
    hertz = math.sqrt(1000 * torque / RB / 30 * curvature / (math.pi * softness))
    assert result.pitch_contact_stress == pytest.approx(hertz, rel=1e-3)


@pytest.mark.parametrize("gear", [SPUR, HELICAL], ids=["spur", "helical"])
@pytest.mark.parametrize("flank", ["left", "right"])
def test_without_load_the_error_is_the_upper_envelope(gear, flank):
    def material(roll, height):
        return 3 * np.sin(roll / 1.1) + np.cos(height / 4) + 0.05 * height

    pair = make_pair(gear, flank=flank)
    roll, height = np.linspace(*pair.path, 600), np.linspace(0, 30, 300)
    flanks = (FlankMap(roll, height, material(roll, height[:, None])[None]), None)
    error = loaded_contact(pair, 1e-4, Resolution(32, 200), flanks).transmission_error[0]

    # Brute force over the plane of action. A right-hand gear's right flank touches at the bottom first.
    behind = math.tan(pair.gear.beta_b) * (height if flank == "right" else 30 - height)
    travel = (np.arange(32)[:, None, None] / 32 + np.arange(4)[:, None]) * pair.gear.base_pitch - behind
    touching = (travel >= 0) & (travel <= pair.path[1] - pair.path[0])
    envelope = np.where(touching, material(pair.path[0] + travel, height), -np.inf).max(axis=(1, 2))
    # Off the path a tip that stands proud still touches, which can only add to the envelope.
    assert np.all(-error > envelope - 0.01)
    assert np.median(np.abs(error + envelope)) < 0.01
    assert np.mean(np.abs(error + envelope) < 0.05) > 0.8


def test_a_whole_overlap_ratio_runs_far_smoother_than_a_half_one():
    axial_pitch = 3 * math.pi / math.sin(math.radians(20))
    whole, half, more = (
        solve_mesh(pair_case(HELICAL | {"face_width": ratio * axial_pitch}, torque=300 * ratio)).peak_to_peak
        for ratio in (1, 0.5, 1.5)
    )
    assert whole < half / 10
    assert whole < more / 3


def test_long_tip_relief_is_smoothest_near_its_design_load():
    """The relief starts where single contact ends, and equals one pair's deflection after ISO 6336's c′th."""
    plain = solve_mesh(pair_case(SPUR))
    relief = {
        "tip_relief": 1000 * 300 / RB / 30 / (plain.iso_6336.single_stiffness / 0.8),
        "tip_relief_length": (plain.contact_ratio - 1) * 2 * math.pi * RB / 25,
    }
    points = solve_mesh(pair_case(SPUR | relief, torques=list(range(60, 601, 30)))).torque_range
    best = min(points, key=lambda point: point.peak_to_peak)
    assert best.torque == pytest.approx(300, rel=0.15)
    assert best.peak_to_peak < plain.peak_to_peak / 5


@pytest.mark.parametrize(("helix", "flank"), [(20, "right"), (20, "left"), (-20, "right")])
def test_a_wave_along_the_contact_lines_comes_through(helix, flank):
    result = wavy(SPUR | {"helix_angle": helix}, {"amplitude": 1, "order": 57}, flank=flank)
    assert amplitude(result, 57) == pytest.approx(1, rel=0.05)


def test_a_profile_wave_on_a_spur_gear_comes_through():
    """At a light load, because a tip edge that bears outside the path stays at one point of the wave."""
    assert amplitude(wavy(SPUR, {"amplitude": 0.1, "order": 57}, torque=10), 57) == pytest.approx(0.1, rel=0.02)


def test_a_wave_across_the_contact_lines_does_not():
    result = wavy(HELICAL, {"amplitude": 1, "order": 57, "angle": -45})
    assert result.spectrum.amplitudes[result.spectrum.orders % 25 != 0].max() < 0.15


def test_sliding_loss_of_single_contact():
    """Ohlendorf's loss factor π(u + 1)/(z1·u)·(1 − εα + ε1² + ε2²), which is exact for εα = 1."""
    result = solve_mesh(pair_case(SPUR | {"tip_diameter": 78.48}, {"teeth": 25}, 1, friction=0.05, positions=1024))
    ratio = result.contact_ratio
    assert 1 < ratio < 1.01
    assert result.sliding_loss == pytest.approx(100 * 0.05 * 2 * math.pi / 25 * (1 - ratio + ratio**2 / 2), rel=0.01)


def test_the_gear_body_adds_the_twist_of_a_ring():
    thick, thin = (solve_mesh(pair_case(SPUR, bore_diameter=bore)) for bore in (20, 40))
    twist = 300_000 / (4 * math.pi * 206_000 / 2.6 * 30) * (1 / 10**2 - 1 / 20**2)
    assert thick.transmission_error - thin.transmission_error == pytest.approx(1000 * RB * twist)


@pytest.mark.parametrize(
    "name", ["industrial-helical", "industrial-spur", "electric-vehicle", "wind-turbine", "plastic"]
)
def test_doubling_slices_and_positions_changes_little(name):
    case = tomllib.loads((CASES / f"{name}-pair.toml").read_text(encoding="utf-8"))
    case["mesh"].pop("torques", None)
    usual = solve_mesh(case)
    case["mesh"] |= {key: 2 * usual.to_dict()["mesh"][key] for key in ("positions", "slices")}
    fine = solve_mesh(case)
    assert not usual.warnings
    assert usual.peak_to_peak == pytest.approx(fine.peak_to_peak, rel=0.02)
    assert usual.max_contact_stress == pytest.approx(fine.max_contact_stress, rel=0.02)
