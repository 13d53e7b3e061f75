import numpy as np
import pytest
from hypothesis import assume, given, settings
from hypothesis import strategies as st

from hobwright.errors import InputError
from hobwright.formats.output import json_text
from hobwright.jobs.mesh import solve_mesh
from hobwright.mesh.contact import loaded_contact
from hobwright.mesh.flanks import FlankMap
from hobwright.mesh.resolution import Resolution
from pairs import make_pair, pair_case

gears = st.fixed_dictionaries(
    {
        "teeth": st.integers(14, 120),
        "module": st.just(2),
        "helix_angle": st.one_of(st.just(0), st.floats(-40, 40)),
        "pressure_angle": st.floats(17, 25),
        "profile_shift": st.floats(0, 0.4),
        "face_width": st.floats(5, 80),
        "tip_relief": st.floats(0, 40),
        "lead_crowning": st.floats(0, 30),
    }
)


@settings(max_examples=60)
@given(gears, st.floats(-3, 2.5), st.floats(0, 10), st.sampled_from([3000, 206_000]), st.integers(0, 99))
def test_contact_forces_carry_the_torque(gear, exponent, roughness, modulus, seed):
    try:
        pair = make_pair(gear, youngs_modulus=modulus, misalignment=seed)
    except InputError:
        assume(False)
    torque = 10**exponent * modulus / 206_000 * gear["face_width"] * pair.gear.base_radius / 1000
    noise = roughness * np.random.default_rng(seed).standard_normal((1, 9, 12))
    flanks = FlankMap(np.linspace(*pair.path, 12), np.linspace(0, pair.face_width, 9), noise)
    contact = loaded_contact(pair, torque, Resolution(16, 20), (flanks, None))
    carried = contact.model.lines.total(contact.line_force) * pair.gear.base_radius / 1000
    assert carried == pytest.approx(torque, rel=1e-9, abs=0)
    assert (contact.line_force >= 0).all()
    assert (contact.transmission_error > contact.unloaded_error).all()


wild_gears = st.fixed_dictionaries(
    {"teeth": st.integers(3, 2000), "module": st.sampled_from([0.01, 1, 200])},
    optional={
        "helix_angle": st.floats(-70, 70),
        "pressure_angle": st.floats(5, 40),
        "profile_shift": st.floats(-1, 1.5),
        "face_width": st.floats(1e-6, 10_000),
        "tip_relief": st.floats(0, 250),
    },
)


@settings(max_examples=100)
@given(wild_gears, st.integers(3, 2000), st.floats(-6, 9), st.floats(-2000, 2000))
def test_any_pair_gives_finite_figures_or_our_error(gear, teeth, exponent, misalignment):
    case = pair_case(gear, {"teeth": teeth}, 10**exponent, misalignment=misalignment, positions=8, slices=8)
    try:
        result = solve_mesh(case)
    except InputError:
        return
    figures = {key: value for key, value in result.to_dict()["mesh"].items() if value is not None}
    assert "null" not in json_text(figures)
    assert result.mean_stiffness > 0
