"""The 26 regions of Dees, di Mauro, Pesaran and Smith (2007), against an independent prototype."""

import pandas as pd
import pytest

from codefault.models.gvar import RegionModel, fit_gvar, fit_vecmx
from codefault.models.gvar.weights import trade_weights

IMPACTS = {
    "US": {"y": 0.537, "Dp": 0.064},
    "EA": {"y": 0.528, "Dp": 0.251, "q": 1.151, "r": 0.085, "lr": 0.625},
}
EURO_AREA = ["AT", "BE", "DE", "ES", "FI", "FR", "IT", "NL"]


@pytest.fixture(scope="module")
def dees(shared_data):
    folder = shared_data / "dees2007"
    series = pd.read_csv(folder / "model_data_26.csv", index_col=["country", "quarter"])
    specs = pd.read_csv(folder / "country_specs.csv", index_col="country")
    return series.sort_index(), specs, pd.read_csv(folder / "trade_flows.csv")


@pytest.mark.parametrize("region", IMPACTS)
def test_impact_effects(dees, region):
    series, spec = dees[0].loc[region], dees[1].loc[region]
    foreign = [f"{name}s" for name in spec["foreign"].split()] + ["poil"] * (region != "US")
    endog, lags = series[spec["domestic"].split()], (spec["p"], spec["q"])
    impact = fit_vecmx(endog, series[foreign], rank=spec["rank"], lags=lags).impact
    ours = {name: impact.loc[name, f"{name}s"] for name in IMPACTS[region]}
    assert ours == pytest.approx(IMPACTS[region], abs=5e-4)


def test_the_solved_system_has_71_unit_roots(dees):
    series, specs, trade = dees
    flows = trade.query("1999 <= year <= 2001").groupby(["country", "partner"])["trade"].sum()
    regions = {name: EURO_AREA if name == "EA" else [name] for name in specs.index}
    data, models = {}, {}
    for name, spec in specs.iterrows():
        data[name] = series.loc[name, spec["domestic"].split()]
        foreign = spec["foreign"].split() + ["poil"] * (name != "US")
        models[name] = RegionModel(foreign, spec["rank"], (spec["p"], spec["q"]))
    fit = fit_gvar(data, trade_weights(flows.unstack(fill_value=0), regions), models)
    assert (fit.system.levels.shape[1], fit.system.unit_roots) == (134, 71)
    assert fit.system.largest_other_root < 1
    ours = {name: fit.regions["EA"].impact.loc[name, f"{name}*"] for name in IMPACTS["EA"]}
    assert ours == pytest.approx(IMPACTS["EA"], abs=5e-4)
