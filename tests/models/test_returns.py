import numpy as np
import pandas as pd
import pytest
from statsmodels.regression.linear_model import OLS

from codefault.models.errors import CollinearityError, EstimationError
from codefault.models.returns import (
    average_correlation,
    choose_factor,
    fit_returns,
    mean_group,
    select_factors,
)

FACTORS = ["market", "rate"]


@pytest.fixture(scope="module")
def data():
    """Forty firms with histories of different lengths and gaps, in shuffled rows."""
    rng = np.random.default_rng(0)
    rows = pd.MultiIndex.from_product([range(40), range(60)], names=["firm", "quarter"]).to_frame()
    for name, sd in (("market", 0.1), ("abroad", 0.1), ("rate", 0.002), ("noise", 1)):
        rows[name] = rng.normal(0, sd, 60)[rows["quarter"]]
    index = rows["market"].where(rows["firm"] < 30, rows["abroad"])
    beta = rng.normal(1, 0.1, 40)[rows["firm"]]
    rows["return"] = 0.02 + beta * index - 8 * rows["rate"] + rng.normal(0, 0.05, len(rows))
    kept = (rows["quarter"] >= rows["firm"] % 25) & (rng.random(len(rows)) < 0.9)
    rows = rows[kept].assign(sector=lambda frame: frame["firm"] % 3)
    return rows.sample(frac=1, random_state=0).reset_index(drop=True)


def ols(rows, factors=FACTORS):
    return OLS(rows["return"], rows.assign(intercept=1.0)[["intercept", *factors]]).fit()


@pytest.mark.parametrize("by", ["firm", "sector", None])
def test_each_group_is_its_own_least_squares(data, by):
    fit = fit_returns(data, FACTORS, by=by)
    for group, rows in list(data.groupby(by))[:4] if by else [("all", data)]:
        peer = ols(rows)
        np.testing.assert_allclose(fit.params.loc[group], peer.params)
        np.testing.assert_allclose(fit.bse.loc[group], peer.bse)
        np.testing.assert_allclose(fit.resid[rows.index], peer.resid, atol=1e-12)
        assert fit.firm_sigma[rows["firm"].iloc[0]] == pytest.approx(peer.scale**0.5)
        assert fit.group_rsquared_adj[group] == pytest.approx(peer.rsquared_adj)


def test_firm_effects_are_dummy_variables(data):
    fit = fit_returns(data, FACTORS, by=None, firm_effects=True)
    peer = OLS(data["return"], data[FACTORS].join(pd.get_dummies(data["firm"], dtype=float))).fit()
    np.testing.assert_allclose(fit.params.loc["all", FACTORS], peer.params[FACTORS])
    np.testing.assert_allclose(fit.bse.loc["all", FACTORS], peer.bse[FACTORS])
    np.testing.assert_allclose(fit.firm_params["intercept"].sort_index(), peer.params.iloc[2:])
    assert fit.rsquared_adj == pytest.approx(peer.rsquared_adj)


def test_a_factor_that_a_firm_lacks_is_left_out_of_its_regression_and_the_mean(data):
    fit = fit_returns(data.assign(rate=data["rate"].mask(data["firm"] == 3)), FACTORS)
    np.testing.assert_allclose(
        fit.params.loc[3][:2], ols(data[data["firm"] == 3], ["market"]).params
    )
    rate, slopes = mean_group(fit.params).loc["rate"], fit.params["rate"].drop(3)
    assert rate["firms"] == 39
    assert rate["stderr"] == pytest.approx((((slopes - slopes.mean()) ** 2).sum() / 39 / 38) ** 0.5)


def test_each_firms_index_and_the_true_factors_are_found(data):
    chosen = choose_factor(data, ["market", "abroad"], ["rate"]).sort_index()
    assert list(chosen) == ["market"] * 30 + ["abroad"] * 10
    table = select_factors(data[data["firm"] < 30], ["noise", "rate", "abroad"], keep=["market"])
    assert set(table.index[table["dropped"] == 0]) == {"market", "rate"}
    assert sorted(table["dropped"]) == [0, 0, 1, 2]
    assert abs(table.loc["rate", "estimate"] + 8) < 3 * table.loc["rate", "stderr"]


def test_average_correlation_uses_each_pairs_common_quarters(data):
    wide = data.pivot(index="quarter", columns="firm", values="return")
    pairs = wide.corr(min_periods=35).to_numpy()[np.triu_indices(40, 1)]
    assert np.isnan(pairs).any()
    assert average_correlation(wide, least=35) == pytest.approx(np.nanmean(pairs))


def test_bad_data_are_named(data):
    with pytest.raises(CollinearityError, match="'rate', 'twice'"):
        fit_returns(data.assign(twice=2 * data["rate"]), [*FACTORS, "twice"])
    with pytest.raises(EstimationError, match="firm 5 has 3 returns"):
        fit_returns(data.drop(data.index[data["firm"] == 5][3:]), FACTORS)
    with pytest.raises(EstimationError, match="firm 5 never change"):
        fit_returns(data.assign(**{"return": data["return"].mask(data["firm"] == 5, 0)}), FACTORS)
    with pytest.raises(ValueError, match="'rate' is missing in only some"):
        fit_returns(data.assign(rate=data["rate"].mask(data.index == 7)), FACTORS)
    with pytest.raises(ValueError, match="must not change within a firm"):
        fit_returns(data, FACTORS, by="quarter")
