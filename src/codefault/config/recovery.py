"""Settings of the recovery study."""

from codefault.config.base import Section


class RecoveryConfig(Section):
    """The section `recovery`."""
