"""Read, check and shape users' files into canonical tables."""

from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from codefault.data.tables import read_cells, read_table, sheet_names

__all__ = ["read_cells", "read_table", "sheet_names"]


def __getattr__(name: str) -> object:
    # Loaded on first use, so that the package's light modules do not import pandas.
    if name in __all__:
        from codefault.data import tables

        return getattr(tables, name)
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
