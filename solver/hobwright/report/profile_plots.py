"""Figures of a tool's profile."""

from functools import partial
from typing import TYPE_CHECKING

import numpy as np

from hobwright.aliases import Complexes
from hobwright.geometry.tool_profile import ToolProfile
from hobwright.jobs.advice import StandardAdvice
from hobwright.jobs.profile import ProfileResult
from hobwright.profiling.sections import transverse_section
from hobwright.profiling.trajectories import trajectory
from hobwright.report.drawing import draw, draw_workpiece, legend_below, size_for, workpiece_size
from hobwright.report.view import BLUE, GREEN, GREY, ORANGE, RED, Plot

if TYPE_CHECKING:
    from matplotlib.figure import Figure


def _tooth(result: ProfileResult, figure: "Figure") -> None:
    axes, design = figure.subplots(), result._design
    solved = design.solved
    draw_workpiece(axes, design.outline)
    for chosen, colour, label in (
        (solved.reachable, BLUE, "reachable"),
        (~solved.reachable, RED, "unreachable"),
    ):
        if chosen.any():
            draw(
                axes,
                np.where(chosen, solved.samples.points, np.nan),
                color=colour,
                linewidth=2.4,
                label=label,
            )
    # A lone point between reachable ones makes no line.
    draw(axes, solved.samples.points[~solved.reachable], ".", color=RED, markersize=3)
    for number, fillet in enumerate(result.root.fillets if result.root else ()):
        fillet = fillet * np.exp(
            -1j * design.outline.pitch_angle * np.round(np.angle(fillet[-1]) / design.outline.pitch_angle)
        )
        draw(axes, fillet, color=GREEN, linewidth=1.4, label="" if number else "fillet left by the tool")
    if result.setup.rolling_diameter:
        circle = result.setup.rolling_diameter / 2 * np.exp(1j * design.outline.pitch_angle * np.linspace(-1, 1, 60))
        draw(axes, circle, "-.", color=GREY, linewidth=0.7, label="rolling circle")
    legend_below(axes)


def _trajectories(result: ProfileResult, figure: "Figure") -> None:
    axes, design = figure.subplots(), result._design
    solved = design.solved
    draw_workpiece(axes, design.outline)
    root, tip = design.outline.radii
    flank = solved.on("left_flank") & (solved.radius < design.setup.center_distance - root / 2)
    for chosen, count, colour, label in (
        (flank & solved.reachable, 9, BLUE, "admissible"),
        (flank & ~solved.reachable, 3, RED, "would cut in"),
    ):
        index = np.flatnonzero(chosen)
        if not len(index):
            continue
        index = index[np.linspace(0, len(index) - 1, count).astype(int)]
        helices = (solved.radius[index, None], solved.phase[index, None])
        paths = trajectory(design.setup, 1.5 * tip - root / 2, *helices, np.linspace(-1, 1, 161))
        draw(axes, np.c_[paths, np.full(count, np.nan)].ravel(), color=colour, linewidth=0.7, label=label)
        draw(axes, solved.samples.points[index], "o", color=colour, markersize=3)
    legend_below(axes)


def _section(profile: ToolProfile) -> Complexes:
    if profile.tool.is_worm:
        return profile.axial + 1j * profile.radius
    section = transverse_section(profile)
    return np.asarray(section * np.exp(1j * (np.pi - profile.tool.hand_sign * profile.tool.period) / 2))


def _tool(result: ProfileResult, tooth: ToolProfile, figure: "Figure") -> None:
    axes, exact, standard = figure.subplots(), _section(tooth), result._design.standard
    floor = exact.imag.min() - np.ptp(exact.imag) / 8
    axes.fill_between(exact.real, floor, exact.imag, color="#dcebf5", linewidth=0)
    axes.plot(exact.real, exact.imag, color=BLUE, label="exact")
    if standard and result.standard:
        other = _section(standard.profile())
        axes.plot(
            other.real,
            other.imag,
            "--",
            color=ORANGE,
            label=f"standard ({standard.form}, {result.standard.basic_rack})",
        )
    labels = ("tool_axial, mm", "tool_radius, mm") if tooth.tool.is_worm else ("mm", "mm")
    axes.set(aspect="equal", xlabel=labels[0], ylabel=labels[1])
    legend_below(axes)


def _deviation(advice: StandardAdvice, figure: "Figure") -> None:
    axes = figure.subplots()
    axes.axhline(0, color=GREY, linewidth=0.6)
    axes.plot(advice.tool_radius, advice.deviation)
    if advice.form_difference < 0.1:
        axes.set_ylim(-0.1, 0.1)
    axes.set(xlabel="tool_radius, mm", ylabel=f"exact less {advice.flank_form}, µm")


def profile_plots(result: ProfileResult) -> list[Plot]:
    tooth, fed = result._design.exact, not result._design.setup.in_plane
    drawn = (
        "Borders of what single helices of the fed tool sweep" if fed else "Trajectories of single helices of the tool"
    )
    size = workpiece_size(result._design.outline)
    plots = [
        Plot("tooth", "The workpiece's tooth from +z, and what the tool can reach.", partial(_tooth, result), size),
        Plot(
            "trajectories",
            f"{drawn}, each touching one point of the left flank.",
            partial(_trajectories, result),
            size,
        ),
    ]
    if tooth is not None:
        caption = f"The tool's tooth in its {'axial' if tooth.tool.is_worm else 'transverse'} section."
        size = size_for(tooth.tool.normal_pitch, 1.2 * float(np.ptp(tooth.radius)))
        plots.append(Plot("tool", caption, partial(_tool, result, tooth), size))
    if result.standard:
        caption = "The exact flank against the standard one, normal to it; plus is more tool material."
        plots.append(Plot("tool-deviation", caption, partial(_deviation, result.standard), (8, 2.8)))
    return plots
