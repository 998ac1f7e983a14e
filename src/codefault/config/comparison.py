"""Settings of the comparison of models."""

from codefault.config.base import Section


class ComparisonConfig(Section):
    """The section `comparison`."""
