import logging

import numpy as np
import pandas as pd
import pytest
from pytest import approx
from scipy import optimize
from statsmodels.genmod.families import Binomial
from statsmodels.genmod.generalized_linear_model import GLM
from statsmodels.tools.numdiff import approx_fprime, approx_hess

from codefault.models.errors import CollinearityError, EstimationError, SeparationError
from codefault.models.frailty import FactorModel, fit_factor_model
from codefault.models.frailty.groups import Grouping
from codefault.models.frailty.layout import Layout
from codefault.models.frailty.objective import Objective
from codefault.models.frailty.system import Panel

pytestmark = pytest.mark.filterwarnings("error")
RATINGS = ["A", "BBB", "BB", "B", "CCC"]
CROSSED = {"industry": list("xxyy"), "rating": list("ABAB")}


@pytest.fixture(scope="module")
def annual():
    """Five ratings, twenty years and six macro series."""
    macro = np.array([[0.9, 0.1], [0.8, -0.2], [0.7, 0.4], [0.1, 0.8], [-0.3, 0.7], [0.5, 0.5]])
    loadings = np.vstack([np.tile([0.4, 0.2, 0.5], (5, 1)), np.pad(macro, [(0, 0), (0, 1)])])
    intercepts = [-7, -6, -4.7, -3, -1.5] + [0] * 6
    model = FactorModel(intercepts, loadings, [0.7, 0, 0.5], 1 - (macro**2).sum(axis=1))
    at_risk = pd.DataFrame([[700, 500, 350, 350, 40]] * 20, range(1981, 2001), RATINGS)
    drawn = model.simulate(at_risk)
    return drawn.defaults, at_risk, drawn.macro


@pytest.fixture(scope="module")
def annual_fit(annual):
    return fit_factor_model(*annual, rating=RATINGS, macro_factors=2)


@pytest.mark.parametrize("sampler", [None, "refined", "mode"])
def test_gradients_match_finite_differences(gappy, sampler):
    series = pd.RangeIndex(4)
    groups = [Grouping.of(name, labels, None, series) for name, labels in CROSSED.items()]
    included = {"frailty": True, "industry_factors": True, "by_rating": True}
    layout = Layout(*groups, pd.Index(["u", "v"]), macro_factors=2, **included)
    objective = Objective(layout, Panel.of(*gappy[1]), 0.005)
    point = np.random.default_rng(0).uniform(-0.8, 0.8, len(layout.labels))
    point[0] = -2
    function = objective.simulated(point + 0.05, 21, 0, sampler) if sampler else objective.laplace
    numeric = approx_fprime(point, lambda at: function(at)[0], 1e-4, centered=True)
    np.testing.assert_allclose(function(point)[1], numeric, rtol=1e-5, atol=1e-5)


def test_the_papers_size_is_recovered(reference, caplog):
    truth, data = reference
    industry, rating = zip(*(name.split("_") for name in data[0]), strict=True)
    with caplog.at_level(logging.INFO, logger="codefault"):
        fit = fit_factor_model(
            *data, industry=industry, rating=rating, macro_factors=4, standardise=False
        )
    assert "Laplace round 1" in caplog.text
    assert (fit.status, len(fit.params)) == ("converged", 131)
    # Twice the gain over the truth is chi-squared on 131 degrees of freedom.
    assert 86 < 2 * (fit.llf + 6541.62) < 187
    true = {"intercept": -2.52, "rating[IG]": -6.95, "rating[Ba]": -3.92, "industry[utl]": -0.76}
    true |= {"loading[frailty, B]": 0.72, "persistence[frailty]": 0.95}
    true |= {f"loading[{s}, {s}]": truth.loadings.loc[f"{s}_B", s] for s in set(industry) - {"ind"}}
    assert ((fit.params - pd.Series(true)) / fit.bse).dropna().abs().max() < 3.5
    assert fit.explained.sum().is_monotonic_decreasing
    loadings = fit.table[fit.table["kind"] == "loading"]
    assert (loadings.groupby("factor")["estimate"].sum() > 0).all()


@pytest.mark.parametrize("hessian", ["Laplace", "simulated"])
def test_estimates_and_errors_match_maximum_likelihood_by_quadrature(on_grid, monkeypatch, hessian):
    if hessian == "simulated":
        monkeypatch.setattr("codefault.models.frailty.estimates.NEAR", 0.01)
    at_risk = np.full((40, 2), 15)
    defaults = FactorModel([-3.5, -2.5], [1.2, 1.2], [0.6]).simulate(at_risk).defaults.to_numpy()

    def misfit(params):
        base, effect, loading, phi = params
        return -on_grid([base + effect, base], [loading] * 2, phi, defaults, at_risk)[0]

    options = {"rating": ["B", "C"], "by_rating": False}
    laplace = fit_factor_model(defaults, at_risk, draws=0, **options)
    fit = fit_factor_model(defaults, at_risk, draws=4000, **options)
    exact = optimize.minimize(misfit, laplace.params, bounds=[(None, None)] * 3 + [(-0.9, 0.9)])
    bse = np.sqrt(np.diag(np.linalg.inv(approx_hess(exact.x, misfit))))
    simulated_miss, laplace_miss = (np.abs(f.params - exact.x) / bse for f in (fit, laplace))
    assert simulated_miss.max() < min(0.03, laplace_miss.max() / 2)
    assert fit.llf == approx(-exact.fun, abs=4 * fit.llf_stderr)
    np.testing.assert_allclose(fit.bse, bse, rtol=0.05)


def test_no_factors_is_a_glm(gappy):
    defaults, at_risk, _ = gappy[1]
    fit = fit_factor_model(defaults, at_risk, frailty=False, industry_factors=False, **CROSSED)
    used = at_risk > 0
    design = np.array([[1, 1, 1], [1, 1, 0], [1, 0, 1], [1, 0, 0]])[np.nonzero(used)[1]]
    outcome = np.column_stack([defaults[used], (at_risk - defaults)[used]])
    glm = GLM(outcome, design, Binomial()).fit()
    assert list(fit.params.index) == ["intercept", "industry[x]", "rating[A]"]
    assert fit.llf == approx(glm.llf)
    np.testing.assert_allclose(fit.params, glm.params, atol=1e-5)
    np.testing.assert_allclose(fit.bse, glm.bse, rtol=1e-4)


@pytest.mark.parametrize("scale", [0, 0.5, 0.95])
def test_poor_starts_reach_the_same_optimum(annual, annual_fit, scale):
    start = 0 * annual_fit.params + np.random.default_rng(0).uniform(-scale, scale, 35)
    fit = fit_factor_model(*annual, rating=RATINGS, macro_factors=2, start=start)
    np.testing.assert_allclose(fit.params, annual_fit.params, atol=1e-3)
    np.testing.assert_allclose(fit.bse, annual_fit.bse, rtol=0.01)


def test_a_start_at_a_lesser_maximum_is_left(annual):
    rng = np.random.default_rng(0)
    macro = np.repeat(rng.normal(size=(20, 2)), [3, 2], axis=1) + 0.1 * rng.normal(size=(20, 5))
    start = {f"macro_loading[macro1, x{k}]": 0.99 * (k >= 3) for k in range(5)}
    fit = fit_factor_model(*annual[:2], macro, rating=RATINGS, macro_factors=1, start=start)
    assert (fit.explained["macro1"] > 0.9).tolist() == [True, True, True, False, False]


def test_splitting_a_series_changes_no_estimate(annual, annual_fit):
    defaults, at_risk = (t.assign(B=t["B"] // 2, B2=t["B"] - t["B"] // 2) for t in annual[:2])
    fit = fit_factor_model(defaults, at_risk, annual[2], rating=[*RATINGS, "B"], macro_factors=2)
    np.testing.assert_allclose(fit.params, annual_fit.params, atol=1e-5)
    assert fit.signals()["B2"].equals(fit.signals()["B"])


def test_a_fit_is_repeatable_and_its_model_gives_its_likelihood(annual, annual_fit):
    again = fit_factor_model(*annual, rating=RATINGS, macro_factors=2)
    assert again.params.equals(annual_fit.params)
    assert again.model.loglike(*annual[:2], again.macro, draws=500).value == annual_fit.llf


def test_signals_and_bands_follow_the_factors(annual_fit):
    fit = annual_fit
    assert fit.signals(())["CCC"].to_numpy() == approx(fit.params["intercept"])
    frailty = fit.params["loading[frailty, B]"] * fit.factors["frailty"]
    np.testing.assert_allclose((fit.signals() - fit.signals(["macro"]))["B"], frailty)
    lower, upper = fit.bands()
    np.testing.assert_allclose(upper - lower, 2 * 1.959964 * fit.factors_bse, rtol=1e-6)


def test_steady_counts_put_frailty_on_the_boundary():
    fit = fit_factor_model(np.full(20, 5), np.full(20, 100))
    assert fit.status == "boundary"
    assert "'frailty' has no effect" in fit.summary()
    assert fit.params.tolist() == approx([np.log(5 / 95), 0, 0], abs=1e-5)
    assert fit.bse.isna().tolist() == [False, True, True]


def test_a_repeated_macro_series_reaches_the_noise_floor(annual):
    macro = annual[2].add_prefix("m").assign(copy=lambda table: table["m0"])
    fit = fit_factor_model(
        *annual[:2], macro, rating=RATINGS, macro_factors=1, min_noise_variance=0.02
    )
    assert "The noise variance of 'm0', 'copy' is at its floor of 0.02." in fit.notes
    assert fit.model.noise_variance["copy"] == approx(0.02)
    assert np.isnan(fit.bse["macro_loading[macro1, copy]"])


def test_groups_without_defaults_are_named(annual):
    defaults, at_risk = annual[0].assign(A=0), annual[1]
    with pytest.raises(SeparationError, match="rating 'A' has no default"):
        fit_factor_model(defaults, at_risk, rating=RATINGS)
    with pytest.raises(SeparationError, match="industry 'safe' has no default"):
        fit_factor_model(defaults, at_risk, industry=["safe"] + ["rest"] * 4)


def test_a_lone_default_in_the_worst_year_is_named(annual):
    macro = np.linspace(-1, 1, 20)[:, None] + np.random.default_rng(0).normal(0, 0.01, (20, 3))
    macro[-1] += 1
    defaults = annual[0].assign(A=[0] * 19 + [1])
    with pytest.raises(EstimationError, match=r"A\].*Merge groups"):
        fit_factor_model(
            defaults, annual[1], macro, rating=RATINGS, macro_factors=1, min_noise_variance=1e-5
        )


@pytest.mark.parametrize(
    ("options", "error", "message"),
    [
        ({"rating": RATINGS, "industry": RATINGS}, CollinearityError, "cannot be told apart"),
        ({"rating": ["A"]}, ValueError, "rating has 1 values for 5 count series"),
        ({"rating": [None, *RATINGS[1:]]}, ValueError, "rating is missing for series 'A'"),
        ({"rating": RATINGS, "base_rating": "D"}, ValueError, "base_rating is 'D'"),
        ({"macro_factors": 7}, ValueError, "there are 6 macro series"),
        ({"min_noise_variance": 0}, ValueError, "min_noise_variance"),
        ({"start": {"alpha": 1}}, ValueError, "start names no parameter"),
        ({"start": {"persistence[frailty]": 1}}, ValueError, "non-stationary"),
    ],
)
def test_bad_options_name_their_cause(annual, options, error, message):
    with pytest.raises(error, match=message):
        fit_factor_model(*annual, **options)
