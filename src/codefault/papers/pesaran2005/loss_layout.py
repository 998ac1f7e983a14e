"""What the tables of losses share: a row of values over a row of Monte Carlo errors."""

from collections.abc import Iterable, Mapping
from typing import Any, NamedTuple

import pandas as pd

from codefault.config.pesaran2005 import MertonLossConfig
from codefault.papers.pesaran2005.info import BASELINE
from codefault.papers.pesaran2005.printed import Printed
from codefault.report.numbers import number, percent
from codefault.report.table import Column, Part
from codefault.risk.moments import level_name

BASIS_POINTS = 1e4
SYSTEMATIC = {"scalar": "one systematic draw for all firms", "full": "the factors' full covariance"}


class Measure(NamedTuple):
    header: str
    group: str
    decimals: int
    scale: float = 1


def moments() -> dict[str, Measure]:
    return {
        "el": Measure("EL", "Moments", 2, BASIS_POINTS),
        "ul": Measure("UL", "Moments", 1, BASIS_POINTS),
        "skewness": Measure("Skew.", "Moments", 1),
        "kurtosis": Measure("Kurt.", "Moments", 0),
    }


def baseline_measures(config: MertonLossConfig) -> dict[str, Measure]:
    levels = [level_name(level) for level in config.levels]
    return {
        "analytic_el": Measure("EL", "Exact", 2, BASIS_POINTS),
        **moments(),
        **{f"var_{level}": Measure(f"{level}%", "VaR", 0, BASIS_POINTS) for level in levels},
        f"es_{levels[-1]}": Measure(f"{levels[-1]}%", "ES", 0, BASIS_POINTS),
        "ul_multiple": Measure("UL", "Over EL", 1),
        "var_multiple": Measure("VaR", "Over EL", 0),
    }


def scenario_measures(config: MertonLossConfig) -> dict[str, Measure]:
    tail = f"At {level_name(config.levels[-1])}%"
    return {
        **moments(),
        "var": Measure("VaR", tail, 0, BASIS_POINTS),
        "es": Measure("ES", tail, 0, BASIS_POINTS),
        "el_change": Measure("EL", "Change (%)", 0, 100),
        "ul_change": Measure("UL", "Change (%)", 0, 100),
        "var_change": Measure("VaR", "Change (%)", 0, 100),
    }


def cell(row: Mapping[str, Any], name: str, measure: Measure, printed: Printed) -> str:
    ours = number(row[name] * measure.scale, measure.decimals)
    return ours + printed.mark(f"{row['key']}_{name}", measure.scale)


def typeset(rows: pd.DataFrame, measures: Mapping[str, Measure], printed: Printed) -> Part:
    """`rows` also has `section`, `label`, and the `key` of its printed values."""
    lines = []
    for row in rows.to_dict("records"):
        values = {"section": row["section"], "label": row["label"]}
        errors = {"section": row["section"]}
        for name, measure in measures.items():
            # A baseline has no changes, and a mean over models nothing else.
            if ("_change" in name and row["scenario"] == BASELINE) or (
                "_change" not in name and row["model"] == "mean"
            ):
                continue
            values[name] = cell(row, name, measure, printed)
            if pd.notna(error := row.get(f"{name}_stderr")):
                small = 0 < error * measure.scale < 10**-measure.decimals
                errors[name] = f"({number(error * measure.scale, measure.decimals + small)})"
        lines += [values, errors]
    columns = {"label": Column("")} | {
        n: Column(m.header, group=m.group) for n, m in measures.items()
    }
    frame = pd.DataFrame(lines, columns=["section", *columns]).fillna("")
    return Part(frame, columns, section="section" if frame["section"].any() else None)


def numbers_of(
    rows: pd.DataFrame, labels: Iterable[str], measures: Iterable[str], printed: Printed
) -> pd.DataFrame:
    """The CSV: each measure, its error, and its printed value where there is any."""
    table = rows[list(labels)].copy()
    for name in measures:
        table[name] = rows[name]
        if f"{name}_stderr" in rows:
            table[f"{name}_stderr"] = rows[f"{name}_stderr"]
        known = [printed.value(f"{key}_{name}") for key in rows["key"]]
        if pd.notna(known).any():
            table[f"{name}_printed"] = known
    return table


def assumptions(config: MertonLossConfig) -> str:
    degrees = config.degrees_of_freedom
    law = "Gaussian innovations" if degrees is None else f"Student-t innovations (ν = {degrees:g})"
    lgd = f"a loss given default of {percent(config.lgd, 0)}"
    lgd += f" on average (beta, sd {percent(config.lgd_sd, 0)})" * bool(config.lgd_sd)
    return f"{SYSTEMATIC[config.systematic]}, {law} and {lgd}"


def reading(config: MertonLossConfig) -> str:
    return (
        f"Losses over {config.horizon} quarters in basis points of exposure, from {config.draws:,} "
        "draws; Monte Carlo standard errors in round brackets. EL is the mean, UL the standard "
        "deviation and ES the expected shortfall. A dash marks a ratio to zero."
    )
