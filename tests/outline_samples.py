"""Outlines as lists of points, and their exact form to compare a fit with."""

import numpy as np

from hobwright.formats.case.part import part_section
from hobwright.geometry.outline import Outline, Segment, arc, line, mirrored
from hobwright.geometry.polyline import nearest

SHAPES = {
    "spline": {
        "teeth": 8,
        "tip_diameter": 48,
        "root_diameter": 42,
        "tooth_width": 8,
        "chamfer": 0.4,
        "fillet_radius": 0.3,
    },
    "sprocket": {"teeth": 19, "chain_pitch": 12.7, "roller_diameter": 8.51},
    "ratchet": {"teeth": 24, "tip_diameter": 60, "root_diameter": 54, "face_angle": 5, "tip_width": 0.5},
    "cycloidal": {"teeth": 20, "module": 2},
    "formula": {"teeth": 12, "formula": "40 + 2*cos(teeth*phi)"},
}


def shape(name, **keys):
    return part_section({"shape": name, **SHAPES[name], **keys}, None).build()


def involute_outline(teeth, module, fillet=0.0):
    """20°, no shift; radial below the base circle. Also gives the flank's rolls in radians."""
    pitch = teeth * module / 2
    base, tip, root = pitch * np.cos(np.radians(20)), pitch + module, pitch - 1.25 * module
    start = -np.pi / (2 * teeth) - np.tan(np.radians(20)) + np.radians(20)
    # A fillet's centre lies on the flank's normal, which is tangent to the base circle.
    along = np.sqrt(max((root + fillet) ** 2 - base**2, fillet**2))
    low, high = (along - fillet) / base, np.sqrt(tip**2 - base**2) / base

    def curve(t):
        roll = low + (high - low) * t
        return base * (1 - 1j * roll) * np.exp(1j * (start + roll)), np.exp(1j * (start + roll))

    flank = [Segment("right_flank", curve)]
    foot, direction = curve(0.0)
    if low == 0:
        lower = np.sqrt((root + fillet) ** 2 - fillet**2) * direction
        flank, foot = [line("right_flank", lower, foot), *flank], lower
    if fillet:
        center = foot - 1j * fillet * direction
        foot = center * root / abs(center)
        flank.insert(0, arc("right_flank", center, fillet, np.angle(center) + np.pi, start + low + np.pi / 2))
    top = np.angle(curve(1.0)[0])
    half = [arc("root", 0, root, -np.pi / teeth, np.angle(foot)), *flank]
    segments = (*half, arc("tip", 0, tip, top, -top), *map(mirrored, reversed(half)))
    return Outline(teeth, segments), (low, high)


def involute_points(teeth, module, spacing="roll", lands=10, fillet=0.0, count=100):
    """One pitch from the middle of a gap to the next, with `count` points on each involute."""
    outline, (low, high) = involute_outline(teeth, module, fillet)
    rolls = {
        "roll": np.linspace(low, high, count),
        "length": np.sqrt(np.linspace(low**2, high**2, count)),
        "radius": np.sqrt(np.linspace(np.hypot(1, low), np.hypot(1, high), count) ** 2 - 1),
    }[spacing]
    tip = len(outline.segments) // 2
    half = []
    for index, segment in enumerate(outline.segments[:tip]):
        even = np.linspace(0, 1, 12 if fillet and index == 1 else lands)
        half.append(segment.curve((rolls - low) / (high - low) if index == tip - 1 else even)[0][:-1])
    half = np.concatenate(half)
    return np.concatenate([half, outline.segments[tip].curve(np.linspace(0, 1, lands))[0], half[::-1].conj()])


def whole(pitch, teeth):
    """All teeth, without the first point repeated."""
    return (np.exp(2j * np.pi * np.arange(teeth) / teeth)[:, None] * pitch[:-1]).ravel()


def evenly_spaced(outline, count, pitches=1, offset=0.37):
    """Points at equal steps of length, which miss the joints."""
    dense = np.linspace(0, 1, 2001)
    lengths = [np.append(0, np.cumsum(np.abs(np.diff(part.curve(dense)[0])))) for part in outline.segments]
    starts = np.cumsum([0, *(length[-1] for length in lengths)])
    turns, along = np.divmod((np.arange(count) + offset) * pitches * starts[-1] / count, starts[-1])
    points = np.zeros(count, dtype=complex)
    for part, length, start in zip(outline.segments, lengths, starts, strict=False):
        later = along >= start
        points[later] = part.curve(np.interp(along[later] - start, length, dense))[0]
    return points * np.exp(1j * turns * outline.pitch_angle)


def write_points(path, points, decimals=None):
    form = "%.17g" if decimals is None else f"%.{decimals}f"
    np.savetxt(path, np.column_stack([points.real, points.imag]), form, ",", header="x,y", comments="")
    return path


def errors(outline, exact):
    """The greatest distance in µm between two outlines, and the greatest angle between their normals."""
    t = np.linspace(0, 1, 4001)
    points, tangents = (np.array(rows) for rows in zip(*(part.curve(t) for part in exact.segments), strict=True))
    turns = np.exp(1j * exact.pitch_angle * np.arange(-1, 2))[:, None]
    points, tangents = ((turns * rows[:, :-1].ravel()).ravel() for rows in (points, tangents))
    distance = angle = 0.0
    for part in outline.segments:
        own, directions = part.curve(np.linspace(0, 1, 201))
        distances, chord = nearest(own, points)
        share = np.clip(((own - points[chord]) / (points[chord + 1] - points[chord])).real, 0, 1)
        between = tangents[chord] + share * (tangents[chord + 1] - tangents[chord])
        distance = max(distance, 1000 * distances.max())
        # At a cusp the direction changes without limit along the curve, so the very ends say nothing.
        angle = max(angle, np.abs(np.angle(directions / between))[4:-4].max())
    return distance, angle


def corner_count(outline):
    """Also checks that the segments meet, and that every other joint is smooth to rounding."""
    ends = [segment.curve(np.array([0.0, 1.0])) for segment in outline.segments]
    points, tangents = (np.array(rows) for rows in zip(*ends, strict=True))
    turn = np.exp(1j * outline.pitch_angle)
    assert np.abs(points[:, 1] - np.append(points[1:, 0], points[0, 0] * turn)).max() < 1e-9
    kinks = np.abs(np.angle(tangents[:, 1] / np.append(tangents[1:, 0], tangents[0, 0] * turn)))
    return int((kinks > 1e-9).sum())
