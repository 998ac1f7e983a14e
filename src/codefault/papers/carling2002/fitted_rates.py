"""Figure 7: actual and predicted default rates."""

import pandas as pd

from codefault.data.info import PanelInfo
from codefault.papers.carling2002.comparison import model_labels, printed_values, rate_r2
from codefault.report.figure import Figure
from codefault.report.numbers import percent
from codefault.report.plots import lines


def figure7(rivals: dict, rates: pd.DataFrame, printed: pd.DataFrame, info: PanelInfo) -> Figure:
    labels = model_labels(rivals, info)
    r2 = {model: percent(rate_r2(rates, model), 0) for model in ("full", "cycle")}
    series = {"actual": "Actual"}
    series |= {model: f"{labels[model]} (R² {r2[model]})" for model in r2 if model in rates}
    note = "Each R² is that of a regression of the actual rate on the predicted one."
    if "cycle" not in rates:
        reason = rivals.get("cycle", {}).get("failure", "the config names no macro series")
        note += f" The model with one macro series is left out: {reason}."
    if info.origin.standin:
        paper = printed_values(printed, "rate_r2")
        note += (
            f" The paper has {percent(paper['full'], 0)} for the full model and "
            f"{percent(paper['cycle'], 0)} for the output gap alone. The stand-in's defaults are "
            "drawn from the paper's full model, so a close fit here does not confirm it."
        )
    return Figure(
        caption="Actual and predicted default rates",
        data=rates[["period", *series]],
        origin=info.origin,
        draw=lines(series, ylabel=f"Per cent a {info.frequency}", scale=100),
        note=note,
        values={f"r2_{model}": text for model, text in r2.items()},
    )
