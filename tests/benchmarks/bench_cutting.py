"""The cutting simulation against trying every edge of every pass."""

import numpy as np
from harness import scaling, seconds, speedup

from plain_search import plain_deviations
from tool_support import case, flanks_of

POINTS = 480
SAMPLED_TEETH = 2


def simulation(teeth=53, feed=2.0):
    tables = case({"teeth": teeth, "helix_angle": 15}, {"gashes": 10}, setup={"feed": feed})
    template = flanks_of(tables)

    def traces():
        # A fresh value, so that nothing is cached between runs.
        flanks = type(template)(template.gear, template.profile, template.machine)
        return flanks, flanks.traces(POINTS, 20.0, template.gear.lead_roll)

    return traces


def rows():
    flanks, traces = simulation()()
    sample = [trace for trace in traces if trace.tooth <= SAMPLED_TEETH]

    def plain():
        for trace in sample:
            place = (trace.position, trace.at) if trace.kind == "profile" else (trace.at, trace.position)
            assert np.abs(plain_deviations(flanks, trace.flank, trace.tooth, *place) - trace.deviation).max() < 0.05

    baseline = seconds(plain, 1) * len(traces) / len(sample)
    yield speedup("all traces of 53 teeth / plain search, scaled from 2 teeth", seconds(simulation()), baseline, 50)
    yield from scaling("ten times the teeth", simulation(), simulation(teeth=530))
    yield from scaling("a tenth of the feed", simulation(), simulation(feed=0.2))
