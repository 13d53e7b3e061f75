"""The whole ripple analysis of a gear's flank deviations."""

import math
from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from hobwright.aliases import FLANKS, KINDS, Flank, Floats, TraceKind
from hobwright.errors import InputError
from hobwright.geometry.deviations import FlankDeviations, Trace
from hobwright.ripple.evaluation import Evaluation, Quality, cumulative_pitch, evaluate, grade
from hobwright.ripple.findings import Explain, Finding, find_waves
from hobwright.ripple.fits import Sums
from hobwright.ripple.joining import LEAST_OVERLAP, TraceSet, by_level, cropped, join, tells_orders_apart
from hobwright.ripple.options import RippleOptions
from hobwright.ripple.peaks import Peak, find_peaks
from hobwright.ripple.spectrum import Spectrum, doubts, spectrum_of, wanted_orders
from hobwright.ripple.wavelengths import Wavelengths, wavelengths_of

_FEWEST_POINTS = 3


@dataclass(frozen=True, eq=False)
class RippleAnalysis:
    deviations: FlankDeviations
    options: RippleOptions
    trace_sets: tuple[TraceSet, ...]
    """The traces behind the spectra and the wavelengths."""
    spectra: tuple[Spectrum, ...]
    findings: tuple[Finding, ...]
    """Strongest first."""
    wavelengths: tuple[Wavelengths, ...]
    evaluations: tuple[Evaluation, ...]
    quality: Quality
    warnings: tuple[str, ...]
    """Those of the deviations, then the analysis's own."""

    def to_dict(self) -> dict[str, object]:
        return {
            "findings": [finding.to_dict() for finding in self.findings],
            "wavelengths": [peak for own in self.wavelengths for peak in own.to_dicts()],
            "quality": self.quality.to_dict(),
            "spectra": [spectrum.to_dict() for spectrum in self.spectra],
            "evaluations": [evaluation.to_dict() for evaluation in self.evaluations],
        }


class _Notes:
    """Remarks on sets of traces; sets that earn the same remark share one sentence."""

    def __init__(self) -> None:
        self._labels: dict[str, list[str]] = defaultdict(list)

    def add(self, label: str, remark: str) -> None:
        self._labels[remark].append(label)

    def sentences(self) -> list[str]:
        return [
            f"The {'' if len(labels) == 4 else ', '.join(labels) + ' '}traces {remark}."
            for remark, labels in self._labels.items()
        ]


def analyze(
    deviations: FlankDeviations,
    options: RippleOptions,
    *,
    generating_order: float | None = None,
    explain: Explain | None = None,
    pitch: Mapping[Flank, Floats] | None = None,
) -> RippleAnalysis:
    """Spectra, the waves that stand out, and the evaluation after ISO 1328-1.

    `explain(order, trace)` names the causes of an order. `pitch` holds measured cumulative pitch
    deviations; without it they come from the traces, which must then share a datum.
    """
    gear, notes = deviations.gear, _Notes()
    wanted = wanted_orders(gear.teeth, options, generating_order)
    needed = options.max_order or math.ceil(generating_order or 0)
    sets, spectra, findings, wavelengths, evaluations = [], [], [], [], []
    places: dict[Flank, Floats] = dict(pitch or {})
    for flank in FLANKS:
        levels: dict[TraceKind, list[TraceSet]] = {}
        peaks: dict[TraceKind, list[Peak]] = {}
        all_round: dict[TraceKind, TraceSet] = {}
        for kind in KINDS:
            traces, length = _in_range(deviations.traces, flank, kind, options, notes)
            if not traces:
                continue
            evaluations += [evaluate(one, length or one.position[-1] - one.position[0]) for one in traces]
            levels[kind] = by_level(gear, traces)
            sets.append(own := levels[kind][0])
            if pitch is None and flank not in places and (found := cumulative_pitch(own)) is not None:
                places[flank] = found
            if tells_orders_apart(own.teeth, gear.teeth):
                all_round[kind] = own
            else:
                notes.add(own.label, _few_teeth(own))
            spectrum, peaks[kind] = _orders(own, wanted, needed, options, notes)
            if spectrum is not None:
                spectra.append(spectrum)
            if spectrum is None or not spectrum.distinct:
                wavelengths.append(wavelengths_of(own, options.threshold))
        rows = _rows(deviations, flank, levels.get("profile", []), options)
        findings += find_waves(all_round, peaks, rows, explain)
    if not sets:
        raise InputError("there are no traces to analyse")
    return RippleAnalysis(
        deviations,
        options,
        tuple(sets),
        tuple(spectra),
        tuple(sorted(findings, key=lambda finding: -round(finding.amplitude, 6))),
        tuple(wavelengths),
        tuple(evaluations),
        grade(gear, evaluations, places, options.edition),
        (*deviations.warnings, *notes.sentences()),
    )


def _few_teeth(own: TraceSet) -> str:
    return (
        f"cover only {len(own.teeth)} of {own.gear.teeth} teeth, so ghost orders cannot be told apart "
        "and none is listed; measure all teeth"
    )


def _in_range(
    traces: Sequence[Trace], flank: Flank, kind: TraceKind, options: RippleOptions, notes: _Notes
) -> tuple[list[Trace], float | None]:
    """Those traces within their evaluation range, and its length if one is set."""
    whole = [trace for trace in traces if (trace.flank, trace.kind) == (flank, kind) and trace.position.size]
    if not whole:
        return [], None
    first, last = min(trace.position[0] for trace in whole), max(trace.position[-1] for trace in whole)
    low, high = span = options.ranges.get((flank, kind), (-math.inf, math.inf))
    inside = [part for trace in whole if (part := cropped(trace, *span)).position.size >= _FEWEST_POINTS]
    if not inside:
        raise InputError(
            f"the {flank} {kind} traces run from {first:.3f} to {last:.3f} mm, so the evaluation range "
            f"{low:g} to {high:g} holds too little of them; set [ripple] {kind}_range in mm of "
            f"{'roll length' if kind == 'profile' else 'height'}"
        )
    if lost := len(whole) - len(inside):
        notes.add(f"{flank} {kind}", f"include {lost} outside the evaluation range, which are left out")
    return inside, min(high, last) - max(low, first) if math.isfinite(low) else None


def _orders(
    own: TraceSet, wanted: int, needed: int, options: RippleOptions, notes: _Notes
) -> tuple[Spectrum | None, list[Peak]]:
    """No spectrum where the traces have no extent in the mesh angle, and no peaks from too few teeth."""
    if own.overlap < LEAST_OVERLAP:
        return None, []
    resolved, curve = own.highest_order, join(own, options)
    if resolved < 1 or curve.values.size < _FEWEST_POINTS:
        return None, []
    highest = min(wanted, resolved)
    if highest < min(needed, wanted):
        notes.add(own.label, f"resolve orders only up to {highest}; more points a trace would reach further")
    # Peaks are sought further out, so that the sidebands of a higher order do not pass for waves.
    sums = Sums.of(curve.angle, curve.values, min(max(2 * highest, 20 * own.gear.teeth), resolved))
    spectrum = spectrum_of(own, curve, sums.up_to(highest), options.fit)
    if not spectrum.orders.size:
        return None, []
    for doubt in doubts(spectrum, options):
        notes.add(own.label, doubt)
    peaks = find_peaks(own, spectrum, sums, options) if spectrum.distinct else []
    shown = [peak for peak in peaks if peak.order <= highest]
    beyond = next((peak for peak in peaks if peak.order > highest), None)
    if beyond and all(beyond.amplitude > peak.amplitude / 2 for peak in shown):
        notes.add(own.label, f"hold order {beyond.order}, past the highest order shown; raise max_order")
    return spectrum, shown


def _rows(
    deviations: FlankDeviations, flank: Flank, profiles: Sequence[TraceSet], options: RippleOptions
) -> list[TraceSet]:
    """A flank's profiles by rising height: its traces, or the lines of its topographies if those are more."""
    span = options.ranges.get((flank, "profile"), (-math.inf, math.inf))
    lines = [
        cropped(Trace(one.tooth, flank, "profile", one.roll, values, float(height)), *span)
        for one in deviations.topographies
        if one.flank == flank
        for height, values in zip(one.height, one.deviation, strict=True)
    ]
    lines = [line for line in lines if line.position.size >= _FEWEST_POINTS]
    measured_all_round = len(profiles) > 1 and tells_orders_apart(profiles[1].teeth, deviations.gear.teeth)
    rows = by_level(deviations.gear, lines) if lines and not measured_all_round else profiles
    return sorted(rows, key=lambda row: row.level)
