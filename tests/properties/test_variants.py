"""Properties of the equations, for each of the eight variants."""

import math
from dataclasses import replace

import mpmath as mp
import numpy as np
import pytest
import sympy as sp
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy.optimize import brentq
from scipy.spatial.transform import Rotation

from hobwright.geometry.setup import VARIANTS, Setup, Tool
from hobwright.profiling import kernels
from hobwright.profiling.roots import find_contacts, polar_rates, residual
from hobwright_derivations import symbols as sym
from hobwright_derivations.equations import expressions
from hobwright_derivations.kernels import lambdified
from hobwright_derivations.section import section

pytestmark = pytest.mark.parametrize("variant", VARIANTS.values(), ids=VARIANTS)
quick = settings(max_examples=12)


def floats(low, high):
    return st.floats(low, high, allow_subnormal=False)


setups = st.builds(
    dict,
    distance=floats(150, 180),
    swivel=floats(2, 80),
    lead=floats(13, 18),
    twist=floats(-0.002, 0.002),
    method=st.sampled_from(["section", "envelope"]),
)
points = st.builds(lambda radius, angle: radius * np.exp(1j * angle), floats(125, 135), floats(-0.05, 0.05))
tangents = floats(0.3, 2.8).map(lambda angle: np.exp(1j * angle))


def build(variant, distance, swivel, lead, twist, method):
    tool = Tool("hob", "left" if variant.hand > 0 else "right", 1, lead, 40.0)
    setup = Setup(tool, 53, twist, distance, variant.hand * variant.half * swivel, method, variant.rolls)
    assert setup.variant == variant
    return setup


def through(setup, point, ordinate):
    """The tool radius of the helix that pierces the base plane in `point` when its ordinate is Y₀."""
    front = setup.center_distance - math.sqrt(abs(point) ** 2 - ordinate**2)
    return math.hypot(front, ordinate * math.sin(setup.swivel))


def helix_point(setup, radius, axial, along, turn):
    """By rotation matrices alone: a point of a tool helix in the gear's frame, after the tool's `turn`."""
    rise = setup.tool.lead / math.tau * (1 if setup.tool.hand == "right" else -1)
    axis = np.array([0, math.cos(setup.swivel), -math.sin(setup.swivel)])
    point = Rotation.from_rotvec(axis * (along + turn)).apply([-radius, 0, 0]) + axis * (axial + rise * along)
    in_machine = point + np.array([setup.center_distance, 0, 0])
    return Rotation.from_rotvec([0, 0, setup.variant.sense * setup.ratio * turn]).apply(in_machine)


def contacts_of(setup, point, tangent):
    return find_contacts(setup, np.array([point]), np.array([tangent]))


@quick
@given(setups, points, floats(-20, 20))
def test_trajectory_passes_through_its_point(variant, keys, point, ordinate):
    setup = build(variant, **keys)
    x, y = kernels.trajectory(ordinate, through(setup, point, ordinate), ordinate, np.angle(point), *setup.symbols)
    assert complex(x, y) == pytest.approx(point, abs=1e-9)


@quick
@given(setups, floats(30, 45), floats(-20, 20), floats(-20, 20))
def test_equation_24(variant, keys, radius, start, ordinate):
    setup = build(variant, **keys)
    theta, distance = abs(setup.swivel), setup.center_distance
    a = radius / math.sin(theta)
    printed = (
        (ordinate * math.cos(theta)) ** 2
        + distance**2
        - 2 * distance * math.sin(theta) * math.sqrt(a**2 - ordinate**2)
        + (a * math.sin(theta)) ** 2
    )
    x, y = kernels.trajectory(ordinate, radius, start, 0.1, *setup.symbols)
    assert x**2 + y**2 == pytest.approx(printed, rel=1e-12)


def test_equations_14_and_24_as_published(variant):
    derived = {number: right for number, _, right in expressions(variant.hand, variant.half, variant.sense)}
    a, y, y0, theta = sym.a, sym.Y, sym.Y0, sym.theta
    turn = variant.half * (sp.acos(y0 / a) - sp.acos(y / a)) + 2 * sp.pi * sp.cos(theta) * (y - y0) / sym.T
    square = (
        (y * sp.cos(theta)) ** 2
        + sym.L**2
        - 2 * sym.L * sp.sin(theta) * sp.sqrt(a**2 - y**2)
        + (a * sp.sin(theta)) ** 2
    )
    assert sp.expand(derived["14"] - variant.hand * turn.rewrite(sp.asin)) == 0
    assert sp.expand(derived["24"] - square) == 0


RATES = sp.lambdify(
    (sym.u0, sym.Y0, sym.rho0, sym.h, sym.s, sym.sigma, sym.L, sym.theta, sym.c, sym.k, sym.tau),
    (section().radius_rate, section().angle_rate),
    "mpmath",
)


@quick
@given(setups, points, floats(-20, 20))
def test_symbolic_derivatives_equal_differences(variant, keys, point, ordinate):
    setup = build(variant, **keys)
    with mp.workdps(30):
        symbols, rho, start = [mp.mpf(value) for value in setup.symbols], mp.mpf(abs(point)), mp.mpf(ordinate)
        abscissa = mp.sqrt(rho**2 - start**2)
        radius = mp.hypot(symbols[3] - abscissa, start * mp.sin(symbols[4]))

        def place(y):
            return mp.mpc(*lambdified("mpmath")["trajectory"](y, radius, start, 0, *symbols))

        differences = mp.diff(lambda y: abs(place(y)), start), mp.diff(lambda y: mp.arg(place(y)), start)
        for derived, expected in zip(RATES(abscissa, start, rho, *symbols), differences, strict=True):
            assert abs(derived - expected) < 1e-20


@quick
@given(setups, floats(30, 45), floats(-5, 5), floats(-0.3, 0.3))
def test_trajectory_and_reduction_agree_with_rotation_matrices(variant, keys, radius, axial, turn):
    setup = build(variant, **keys)

    def pierce(turn):
        """Where this helix meets the base plane, in the gear's frame and in the machine's."""
        along = brentq(lambda at: helix_point(setup, radius, axial, at, turn)[2], -turn - 0.8, -turn + 0.8, xtol=1e-14)
        point = complex(*helix_point(setup, radius, axial, along, turn)[:2])
        return point, point * np.exp(-1j * variant.sense * setup.ratio * turn)

    (start, start_at), (end, end_at) = pierce(0.0), pierce(turn)
    ordinates = variant.sense * end_at.imag, variant.sense * start_at.imag
    x, y = kernels.trajectory(ordinates[0], radius, ordinates[1], np.angle(start), *setup.symbols)
    assert complex(x, y) == pytest.approx(end, abs=1e-8)
    orbit = variant.sense * setup.ratio * turn
    reduced = kernels.reduction(end_at.real, end_at.imag, 0.0, orbit, 1.0, 0.0, 0.0, *setup.symbols)
    assert (reduced[0], reduced[1] / setup.tool.winding) == pytest.approx((radius, axial), abs=1e-8)


@quick
@given(setups, points, tangents)
def test_each_root_is_a_contact_in_space(variant, keys, point, tangent):
    """The helix meets the outline's helicoid, and neither its direction nor its motion leads out of it."""
    setup = build(variant, **keys)
    found = contacts_of(setup, point, tangent)
    for angle, height, radius, phase in zip(found.angle, found.height, found.radius, found.phase, strict=True):
        if radius > 140:
            continue
        twist = np.exp(1j * setup.twist * height)
        turn = (np.angle(point * twist) - angle) / (variant.sense * setup.ratio)
        aside = abs(point) * math.sin(angle) * math.sin(setup.swivel) + height * math.cos(setup.swivel)
        state = np.array([math.asin(aside / radius) - turn, turn])

        def at(state, radius=radius, phase=phase):
            return helix_point(setup, radius, phase / setup.tool.winding, *state)

        assert at(state) == pytest.approx([(point * twist).real, (point * twist).imag, height], abs=1e-7)
        helix, motion = ((at(state + step) - at(state - step)) / 2e-5 for step in 1e-5 * np.eye(2))
        outline = [(tangent * twist).real, (tangent * twist).imag, 0]
        rising = 1j * setup.twist * point * twist
        others = [motion] if setup.method == "section" else [motion, [rising.real, rising.imag, 1]]
        for other in others:
            volume = np.linalg.det([outline, helix, other])
            assert abs(volume) < 1e-7 * np.linalg.norm(helix) * np.linalg.norm(other)


@quick
@given(setups, points, tangents)
def test_no_root_is_missed(variant, keys, point, tangent):
    setup = build(variant, **keys)
    values = residual(setup, np.linspace(-np.pi / 2, np.pi / 2, 20001), *polar_rates(point, tangent))
    assert len(contacts_of(setup, point, tangent).angle) == np.count_nonzero(np.diff(values > 0))


@quick
@given(setups, points, tangents)
def test_mirror_image_has_the_same_tool(variant, keys, point, tangent):
    """Mirrored in the base plane, the hands, the swivel and the twist change sign."""
    setup = build(variant, **keys)
    tool = replace(setup.tool, hand="right" if variant.hand > 0 else "left")
    image = replace(setup, tool=tool, swivel_angle=-setup.swivel_angle, twist=-setup.twist)
    one, other = contacts_of(setup, point, tangent), contacts_of(image, point, tangent)
    assert np.c_[other.radius, other.phase, -other.height] == pytest.approx(np.c_[one.radius, one.phase, one.height])


@quick
@given(setups, points, tangents, floats(0.01, 100))
def test_scale_does_not_matter(variant, keys, point, tangent, scale):
    lengths = {"distance": keys["distance"] * scale, "lead": keys["lead"] * scale, "twist": keys["twist"] / scale}
    one = contacts_of(build(variant, **keys), point, tangent)
    other = contacts_of(build(variant, **keys | lengths), point * scale, tangent)
    assert np.c_[other.radius / scale, other.phase] == pytest.approx(np.c_[one.radius, one.phase], rel=1e-8, abs=1e-8)


@quick
@given(setups, points, tangents)
def test_floats_agree_with_50_digits(variant, keys, point, tangent):
    setup, functions = build(variant, **keys), lambdified("mpmath")
    with mp.workdps(50):
        rest = [mp.mpf(float(value)) for value in (*polar_rates(point, tangent), *setup.symbols)]
        tangency = functions[f"{setup.method}_tangency"]
        for angle in contacts_of(setup, point, tangent).angle:
            exact = mp.findroot(
                lambda at: tangency(rest[0] * mp.cos(at), rest[0] * mp.sin(at), *rest), (angle, angle + 1e-9)
            )
            assert abs(exact - angle) < 1e-11
