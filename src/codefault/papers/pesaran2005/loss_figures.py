"""Figures 1 to 3: firms' PDs, and the tails and densities of the losses."""

import numpy as np
import pandas as pd

from codefault.config.pesaran2005 import MertonLossConfig, Scenario
from codefault.papers.pesaran2005.info import BASELINE, MODELS, RULES, PortfolioInfo
from codefault.papers.pesaran2005.printed import Printed
from codefault.report.figure import COLOURS, Canvas, Figure
from codefault.report.numbers import number, percent
from codefault.report.plots import legend_above, log_axis, panels, set_title

MOST_POINTS = 250


def figure1(pds: pd.DataFrame, info: PortfolioInfo, printed: Printed) -> Figure:
    printed, values, tables = printed.beside(info.origin), {}, []
    for rule, rows in pds.groupby("rule", sort=False):
        varies = rows["unconditional"].round(12).nunique() > 1
        correlation = rows["unconditional"].corr(rows["conditional"]) if varies else np.nan
        values[rule] = number(correlation, 3) + printed.mark(f"{rule}_pd_correlation")
        rows = rows.round(12).sort_values(["unconditional", "conditional"])
        places = np.linspace(0, len(rows) - 1, min(len(rows), MOST_POINTS)).round().astype(int)
        tables.append(rows.iloc[places])
    data = pd.concat(tables)

    def draw(data: pd.DataFrame) -> Canvas:
        canvas, axes = panels(2, height=2.8, sharex=True, sharey=True)
        for axis, (rule, rows) in zip(axes, data.groupby("rule", sort=False), strict=True):
            x, y = 100 * rows["unconditional"], 100 * rows["conditional"]
            axis.plot(x, y, "o", color=COLOURS[1], markerfacecolor="none", linestyle="none")
            axis.axline((0, 0), slope=1, color=COLOURS[4], linewidth=0.7, linestyle="-")
            set_title(axis, RULES[rule])
        canvas.supxlabel("Unconditional PD (%)")
        canvas.supylabel("Conditional PD (%)")
        return canvas

    thinned = f" {MOST_POINTS} firms are drawn, evenly spaced by rank." * (len(data) < len(pds))
    return Figure(
        caption="Conditional against unconditional default probabilities, model M0",
        data=data,
        origin=info.origin,
        draw=draw,
        note=f"Each circle is a firm, and the line marks equal PDs. The correlations are "
        f"{values['threshold']} and {values['distance']}.{thinned}{printed.note()}",
        values=values,
    )


def figure2(
    tails: pd.DataFrame,
    losses: pd.DataFrame,
    info: PortfolioInfo,
    printed: Printed,
    config: MertonLossConfig,
) -> Figure:
    printed, models = printed.beside(info.origin), list(tails["model"].unique())
    wide = tails.pivot(index="level", columns="model")
    data = wide["loss"][models].join(wide["stderr"][models].add_suffix("_stderr"))

    def draw(data: pd.DataFrame) -> Canvas:
        canvas, axes = panels(2, columns=1, height=2.3)
        for axis, share in zip(axes, (20, 5), strict=True):
            rows = data[data["level"] >= (100 - share) / 100]
            for model in reversed(models):
                axis.plot(100 * rows["level"], 100 * rows[model], label=MODELS[model])
            set_title(axis, f"Upper {share}%")
        canvas.supxlabel("Percentile")
        canvas.supylabel("Loss (% of exposure)")
        legend_above(canvas)
        return canvas

    rows = losses[(losses["scenario"] == BASELINE) & (losses["rule"] == config.rule)]
    none = rows.set_index("model")["no_loss"]
    shares = ", ".join(
        f"{model} {percent(none[model])}" + printed.mark(f"{model}_first_loss_percentile", 100, "%")
        for model in reversed(models)
    )
    return Figure(
        caption="The upper tail of the baseline loss distribution",
        data=data,
        origin=info.origin,
        draw=draw,
        note=f"{RULES[config.rule]}; {config.draws:,} draws, shown up to the 99.9th percentile. "
        f"Draws without a loss: {shares}."
        + " Square brackets hold the percentiles at which the paper sees losses begin."
        * bool(printed.numbers),
    )


def figure3(
    densities: pd.DataFrame,
    losses: pd.DataFrame,
    info: PortfolioInfo,
    config: MertonLossConfig,
    scenarios: dict[str, Scenario],
) -> Figure:
    equity = [name for name, scenario in scenarios.items() if scenario.variable == "eq"]
    names = [BASELINE, *sorted(equity or scenarios, key=lambda name: -scenarios[name].size)]
    labels = {name: f"{name} ({number(one.size, 2)}σ)" for name, one in scenarios.items()}

    def draw(data: pd.DataFrame) -> Canvas:
        canvas, (axis,) = panels(height=3.2)
        for name in names:
            rows = data[data["scenario"] == name]
            density = rows["density"].where(rows["density"] > 0)
            axis.plot(100 * rows["loss"], density, label=labels.get(name, name))
        if data["density"].any():
            log_axis(axis)
        axis.set(xlabel="Loss (% of exposure)", ylabel="Density (% of draws a percentage point)")
        legend_above(canvas)
        return canvas

    rows = losses[(losses["model"] == "M0") & (losses["rule"] == config.rule)]
    none = rows.set_index("scenario")["no_loss"]
    shares = ", ".join(f"{percent(none[name], 0)} ({name})" for name in names)
    return Figure(
        caption="Loss densities of model M0, at baseline and after shocks",
        data=densities[densities["scenario"].isin(names)],
        origin=info.origin,
        draw=draw,
        note=f"Histograms of {config.draws:,} draws, on a logarithmic scale. They leave out the "
        f"draws without a loss: {shares}.",
    )
