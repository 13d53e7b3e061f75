"""The [gear] table of a workpiece that is no involute gear."""

from typing import Any

from hobwright.formats.case.base import Section
from hobwright.geometry.outline import Part


class PartSection(Section):
    def build(self) -> Part:
        raise NotImplementedError


def part_section(table: dict[str, Any], context: Any) -> PartSection:
    return PartSection.model_validate(table, context=context)
