import numpy as np
import pandas as pd
import pytest

from codefault.risk.horizon import draw_horizon_shocks, mean_loss_given
from codefault.risk.shock_losses import draw_losses_given

DRAWS = 100_000
COV = pd.DataFrame([[0.3, 0.1], [0.1, 0.2]], ["a", "b"], ["a", "b"])


def close(sample, expected):
    return abs(sample.mean() - expected) < 4 * sample.std() / np.sqrt(len(sample))


@pytest.mark.parametrize("rho", [-0.5, 0, 0.8, 1])
def test_summed_hazards_have_the_lognormal_moments(rho):
    rng = np.random.default_rng(1)
    total = np.exp(draw_horizon_shocks(rng, COV, periods=4, persistence=rho, draws=DRAWS))
    lags = abs(np.arange(4) - np.arange(4)[:, None])
    assert close(total["a"], 4 * np.exp(0.15))
    assert close(total["a"] ** 2, np.exp(0.3 + 0.3 * rho**lags).sum())
    assert close(total["a"] * total["b"], np.exp(0.25 + 0.1 * rho**lags).sum())


def test_a_path_sets_out_from_the_last_shock():
    rng, cov = np.random.default_rng(2), COV.iloc[:1, :1]
    shocks = draw_horizon_shocks(rng, cov, periods=3, persistence=0.7, last=(1, 0.4), draws=DRAWS)
    decay = 0.7 ** np.arange(1, 4)
    variance = decay**2 * 0.16 + (1 - decay**2) * 0.3
    assert close(np.exp(shocks["a"]), np.exp(decay + variance / 2).sum())


@pytest.mark.parametrize("largest", [0, 20, 60])
def test_a_year_is_four_quarters_of_surviving_loans(largest):
    rng, draws = np.random.default_rng(3), 20_000
    eta, exposure, place = rng.normal(-3, 1, 60), rng.lognormal(size=60), np.arange(60) % 2
    alive, shock = np.ones((draws, 60), bool), rng.multivariate_normal([0, 0], COV, draws)
    for _ in range(4):
        alive &= rng.random(alive.shape) < np.exp(-np.exp(eta + shock[:, place]))
        shock = 0.6 * shock + 0.8 * rng.multivariate_normal([0, 0], COV, draws)
    plain = ~alive @ exposure

    shocks = draw_horizon_shocks(rng, COV, periods=4, persistence=0.6, draws=draws)
    ours = draw_losses_given(rng, shocks, eta, exposure, COV.index[place], largest=largest)
    ours = ours.to_numpy().sum(axis=1)
    edge = np.quantile(plain, 0.95)
    assert close(ours - plain, 0)
    assert close(ours**2 - plain**2, 0)
    assert close(1.0 * (ours > edge) - (plain > edge), 0)


def test_the_mean_given_the_shocks_is_the_plain_sum():
    rng = np.random.default_rng(4)
    eta, exposure, place = rng.normal(-2, 2, 50), rng.lognormal(size=50), np.arange(50) % 2
    shocks = draw_horizon_shocks(rng, 4 * COV, periods=4, draws=500)
    plain = -np.expm1(-np.exp(eta + shocks.to_numpy()[:, place])) @ exposure
    assert mean_loss_given(shocks, eta, exposure, COV.index[place]) == pytest.approx(plain, 2e-4)


@pytest.mark.parametrize("bad", [{"periods": 0}, {"persistence": 1.1}, {"draws": 0}])
def test_bad_settings_are_named(bad):
    with pytest.raises(ValueError, match=next(iter(bad))):
        draw_horizon_shocks(np.random.default_rng(0), COV, **bad)
