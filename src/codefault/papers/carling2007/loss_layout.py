"""What the tables and figures of percentiles share."""

import re

import pandas as pd

from codefault.report.numbers import number

ALGORITHMS = {"probabilities": "The paper's algorithm", "defaults": "Drawn defaults"}


def statistics_of(rates: pd.DataFrame) -> dict[str, str]:
    levels = [name for name in rates.columns if re.fullmatch(r"p[\d.]+", name)]
    return {"mean": "Mean", **{name: f"Percentile {name[1:]}" for name in levels}}


def method_note(measure: str, draws: int, net: bool) -> str:
    note = (
        f"{number(draws)} draws a period. The paper's algorithm averages probabilities perturbed "
        "by each firm's error, and draws no default."
    )
    if measure == "loss":
        note += " Losses are net of recoveries." if net else " A defaulted loan is lost in full."
    return note
