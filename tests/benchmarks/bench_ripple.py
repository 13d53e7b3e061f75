"""Order fits on 43 teeth × 480 points × 430 orders, against their plain forms in the same run."""

from functools import partial

import numpy as np
from harness import scaling, seconds, speedup

from hobwright.ripple.fits import Sums, fit_orders
from ripple_support import analysed, made, periodogram, plain_fit, spectrum, wave

ORDERS = 430
TARGETS = {"independent": 100, "subtract": 20, "joint": 20}


def gear(points):
    return made(wave(57), noise=0.3, profile_crowning=2, points=points)


def amplitudes(curve, fit):
    return np.abs(fit_orders(Sums.of(curve.angle, curve.values, ORDERS), fit)[0])


def compared(name, curve, fit, baseline, at_least=None):
    ours = partial(amplitudes, curve, fit)
    assert np.abs(ours() - baseline()).max() < 1e-6
    return speedup(name, seconds(ours, 10), seconds(baseline, 2), at_least)


def rows():
    usual, dense = gear(480), gear(4800)
    curve, long_curve = (spectrum(analysed(deviations), "profile").curve for deviations in (usual, dense))
    for fit, target in TARGETS.items():
        plain = partial(plain_fit, curve.angle, curve.values, ORDERS, fit)
        yield compared(f"{fit} fit: speed-up over numpy.linalg.lstsq", curve, fit, plain, target)
    scipy = partial(periodogram, curve.angle, curve.values, ORDERS)
    yield compared("independent fit: speed-up over scipy.signal.lombscargle", curve, "independent", scipy)
    for fit in TARGETS:
        small, large = partial(amplitudes, curve, fit), partial(amplitudes, long_curve, fit)
        yield from scaling(f"{fit} fit, ten times the points", small, large)
    yield from scaling("whole analysis, ten times the points", partial(analysed, usual), partial(analysed, dense))
