"""A panel of macro series for a factor model, from FRED's files or any like them."""

from collections.abc import Mapping
from pathlib import Path
from typing import NamedTuple

import numpy as np
import pandas as pd

from codefault.config.format import Format
from codefault.config.koopman2012 import FactorSeries, MacroPanel, SeriesSource
from codefault.config.macro import MacroSeries
from codefault.data.expressions import require_column
from codefault.data.info import PERIODS_PER_YEAR
from codefault.data.labels import parse_labels
from codefault.data.macro import read_series
from codefault.data.names import find_column
from codefault.data.numbers import parse_numbers
from codefault.data.periods import period_label
from codefault.data.problems import DataError, Problems, listed
from codefault.data.tables import TableFile

# The numbers are McCracken and Ng's codes.
TRANSFORMS: dict[str | int, str] = {
    "growth": "Annual growth",
    "change": "Annual change",
    "level": "Level",
    1: "Level (code 1)",
    2: "Change (code 2)",
    3: "Second difference (code 3)",
    4: "Logarithm (code 4)",
    5: "Growth (code 5)",
    6: "Change in growth (code 6)",
    7: "Change in relative change (code 7)",
}
LOGGED = ("growth", 4, 5, 6)


class MacroTable(NamedTuple):
    """`values` is period by series; `about` has each one's label, category and transformation."""

    values: pd.DataFrame
    about: pd.DataFrame
    notes: list[str]


class TooShortError(DataError):
    """A series shows too little of the sample."""


def read_macro_panel(
    config: MacroPanel, paths: Mapping[str | None, Path], frequency: str, sample: range
) -> MacroTable:
    """Average each series to the sample's periods, transform it and standardise it.

    `paths` locates each `file`. Gaps stay missing. A series that covers less than half of the
    sample is an error if the config names it, and is otherwise left out with a note.
    """
    names = config.series or TableFile(paths[config.file], config.format).header[1:]
    series = config.series or dict.fromkeys(names, FactorSeries())
    codes: dict[tuple[str | None, str], dict[str, int]] = {}
    problems = Problems("The macro series of koopman2012 cannot be used")
    values, about, short = {}, {}, []
    for name, each in series.items():
        file, column = each.file or config.file, each.column or name
        with problems.about(f"macro.series.{name} ({paths[file].name})"):
            saved = config.format.updated(each.format)
            if (reading := (file, saved.model_dump_json())) not in codes:
                codes[reading] = fred_codes(paths[file], saved)
            code = codes[reading].get(find_column(column, codes[reading]) or column)
            how = each.transform or _default_transform(code, config.transform)
            source = SeriesSource(column=column, period=each.period, format=saved)
            levels = read_levels(paths[file], source, frequency)
            # Only the history that a transformation reaches has to suit it.
            reach = range(sample.start - max(PERIODS_PER_YEAR[frequency], 2), sample.stop)
            try:
                changed = transform(levels.reindex(reach), how, frequency)
                values[name] = standardised(changed.reindex(sample))
            except TooShortError:
                if config.series:
                    raise
                short.append(name)
                continue
            about[name] = (each.label or name, each.category, TRANSFORMS[how])
    problems.raise_if_any()
    if not values:
        raise DataError(f"macro.file: no series of {paths[config.file]} covers half of the sample")
    notes = [f"Constant, or missing in most periods, and left out: {listed(short, 30)}."]
    return MacroTable(pd.DataFrame(values), describe(about), notes if short else [])


def describe(about: Mapping[str, tuple[str, str, str]]) -> pd.DataFrame:
    columns = ["label", "category", "transformation"]
    return pd.DataFrame(list(about.values()), index=list(about), columns=columns)


def read_levels(path: Path, source: SeriesSource, frequency: str) -> pd.Series:
    """A series averaged to `frequency`, by ordinal. By default, the file's one series."""
    column = source.column
    if column is None:
        header = TableFile(path, source.format).header
        period = require_column(source.period or header[0], header)
        others = [name for name in header if name != period]
        if len(others) != 1:
            raise DataError(f"{path} must hold one series, not {len(others)}: {listed(others)}")
        column = others[0]
    return read_series(
        path, column, MacroSeries(period=source.period, format=source.format), frequency
    )


def fred_codes(path: Path, format: Format) -> dict[str, int]:
    """The transformation codes under the header of FRED-MD and FRED-QD; none in other files."""
    top = TableFile(path, format).read(infer=False).head(3)
    marked = parse_labels(top.iloc[:, 0]).str.fullmatch(r"(?i)transform:?", na=False)
    if not marked.any():
        return {}
    row = top[marked.to_numpy()].iloc[0, 1:]
    codes = pd.Series(parse_numbers(row.reset_index(drop=True)), index=row.index).dropna()
    if len(wrong := codes.index[~codes.isin(range(1, 8))]):
        raise DataError(f"{path}: the transformation code of {listed(wrong)} is not from 1 to 7")
    return codes.astype(int).to_dict()


def _default_transform(code: int | None, scheme: str) -> str | int:
    if scheme == "annual":
        return "growth" if code is None or code in LOGGED else "change"
    if code is None:
        raise DataError("the file has no code for it: set its `transform` to a code from 1 to 7")
    return code


def transform(levels: pd.Series, how: str | int, frequency: str) -> pd.Series:
    """`levels` has a row for each consecutive period. Growth is a difference of logarithms."""
    if how in LOGGED:
        if (levels <= 0).any():
            when = period_label(levels.index[levels <= 0][0], frequency)
            raise DataError(
                f"a logarithm needs positive values, unlike {when}'s: set `transform: change`"
            )
        levels = np.log(levels)
    if how in ("growth", "change"):
        return levels.diff(PERIODS_PER_YEAR[frequency])
    if how == 7:
        return (levels / levels.shift().where(lambda before: before != 0)).diff()
    if how in (2, 5):
        return levels.diff()
    return levels.diff().diff() if how in (3, 6) else levels


def standardised(series: pd.Series) -> pd.Series:
    """Mean 0 and variance 1 over the periods that have a value."""
    if series.count() < len(series) / 2:
        raise TooShortError(
            f"once transformed, it has a value in only {series.count()} of the counts' "
            f"{len(series)} periods, and needs half"
        )
    spread = series.std(ddof=0)
    if not spread > 1e-10 * series.abs().max():
        raise TooShortError("once transformed, it is constant over the counts' periods")
    return (series - series.mean()) / spread
