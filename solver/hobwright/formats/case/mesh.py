"""The [mesh] and [study] tables."""

from hobwright.formats.case.base import Section


class MeshSection(Section):
    pass


class StudySection(Section):
    pass
