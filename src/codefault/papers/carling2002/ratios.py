"""Figure 5: default rates along each numeric covariate, and its medians over time."""

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.ticker import FuncFormatter

from codefault.data.info import PanelInfo
from codefault.papers.carling2002.default_rates import rate_label
from codefault.report.figure import COLOURS, DASHES, Canvas, Figure
from codefault.report.numbers import number
from codefault.report.plots import legend_above, panels, period_axis, set_title

HALF_WINDOW = 2500
LEVELS = np.linspace(0.01, 0.99, 50)
MOST_COVARIATES = 8
# A covariate whose 99th percentile is this many times its median gets a logarithmic axis.
SKEWED = 20


def smoothed_rates(values: np.ndarray, default: np.ndarray, half_window: int) -> pd.DataFrame:
    """At each of `LEVELS`: the quantile, and the default rate of the rows within `half_window`.

    Rows with equal values share their defaults evenly, so that the order of ties cannot matter.
    """
    known = np.isfinite(values)
    distinct, position, counts = np.unique(values[known], return_inverse=True, return_counts=True)
    ranks = np.r_[0, counts.cumsum()]
    defaults = np.r_[0, np.bincount(position, default[known]).cumsum()]
    centre = (LEVELS * ranks[-1]).astype(int)
    low, high = (centre - half_window).clip(min=0), (centre + half_window + 1).clip(max=ranks[-1])
    inside = np.interp(high, ranks, defaults) - np.interp(low, ranks, defaults)
    quantile = distinct[np.searchsorted(ranks[1:], centre, side="right")]
    return pd.DataFrame({"value": quantile, "cdf": LEVELS, "rate": inside / (high - low)})


def figure5(panel: pd.DataFrame, info: PanelInfo) -> Figure:
    numeric = [name for name, covariate in info.covariates.items() if covariate.kind == "number"]
    # The paper's window would cover most of a small panel.
    half_window = min(HALF_WINDOW, max(len(panel) // 40, 1))
    frames = []
    for name in numeric[:MOST_COVARIATES]:
        raw = panel[f"{name}__raw"]
        rates = smoothed_rates(raw.to_numpy(float), panel["default"].to_numpy(), half_window)
        groups = raw.where(np.isfinite(raw)).groupby([panel["time"], panel["default"]])
        medians = groups.median().unstack().reindex(range(len(info.periods)), columns=[0, 1])
        medians.columns = ["median_performing", "median_defaulted"]
        medians.insert(0, "period", info.periods)
        frames += [rates.assign(covariate=name), medians.assign(covariate=name)]

    def draw(data: pd.DataFrame) -> Canvas:
        canvas, axes = panels(len(frames), columns=2, height=1.6)
        for place, (name, rows) in enumerate(data.groupby("covariate", sort=False)):
            left, right = axes[2 * place : 2 * place + 2]
            _draw_rates(left, rows[rows["period"].isna()], info)
            set_title(left, info.covariates[str(name)].label)
            _draw_medians(right, rows[rows["period"].notna()])
        legend_above(canvas)
        return canvas

    note = (
        f"Left: the default rate among the {number(half_window)} rows on either side of each "
        "value, and the distribution function, between the 1st and 99th percentiles. Right: "
        "medians by period. Values are taken before clipping, and missing ones are left out."
    )
    if len(numeric) > MOST_COVARIATES:
        note += f" These are the first {MOST_COVARIATES} of {len(numeric)} numeric covariates."
    return Figure(
        caption="Default rates and the accounting data",
        data=pd.concat(frames).set_index("covariate").reset_index(),
        origin=info.origin,
        note=note,
        draw=draw,
        values={"half_window": number(half_window)},
    )


def _draw_rates(axis: Axes, rows: pd.DataFrame, info: PanelInfo) -> None:
    axis.plot(rows["value"], 100 * rows["rate"], label=rate_label(info))
    axis.set_ylim(0, None)
    median = rows["value"].median()
    if rows["value"].min() >= 0 and rows["value"].max() > SKEWED * median > 0:
        # Linear below the median's power of ten, since zero is a common value.
        axis.set_xscale("symlog", linthresh=10 ** np.floor(np.log10(median)), linscale=0.6)
        axis.xaxis.set_major_formatter(FuncFormatter(lambda value, _: f"{value:,.10g}"))
    share = axis.twinx()
    label = "Distribution function (right axis)"
    share.plot(rows["value"], rows["cdf"], color=COLOURS[4], linestyle=DASHES[2], label=label)
    share.set(ylim=(0, 1), yticks=[0, 0.5, 1])
    share.grid(False)
    share.spines["right"].set_visible(True)


def _draw_medians(axis: Axes, rows: pd.DataFrame) -> None:
    for style, group in ((1, "performing"), (3, "defaulted")):
        axis.plot(
            rows[f"median_{group}"].to_numpy(),
            color=COLOURS[1 + (group == "defaulted")],
            linestyle=DASHES[style],
            marker="." if group == "defaulted" else "",
            label=f"Median, {group}",
        )
    period_axis(axis, list(rows["period"]))
    set_title(axis, "Its medians")
