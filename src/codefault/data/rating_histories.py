"""Read rating actions, or a matrix of transition counts."""

from pathlib import Path

import numpy as np
import pandas as pd

from codefault.config.pesaran2005 import RatingsConfig
from codefault.data.names import find_column
from codefault.data.parsers import filled_labels, one_of, parse_columns, whole_counts
from codefault.data.periods import parse_dates
from codefault.data.problems import DataError, Problems, listed, refuse
from codefault.data.tables import read_table

LETTERS = [
    letters + notch
    for letters in ("AAA", "AA", "A", "BBB", "BB", "B", "CCC", "CC", "C")
    for notch in ("+", "", "-")
]


def in_years(column: pd.Series, *, last_day: bool = False) -> np.ndarray:
    """Dates as years since 1970. A month, quarter or year stands for its first day, or its last."""
    dates = parse_dates(column)
    whole = last_day & (dates.day == 0)
    month = (dates.month + whole * dates.span - 12 * 1970).astype("datetime64[M]")
    return (month.astype("datetime64[D]").astype(int) + np.maximum(dates.day - 1, 0)) / 365.25


def read_histories(path: Path, config: RatingsConfig) -> tuple[pd.DataFrame, list[str], float]:
    """`firm`, `time` and `rating` (missing once withdrawn); the states; the end of observation."""
    known = [*(config.classes or LETTERS), config.default_class, *config.withdrawn]
    parsers = {
        "firm": filled_labels,
        "date": in_years,
        "rating": one_of({name: name for name in known}, "among `pesaran2005.ratings.classes`"),
    }
    frame = read_table(path, infer=False, **config.format.options())
    rows = parse_columns(path, frame, parsers, config.columns)
    rows = rows.rename(columns={"date": "time"})
    problems, end = Problems(path), rows["time"].max()
    with problems.about("firm and date"):
        refuse(rows.duplicated(["firm", "time"]).to_numpy(), rows["firm"], "repeated")
    with problems.about("pesaran2005.ratings.default_class"):
        if not (rows["rating"] == config.default_class).any():
            raise DataError(f"no firm is ever rated {config.default_class!r}")
    with problems.about("pesaran2005.ratings.end"):
        end = in_years(pd.Series([config.end]), last_day=True)[0] if config.end else end
    problems.raise_if_any()
    present = set(rows["rating"]) - {config.default_class, *config.withdrawn}
    classes = config.classes or [name for name in LETTERS if name in present]
    rows["rating"] = rows["rating"].mask(rows["rating"].isin(config.withdrawn))
    return rows, [*classes, config.default_class], end


def read_transitions(path: Path, config: RatingsConfig) -> tuple[pd.DataFrame, float]:
    """Counts from each performing class to each class and default; and the number withdrawn."""
    frame = read_table(path, infer=False, **config.format.options())
    start, *ends = frame.columns
    parsers = {start: filled_labels, **dict.fromkeys(ends, whole_counts)}
    counts = parse_columns(path, frame, parsers).set_index(start)
    known = [*counts.index, config.default_class, *config.withdrawn]
    counts.columns = pd.Index([find_column(name, known) or name for name in ends])
    counts = counts.drop(config.withdrawn, errors="ignore")
    withdrawn = counts.filter(config.withdrawn).to_numpy().sum()
    counts = counts.drop(columns=config.withdrawn, errors="ignore")
    rows = [name for name in counts.index if name != config.default_class]
    classes = config.classes or rows
    states = [*classes, config.default_class]
    if sorted(rows) != sorted(set(classes)) or set(counts) != set(states):
        raise DataError(
            f"{path} must have one row for each of {listed(classes, 40)}, and a column for each "
            f"and for {config.default_class!r} (`pesaran2005.ratings.default_class`); its columns "
            f"are {listed(counts, 40)}"
        )
    return counts.loc[classes, states], withdrawn
