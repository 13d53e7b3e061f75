"""Gears, plain fits and small measurement files for the ripple tests and benchmarks."""

from dataclasses import replace

import numpy as np

from hobwright.formats.case.ripple import DeviationsSection, RippleSection
from hobwright.ripple.analysis import analyze
from hobwright.ripple.synthetic import synthetic_deviations
from support import make_gear

THESIS_GEAR = {
    "teeth": 43,
    "module": 2.28,
    "pressure_angle": 19,
    "helix_angle": 33,
    "face_width": 18.5,
    "form_diameter": 112.339,
}
SMALL_GEAR = {"teeth": 12, "module": 2, "helix_angle": 20, "face_width": 20, "profile_shift": 0.3}


def wave(order, amplitude=1, **keys):
    return {"order": order, "amplitude": amplitude, **keys}


def made(*waves, gear=None, keep=lambda trace: True, **keys):
    """Synthetic deviations on the 43-tooth gear, changed by `gear`."""
    spec = DeviationsSection(waves=waves, **keys).build()
    whole = synthetic_deviations(make_gear(**THESIS_GEAR | (gear or {})), spec)
    return replace(whole, traces=tuple(filter(keep, whole.traces)))


def analysed(deviations, **options):
    return analyze(deviations, RippleSection(**options).build())


def spectrum(analysis, kind, flank="right"):
    return next(one for one in analysis.spectra if (one.flank, one.kind) == (flank, kind))


def orders_above(spectrum, amplitude):
    return spectrum.orders[spectrum.amplitudes > amplitude].tolist()


def _columns(angle, orders):
    phase = np.outer(angle, orders)
    return np.column_stack([np.ones_like(angle), np.cos(phase), np.sin(phase)])


def plain_fit(angle, values, highest, fit):
    """The amplitudes of each fit as its definition reads, by numpy.linalg.lstsq."""
    if fit == "joint":
        solution = np.linalg.lstsq(_columns(angle, np.arange(1, highest + 1)), values)[0]
        return np.hypot(*solution[1:].reshape(2, -1))
    amplitudes = []
    for order in range(1, highest + 1):
        columns = _columns(angle, [order])
        solution = np.linalg.lstsq(columns, values)[0]
        amplitudes.append(np.hypot(*solution[1:]))
        if fit == "subtract":
            values = values - columns @ solution
    return np.array(amplitudes)


def periodogram(angle, values, highest):
    from scipy.signal import lombscargle

    orders = np.arange(1.0, highest + 1)
    return np.abs(lombscargle(angle, values, orders, normalize="amplitude", floating_mean=True))


def table_rows(teeth=(1, 2, 3), points=20):
    """A header and right profile traces of SMALL_GEAR."""
    roll = np.linspace(2, 8, points)
    return [["tooth", "flank", "trace", "position", "deviation"]] + [
        [tooth, "right", "profile", round(float(at), 4), round(float(np.sin(at + tooth)), 4)]
        for tooth in teeth
        for at in roll
    ]


def as_text(rows, separator=","):
    return "".join(separator.join(map(str, row)) + "\n" for row in rows)


MKA_HEAD = """HEADER KS.MK.FILE
UNITS     mm                 ! mm or inch
ANGLE     decimal            ! decimal or sexagesimal
UNDEFINED -2147483.648       ! no value

  21  :Modul [mm].......:  2::L- :R-
  22  :Zähnezahl........: 40       Außenverzahnung
  23  :Schrägung [Grad].:  0
  24  :Eingriff [Grad]..: 20
  25  :Verschiebung.....:   .1
  26  :Breite [mm]......: 20
  27  :Kopfkreis [mm]...: 84.4
  272 :Fußkreis [mm]....: 75.4
  41  :Start [mm].......:  76.5   77
  42  :d1 [mm]..........:  77.5   77.5
  43  :d2 [mm]..........:  83.5   83.5
  44  :Ende [mm]........:  84     84.4
  61  :Start [mm].......:   0      0
  62  :b1 [mm]..........:   1      1
  63  :b2 [mm]..........:  19     19
  64  :Ende [mm]........:  20     20
  161 :Richtung 0-im Uhrzeigersinn :ZRICH: 0
"""


def mka_trace(start, values, level="z= 10"):
    numbers = [f"{value:13.3f}".replace(" 0.", "  .").replace("-0.", " -.") for value in values]
    lines = ["".join(numbers[at : at + 12]) for at in range(0, len(numbers), 12)]
    return "\n".join([f"Zahn-Nr.: {start} / {len(numbers)}  Werte  {level}", *lines, ""])


def small_mka():
    """A lead and two profiles; the profiles' first lines are 28 and 31."""
    ramp = np.linspace(-1, 1.3, 24)
    return (
        f"{MKA_HEAD}Flankenlinie:\n{mka_trace('1 links', 2 * ramp, 'x= 13.9')}"
        f"Profil:\n{mka_trace('1 links', ramp)}{mka_trace('11 rechts', [*ramp[:-2], *[-2147483.648] * 2])}"
    )
