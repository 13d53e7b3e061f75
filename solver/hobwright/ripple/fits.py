"""Sine waves of whole orders fitted to values y at mesh angles Θ.

Every fit needs only the sums Sk = Σ e^(−ikΘ) and Yk = Σ (y − ȳ)·e^(−ikΘ), which one non-uniform FFT gives.
A wave is held as a phasor a: y = Re(a·e^(ikΘ)), so |a| is its amplitude.
"""

import math
from dataclasses import dataclass

import numpy as np

from hobwright.aliases import Bools, Complexes, Floats, Ints
from hobwright.ripple.options import Fit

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
    sums = finufft.nufft1d1(angle, weights, modes, eps=accuracy, isign=-1, nthreads=1, upsampfac=2.0)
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

    def response(self, order: int, phasor: complex) -> Complexes:
        """The Y that one wave gives at these points."""
        s, highest = self.sampling, self.data.size
        first, last = 2 * highest + 1, 3 * highest + 1
        direct, mirrored = s[first - order : last - order], s[first + order : last + order]
        mean = (phasor * s[2 * highest - order]).real / self.count
        return np.asarray(direct * (phasor / 2) + mirrored * (phasor.conjugate() / 2) - mean * s[first:last])

    def _own_response(self) -> tuple[Floats, Complexes]:
        """(G, H) such that a wave a gives G·a + H·ā at its own order."""
        ahead = self.sampling[2 * self.data.size + 1 :]
        single, double = ahead[: self.data.size], ahead[1::2]
        return (self.count - np.abs(single) ** 2 / self.count) / 2, (double - single**2 / self.count) / 2

    def determined(self) -> Bools:
        """The orders that the points spread far enough to fit."""
        direct, mirrored = self._own_response()
        return np.asarray(direct - np.abs(mirrored) > LEAST_SPREAD * self.count / 2)

    def single_fit(self) -> tuple[Floats, Complexes]:
        """(p, q) such that p·Y − q·Ȳ is each order's own least-squares phasor; 0 where undetermined."""
        direct, mirrored = self._own_response()
        determinant = np.where(self.determined(), direct**2 - np.abs(mirrored) ** 2, np.inf)
        return direct / determinant, mirrored / determinant


def independent(sums: Sums) -> Complexes:
    """For each order, least squares of offset, sine and cosine on all points."""
    p, q = sums.single_fit()
    return np.asarray(p * sums.data - q * sums.data.conj(), dtype=complex)


def subtract(sums: Sums) -> Complexes:
    """The same in rising order, each fit taken off the data before the next."""
    left, phasors = sums.data.copy(), np.zeros_like(sums.data)
    for index, (p, q) in enumerate(zip(*(part.tolist() for part in sums.single_fit()), strict=True)):
        own = complex(left[index])
        phasors[index] = phasor = p * own - q * own.conjugate()
        left -= sums.response(index + 1, phasor)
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
