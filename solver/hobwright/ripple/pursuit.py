"""The orders that a curve really holds, told from the sidebands that its sampling adds.

The strongest order is taken off by least squares, with all found before it, until nothing stands above the
noise. Overlaps, gaps and missing teeth then leave nothing behind, as they are in the sums.
"""

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from hobwright.ripple.fits import LEAST_SPREAD, Sums
from hobwright.types import Complexes, Floats

NOISE_MARGIN = 5.0
"""Times the local median. White noise passes that in one of 2^25 orders."""
MESH_ORDERS = 20
OTHER_ORDERS = 60


def noise_floor(amplitudes: Floats, window: int) -> Floats:
    """NOISE_MARGIN times the running median."""
    window = min(window, amplitudes.size)
    stride = max(window // 8, 1)
    medians = np.median(sliding_window_view(amplitudes, window)[::stride], axis=1)
    middles = np.arange(medians.size) * stride + (window - 1) / 2
    return np.asarray(NOISE_MARGIN * np.interp(np.arange(amplitudes.size), middles, medians), dtype=float)


def pursue(sums: Sums, teeth: int, threshold: float) -> tuple[dict[int, float], Floats]:
    """The amplitude of each order that stands out, strongest first, and the floor under all orders."""
    orders, (p, q) = sums.orders, sums.single_fit()
    mesh, untried = orders % teeth == 0, sums.determined()
    chosen: list[int] = []
    direct = mirrored = np.empty((orders.size, 0), dtype=complex)
    phasors = np.empty(0, dtype=complex)
    while True:
        left = sums.data - direct @ phasors - mirrored @ phasors.conj()
        amplitudes = np.abs(p * left - q * left.conj())
        floor = np.maximum(noise_floor(amplitudes, min(max(teeth, 41), 201)), threshold)
        standing = untried & (amplitudes > floor)
        if not standing.any():
            break
        index = int(np.where(standing, amplitudes, 0).argmax())
        untried[index] = False
        alike = mesh == mesh[index]
        if (alike & ~untried).sum() >= (MESH_ORDERS if mesh[index] else OTHER_ORDERS):
            untried &= ~alike
        columns = sums.coupling(orders, index + 1)
        wider = np.column_stack([direct, columns[0]]), np.column_stack([mirrored, columns[1]])
        rows = [*chosen, index]
        solved = _together(wider[0][rows], wider[1][rows], sums.data[rows], sums.count)
        if solved is not None:
            chosen, (direct, mirrored), phasors = rows, wider, solved
    found = sorted(zip(np.abs(phasors).tolist(), chosen, strict=True), reverse=True)
    return {index + 1: amplitude for amplitude, index in found if amplitude > floor[index]}, floor


def _together(direct: Complexes, mirrored: Complexes, data: Complexes, count: float) -> Complexes | None:
    """Solve G·a + H·ā = Y; None if the points cannot tell these orders apart."""
    plus, minus = direct + mirrored, direct - mirrored
    normal = np.block([[plus.real, -minus.imag], [plus.imag, minus.real]])
    if np.linalg.eigvalsh(normal)[0] < LEAST_SPREAD * count / 2:
        return None
    real, imaginary = np.split(np.linalg.solve(normal, np.concatenate([data.real, data.imag])), 2)
    return np.asarray(real + 1j * imaginary, dtype=complex)
