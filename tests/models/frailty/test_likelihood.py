import subprocess
import sys

import numpy as np
import pandas as pd
import pytest
from pytest import approx
from scipy import stats
from scipy.special import expit
from statsmodels.genmod.families import Binomial
from statsmodels.genmod.generalized_linear_model import GLM

from codefault.models.frailty import DegenerateWeightsWarning, FactorModel
from codefault.models.frailty.weights import tail_index

pytestmark = pytest.mark.filterwarnings("error")
ROUTES = ["banded", "kalman"]


@pytest.mark.parametrize("route", ROUTES)
def test_laplace_value_matches_kfas(reference, route):
    model, data = reference
    assert model.loglike(*data, route=route).value == approx(-6542.336, abs=6e-4)


def test_refined_sampler_gives_the_exact_value_with_a_fifth_of_draws_effective(reference):
    model, data = reference
    found = model.loglike(*data, draws=4000)
    assert found.value == approx(-6541.62, abs=3 * np.hypot(found.stderr, 0.02))
    assert found.ess > 0.2 * 4000
    assert found.tail_index < 0.7


def test_the_papers_sampler_degenerates_and_says_so(reference):
    model, data = reference
    with pytest.warns(DegenerateWeightsWarning, match="of 2000 draws are effective"):
        found = model.loglike(*data, draws=2000, sampler="mode")
    assert found.ess < 0.1 * 2000


def test_routes_agree_across_gaps(gappy):
    model, data = gappy
    banded, kalman = (model.smooth(*data, draws=0, route=route) for route in ROUTES)
    assert kalman.likelihood.value == approx(banded.likelihood.value, abs=1e-8)
    np.testing.assert_allclose(kalman.mean, banded.mean, atol=1e-8)
    np.testing.assert_allclose(kalman.stderr, banded.stderr, atol=1e-8)
    banded, kalman = (model.smooth(*data, draws=2000, route=route) for route in ROUTES)
    error = np.hypot(banded.likelihood.stderr, kalman.likelihood.stderr)
    assert kalman.likelihood.value == approx(banded.likelihood.value, abs=4 * error)
    np.testing.assert_allclose(kalman.stderr, banded.stderr, rtol=0.15)


@pytest.mark.parametrize("route", ROUTES)
@pytest.mark.parametrize("draws", [0, 10])
@pytest.mark.parametrize("factors", [0, 2])
def test_zero_loadings_give_a_glm(gappy, factors, draws, route):
    _, (defaults, at_risk, macro) = gappy
    used = at_risk > 0
    outcome = np.column_stack([defaults[used], (at_risk - defaults)[used]])
    glm = GLM(outcome, np.eye(4)[np.nonzero(used)[1]], Binomial()).fit()
    model = FactorModel([*glm.params, 1, 2], np.zeros((6, factors)), [0.7] * factors, [4, 9])
    found = model.loglike(defaults, at_risk, macro, draws=draws, route=route)
    assert found.value == approx(glm.llf + np.nansum(stats.norm.logpdf(macro, [1, 2], [2, 3])))
    assert (found.ess, found.stderr) == approx((draws, 0), abs=1e-9)


@pytest.mark.parametrize(("sampler", "route"), [("refined", "banded"), ("mode", "kalman")])
def test_two_factors_and_two_periods_match_quadrature(sampler, route):
    intercepts, phi = np.array([-2.5, -1.5, 0.2]), np.array([0.8, -0.3])
    loadings = np.array([[0.6, 0.7], [0.3, 0.5], [0.7, 0]])
    defaults, at_risk = np.array([[0, 3], [2, 0]]), np.array([[12, 6], [9, 0]])
    nodes, weights = np.polynomial.hermite_e.hermegauss(18)
    index = np.indices([18] * 4).reshape(4, -1).T
    first = nodes[index[:, :2]]
    second = phi * first + np.sqrt(1 - phi**2) * nodes[index[:, 2:]]
    signals = intercepts + np.stack([first, second], axis=1) @ loadings.T
    density = stats.binom.pmf(defaults, at_risk, expit(signals[..., :2])).prod(axis=(1, 2))
    density *= stats.norm.pdf(1.1, signals[:, 1, 2], np.sqrt(0.5))
    exact = np.log(density @ (weights / weights.sum())[index].prod(axis=1))
    model = FactorModel(intercepts, loadings, phi, [0.5])
    found = model.loglike(
        defaults, at_risk, [np.nan, 1.1], draws=4000, sampler=sampler, route=route
    )
    assert found.stderr < 0.004
    assert found.value == approx(exact, abs=4 * found.stderr)


def test_smoothing_and_standard_error_match_quadrature(on_grid):
    intercepts, loadings, at_risk = [-4, -3], [1.5, 1], np.full((20, 2), 10)
    model = FactorModel(intercepts, loadings, [0.6])
    defaults = model.simulate(at_risk, seed=3).defaults.to_numpy()
    exact, mean, spread = on_grid(intercepts, loadings, 0.6, defaults, at_risk)
    smoothed = model.smooth(defaults, at_risk, draws=40_000)
    np.testing.assert_allclose(smoothed.mean[0], mean, atol=0.02)
    np.testing.assert_allclose(smoothed.stderr[0], spread, atol=0.02)
    np.testing.assert_allclose(smoothed.resample(20_000).mean(axis=0)[:, 0], mean, atol=0.04)
    assert np.abs(model.smooth(defaults, at_risk, draws=0).mean[0] - mean).max() > 0.1
    runs = [model.loglike(defaults, at_risk, None, draws=301, seed=seed) for seed in range(50)]
    errors = [run.value - exact for run in runs]
    stated = np.sqrt(np.mean([run.stderr**2 for run in runs]))
    assert np.sqrt(np.mean(np.square(errors))) == approx(stated, rel=0.35)


@pytest.mark.parametrize("shape", [0.2, 0.9])
def test_tail_index_recovers_a_pareto_shape(shape):
    weights = stats.genpareto(shape).rvs(200_000, random_state=0)
    assert tail_index(weights) == approx(shape, abs=0.12)


@pytest.mark.parametrize(("intercept", "firms"), [(-30, 100), (25, 100), (-4, 10**7)])
def test_the_mode_is_found_far_from_the_start(intercept, firms):
    defaults, at_risk = np.array([0, firms // 10, firms]), np.full(3, firms)
    mode = FactorModel([intercept], [3], [0]).smooth(defaults, at_risk, draws=0).mean[0].to_numpy()
    assert mode == approx(3 * (defaults - at_risk * expit(intercept + 3 * mode)), abs=1e-5)


def test_tables_are_matched_by_label_and_arrays_by_position(reference):
    model, (defaults, at_risk, macro) = reference
    value = model.loglike(defaults, at_risk, macro, draws=20, seed=4).value
    assert (
        model.loglike(defaults.iloc[:, ::-1], at_risk, macro.iloc[:, ::-1], draws=20, seed=4).value
        == value
    )
    parts = (model.intercepts, model.loadings, model.persistence, model.noise_variance)
    plain = FactorModel(*(part.to_numpy() for part in parts))
    assert plain.loglike(defaults, at_risk.to_numpy(), macro, draws=20, seed=4).value == value
    assert plain.loglike(defaults, at_risk, macro, draws=20, seed=5).value != value


def test_forecasts_have_the_autoregressions_moments():
    paths = FactorModel([-3], [[1, 1]], [0.8, -0.5]).forecast(np.full((40_000, 2), 2), 3)
    decay = np.array([0.8, -0.5]) ** np.arange(1, 4)[:, None]
    np.testing.assert_allclose(paths.mean(axis=0), 2 * decay, atol=0.02)
    np.testing.assert_allclose(paths.var(axis=0), 1 - decay**2, atol=0.03)


GOOD = {
    "intercepts": [-3, -2, 0],
    "loadings": [[0.5], [0.4], [0.6]],
    "persistence": [0.5],
    "noise_variance": [0.5],
    "defaults": pd.DataFrame({"A": [0, 1], "B": [2, 0]}, index=[2001, 2002]),
    "at_risk": [[9, 9], [9, 0]],
    "macro": [0.1, np.nan],
}


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"at_risk": [[9, 1], [9, 0]]}, "more defaults than firms.*'B', period 2001"),
        ({"at_risk": [[9, 9], [-9, 0]]}, "at_risk is negative"),
        ({"at_risk": [[9, 9.5], [9, 0]]}, "at_risk is not a whole number"),
        ({"at_risk": [[9, 9]]}, "at_risk has 1 rows for 2 periods"),
        ({"at_risk": pd.DataFrame({"A": [9, 9], "C": [9, 9]})}, "at_risk lacks.*'B'"),
        ({"defaults": [[np.nan, 0], [0, 0]]}, "defaults is missing"),
        ({"defaults": [["x", 0], [0, 0]]}, "defaults must be a table of numbers"),
        ({"macro": None}, "macro has 0 columns for 1 macro series"),
        ({"macro": [0, np.inf]}, "macro is infinite"),
        ({"macro": pd.Series([0, 1], [2002, 2003])}, "macro lacks.*'2001'"),
        ({"persistence": [1.0]}, "non-stationary"),
        ({"persistence": [0.5, 0.5]}, "persistence has 2 values for 1 factors"),
        ({"loadings": [[0.5], [0.4]]}, "loadings has 2 rows for 3 series"),
        ({"loadings": [[0.5], [np.nan], [0]]}, "loadings must be finite"),
        ({"noise_variance": [0]}, "noise_variance must be positive"),
        ({"noise_variance": [1, 1, 1]}, "macro series only"),
        ({"draws": -1}, "draws must be a whole number"),
        ({"draws": 2}, "at least 4"),
        ({"sampler": "best"}, "sampler must be one of"),
        ({"route": "fast"}, "route must be one of"),
    ],
)
def test_bad_input_names_its_cause(change, message):
    given = GOOD | change
    with pytest.raises(ValueError, match=message):
        FactorModel(*(given.pop(name) for name in list(GOOD)[:4])).loglike(**given)


def test_importing_the_model_leaves_statsmodels_alone(root):
    code = "import sys, codefault.models.frailty; sys.exit('statsmodels' in sys.modules)"
    assert subprocess.run([sys.executable, "-c", code], cwd=root / "src").returncode == 0
