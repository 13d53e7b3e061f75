"""What a helix of the tool draws on the workpiece, and how deep that goes into the material."""

import numpy as np

from hobwright.geometry.distance import OutlineDistance
from hobwright.geometry.outline import Outline
from hobwright.geometry.search import highest_peaks, refine_maxima
from hobwright.geometry.setup import Setup
from hobwright.profiling import kernels
from hobwright.types import Complexes, Floats

_ALONG = np.linspace(-1, 1, 41)


def trajectory(setup: Setup, tip: float, radius: Floats, phase: Floats, along: Floats) -> Complexes:
    """The path of the helix (`radius`, `phase`) in the workpiece's transverse plane, for `along` from −1 to 1.

    In the envelope method it is the border of all that the fed helix sweeps; NaN where that has no point.
    """
    variant = setup.variant
    center = -variant.hand * variant.sense * setup.ratio * phase
    if setup.in_plane:
        sine = abs(np.sin(setup.swivel))
        reach = np.sqrt(np.maximum(tip**2 - (setup.center_distance - radius) ** 2, 1e-6 * tip**2))
        ordinate = np.clip(along, -1, 1) * np.minimum(reach, 0.999 * radius / max(sine, 1e-12))
        x, y = kernels.trajectory(ordinate, radius, 0.0, center, *setup.symbols)
        return np.asarray(x + 1j * y)
    with np.errstate(invalid="ignore", divide="ignore"):
        x, y, z = kernels.sweep(np.clip(along, -1, 1) * (np.pi / 2 - 1e-4), radius, *setup.symbols)
        unturned = kernels.reduction(x, y, z, 0.0, 1.0, 0.0, 0.0, *setup.symbols)[1]
        orbit = center + variant.hand * variant.sense * setup.ratio * unturned
        return np.asarray((x + 1j * y) * np.exp(1j * (orbit - setup.twist * z)))


def deepest_cuts(
    setup: Setup, outline: Outline, distance: OutlineDistance, radius: Floats, phase: Floats
) -> tuple[Floats, Complexes]:
    """For each helix, the greatest depth in mm to which it enters the material, and where."""
    tip = outline.radii[1]

    def depth(along: Floats) -> Floats:
        shape = (-1,) + (1,) * (along.ndim - 1)
        points = trajectory(setup, tip, radius.reshape(shape), phase.reshape(shape), along)
        near = np.abs(points) < 1.5 * tip
        depths = np.full(points.shape, -np.inf)
        depths[near] = -distance(points[near])
        return depths

    coarse = depth(_ALONG[None, :])
    # The helix's own tangency is one peak; a shallow crossing elsewhere may be lower at the samples.
    peaks = highest_peaks(coarse, 3)
    along, depths = refine_maxima(
        depth, _ALONG[peaks], np.take_along_axis(coarse, peaks, 1), _ALONG[1] - _ALONG[0], rounds=5
    )
    best = (np.arange(len(radius)), np.argmax(depths, axis=1))
    return depths[best], trajectory(setup, tip, radius, phase, along[best])
