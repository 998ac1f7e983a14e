"""The generalised impulse responses behind the scenarios."""

import textwrap

import numpy as np
import pandas as pd

from codefault.config.economy import OIL, VARIABLE_LABELS, WORLD
from codefault.config.pesaran2005 import Scenario
from codefault.models.gvar.system import Shock
from codefault.papers.pesaran2005.economy import Economy
from codefault.report.figure import Canvas, Figure
from codefault.report.plots import draw_series, legend_above, panels, set_title

QUARTERS = 16
SHOWN = ("eq", "r", "y")
LINES = {"region": "The shocked region", "world": "The world"}


def draw(data: pd.DataFrame) -> Canvas:
    groups = data.groupby(["scenario", "variable"], sort=False)
    columns = data["variable"].nunique()
    canvas, axes = panels(len(groups), columns=columns, height=1.45, sharex=True)
    for place, ((scenario, variable), rows) in enumerate(groups):
        axis = axes[place]
        axis.axhline(0, color="#999999", linewidth=0.6, linestyle="-")
        draw_series(axis, rows["quarter"], rows, LINES, 100)
        axis.set_xticks([1, *range(4, QUARTERS + 1, 4)])
        if place < columns:
            set_title(axis, VARIABLE_LABELS.get(str(variable), str(variable)).capitalize())
        if place % columns == 0:
            axis.set_ylabel(textwrap.fill(str(scenario), 20))
    canvas.supxlabel("Quarter of the forecast")
    canvas.supylabel("Per cent from the baseline")
    canvas.align_ylabels()
    legend_above(canvas)
    return canvas


def figure4(economy: Economy, scenarios: dict[str, Scenario]) -> Figure:
    system = economy.system
    shocks: dict[str, tuple[str, Shock]] = {}
    for name, scenario in scenarios.items():
        shock = Shock(scenario.region, scenario.variable, scenario.size)
        shocks.setdefault(economy.shocked(name, shock), (name, shock))
    known = {name for own in system.variables.values() for name in own}
    shocked = [shock.variable for _, shock in shocks.values()]
    # In a model of its own, the oil price answers to no shock but its own.
    oil = [] if WORLD in system.variables else [OIL]
    variables = [name for name in dict.fromkeys([*SHOWN, *shocked, *oil]) if name in known]
    frames = []
    for name, shock in shocks.values():
        response = system.impulse_response(shock, QUARTERS - 1)
        for variable in variables:
            world = (
                system.domestic(shock.region, OIL)
                if variable == OIL
                else system.average(variable, economy.ppp_weights)
            )
            own = OIL not in (variable, shock.variable) and f"{shock.region}.{variable}" in response
            columns = {
                "scenario": name,
                "variable": variable,
                "quarter": response.index + 1,
                "region": response[f"{shock.region}.{variable}"] if own else np.nan,
                "world": response @ world,
            }
            frames.append(pd.DataFrame(columns))
    others = len(scenarios) > len(shocks)
    return Figure(
        caption="Generalised impulse responses behind the scenarios",
        data=pd.concat(frames, ignore_index=True),
        origin=economy.origin,
        draw=draw,
        note="The shock falls in quarter 1. The world is the PPP-weighted mean of the regions. "
        "Interest rates are per quarter. The lines take the estimates as given."
        + " The other scenarios' responses are multiples of these."
        * others,
    )
