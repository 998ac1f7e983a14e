"""Default counts by period and group, from a table of counts or from a loan panel.

Both give one row for each period and group: `time` (the period's ordinal), `industry`, `rating`
(ordered, best first), `at_risk` and `defaults`.
"""

from pathlib import Path

import numpy as np
import pandas as pd

from codefault.config.koopman2012 import CountsConfig
from codefault.data.expressions import require_column
from codefault.data.info import PanelInfo
from codefault.data.labels import parse_labels
from codefault.data.numbers import parse_numbers
from codefault.data.periods import months_in, parse_dates, parse_periods, period_label
from codefault.data.problems import DataError, Problems, listed, refuse
from codefault.data.tables import read_header, read_table

ALL = "All"
UNRATED = "Unrated"
KEYS = ["time", "industry", "rating"]


def read_counts(path: Path, config: CountsConfig) -> pd.DataFrame:
    """A group that has no row in a period has no firm at risk then."""
    problems = Problems(path)
    header = read_header(path)
    names = {role: name for role, name in config.columns.model_dump().items() if name}
    for role, name in names.items():
        with problems.about(f"counts.columns.{role}"):
            require_column(name, header)
    problems.raise_if_any()
    table = read_table(path, columns=dict.fromkeys(names.values()), infer=False).dropna(how="all")
    if table.empty:
        raise DataError(f"{path} has no rows")
    counts = pd.DataFrame({"industry": ALL, "rating": ALL}, index=table.index)
    for role, name in names.items():
        with problems.about(f"counts.columns.{role} ({name})"):
            counts["time" if role == "period" else role] = _parse(role, table[name], config)
    problems.raise_if_any()
    with problems.about("counts.columns.defaults"):
        excess = (counts["defaults"] > counts["at_risk"]).to_numpy()
        refuse(excess, table[names["defaults"]], "more defaults than firms at risk")
    with problems.about("counts.columns"):
        advice = "name the columns that tell the groups apart as `rating` and `industry`, and "
        repeated = counts.duplicated(KEYS).to_numpy()
        complaint = "a repeated period and group"
        refuse(repeated, table[names["period"]], complaint, advice + "check `frequency`")
    with problems.about("counts.columns.period"):
        _check_unbroken(counts["time"], config.frequency)
    problems.raise_if_any()
    counts["rating"] = pd.Categorical(counts["rating"], config.ratings or [ALL], ordered=True)
    return counts[[*KEYS, "at_risk", "defaults"]].reset_index(drop=True)


def _parse(role: str, column: pd.Series, config: CountsConfig) -> np.ndarray:
    if role == "period":
        dates, months = parse_dates(column), months_in(config.frequency)
        too_long = dates.span > months
        refuse(too_long, column, f"longer than a {config.frequency}", "check `counts.frequency`")
        return dates.month // months
    if role in ("at_risk", "defaults"):
        values = parse_numbers(column)
        refuse(np.isnan(values), column, "empty", "write 0 where there is none")
        whole = (values >= 0) & (values < 2**53) & (values == np.round(values))
        refuse(~whole, column, "not a whole number from 0 up")
        return values.astype(np.int64)
    labels = parse_labels(column)
    refuse(labels.isna().to_numpy(), column, "empty")
    if role == "rating":
        refuse(~labels.isin(config.ratings or []).to_numpy(), column, "not among `counts.ratings`")
    return labels.astype(str).to_numpy()


def _check_unbroken(time: pd.Series, frequency: str) -> None:
    lacking = np.setdiff1d(np.arange(time.min(), time.max() + 1), time)
    if lacking.size:
        raise DataError(
            f"no row falls in {listed((period_label(t, frequency) for t in lacking), 4)}; check "
            "`frequency`, or give an unobserved period a row with 0 firms at risk"
        )


def count_panel(path: Path, info: PanelInfo) -> pd.DataFrame:
    """Sum a canonical panel. Unrated firms form a class of their own, after the worst."""
    roles = [role for role in ("sector", "rating") if role in info.roles]
    panel = pd.read_parquet(path, columns=["time", "default", *roles])
    counts = (
        panel.groupby(["time", *roles], observed=True, dropna=False)["default"]
        .agg(at_risk="size", defaults="sum")
        .astype(np.int64)
        .reset_index()
    )
    first = parse_periods(pd.Series(info.periods[:1]), info.frequency)[0]
    counts["time"] = counts["time"].astype(int) + first
    counts["industry"] = counts["sector"].astype(str) if "sector" in roles else ALL
    if "rating" in roles:
        ratings = counts["rating"].astype(object).fillna(UNRATED)
        classes = list(dict.fromkeys([*info.ratings, UNRATED]))
    else:
        ratings, classes = [ALL] * len(counts), [ALL]
    counts["rating"] = pd.Categorical(ratings, classes, ordered=True)
    return counts[[*KEYS, "at_risk", "defaults"]]
