"""Fitting arcs to a gear's outline for DXF output."""

import numpy as np
from harness import scaling

from hobwright.geometry.arcs import fit_arcs


def wavy_gear(teeth):
    turn = np.exp(2j * np.pi * np.linspace(0, 1, 1000 * teeth))
    return turn * (2 * teeth + 4 * (turn**teeth).real)


def rows():
    small, large = wavy_gear(10), wavy_gear(100)
    yield from scaling(
        "Arcs for DXF, 100,000 points against 10,000", lambda: fit_arcs(small, 5e-4), lambda: fit_arcs(large, 5e-4)
    )
