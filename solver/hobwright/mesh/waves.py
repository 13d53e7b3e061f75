"""The waves that a study lays on the flanks."""

import math
from dataclasses import dataclass, replace
from typing import Literal

import numpy as np

from hobwright.aliases import Floats
from hobwright.mesh.model import Surface
from hobwright.mesh.pair import Pair
from hobwright.mesh.resolution import Detail

WaveKind = Literal["profile", "lead", "angled", "combined"]
Direction = Literal["profile", "lead", "angled"]

_WAVES_ON_FLANK = (1, 2, 3, 4)
_CREST_FRACTIONS = (0, 0.25, 0.5, 0.75)


@dataclass(frozen=True)
class WavePlan:
    """Wavelengths and crest positions are in normal modules; empty means the default four."""

    sides: tuple[int, ...] = (0, 1)
    """The gears that carry the waves."""
    profile_wavelengths: tuple[float, ...] = ()
    lead_wavelengths: tuple[float, ...] = ()
    crest_positions: tuple[float, ...] = ()
    angle: float | None = None
    """Degrees between the crests of an angled wave and the axis, signed like the first gear's helix."""
    random_variants: int | None = None
    seed: int = 0


@dataclass(frozen=True, eq=False)
class Waves:
    """Variants of a wave in one direction; `wavelength` and `crest` have the shape (2 gears, variants)."""

    direction: Direction
    angle: float
    """Radians."""
    sides: tuple[int, ...]
    wavelength: Floats
    crest: Floats

    def __len__(self) -> int:
        return int(self.wavelength.shape[1])

    def __getitem__(self, chosen: slice | list[int]) -> "Waves":
        return replace(self, wavelength=self.wavelength[:, chosen], crest=self.crest[:, chosen])

    def _gradient(self, pair: Pair, side: int) -> tuple[float, float]:
        """Of the distance across the crests, with the roll length from the tip and with the height."""
        if self.direction == "lead":
            return 0.0, 1.0
        # The mate's crests lean the other way, so that they lie along the gear's in the mesh.
        sign = (-1 if pair.flank == "right" else 1) * (-1 if side else 1)
        return math.cos(self.angle), sign * math.sin(self.angle)

    def detail(self, pair: Pair) -> Detail:
        shortest = float(self.wavelength[list(self.sides)].min()) * pair.gear.module
        return Detail(*(shortest / abs(rate) if rate else math.inf for rate in self._gradient(pair, 0)))

    def surface(self, pair: Pair, side: int) -> Surface:
        """For a double amplitude of 1 µm: −[1 − cos(2π·(s/mn − c)/λ)]/2."""
        gear, (from_tip, upward) = pair.members[side].gear, self._gradient(pair, side)
        rate, crest = 2 * math.pi / self.wavelength[side][:, None], self.crest[side][:, None]

        def read(roll: Floats, height: Floats) -> Floats:
            across = (from_tip * (gear.tip_roll - roll) + upward * height) / gear.module
            return np.asarray((np.cos(rate * (across - crest)) - 1) / 2)

        return read


def _waves(pair: Pair, plan: WavePlan, direction: Direction) -> Waves:
    lead = direction == "lead"
    extent = (pair.face_width if lead else pair.path[1] - pair.path[0]) / pair.gear.module
    given = plan.lead_wavelengths if lead else plan.profile_wavelengths
    lengths = np.array(given or [extent / count for count in _WAVES_ON_FLANK])
    if plan.random_variants:
        # Drawn variant by variant, so that asking for more keeps the earlier ones.
        draws = np.random.default_rng([plan.seed, lead]).random((plan.random_variants, 2, 2)).T
        wavelength = lengths.min() * (lengths.max() / lengths.min()) ** draws[0]
        crest = wavelength * draws[1]
    else:
        crests = np.array(plan.crest_positions or _CREST_FRACTIONS)
        wavelength = np.tile(np.repeat(lengths, len(crests)), (2, 1))
        crest = np.tile(crests, (2, len(lengths))) * (1 if plan.crest_positions else wavelength)
    angle = pair.gear.beta_b if plan.angle is None else math.radians(plan.angle)
    return Waves(direction, angle if direction == "angled" else 0.0, plan.sides, wavelength, crest)


def plan_waves(pair: Pair, plan: WavePlan, kind: WaveKind) -> tuple[Waves, ...]:
    """The waves that add up in each variant: one, or for "combined" a profile wave and a lead wave."""
    if kind != "combined":
        return (_waves(pair, plan, kind),)
    parts = (_waves(pair, plan, "profile"), _waves(pair, plan, "lead"))
    count = max(map(len, parts))
    return tuple(part[[index % len(part) for index in range(count)]] for part in parts)
