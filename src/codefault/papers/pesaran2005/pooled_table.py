"""Table 5: the return regressions that pool firms."""

from typing import Any

import pandas as pd

from codefault.papers.pesaran2005.info import MODELS, PortfolioInfo
from codefault.papers.pesaran2005.printed import TERM_KEYS, Printed
from codefault.papers.pesaran2005.return_tables import term_label
from codefault.report.numbers import number, percent, with_error
from codefault.report.table import Column, Part, Table


def table5(
    estimates: pd.DataFrame,
    summary: dict[str, Any],
    info: PortfolioInfo,
    printed: Printed,
    calibration: dict[str, Any],
) -> Table:
    printed = printed.beside(info.origin)
    names = MODELS | {"M1": "M1 pooled"}
    data = estimates[~estimates["model"].isin(["M0", "global"])].drop(
        columns=["firms", "clustered_stderr"]
    )
    order = {region: place for place, region in enumerate(info.regions)}
    data = data.assign(place=data["group"].map(order)).sort_values(["model", "place", "group"])
    keys = {name: f"_{sector['key']}" for name, sector in calibration["sectors"].items()}
    keys |= {region: "_" + region.lower().replace(" ", "_") for region in info.regions}
    cells: dict[tuple[str, str], dict[str, Any]] = {}
    known = []
    for row in data.itertuples():
        key = f"{row.model}_{TERM_KEYS.get(row.term)}{keys.get(row.group, '')}"
        group = "All firms" if row.model in ("M1", "M2") else row.group
        start = {"model": names[row.model], "group": group, "sigma": row.sigma}
        line = cells.setdefault((row.model, row.group), start)
        line[f"b_{row.term}"] = with_error(row.estimate, row.stderr, 3) + printed.mark(key)
        known.append(printed.value(key))
    columns = {"group": Column("Group")}
    columns |= {f"b_{term}": Column(term_label(term)) for term in data["term"].unique()}
    columns["sigma"] = Column("σ", 3)

    fit = pd.DataFrame(summary["fit"]).T.drop("global").rename_axis("model").reset_index()
    shown = pd.DataFrame(
        {
            "Model": fit["model"].map(names),
            "Adjusted R²": [
                number(r.r2, 3) + printed.mark(f"{r.model}_r2") for r in fit.itertuples()
            ],
            "Residual correlation": fit["residual_correlation"].map(percent),
        }
    )
    fit = fit.melt("model", var_name="term", value_name="estimate").assign(group="all")
    known += [printed.value(f"{row.model}_{row.term}") for row in fit.itertuples()]
    data = pd.concat([data.drop(columns="place"), fit])
    correlation = percent(summary["return_correlation"]) + printed.mark(
        "return_correlation", 100, "%"
    )
    residual = printed.mark("residual_correlation_lowest", 100, "%")
    residual += printed.mark("residual_correlation_highest", 100, "%")
    return Table(
        caption="Return regressions M1 to M4",
        data=data.assign(printed=known) if printed.numbers else data,
        origin=info.origin,
        parts=[Part(pd.DataFrame([*cells.values()]), columns, section="model"), Part(shown)],
        note=f"Least squares on {summary['rows']:,} returns, with classical standard errors in "
        "round brackets. The R² of M0 is the mean over firms. Correlations are means over the "
        f"pairs of firms that share eight quarters; that of the returns is {correlation}."
        + (
            f" The residuals' are printed as a range,{residual.replace('] [', ' to ')}."
            * bool(residual)
        )
        + " M3 is left out, since the portfolio has no sector column."
        * ("M3" not in summary["fit"])
        + printed.note(),
        values={"correlation": correlation},
    )
