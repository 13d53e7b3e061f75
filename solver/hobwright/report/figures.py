"""Plots rendered as PNG in one style."""

import io
from typing import Any

import matplotlib
from matplotlib.figure import Figure
from matplotlib.rcsetup import cycler

from hobwright.report.view import BLUE, GREEN, GREY, ORANGE, PURPLE, RED, Plot

_STYLE: dict[Any, Any] = {
    "font.size": 9,
    "axes.titlesize": 10,
    "axes.spines.top": False,
    "axes.spines.right": False,
    "axes.formatter.useoffset": False,
    "axes.prop_cycle": cycler(color=[BLUE, ORANGE, GREEN, RED, PURPLE, GREY]),
    "lines.linewidth": 1.2,
    "legend.frameon": False,
    "text.parse_math": False,
}


def render(plot: Plot) -> bytes:
    image = io.BytesIO()
    with matplotlib.rc_context(_STYLE):
        figure = Figure(figsize=plot.size, dpi=120, layout="constrained")
        plot.draw(figure)
        figure.savefig(image, format="png", metadata={"Software": None}, pil_kwargs={"compress_level": 3})
    return image.getvalue()
