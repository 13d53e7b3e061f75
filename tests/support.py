"""What many tests share."""

import json
from pathlib import Path
from typing import NamedTuple

from hobwright.formats.case.gear import GearSection

ROOT = Path(__file__).parent.parent
CASES = ROOT / "cases"


class Outcome(NamedTuple):
    status: int
    out: str
    err: str

    def json(self):
        assert self.status == 0, self.err
        return json.loads(self.out, parse_constant=_not_strict)


def _not_strict(constant):
    raise AssertionError(f"{constant} in JSON")


def make_gear(**keys):
    return GearSection(**keys).build()
