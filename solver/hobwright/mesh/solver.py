"""Newton's method for the contact forces, on many positions and variants at once.

Along a line the teeth deflect by w under the forces K·w, with K tridiagonal. The flanks flatten by what is
left of the approach, p = δ − gap − w, and push back with a force n(p) that is zero for p ≤ 0. Wanted are
w and δ with K·w = n and Σn = F. Arrays have the shape (points on a line, variants, lines), in mm and N.
"""

from dataclasses import dataclass

import numpy as np

from hobwright.aliases import Bools, Floats
from hobwright.mesh.lines import Lines

MAX_STEPS = 60
_BATCH_POINTS = 100_000


@dataclass(frozen=True, eq=False)
class Springs:
    diagonal: Floats
    coupling: Floats
    """Minus the off-diagonal of K."""
    flattening: Floats
    """The flanks' compliance is `flattening` − `hardening`·ln p."""
    hardening: float
    typical: float
    """A flattening of the usual size, for a first guess."""


@dataclass(frozen=True, eq=False)
class State:
    deflection: Floats
    carried: Floats
    """K·w."""
    approach: Floats
    """(variants, positions)."""

    def beyond(self, earlier: "State", ratio: float) -> "State":
        """A guess that continues the step from `earlier` to here by `ratio` times its length."""
        return State(
            self.deflection + ratio * (self.deflection - earlier.deflection),
            self.carried + ratio * (self.carried - earlier.carried),
            self.approach + ratio * (self.approach - earlier.approach),
        )


@dataclass(frozen=True, eq=False)
class Solution:
    state: State
    line_load: Floats
    """N/mm."""
    tangent_stiffness: Floats
    """dF/dδ, (variants, positions)."""
    converged: Bools
    """For each variant."""


def batch_size(lines: Lines) -> int:
    """Variants to solve at once: enough to spread the cost of a NumPy call, few enough for the cache."""
    return max(1, _BATCH_POINTS // lines.width.size)


def first_touch(lines: Lines, gap: Floats) -> Floats:
    """The approach without load, (variants, positions)."""
    return np.minimum.reduceat(gap.min(axis=0), lines.starts, axis=-1)


def _factor(diagonal: Floats, coupling: Floats) -> Floats:
    """Turn `diagonal` into the pivots of L·D·Lᵀ, and return −L.

    A sweep over all lines at once is quicker than LAPACK, which takes them one after another.
    """
    lower = np.empty_like(diagonal[1:])
    for link, factor, pivot, following in zip(coupling, lower, diagonal, diagonal[1:], strict=False):
        np.divide(link, pivot, out=factor)
        following -= factor * link
    return lower


def _substitute(pivots: Floats, lower: Floats, load: Floats) -> Floats:
    """Solve in place."""
    for factor, known, row in zip(lower, load, load[1:], strict=False):
        row += factor * known
    load /= pivots
    for factor, known, row in zip(lower[::-1], load[::-1], load[-2::-1], strict=False):
        row += factor * known
    return load


def _push(springs: Springs, flattening: Floats) -> tuple[Floats, Floats]:
    """The line load, and the compliance that gives it."""
    compliance = np.maximum(flattening, 1e-30)
    np.log(compliance, out=compliance)
    compliance *= -springs.hardening
    compliance += springs.flattening
    # Only a wild first guess flattens the flank by so much that the logarithm would change sign.
    np.maximum(compliance, springs.hardening, out=compliance)
    load = np.maximum(flattening, 0)
    load /= compliance
    return load, compliance


def _dot(left: Floats, right: Floats) -> Floats:
    return np.asarray(np.einsum("pvl,pvl->vl", left, right))


def solve(
    lines: Lines, springs: Springs, gap: Floats, force: float, tolerance: float, guess: State | None = None
) -> Solution:
    """Iterate until the forces out of balance at each position add up to less than `tolerance`·`force`."""
    if guess is None:
        nothing = np.zeros_like(gap)
        guess = State(nothing, nothing, first_touch(lines, gap) + 4 * springs.typical)
    width, carried = lines.width[:, None], guess.carried
    apart = gap + guess.deflection
    # Newton's method needs one point in contact at each position.
    approach = np.maximum(guess.approach, first_touch(lines, apart) + springs.typical / 100)
    flattening = approach[:, lines.position] - apart
    load, compliance = _push(springs, flattening)
    pushed = load * width
    excess = pushed - carried
    for _ in range(MAX_STEPS):
        slope = springs.hardening / compliance
        slope += 1
        slope /= compliance
        slope *= width
        slope *= flattening > 0
        pivots = springs.diagonal + slope
        lower = _factor(pivots, springs.coupling)
        following = _substitute(pivots, lower, slope.copy())
        stiffness = lines.total(slope.sum(axis=0) - _dot(slope, following))
        step = (force - lines.total(pushed.sum(axis=0) - _dot(excess, following))) / stiffness
        approach = approach + step

        change = np.subtract(1, following, out=following)
        change *= step[:, lines.position]
        change -= _substitute(pivots, lower, excess)
        flattening += change
        carried = np.multiply(slope, change, out=change)
        carried += pushed

        load, compliance = _push(springs, flattening)
        np.multiply(load, width, out=pushed)
        np.subtract(pushed, carried, out=excess)
        unbalanced = lines.total(np.abs(excess, out=slope).sum(axis=0))
        converged = (unbalanced < tolerance * force).all(axis=-1)
        if converged.all():
            break
    deflection = approach[:, lines.position] - gap - flattening
    return Solution(State(deflection, carried, approach), load, stiffness, np.asarray(converged))
