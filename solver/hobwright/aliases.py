"""Type aliases that every layer shares."""

from collections.abc import Callable
from typing import Literal

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]
Complexes = NDArray[np.complex128]
Ints = NDArray[np.intp]
Bools = NDArray[np.bool_]

Flank = Literal["left", "right"]
TraceKind = Literal["profile", "lead"]
FLANKS: tuple[Flank, Flank] = ("left", "right")
KINDS: tuple[TraceKind, TraceKind] = ("profile", "lead")

Progress = Callable[[str, int, int], None]
"""Called with (what is being done, steps finished, steps in all)."""


def silent(task: str, done: int, total: int) -> None:
    """The Progress that shows nothing."""
