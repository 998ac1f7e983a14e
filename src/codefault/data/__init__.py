"""Read, check and shape users' files into canonical tables."""

from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from codefault.data.tables import read_table

__all__ = ["read_table"]


def __getattr__(name: str) -> object:
    # Loaded on first use, so that the package's light modules do not import pandas.
    if name == "read_table":
        from codefault.data.tables import read_table

        return read_table
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
