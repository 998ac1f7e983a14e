import numpy as np
import pandas as pd
import pytest
from scipy import special, stats

from codefault.models.bayes import MixingWarning, case_control, sample_shocks
from codefault.models.bayes.diagnostics import bulk_ess, quantile_error, rhat, tail_ess
from codefault.models.hazard import fit_hazard

CELLS = {"period": "t", "sector": "k", "trials": "n"}
TINY = pd.DataFrame(
    # Few firms and cells without a default make the likelihood far from normal. One cell is empty.
    {"t": [0, 0, 1, 1, 2, 2, 3], "k": [*"abababa"], "y": [0, 0, 5, 3, 1, 0, 0], "n": 12}
)


def agrees(draws, expected):
    return abs(draws.mean() - expected) < 4 * draws.std() / np.sqrt(bulk_ess(draws))


def normal_grid(points, dimensions):
    nodes, weights = special.roots_hermitenorm(points)
    index = np.indices([points] * dimensions).reshape(dimensions, -1)
    return nodes[index], weights[index].prod(axis=0)


def test_tiny_posterior_agrees_with_quadrature():
    """Over the intercept, the three variables of Bartlett's decomposition, and the shocks."""
    (a, b, c), mass = normal_grid(7, 3)
    root = [[stats.chi(5).ppf(special.ndtr(a)), 0 * a], [b, stats.chi(4).ppf(special.ndtr(c))]]
    root = np.transpose(root, (2, 0, 1))
    covariance = 2 * np.linalg.inv(root @ root.mT)
    grid, weights = normal_grid(20, 2)
    shocks, intercepts = np.linalg.cholesky(covariance) @ grid, np.linspace(-6, 2, 13)
    weight = np.outer(stats.norm.pdf(intercepts, scale=2), mass)
    eta = intercepts[:, None, None, None] + shocks
    survive = -12 * np.log1p(np.exp(eta.clip(max=700)))
    for _, rows in TINY.groupby("t"):
        cells = (y * eta[:, :, k] + survive[:, :, k] for k, y in enumerate(rows["y"]))
        weight *= np.exp(sum(cells)) @ weights
    weight /= weight.sum()

    priors = {"prior_degrees": 5, "prior_scale": 2, "coefficient_variance": 4}
    posterior = sample_shocks("y ~ 1", TINY, **CELLS, **priors, chains=16, draws=500, warmup=100)
    assert posterior.mixed
    assert agrees(posterior.params_draws[..., 0], weight.sum(axis=1) @ intercepts)
    for feature in (
        lambda d: np.log(d[..., 0, 0]),
        lambda d: np.log(d[..., 1, 1]),
        lambda d: d[..., 0, 1] / np.sqrt(d[..., 0, 0] * d[..., 1, 1]),
    ):
        assert agrees(feature(posterior.cov_draws), weight.sum(axis=0) @ feature(covariance))


def test_known_shocks_give_the_conjugate_posterior():
    """With a billion firms in a cell the shocks are seen, and D is inverse Wishart."""
    shocks = np.random.default_rng(0).multivariate_normal(np.zeros(3), 0.1 * np.eye(3) + 0.2, 12)
    data = pd.DataFrame(np.ndindex(12, 3, 2), columns=["t", "k", "x"]).assign(n=10**9)
    data["y"] = (special.expit(shocks[data.t, data.k] - data.x) * data.n).round()
    data["x"] *= 1000.0
    posterior = sample_shocks(
        "y ~ 0 + x", data.sample(frac=1, random_state=0), **CELLS, chains=8, draws=400, warmup=100
    )
    law = stats.invwishart(4 + 12, np.eye(3) + shocks.T @ shocks)
    assert posterior.shocks.to_numpy() == pytest.approx(shocks, abs=1e-4)
    assert posterior.params["x"] == pytest.approx(-0.001, rel=1e-4)
    assert all(
        agrees(posterior.cov_draws[..., i, j], law.mean()[i, j]) for i, j in np.ndindex(3, 3)
    )
    for k in range(3):
        interval = posterior.cov_intervals().loc[k, k]
        exact = stats.invgamma((16 - 2) / 2, scale=law.scale[k, k] / 2).ppf([0.025, 0.975])
        for end, value in zip(["lower", "upper"], exact, strict=True):
            assert abs(interval[end] - value) < 4 * interval[f"{end}_mc_error"] < 0.2 * value


def test_short_chains_warn_and_repeat():
    with pytest.warns(MixingWarning, match="R-hat"):
        runs = [sample_shocks("y ~ 1", TINY, **CELLS, draws=20, warmup=20) for _ in range(2)]
    assert "NOT MIXED" in runs[0].summary()
    assert np.array_equal(runs[0].cov_draws, runs[1].cov_draws)


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"chains": 1}, "chains"),
        ({"draws": 100.5}, "draws"),
        ({"prior_scale": 0}, "prior_scale"),
        ({"prior_degrees": 1}, "prior_degrees"),
        ({"sector": "industry"}, "no column 'industry'"),
        ({"sector": "t", "period": "k"}, "more than 4 periods"),
    ],
)
def test_bad_settings_are_named(options, message):
    with pytest.raises(ValueError, match=message):
        sample_shocks("y ~ 1", TINY, **(CELLS | options))


def autoregression(persistence, length=5000):
    draws = np.random.default_rng(3).standard_normal((4, length))
    for t in range(1, length):
        draws[:, t] += persistence * draws[:, t - 1]
    return draws


@pytest.mark.parametrize("persistence", [0, 0.5, 0.8])
def test_effective_size_of_an_autoregression(persistence):
    expected = 20_000 * (1 - persistence) / (1 + persistence)
    assert bulk_ess(autoregression(persistence)) == pytest.approx(expected, rel=0.15)


def test_diagnostics_agree_with_arviz():
    """ArviZ 0.22: az.rhat(x), az.ess(x), az.ess(x, method="tail"), az.mcse(x, "quantile")."""
    draws = np.exp(autoregression(0.7, 500))
    assert rhat(draws) == pytest.approx(1.009197, abs=1e-6)
    assert bulk_ess(draws) == pytest.approx(370.7542, rel=0.02)
    assert tail_ess(draws) == pytest.approx(555.5555, rel=0.02)
    assert quantile_error(draws, 0.25) == pytest.approx(0.03465484, rel=0.1)


def test_rhat_sees_location_spread_drift_and_a_standstill():
    draws, one = autoregression(0, 1000), np.array([[1], [0], [0], [0]])
    assert rhat(draws) < 1.01
    for bad in (draws + one, draws * (1 + 2 * one), draws + np.linspace(0, 2, 1000), 0 * draws):
        assert rhat(bad) > 1.03


def test_case_control_sampling_moves_only_the_intercept():
    rng = np.random.default_rng(0)
    data = pd.DataFrame({"x": rng.normal(size=100_000), "firm": np.arange(100_000) // 5})
    data["y"] = (rng.logistic(size=len(data)) < data.x - 4).astype(int)
    sample, defaults = case_control(data, "y", controls=2), data.y.sum()
    assert (sample.y.sum(), len(sample)) == (defaults, 3 * defaults)
    fit = fit_hazard("y ~ x", sample, link="logit")
    expected = [-4 - np.log(2 * defaults / (len(data) - defaults)), 1]
    assert ((fit.params - expected).abs() < 3 * fit.bse).all()

    firms = case_control(data, "y", unit="firm").groupby("firm").y.agg(["size", "max"])
    assert (firms["size"] == 5).all()
    assert firms["max"].mean() == 0.5
    assert len(case_control(data, "y", controls=1000)) == len(data)
