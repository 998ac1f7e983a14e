from dataclasses import replace

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose
from statsmodels.tsa.vector_ar.var_model import ma_rep
from statsmodels.tsa.vector_ar.vecm import VECM

from codefault.models.gvar import ExplosiveError, RegionModel, Shock, fit_gvar
from codefault.models.gvar.fit import RankWarning
from codefault.models.gvar.weights import aggregate, trade_weights

NAMES = ["A", "B", "C"]
WEIGHTS = pd.DataFrame([[0, 0.75, 0.25], [0.5, 0, 0.5], [0.1, 0.9, 0]], NAMES, NAMES)
MODELS = {
    "A": RegionModel(["y", "q"], 1, (2, 1)),
    "B": RegionModel(["y", "oil"], 1, (1, 2)),
    "C": RegionModel(["y", "q", "oil"], 1),
}


@pytest.fixture(scope="module")
def data():
    rng = np.random.default_rng(0)
    trends = rng.normal(0.1, 1, (150, 3)).cumsum(axis=0)
    levels = trends @ rng.uniform(0, 1, (3, 6)) + rng.standard_normal((150, 6))
    return {
        "A": pd.DataFrame(levels[:, :3], columns=["y", "q", "oil"]),
        "B": pd.DataFrame(levels[:, 3:5], columns=["y", "q"]),
        "C": pd.DataFrame(levels[:, 5:], columns=["y"]),
    }


@pytest.fixture(scope="module")
def fit(data):
    return fit_gvar(data, WEIGHTS, MODELS)


def test_foreign_variables_average_the_partners_that_have_them(data, fit):
    a, b, c = data.values()
    assert_allclose(fit.regions["A"].exog, np.c_[0.75 * b["y"] + 0.25 * c["y"], b["q"]])
    assert_allclose(fit.regions["C"].exog["oil*"], a["oil"])
    system = fit.system
    assert_allclose(system.levels @ system.foreign("C", "q"), 0.1 * a["q"] + 0.9 * b["q"])
    world = system.average("q", pd.Series([1, 3, 4], NAMES))
    assert_allclose(system.levels @ world, 0.25 * a["q"] + 0.75 * b["q"])
    assert system.label("C", "oil") == "A.oil"
    with pytest.raises(ValueError, match="C has no variable 'q'; it has y"):
        system.domestic("C", "q")


def test_the_regions_residuals_retrace_the_history(fit):
    system = fit.system
    resid = np.hstack([own.resid[-148:] for own in fit.regions.values()])
    start = replace(system, levels=system.levels[:2])
    assert_allclose(start.simulate(resid), system.levels[2:], atol=1e-8)
    assert system.unit_roots == 6 - 3
    assert "6 variables, 3 unit roots" in fit.summary()


def test_a_closed_region_forecasts_as_statsmodels_does(data):
    fit = fit_gvar({"A": data["A"]}, pd.DataFrame(), {"A": RegionModel(rank=1, lags=(3, 1))})
    peer = VECM(data["A"].to_numpy(), k_ar_diff=2, coint_rank=1, deterministic="coli").fit()
    forecast, unbiased = fit.system.forecast(5), 147 / fit.regions["A"].df_resid
    assert_allclose(forecast.mean, peer.predict(5), rtol=1e-7)
    cov = sum(psi @ peer.sigma_u @ psi.T for psi in peer.ma_rep(4))
    assert_allclose(forecast.cov, unbiased * cov, rtol=1e-7)


def test_a_shock_conditions_the_joint_normal_law(fit):
    system, shock = fit.system, Shock("B", "q", -2.33)
    # The change over three steps is linear in the three stacked innovations.
    linear = np.hstack(list(ma_rep(system.coefs, 2)[::-1] @ system.spillover))
    joint = np.kron(np.eye(3), system.sigma_u)
    gain = joint[4] / joint[4, 4]
    baseline, shocked = system.forecast(3), system.forecast(3, shock=shock)
    assert_allclose(shocked.change - baseline.change, linear @ gain * -2.33 * joint[4, 4] ** 0.5)
    assert_allclose(shocked.cov, linear @ (joint - np.outer(gain, joint[4])) @ linear.T)
    assert_allclose(system.impulse_response(shock, 2), shocked.mean - baseline.mean)
    assert_allclose(system.forecast(1).cov, system.innovation_cov)


def exploding(data):
    noise = np.random.default_rng(2).standard_normal(150)
    return {**data, "C": pd.DataFrame({"y": 1.05 ** np.arange(150) + 0.1 * noise})}


def test_an_explosive_system_names_the_root_and_the_region(data):
    models = {"A": RegionModel(rank=1), "B": RegionModel(rank=0), "C": RegionModel(rank=1)}
    with pytest.raises(ExplosiveError, match=r"modulus 1\.0[45]\d\d, mostly in .* of C"):
        fit_gvar(exploding(data), WEIGHTS, models)


def test_only_ranks_from_the_trace_test_are_lowered(data):
    models = {"A": RegionModel(), "B": RegionModel(rank=1), "C": RegionModel()}
    with pytest.warns(RankWarning, match="fall: C 1 to 0$"):
        fit = fit_gvar(exploding(data), WEIGHTS, models)
    assert fit.lowered == {"C": 1}
    assert fit.system.largest_other_root < 1
    with pytest.raises(ExplosiveError, match="of C"):
        fit_gvar(exploding(data), WEIGHTS, {**models, "C": RegionModel(rank=1)})


@pytest.mark.parametrize(
    ("row", "message"),
    [
        ([0.5, 0, 0.4], "B: the trade weights sum to 0.9, not 1"),
        ([0, 0, 0], "B: no trade"),
        ([1.5, 0, -0.5], "B: a trade weight is negative"),
        ([np.nan, 0, 1], "B: a trade weight is negative or missing"),
        ([0.5, 0.5, 0], "B: its trade weight on itself"),
    ],
)
def test_bad_weights_name_the_region(data, row, message):
    weights = WEIGHTS.copy()
    weights.loc["B"] = row
    with pytest.raises(ValueError, match=message):
        fit_gvar(data, weights, MODELS)


def test_bad_models_name_the_region(data):
    with pytest.raises(ValueError, match=r"C: the rank must be .* not 2"):
        fit_gvar(data, WEIGHTS, {**MODELS, "C": RegionModel(["y"], 2)})
    with pytest.raises(ValueError, match="C: none of its trading partners has 'r'"):
        fit_gvar(data, WEIGHTS, {**MODELS, "C": RegionModel(["r"], 1)})
    with pytest.raises(ValueError, match="B: no trade weights"):
        fit_gvar(data, WEIGHTS.drop(index="B"), MODELS)


def test_regions_pool_series_by_gdp_and_drop_their_inner_trade():
    regions = {"AB": ["a", "b"], "C": ["c"], "D": ["d"]}
    series = {name: pd.DataFrame({"y": [value]}) for value, name in enumerate("abcd", 1)}
    series["b"]["q"] = 7.0
    pooled = aggregate(series, regions, pd.Series([3, 1, 1, 1], list("abcd")))
    assert pooled["AB"].iloc[0].to_dict() == {"y": 1.25, "q": 7}
    rows = [[0, 99, 1, 2], [99, 0, 2, 5], [1, 2, 0, 1], [2, 5, 1, 0]]
    flows = pd.DataFrame(rows, list("abcd"), list("abcd"))
    assert_allclose(trade_weights(flows, regions)[:2], [[0, 0.3, 0.7], [0.75, 0, 0.25]])
    with pytest.raises(ValueError, match="D: no trade"):
        trade_weights(flows.drop(index="d"), regions)
