"""Settings of pesaran2005."""

from codefault.config.base import Section


class Pesaran2005Config(Section):
    """The section `pesaran2005`."""
