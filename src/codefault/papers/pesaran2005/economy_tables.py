"""The regions of the global VAR, and the size of each scenario's shock."""

from typing import Any

import pandas as pd

from codefault.config.economy import OIL, VARIABLE_LABELS, WORLD
from codefault.config.pesaran2005 import Scenario
from codefault.models.gvar.system import Shock
from codefault.papers.pesaran2005.economy import Economy
from codefault.papers.pesaran2005.printed import Printed
from codefault.papers.pesaran2005.scenarios import paper_key
from codefault.report.numbers import number, percent, with_error
from codefault.report.table import Column, Part, Table


def legend(economy: Economy) -> str:
    names = dict.fromkeys(name for own in economy.system.variables.values() for name in own)
    known = [f"{name}: {VARIABLE_LABELS[name]}" for name in names if name in VARIABLE_LABELS]
    return "; ".join(known) + "."


def table1(economy: Economy) -> Table:
    data = economy.models.drop(columns="df_resid")
    countries = {region: " ".join(members) for region, members in economy.regions.items()}
    data.insert(1, "countries", data["region"].map(countries))
    data.insert(2, "ppp_weight", data["region"].map(economy.ppp_weights))
    tests, rejected = data["exogeneity_tests"], data["exogeneity_rejected"]
    shown = data.assign(
        lags=[f"{p}, {q}" for p, q in data[["domestic_lags", "foreign_lags"]].to_numpy()],
        exogeneity=[f"{k} of {n}" if n else "–" for k, n in zip(rejected, tests, strict=True)],
        impact=[
            with_error(value, se, 2)
            for value, se in data[["output_impact", "output_impact_se"]].to_numpy()
        ],
    )
    columns = {
        "region": Column("Region"),
        "countries": Column("Countries", width=0.13),
        "ppp_weight": Column("GDP\n(%)", decimals=1, scale=100),
        "domestic": Column("Domestic", group="Variables", align="l"),
        "foreign": Column("Foreign", group="Variables", align="l"),
        "lags": Column("Lags"),
        "rank": Column("Used", group="Rank"),
        "trace_rank": Column("Test", group="Rank"),
        "exogeneity": Column("Exogeneity\nrejected"),
        "impact": Column("Impact of\ny* on y"),
    }
    quarters = economy.system.levels.index
    own_model = f" {WORLD} is the oil price's own model." * (WORLD in economy.system.variables)
    return Table(
        caption=f"Countries, regions and models of the global VAR, {quarters[0]}–{quarters[-1]}",
        data=data,
        origin=economy.origin,
        parts=[Part(shown, columns)],
        note=f"{legend(economy)} A star marks a trade-weighted foreign variable.{own_model} Lags "
        "are domestic and foreign. The trace test of rank and the F tests of weak exogeneity are "
        f"at 5%. Round brackets hold standard errors. {' '.join(economy.notes)}",
        values={
            "regions": number(len(economy.regions)),
            "countries": number(sum(map(len, economy.regions.values()))),
            "variables": number(economy.system.levels.shape[1] - 1),
            "relations": number(data["rank"].sum()),
            "tested_relations": number(data["trace_rank"].sum()),
            "exogeneity_tests": number(tests.sum()),
            "exogeneity_rejected": number(rejected.sum()),
            "start": quarters[0],
            "end": quarters[-1],
        },
    )


def shock_size(name: str, scenario: Scenario, economy: Economy, horizon: int) -> dict[str, Any]:
    system, shock = economy.system, Shock(scenario.region, scenario.variable, scenario.size)
    label = economy.shocked(name, shock)
    region = label.removesuffix(f".{shock.variable}")
    innovation = shock.size * system.standard_deviation(shock)
    freedom = economy.models.set_index("region")["df_resid"][region]
    response = system.impulse_response(shock, horizon - 1)[label]
    return {
        "scenario": name,
        "region": WORLD if shock.variable == OIL else region,
        "variable": shock.variable,
        "standard_deviations": shock.size,
        "shock": innovation,
        "shock_se": abs(innovation) / (2 * freedom) ** 0.5,
        "first_quarter": response.iloc[0],
        "at_horizon": response.iloc[-1],
    }


def table14(
    economy: Economy, printed: Printed, scenarios: dict[str, Scenario], horizon: int
) -> Table:
    data = pd.DataFrame([shock_size(*item, economy, horizon) for item in scenarios.items()])
    keys = [paper_key(scenario) for scenario in scenarios.values()]
    quoted = [f"{key}_impact" for key in keys]
    data.insert(6, "printed", [printed.value(name) for name in quoted])
    shown = data.assign(
        variable=[VARIABLE_LABELS.get(name, name) for name in data["variable"]],
        shock=[
            with_error(value, se, 2) for value, se in 100 * data[["shock", "shock_se"]].to_numpy()
        ],
        printed=[printed.mark(name, 100).strip(" []") or "–" for name in quoted],
    )
    columns = {
        "scenario": Column("Scenario"),
        "region": Column("Region", align="l"),
        "variable": Column("Variable", align="l"),
        "standard_deviations": Column("σ", decimals=2, group="Shock"),
        "shock": Column("Ours (%)", group="Shock"),
        "printed": Column("Paper (%)", group="Shock"),
        "first_quarter": Column("Quarter 1", decimals=2, scale=100, group="Response (%)"),
        "at_horizon": Column(f"Quarter {horizon}", decimals=2, scale=100, group="Response (%)"),
    }
    system = economy.system
    values = {
        "unit_roots": number(system.unit_roots),
        "largest_root": number(system.largest_other_root, 3),
    }
    for key, size in zip(keys, data["shock"], strict=True):
        if key:
            values[key] = percent(abs(size), 2)
            values[f"{key}_printed"] = percent(abs(printed.value(f"{key}_impact")), 2)
    quarters = system.levels.index
    return Table(
        caption="The scenarios' shocks, beside the paper's",
        data=data,
        origin=economy.origin,
        parts=[Part(shown, columns)],
        note="A shock is a number of standard deviations (σ) of the innovation in one region's "
        "equation, with its standard error in round brackets. The response is that of the same "
        "variable, with the feedback from the other regions. Interest rates are per quarter. Our "
        f"sample is {quarters[0]}–{quarters[-1]}, and the paper's 1979Q1–1999Q1. The solved "
        f"system has {values['unit_roots']} unit roots; the largest other has modulus "
        f"{values['largest_root']}.",
        values=values,
    )
