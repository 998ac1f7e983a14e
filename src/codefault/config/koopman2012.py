"""Settings of koopman2012."""

from codefault.config.base import Section


class Koopman2012Config(Section):
    """The section `koopman2012`."""
