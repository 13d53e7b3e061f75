"""Sine waves of whole orders fitted to values y at mesh angles Θ.

Every fit needs only the sums Sk = Σ e^(−ikΘ) and Yk = Σ (y − ȳ)·e^(−ikΘ), which one non-uniform FFT gives.
A wave is held as a phasor a: y = Re(a·e^(ikΘ)), so |a| is its amplitude.
"""

import math
from dataclasses import dataclass

import numpy as np

from hobwright.ripple.options import Fit
from hobwright.types import Bools, Complexes, Floats, Ints

LEAST_SPREAD = 0.01
"""Below this share of its usual variance over the points, a wave cannot be told from an offset."""
UNRELIABLE_GAIN = 3.0
_UNSOLVABLE_GAIN = 100.0
_DAMPING = 1e-3


def fourier_sums(angle: Floats, weights: Complexes, highest: int) -> Complexes:
    """Σ w·e^(−ik·angle) for k from −highest to highest, for each row w of `weights`."""
    import finufft

    modes = 2 * highest + 1
    # Rounding in k·angle bounds the accuracy, and FINUFFT refuses to aim below that bound.
    accuracy = max(1e-12, 2e-15 * modes)
    sums = finufft.nufft1d1(
        np.mod(angle, 2 * math.pi), weights, modes, eps=accuracy, isign=-1, nthreads=1, upsampfac=2.0
    )
    return np.asarray(sums, dtype=complex)


@dataclass(frozen=True, eq=False)
class Sums:
    sampling: Complexes
    """S from order −2K to 2K."""
    data: Complexes
    """Y from order 1 to K."""

    @classmethod
    def of(cls, angle: Floats, values: Floats, highest: int) -> "Sums":
        weights = np.array([np.ones_like(values), values - values.mean()], dtype=complex)
        sampling, data = fourier_sums(angle, weights, 2 * highest)
        return cls(sampling, data[2 * highest + 1 : 3 * highest + 1])

    def up_to(self, highest: int) -> "Sums":
        cut = 2 * (self.data.size - highest)
        return Sums(self.sampling[cut : self.sampling.size - cut], self.data[:highest])

    @property
    def orders(self) -> Ints:
        return np.arange(1, self.data.size + 1)

    @property
    def count(self) -> float:
        return float(self.sampling[2 * self.data.size].real)

    def coupling(self, order: Ints, other: Ints | int) -> tuple[Complexes, Complexes]:
        """(G, H) such that a wave a of order `other`, less its mean, adds G·a + H·ā to Y at `order`."""
        s, zero = self.sampling, 2 * self.data.size
        mean = s[zero + order] / self.count
        direct = s[zero + order - other] - mean * s[zero - other]
        mirrored = s[zero + order + other] - mean * s[zero + other]
        return direct / 2, mirrored / 2

    def determined(self) -> Bools:
        """The orders that the points spread far enough to fit."""
        direct, mirrored = self.coupling(self.orders, self.orders)
        return np.asarray(direct.real - np.abs(mirrored) > LEAST_SPREAD * self.count / 2)

    def single_fit(self) -> tuple[Floats, Complexes]:
        """(p, q) such that p·Y − q·Ȳ is each order's own least-squares phasor; 0 where undetermined."""
        direct, mirrored = self.coupling(self.orders, self.orders)
        determinant = np.where(self.determined(), direct.real**2 - np.abs(mirrored) ** 2, np.inf)
        return direct.real / determinant, mirrored / determinant


def independent(sums: Sums) -> Complexes:
    """For each order, least squares of offset, sine and cosine on all points."""
    p, q = sums.single_fit()
    return np.asarray(p * sums.data - q * sums.data.conj(), dtype=complex)


def subtract(sums: Sums) -> Complexes:
    """The same in rising order, each fit taken off the data before the next."""
    (p, q), orders = sums.single_fit(), sums.orders
    left, phasors = sums.data.copy(), np.zeros_like(sums.data)
    for index in range(orders.size):
        phasors[index] = wave = p[index] * left[index] - q[index] * left[index].conjugate()
        direct, mirrored = sums.coupling(orders[index:], index + 1)
        left[index:] -= direct * wave + mirrored * wave.conjugate()
    return phasors


def joint(sums: Sums) -> tuple[Complexes, float]:
    """All orders in one least-squares problem, and the factor by which that magnifies noise.

    The normal equations are a Toeplitz system in S. Gaps make it singular; it is then damped.
    """
    from scipy.linalg import solve_toeplitz

    highest = sums.data.size
    column = sums.sampling[2 * highest :] / sums.count

    def solve(right: Complexes, damping: float) -> Complexes:
        damped = column.copy()
        damped[0] += damping
        return np.asarray(solve_toeplitz(damped, right), dtype=complex)

    middle = np.zeros_like(column)
    middle[highest] = 1
    variance = solve(middle, 1e-9)[highest].real
    gain = math.sqrt(variance) if variance > 0 else math.inf
    right = np.concatenate([sums.data[::-1].conj(), [0], sums.data]) / sums.count
    return 2 * solve(right, _DAMPING if gain > _UNSOLVABLE_GAIN else 0)[highest + 1 :], gain


def fit_orders(sums: Sums, fit: Fit) -> tuple[Complexes, float]:
    """The phasors of orders 1 to K, and the noise gain of a joint fit (1 for the others).

    >>> angle = np.linspace(0, 9, 500)
    >>> phasors, _ = fit_orders(Sums.of(angle, 2 * np.sin(3 * angle), 4), "joint")
    >>> np.abs(phasors).round(6).tolist()
    [0.0, 0.0, 2.0, 0.0]
    """
    if fit == "joint":
        return joint(sums)
    return (independent if fit == "independent" else subtract)(sums), 1.0
