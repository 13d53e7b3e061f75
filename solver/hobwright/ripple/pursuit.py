"""The orders that a curve really holds, told from the sidebands that its sampling adds.

The strongest order is taken off by least squares, with all found before it, until nothing stands above the
noise. Overlaps, gaps and missing teeth then leave nothing behind, as they are in the sums.
"""

import math
from collections.abc import Sequence

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from hobwright.aliases import Floats
from hobwright.ripple.fits import Sums

NOISE_MARGIN = 5.0
"""Times the local median. White noise passes that in one of 2^25 orders."""
MESH_ORDERS = 20
OTHER_ORDERS = 60

_LEAST_NEW = 0.05
"""The share of a wave that the orders before it must leave unexplained."""


def noise_floor(amplitudes: Floats, window: int, ignored: Sequence[int] = ()) -> Floats:
    """NOISE_MARGIN times the running median, without the `ignored` places."""
    everywhere = np.arange(amplitudes.size)
    places = np.delete(everywhere, ignored) if len(ignored) < amplitudes.size else everywhere
    window = min(window, places.size)
    stride = max(window // 8, 1)
    medians = np.median(sliding_window_view(amplitudes[places], window)[::stride], axis=1)
    middles = places[window // 2 :: stride][: medians.size]
    return np.asarray(NOISE_MARGIN * np.interp(everywhere, middles, medians), dtype=float)


def pursue(sums: Sums, teeth: int, threshold: float) -> tuple[dict[int, float], Floats]:
    """The amplitude of each order that stands out, strongest first, and the floor under all orders."""
    (p, q), fitted = sums.single_fit(), _Fitted(sums)
    mesh, untried = sums.orders % teeth == 0, sums.determined()
    window = min(max(teeth, 41), 201)
    while True:
        amplitudes = np.abs(p * fitted.left - q * fitted.left.conj())
        floor = np.maximum(noise_floor(amplitudes, window, fitted.chosen), threshold)
        standing = untried & (amplitudes > floor)
        if not standing.any():
            break
        index = int(np.where(standing, amplitudes, 0).argmax())
        untried[index] = False
        alike = mesh == mesh[index]
        if (alike & ~untried).sum() >= (MESH_ORDERS if mesh[index] else OTHER_ORDERS):
            untried &= ~alike
        fitted.add(index)
    found = sorted(zip(fitted.amplitudes().tolist(), fitted.chosen, strict=True), reverse=True)
    return {index + 1: amplitude for amplitude, index in found if amplitude > floor[index]}, floor


class _Fitted:
    """A least-squares fit that grows by one order at a time, by Gram-Schmidt on the sums.

    A function on the points is held as its Y at all orders. Its product with the wave of phasor a at order k
    is then Re(ā·Yk), so the points themselves are never needed.
    """

    def __init__(self, sums: Sums) -> None:
        self._sums = sums
        self._basis = np.empty((2 * (MESH_ORDERS + OTHER_ORDERS), sums.data.size), dtype=complex)
        self._shares: list[float] = []
        self.chosen: list[int] = []
        self.left = sums.data

    def add(self, index: int) -> None:
        """Take in order index + 1, unless the points cannot tell it from those before."""
        left, shares = self.left, list(self._shares)
        for phasor in (1 + 0j, 1j):
            turn, earlier = phasor.conjugate(), self._basis[: len(shares)]
            # einsum, since threads of the linear-algebra library cost more than products this small.
            shadow = np.einsum("j,jk->k", (turn * earlier[:, index]).real, earlier.view(float)).view(complex)
            fresh = self._sums.response(index + 1, phasor) - shadow
            squared = (turn * fresh[index]).real
            if squared < _LEAST_NEW * self._sums.count / 2:
                return
            self._basis[len(shares)] = unit = fresh / math.sqrt(squared)
            shares.append((turn * left[index]).real / math.sqrt(squared))
            left = left - shares[-1] * unit
        self.left, self._shares = left, shares
        self.chosen.append(index)

    def amplitudes(self) -> Floats:
        count = len(self._shares)
        triangle = np.ascontiguousarray(self._basis[:count, self.chosen]).view(float)
        parts = np.zeros(count)
        for row in reversed(range(count)):
            parts[row] = (self._shares[row] - triangle[row] @ parts) / triangle[row, row]
        return np.asarray(np.hypot(parts[::2], parts[1::2]), dtype=float)
