"""Settings of carling2007."""

from codefault.config.base import Section


class Carling2007Config(Section):
    """The section `carling2007`."""
