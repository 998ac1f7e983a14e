"""Settings of alam2009."""

from codefault.config.base import Section


class Alam2009Config(Section):
    """The section `alam2009`."""
