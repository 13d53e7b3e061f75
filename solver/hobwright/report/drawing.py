"""Drawing outlines with the tooth at the top, as seen from +z."""

from typing import TYPE_CHECKING, Any

import numpy as np

from hobwright.aliases import Complexes
from hobwright.geometry.outline import Outline

if TYPE_CHECKING:
    from matplotlib.axes import Axes


def draw(axes: "Axes", points: Complexes, *style: str, **options: Any) -> None:
    axes.plot(-points.imag, points.real, *style, **options)


def draw_workpiece(axes: "Axes", outline: Outline, half_pitches: float = 0.75) -> None:
    pitch = outline.polyline(80)
    turns = np.exp(1j * outline.pitch_angle * np.arange(-1, 2))
    border = (pitch * turns[:, None]).ravel()
    body = np.r_[0, border]
    axes.fill(-body.imag, body.real, color="#e4e8ec", linewidth=0)
    draw(axes, border, color="#9aa4ad", linewidth=0.8)
    root, tip = outline.radii
    half = min(half_pitches * outline.pitch_angle, np.pi / 2)
    axes.set(
        xlim=np.array([-1, 1]) * tip * np.sin(half),
        ylim=(root * np.cos(half) - (tip - root) / 8, tip + (tip - root) / 6),
    )
    axes.set(aspect="equal", xlabel="mm", ylabel="mm")


def legend_below(axes: "Axes", columns: int = 4) -> None:
    axes.figure.legend(*axes.get_legend_handles_labels(), loc="outside lower center", ncols=columns)
