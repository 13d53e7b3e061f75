"""The plain way to cut with a gashed hob: every edge of every pass is tried at every point.

It shares no code with the simulation, whose results and speed it checks.
"""

import math

import numpy as np


def plain_deviations(flanks, flank, tooth, roll, height, start=0.0):
    """µm at the points (`roll`, `height`) of one flank, for an unmodified gear and table vibrations only.

    The search begins `start` µm off the design flank; with deep flats, repeat it from its own result.
    """
    gear, profile, setup, process = flanks.gear, flanks.profile, flanks.machine.setup, flanks.machine.process
    sign = 1 if flank == "left" else -1
    roll, height = (values[:, None] for values in np.broadcast_arrays(roll, height))
    rho, turn = np.hypot(gear.base_radius, roll), roll / gear.base_radius
    phi = sign * (gear.base_half_angle - turn + np.arctan(turn)) - math.tau * (tooth - 1) / gear.teeth
    phi = phi + gear.twist * height + sign * np.reshape(start, (-1, 1)) / 1000 / gear.base_radius
    lead = setup.tool.lead / math.tau * (1 if setup.tool.hand == "right" else -1)
    ratio = -math.copysign(setup.ratio, lead)
    rise = -math.copysign(process.feed / math.tau, ratio) * (1 if process.climb else -1)
    axis = np.array([0, math.cos(setup.swivel), -math.sin(setup.swivel)])
    across = np.cross(axis, [-1, 0, 0])
    first, last = profile.crest
    side = slice(first + 1) if flank == "left" else slice(None, last - 1, -1)
    pitch, axial = setup.tool.lead / setup.tool.starts, profile.axial[side]

    def clearance(phi, table, rounds):
        """Along the tool's axis, at the edge that passes nearest to the table angle `table`."""
        edge = None
        for _ in range(rounds):
            shake = sum(item.amplitude * np.sin(item.order * table) for item in process.disturbances) / 1000
            angle = phi + table + shake / gear.base_radius
            front, y, z = setup.center_distance - rho * np.cos(angle), rho * np.sin(angle), height - rise * table
            aside = y * across[1] + z * across[2]
            around, spin = np.arctan2(aside, front), table * (1 + gear.twist * rise) / ratio
            edge = np.round((around - spin) * process.gashes / math.tau) if edge is None else edge
            table = table + (around - spin - edge * math.tau / process.gashes) * ratio
        radius = np.hypot(front, aside)
        along = y * axis[1] + z * axis[2] - lead * (around - spin)
        gap = sign * (np.interp(radius, profile.radius[side], axial) - along)
        gap = (gap + pitch / 2) % pitch - pitch / 2
        return np.where((radius < profile.tip_radius) & (gap > -pitch / 20), gap, np.inf), table

    # Every moment at which the point is inside the tool's tip cylinder.
    zone = math.acos((setup.center_distance - profile.tip_radius) / (gear.tip_diameter / 2))
    overrun = math.sqrt(profile.tip_radius**2 - (setup.center_distance - gear.tip_diameter / 2) ** 2)
    # The point itself moves round the tool, which spaces the edges closer and slows the iteration.
    drag = setup.ratio * gear.tip_diameter / 2 * abs(axis[2]) / profile.radius.min()
    moments = np.arange(-zone, zone, 0.97 * math.tau * setup.ratio / process.gashes / (1 + drag))
    rounds = math.ceil(-9 / math.log(drag)) + 1
    nearest = np.round((height / rise + phi) / math.tau)
    least, best = np.full(len(phi), np.inf), np.zeros(len(phi))
    for revolution in range(-math.ceil(overrun / process.feed), math.ceil(overrun / process.feed) + 1):
        gaps, tables = clearance(phi, math.tau * (nearest + revolution) - phi + moments, rounds)
        at = np.arange(len(phi)), np.argmin(gaps, axis=1)
        least, best = np.minimum(least, gaps[at]), np.where(gaps[at] < least, tables[at], best)
    turned = least[:, None] / abs(lead) * setup.ratio
    turned += clearance(phi + sign * turned, best[:, None], rounds)[0] / abs(lead) * setup.ratio
    return start + 1000 * gear.base_radius * turned[:, 0]
