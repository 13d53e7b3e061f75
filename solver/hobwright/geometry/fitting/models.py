"""The three families of curves that are fitted. Each is linear in its coefficients."""

from dataclasses import dataclass, replace
from typing import Literal, Self

import numpy as np

from hobwright.aliases import Complexes, Floats
from hobwright.geometry.polyline import circle_center


@dataclass(frozen=True)
class Kind:
    family: Literal["circle", "graph", "support"]
    size: int
    """The number of coefficients."""

    @property
    def simple(self) -> bool:
        """A line, a circular arc or an involute about the axis."""
        return self.size <= 2 or self.family == "circle"

    @property
    def least_points(self) -> int:
        """Enough to check the fit. Any four points with a mirror line lie on a circle, so one spare is few."""
        return 3 if self == LINE else max(self.size + 2, self.size**2 // 5)


LAND, ARC = Kind("circle", 1), Kind("circle", 3)
LINE, INVOLUTE = Kind("graph", 2), Kind("support", 2)


@dataclass(frozen=True, eq=False)
class Model:
    """A curve of the parameter u. At first its points run from about u = −1 to 1.

    graph    z = origin + e^(i·angle)·scale·(u + i·p(u)), for a polynomial p: lines, and curves that inflect.
    support  the tangent has the direction θ = angle + scale·u and passes the axis at the distance p(u).
             An involute has a linear p, and the cusps of involutes and cycloids need no high degree.
    circle   the same θ about a centre; the coefficients are the signed radius and, unless it is 0, the centre.
    """

    kind: Kind
    origin: complex
    angle: float
    scale: float
    coefficients: Floats

    def with_coefficients(self, coefficients: Floats) -> Self:
        return replace(self, coefficients=coefficients)

    def _polynomial(self, u: Floats, order: int = 0) -> Floats:
        coefficients = self.coefficients
        for _ in range(order):
            coefficients = coefficients[1:] * np.arange(1, len(coefficients))
        total = np.zeros(np.shape(u))
        for coefficient in coefficients[::-1]:
            total = total * u + coefficient
        return total

    def at(self, u: Floats) -> tuple[Complexes, Complexes]:
        """Points and unit tangents."""
        if self.kind.family == "graph":
            turn, direction = np.exp(1j * self.angle), 1 + 1j * self._polynomial(u, 1)
            point = self.origin + turn * self.scale * (u + 1j * self._polynomial(u))
            return point, turn * direction / np.abs(direction)
        tangent = np.exp(1j * (self.angle + self.scale * u))
        if self.kind.family == "circle":
            return complex(*self.coefficients[1:]) - 1j * self.coefficients[0] * tangent, tangent
        return (self._polynomial(u, 1) / self.scale - 1j * self._polynomial(u)) * tangent, tangent

    def derivatives(self, u: Floats) -> tuple[Complexes, Floats]:
        """Of the points and of the tangents' angles by the coefficients, a row for each u."""
        size = self.kind.size
        powers, slopes = np.vander(u, size, increasing=True), np.zeros((len(u), size))
        slopes[:, 1:] = powers[:, :-1] * np.arange(1, size)
        if self.kind.family == "graph":
            turning = slopes / (1 + (slopes @ self.coefficients) ** 2)[:, None]
            return 1j * np.exp(1j * self.angle) * self.scale * powers, turning
        tangent = np.exp(1j * (self.angle + self.scale * u))[:, None]
        if self.kind.family == "circle":
            return np.hstack([-1j * tangent, np.tile([1, 1j], (len(u), 1))])[:, :size], 0 * slopes
        return (slopes / self.scale - 1j * powers) * tangent, 0 * slopes

    def rates(self, u: Floats) -> tuple[Floats, Floats]:
        """The speed along the tangent, and the rate at which the tangent turns."""
        if self.kind.family == "graph":
            square = 1 + self._polynomial(u, 1) ** 2
            return self.scale * np.sqrt(square), self._polynomial(u, 2) / square
        turning = np.full(np.shape(u), self.scale)
        if self.kind.family == "circle":
            return self.coefficients[0] * turning, turning
        return self._polynomial(u) * self.scale + self._polynomial(u, 2) / self.scale, turning

    def feet(self, points: Complexes, u: Floats) -> Floats:
        """One step from `u` towards the parameters at which the curve is nearest to the points."""
        point, tangent = self.at(u)
        along, speed = ((points - point) * tangent.conj()).real, self.rates(u)[0]
        if self.kind.family != "support":
            return np.clip(u + along / speed, -3, 3)
        # The speed falls to 0 at a cusp, so the step solves a quadratic and stops there.
        gain = self._polynomial(u, 1) * self.scale + self._polynomial(u, 3) / self.scale
        square = speed**2 + 2 * gain * along
        later = np.sqrt(np.maximum(square, 0))
        onward = (square > 0) & (speed > 0)
        step = np.where(onward, 2 * along, later - speed) / np.where(onward, speed + later, gain + 1e-300)
        return np.clip(u + np.clip(step, -0.5, 0.5), -3, 3)

    def misses(self, points: Complexes, u: Floats) -> tuple[Floats, Floats]:
        """How far the points lie to the left of the curve, and the derivatives of the curve's share in that."""
        point, tangent = self.at(u)
        return ((points - point) * tangent.conj()).imag, (self.derivatives(u)[0] * tangent.conj()[:, None]).imag


@dataclass(frozen=True, eq=False)
class Fit:
    model: Model
    points: Complexes
    u: Floats
    """The parameters nearest to the points."""
    checked: bool = True
    """False if the curve could bend to an end point wherever that lay."""

    @property
    def distances(self) -> Floats:
        return np.abs(self.points - self.model.at(self.u)[0])


def fit_model(kind: Kind, points: Complexes, noise: float) -> Fit | None:
    """The least-squares curve through points in their order, or None where there is none near them."""
    with np.errstate(all="ignore"):
        start = _START[kind.family](kind, points)
        if start is None:
            return None
        model, u = start
        worst = np.inf
        for _ in range(6):
            miss, rows = model.misses(points, u)
            if not np.isfinite(rows).all() or not np.isfinite(miss).all():
                return None
            basis, triangle = np.linalg.qr(rows)
            if np.abs(np.diag(triangle)).min() < 1e-13:
                return None
            model = model.with_coefficients(model.coefficients + np.linalg.solve(triangle, basis.T @ miss))
            u = model.feet(points, model.feet(points, u))
            before, worst = worst, np.abs(points - model.at(u)[0]).max()
            if worst < 1e-6 * noise or worst > 0.7 * before:
                break
        if not np.isfinite(worst) or (np.diff(u) < -0.02).any() or u[-1] - u[0] < 0.2:
            return None
    if kind == ARC and abs(model.coefficients[0]) * (model.scale * (u[-1] - u[0])) ** 2 / 8 < 8 * noise:
        return None  # Too flat to tell from a line.
    return Fit(model, points, u, kind in (LAND, LINE) or (basis**2).sum(axis=1).max() < 1 - 3e-4)


def _graph(kind: Kind, points: Complexes) -> tuple[Model, Floats] | None:
    half = complex(points[-1] - points[0]) / 2
    u = ((points - points[0]) / half).real - 1
    if not (np.diff(u) > 0).all():
        return None
    return Model(kind, complex(points[0]) + half, float(np.angle(half)), abs(half), np.zeros(kind.size)), u


def _from_angles(kind: Kind, angles: Floats, coefficients: Floats) -> tuple[Model, Floats] | None:
    middle, scale = float(angles[-1] + angles[0]) / 2, float(angles[-1] - angles[0]) / 2
    if not 1e-5 < abs(scale) < 3:
        return None
    u = (angles - middle) / scale
    return (Model(kind, 0, middle, scale, coefficients), u) if np.abs(u).max() < 1.5 else None


def _support(kind: Kind, points: Complexes) -> tuple[Model, Floats] | None:
    chords = np.diff(points)
    lengths, angles = np.abs(chords), np.unwrap(np.angle(chords))
    turns = np.diff(angles) / (lengths[:-1] + lengths[1:])
    return _from_angles(
        kind,
        np.append(angles - np.append(turns[0], turns) * lengths, angles[-1] + turns[-1] * lengths[-1]),
        np.zeros(kind.size),
    )


def _circle(kind: Kind, points: Complexes) -> tuple[Model, Floats] | None:
    center = circle_center(points) if kind == ARC else 0j
    spokes = np.unwrap(np.angle(points - center))
    side = np.sign(spokes[-1] - spokes[0])
    coefficients = np.array([side * np.abs(points - center).mean(), center.real, center.imag])
    return _from_angles(kind, spokes + side * np.pi / 2, coefficients[: kind.size])


_START = {"graph": _graph, "support": _support, "circle": _circle}
