"""Series over time, with recessions shaded."""

from collections.abc import Callable, Mapping
from typing import Any

import pandas as pd
from matplotlib.axes import Axes

from codefault.report.figure import NORMAL_975, Canvas
from codefault.report.plots import draw_series, legend_above, panels, period_axis, set_title

BAND_COLOUR = "#a9c7e0"
OBSERVED: dict[str, Any] = {"color": "#8c8c8c", "linewidth": 0.7, "linestyle": "-"}


def shading_note(timeline: pd.DataFrame) -> str:
    return "Recessions are shaded." if "recession" in timeline else ""


def time_axis(axis: Axes, data: pd.DataFrame, title: str) -> None:
    """A period that is partly in recession is shaded more lightly."""
    if "recession" in data:
        shares = data["recession"].fillna(0).reset_index(drop=True)
        for _, run in shares[shares > 0].groupby((shares != shares.shift()).cumsum()):
            ends = (run.index[0] - 0.5, run.index[-1] + 0.5)
            axis.axvspan(*ends, color="black", alpha=0.13 * run.iloc[0], linewidth=0, zorder=0.6)
    period_axis(axis, list(data["period"]))
    set_title(axis, title)


def draw_over_time(
    axis: Axes, data: pd.DataFrame, series: Mapping[str, str], title: str, scale: float = 1
) -> None:
    """A column `x_stderr` gives `x` a 95% band. An `observed` column is drawn behind the rest."""
    time = range(len(data))
    for column in series:
        if f"{column}_stderr" in data:
            width = NORMAL_975 * data[f"{column}_stderr"]
            low, high = scale * (data[column] - width), scale * (data[column] + width)
            axis.fill_between(time, low, high, color=BAND_COLOUR, linewidth=0, label="95% band")
    if "observed" in series:
        axis.plot(time, scale * data["observed"], label=series["observed"], **OBSERVED)
    draw_series(axis, time, data, {k: v for k, v in series.items() if k != "observed"}, scale)
    time_axis(axis, data, title)


def over_time(
    titled: list[tuple[str, Mapping[str, str]]], *, ylabel: str, scale: float = 1, **layout: Any
) -> Callable[[pd.DataFrame], Canvas]:
    """A `draw` function with a panel for each title and its series (column to label)."""

    def draw(data: pd.DataFrame) -> Canvas:
        canvas, axes = panels(len(titled), **layout)
        for axis, (title, series) in zip(axes, titled, strict=True):
            draw_over_time(axis, data, series, title, scale)
        canvas.supylabel(ylabel)
        legend_above(canvas)
        return canvas

    return draw
