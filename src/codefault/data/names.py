"""Match the column names that a user gives to those in a file."""

from collections.abc import Collection

from codefault.config.base import fold
from codefault.data.problems import DataError, listed


def find_column(name: str, header: Collection[str]) -> str | None:
    """The header's spelling of a name. Case and spacing count only if two columns need them to."""
    if name in header:
        return name
    alike = sorted({other for other in header if fold(other) == fold(name)})
    if len(alike) > 1:
        raise DataError(f"{name!r} could be the column {listed(map(repr, alike))}")
    return alike[0] if alike else None
