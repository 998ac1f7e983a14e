import numpy as np
import pandas as pd
import pytest
from scipy import integrate, special, stats

from codefault.risk.dependence import (
    approximate_pd,
    conditional_shock,
    latent_correlation,
    pair_defaults,
)


def test_reference_values():
    assert pair_defaults(0, 0.23).correlation == pytest.approx(0.0518, abs=5e-5)
    assert pair_defaults(-3, 0.23).first == pytest.approx(0.0522, abs=5e-5)
    assert approximate_pd(-3, 0.23) == pytest.approx(0.0528, abs=5e-5)
    assert approximate_pd(-3, 0.23, as_printed=True) == pytest.approx(0.0640, abs=5e-5)
    assert latent_correlation([0.11, 0.23]) == pytest.approx([0.032, 0.065], abs=5e-4)
    assert latent_correlation(0.411, link="cloglog") == pytest.approx(0.200, abs=5e-4)


@pytest.mark.parametrize("seed", range(4))
def test_probit_pairs_have_a_closed_form(seed):
    rng = np.random.default_rng(seed)
    factor, predictor = rng.normal(size=(2, 2)), rng.uniform(-3, 1)
    latent = factor @ factor.T + np.eye(2)
    pair = pair_defaults(predictor, factor @ factor.T, link="probit")
    p, q = special.ndtr(predictor / np.sqrt(np.diag(latent)))
    joint = stats.multivariate_normal(cov=latent).cdf([predictor, predictor])
    assert [pair.first, pair.second, pair.joint] == pytest.approx([p, q, joint], abs=1e-8)
    assert pair.correlation == pytest.approx((joint - p * q) / np.sqrt(p * q * (1 - p) * (1 - q)))


@pytest.mark.parametrize("variance", [0.01, 2, 50])
def test_quadrature_holds_at_any_variance(variance):
    def integrand(z):
        return special.expit(-7 + np.sqrt(variance) * z) ** 2 * np.exp(-z * z / 2)

    exact = integrate.quad(integrand, -12, 12, epsabs=0, epsrel=1e-11)[0] / np.sqrt(2 * np.pi)
    assert pair_defaults(-7, variance).joint == pytest.approx(exact, rel=1e-9)


@pytest.mark.parametrize("covariance", [0, np.diag([0.3, 0.2]), np.diag([0, 0.2])])
def test_independent_shocks_give_independent_defaults(covariance):
    pair = pair_defaults([-5, 0, 2], covariance)
    assert pair.correlation == pytest.approx(0, abs=1e-12)
    assert pair.joint == pytest.approx(pair.first * pair.second)


def labelled(matrix):
    return pd.DataFrame(matrix, list("abc"), list("abc"))


def test_conditioning_agrees_with_the_precision_matrix():
    factor = np.random.default_rng(0).normal(size=(3, 3))
    precision = np.linalg.inv(factor @ factor.T)
    mean, variance = conditional_shock(labelled(factor @ factor.T), "b", {"c": 2, "a": -1})
    assert variance == pytest.approx(1 / precision[1, 1])
    assert mean == pytest.approx(-precision[1] @ [-1, 0, 2] / precision[1, 1])


def test_a_singular_covariance_admits_only_possible_shocks():
    common = labelled(np.ones((3, 3)))
    assert conditional_shock(common, "a", {"b": 1, "c": 1}) == pytest.approx((1, 0))
    with pytest.raises(ValueError, match="cannot occur together"):
        conditional_shock(common, "a", {"b": 1, "c": 0})


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: pair_defaults(np.nan, 1), "predictor"),
        (lambda: pair_defaults(0, -1), "negative eigenvalue"),
        (lambda: pair_defaults(0, [[1, 2], [2, 1]]), "negative eigenvalue"),
        (lambda: pair_defaults(0, np.eye(3)), "2 × 2"),
        (lambda: conditional_shock(labelled(np.eye(3)), "z", {"a": 1}), "no 'z'"),
        (lambda: conditional_shock(labelled(np.eye(3)), "a", {"a": 1}), "other sectors"),
    ],
)
def test_bad_input_is_named(call, message):
    with pytest.raises(ValueError, match=message):
        call()
