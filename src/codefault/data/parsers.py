"""Parse a table's columns by their roles, and report all that is wrong at once."""

from collections.abc import Callable, Mapping
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from codefault.data.expressions import require_column
from codefault.data.labels import TEXT, parse_labels
from codefault.data.numbers import parse_numbers
from codefault.data.problems import DataError, Problems, listed, refuse
from codefault.limits import MAX_SECTORS, check_limit

Parser = Callable[[pd.Series], Any]


def parse_columns(
    path: Path,
    frame: pd.DataFrame,
    parsers: Mapping[str, Parser],
    names: Mapping[Any, str] | None = None,
) -> pd.DataFrame:
    """Each role's column, in any case. `names` is the config's `columns`, if it has that key."""
    problems, parsed = Problems(path), {}
    for role, parse in parsers.items():
        name = (names or {}).get(role, role)
        with problems.about(f"column {name!r}"):
            try:
                found = require_column(name, list(frame))
            except DataError as error:
                advice = "" if names is None else f"; name it under `columns.{role}`"
                raise DataError(f"{error}{advice}") from None
            parsed[role] = parse(frame[found])
    problems.raise_if_any()
    return pd.DataFrame(parsed)


def filled_labels(column: pd.Series) -> pd.Series:
    labels = parse_labels(column).astype(TEXT)
    refuse(labels.isna().to_numpy(), column, "empty")
    return labels


def one_of(meanings: Mapping[str, str], what: str) -> Parser:
    def parse(column: pd.Series) -> pd.Series:
        labels = filled_labels(column)
        unknown = ~labels.isin(list(meanings)).to_numpy()
        refuse(unknown, column, f"not {what}", f"there are {listed(meanings, 40)}")
        return labels.map(meanings)

    return parse


def whole_counts(column: pd.Series) -> np.ndarray:
    values = parse_numbers(column)
    refuse(np.isnan(values), column, "empty", "write 0 where there is none")
    whole = (values >= 0) & (values < 2**53) & (values == np.round(values))
    refuse(~whole, column, "not a whole number from 0 up", "give numbers of firms, not rates")
    return values


def check_sectors(count: int, remedy: str = "group them") -> None:
    advice = f"if they are not firms' identifiers or names, {remedy}"
    check_limit(count, MAX_SECTORS, "sectors", advice)
