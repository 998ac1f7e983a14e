"""Figures 4 and 5: percentiles of the default rate and the loss rate, under three models."""

import pandas as pd

from codefault.data.info import PanelInfo
from codefault.papers.carling2007.loss_layout import ALGORITHMS, method_note, statistics_of
from codefault.report.figure import Figure
from codefault.report.plots import lines

MODELS = {"independent": "no shocks", "shocks": "cluster shocks", "shocks_only": "shocks alone"}


def percentile_figure(
    rates: pd.DataFrame, info: PanelInfo, measure: str, draws: int, net: bool
) -> Figure:
    series = {**statistics_of(rates), "actual": "Actual"}
    data = pd.concat([rates[rates["model"] == model] for model in MODELS])
    plot = lines(
        series,
        panel="title",
        scale=100,
        ylabel=f"{measure.capitalize()} rate (%)",
        columns=2,
        sharey="col",
    )
    note = (
        "From the top: covariates without shocks, covariates with cluster shocks, and cluster "
        f"shocks without covariates. Each column has its own scale. "
        f"{method_note(measure, draws, net)} The figure's CSV adds the Monte "
        "Carlo standard errors."
    )
    if "shocks_only" not in set(rates["model"]):
        note += " The third model could not be fitted."
    return Figure(
        caption=f"Mean and percentiles of the {measure} rate under three models",
        data=data.reset_index(drop=True),
        origin=info.origin,
        draw=lambda data: plot(
            data.assign(title=data["algorithm"].map(ALGORITHMS) + ": " + data["model"].map(MODELS))
        ),
        digits=3,
        note=note,
    )
