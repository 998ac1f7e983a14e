"""Table 13: how many firms it takes to diversify."""

from typing import Any

import pandas as pd

from codefault.config.pesaran2005 import MertonLossConfig
from codefault.papers.pesaran2005.info import PortfolioInfo
from codefault.papers.pesaran2005.printed import Printed
from codefault.report.numbers import number, percent, with_error
from codefault.report.table import Column, Part, Table

TITLES = {"estimated": "At our estimates", "printed": "At the paper's printed parameters"}
PARAMETERS = {
    "mean_return": "Mean\nreturn",
    "factor_sd": "Market\nsd",
    "firm_sd": "Firm\nsd",
    "pd": "PD",
    "return_correlation": "Return\ncorrelation",
    "default_correlation": "Default\ncorrelation",
    "threshold": "Threshold",
}
DERIVED = ("return_correlation", "default_correlation", "threshold")


def table13(
    results: dict[str, Any], info: PortfolioInfo, printed: Printed, config: MertonLossConfig
) -> Table:
    printed, tables, inputs, values = printed.beside(info.origin), [], [], {}
    for name, result in results["sets"].items():
        given, marks = result["parameters"], printed if name == "printed" else Printed({})
        table = pd.DataFrame(result["rows"]).assign(**given)
        table.insert(0, "parameters", name)
        if marks.numbers:
            theirs = table["firms"] == marks.value("firms")
            table.loc[theirs, "excess_printed"] = marks.value("excess_ul_243")
        tables.append(table)
        cells = {
            key: number(100 * given[key], 2 if key == "threshold" else 3)
            + marks.mark(f"vasicek_{key}", 100) * (key in DERIVED)
            for key in PARAMETERS
        }
        inputs.append({"title": TITLES[name], **cells})
        own = table.set_index("firms").loc[results["firms"]]
        values[f"{name}_excess"] = percent(own["analytic_excess"])
        values[f"{name}_needed"] = number(given["firms_for_target"])
        values[f"{name}_correlation"] = percent(given["return_correlation"])
        values[f"{name}_default_correlation"] = percent(given["default_correlation"], 3)
    data = pd.concat(tables, ignore_index=True)
    shown = data.assign(
        parameters=data["parameters"].map(TITLES),
        ul=[with_error(1e4 * row.ul, 1e4 * row.ul_stderr, 1) for row in data.itertuples()],
        excess=[
            with_error(100 * row["excess"], 100 * row["excess_stderr"], 1)
            + printed.mark("excess_ul_243", 100) * pd.notna(row.get("excess_printed"))
            for row in data.to_dict("records")
        ],
    )
    loss, excess = "Unexpected loss (bp)", "Excess over the limit (%)"
    columns = {
        "firms": Column("Firms"),
        "ul": Column("Simulated", group=loss),
        "analytic_ul": Column("Analytic", 1, 1e4, group=loss),
        "limit_ul": Column("Limit", 1, 1e4, group=loss),
        "excess": Column("Simulated", group=excess),
        "analytic_excess": Column("Analytic", 1, 100, group=excess),
    }
    headers = {"title": Column("Per cent")} | {
        key: Column(text) for key, text in PARAMETERS.items()
    }
    values |= {
        "effective": number(results["effective"], 0),
        "target": percent(results["target"], 0),
    }
    if printed.numbers:
        values["quoted_excess"] = percent(printed.value("excess_ul_243"), 0)
        values["quoted_needed"] = number(printed.value("firms_for_target_above"))
    return Table(
        caption="Granularity: unexpected loss against the number of firms",
        data=data,
        origin=info.origin,
        parts=[Part(shown, columns, section="parameters"), Part(pd.DataFrame(inputs), headers)],
        note=f"The Gaussian one-factor model over {config.horizon} quarters, with equal exposures "
        f"and no recovery; {config.draws:,} draws, with Monte Carlo standard errors in round "
        f"brackets. The analytic excess falls to {values['target']} at "
        f"{values['estimated_needed']} firms at our estimates.{printed.note()}",
        values=values,
    )
