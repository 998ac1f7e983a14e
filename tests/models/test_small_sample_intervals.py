"""The intervals that the recovery study offers in place of Wald's."""

from types import SimpleNamespace

import numpy as np
import pandas as pd
import pytest
from scipy.special import expit
from statsmodels.regression.linear_model import OLS

from codefault.models.frailty.intervals import loading_intervals
from codefault.models.gvar import fit_vecmx
from codefault.models.returns import fit_returns, mean_group
from codefault.models.returns.clustered import clustered_mean_group
from codefault.models.shocks import fit_shocks


def test_period_terms_give_the_exact_interval_where_shocks_are_observed():
    rng = np.random.default_rng(0)
    data = pd.DataFrame({"t": range(12), "z": rng.normal(size=12), "n": 10**7})
    logit = -3 + 0.4 * data["z"] + 0.5 * rng.normal(size=12)
    data["y"] = (data["n"] * expit(logit)).round().astype(int)
    fit = fit_shocks("y ~ z", data, period="t", sector=None, trials="n", link="logit")
    exact, terms = OLS(logit, np.c_[np.ones(12), data["z"]]).fit(), ["Intercept", "z"]
    np.testing.assert_allclose(fit.conf_int(period_terms=terms), exact.conf_int(), atol=1e-3)
    assert fit.conf_int(period_terms=["z"]).iloc[0].equals(fit.conf_int().iloc[0])
    with pytest.raises(ValueError, match="period_terms must list"):
        fit.conf_int(period_terms=["gap"])


def test_unrestricted_impact_interval_is_that_of_least_squares():
    walks = np.random.default_rng(1).normal(size=(60, 3)).cumsum(axis=0)
    levels = pd.DataFrame(walks, columns=["a", "b", "x"])
    fit = fit_vecmx(levels[["a", "b"]], levels[["x"]], rank=1)
    change = np.diff(walks, axis=0)
    x = np.c_[change[1:, 2], np.ones(58), change[:-1, :2], walks[1:-1], np.arange(58)]
    expected = OLS(change[1:, 1], x).fit().conf_int()[0]
    np.testing.assert_allclose(fit.impact_conf_int().loc["b", "x"], expected)
    lower, upper = fit.impact_conf_int(method="wald").loc["b", "x"]
    assert (upper - lower) / 2 == pytest.approx(1.959964 * fit.impact_bse.loc["b", "x"])
    with pytest.raises(ValueError, match="method must be"):
        fit.impact_conf_int(method="t")


def test_clustered_error_of_identical_firms_is_one_firms_robust_error():
    rng = np.random.default_rng(2)
    one = pd.DataFrame({"t": range(30), "f": rng.normal(size=30), "return": rng.normal(size=30)})
    data = pd.concat([one.assign(firm=name) for name in "abcd"], ignore_index=True)
    data["own"] = np.nan
    fit = fit_returns(data, ["f", "own"])
    table = clustered_mean_group(fit, data, period="t")
    robust = OLS(one["return"], np.c_[np.ones(30), one["f"]]).fit(cov_type="HC2").bse
    # Of the 16 pairs of firms, the 4 of a firm with itself are left to the mean group variance.
    np.testing.assert_allclose(table["stderr"].iloc[:2], robust * np.sqrt(12 / 16))
    assert table["estimate"].equals(mean_group(fit.params)["estimate"])
    with pytest.raises(ValueError, match="a regression for each firm"):
        clustered_mean_group(fit_returns(data, ["f"], by=None), data, period="t")


@pytest.mark.parametrize(
    ("covariance", "expected"),
    [
        # With φ known, it is the Wald interval.
        (np.diag([0.01, 1e-12]), 0.5 + 1.959964 * np.array([-0.1, 0.1])),
        # With s = 0.3 known, z follows φ, by dz/dφ = zφ / (1 − φ²) = 10 / 9.
        (
            0.05**2 * np.outer([10 / 9, 1], [10 / 9, 1]) + 1e-12 * np.eye(2),
            0.3 / np.sqrt(1 - (0.8 + 1.959964 * np.array([-0.05, 0.05])) ** 2),
        ),
        (np.full((2, 2), np.nan), [np.nan, np.nan]),
    ],
)
def test_loading_interval_follows_the_innovations_loading_and_the_persistence(covariance, expected):
    names = ["loading[frailty, B]", "persistence[frailty]"]
    fit = SimpleNamespace(
        params=pd.Series([0.5, 0.8], names),
        table=pd.DataFrame({"kind": ["loading", "persistence"], "factor": "frailty"}, names),
        cov_params=lambda: pd.DataFrame(covariance, names, names),
    )
    np.testing.assert_allclose(loading_intervals(fit).loc[names[0]], expected, atol=1e-4)
