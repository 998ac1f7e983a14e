"""Lower triangles of sector-by-sector matrices, as parts of a table."""

from collections.abc import Mapping, Sequence

import pandas as pd

from codefault.report.table import Column, Part

# A matrix up to this size shrinks to fit the page. A larger one is cut into blocks of columns.
WHOLE, BLOCK = 8, 6
Cell = Sequence[str]


def triangle(
    title: str,
    sectors: list[str],
    cells: Mapping[tuple[str, str], Cell],
    *,
    first: Mapping[str, Mapping[str, Cell]] | None = None,
    group: str = "",
) -> list[Part]:
    """Each cell is one or more lines. `first` holds other columns, which go before the matrix."""
    parts, depth = [], max(map(len, cells.values()))
    widest = WHOLE if len(sectors) <= WHOLE else BLOCK
    for start in range(0, len(sectors), widest):
        columns = {"sector": Column("Sector", width=0.22 if len(sectors) > widest else None)}
        contents = {} if start else dict(first or {})
        columns |= {name: Column(name, align="l") for name in contents}
        for place, other in enumerate(sectors[start : start + widest], start + 1):
            columns[str(place)] = Column(str(place), group=group, align="l")
            contents[str(place)] = {row: cells.get((row, other), ()) for row in sectors}
        lines = [
            {"sector": "" if line else f"{place}. {sector}"}
            | {name: [*own[sector], *[""] * depth][line] for name, own in contents.items()}
            for place, sector in enumerate(sectors[start:], start + 1)
            for line in range(depth)
        ]
        parts.append(Part(pd.DataFrame(lines), columns, f"{title}, continued" if start else title))
    return parts
