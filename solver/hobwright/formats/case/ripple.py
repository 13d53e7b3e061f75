"""The [ripple] and [deviations] tables."""

from hobwright.formats.case.base import Section


class RippleSection(Section):
    pass


class DeviationsSection(Section):
    pass
