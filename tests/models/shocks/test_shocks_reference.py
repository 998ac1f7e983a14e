"""fit_shocks against glmmTMB, quadrature, statsmodels and dense linear algebra."""

import numpy as np
import pandas as pd
import pytest
import statsmodels.api as sm
from numpy.testing import assert_allclose
from scipy import optimize, stats

from codefault.models.design import build_design
from codefault.models.errors import CollinearityError, ConvergenceError, EstimationError
from codefault.models.links import LINKS
from codefault.models.shocks import fit_shock_var, fit_shocks
from codefault.models.shocks.cells import STRUCTURES, build_grid, build_structure, count_cells
from codefault.models.shocks.laplace import Laplace
from codefault.models.shocks.newton import checked_covariance, climb
from codefault.models.shocks.rows import Rows

ONE_WAY = {"period": {"sector": None}, "sector": {"period": None}}


def laplace(counts, structure, link):
    design = build_design("defaults ~ x + macro", counts, trials="firms")
    grid, cells = build_grid(counts, "period", "sector", structure)
    form = build_structure(structure, grid, *count_cells(grid, cells, design))
    rows = Rows(design, LINKS[link], cells, grid.size)
    return Laplace(rows, form), rows.sums(np.zeros(3), np.zeros(grid.size))


@pytest.mark.parametrize("link", LINKS)
@pytest.mark.parametrize("structure", [*STRUCTURES, *ONE_WAY])
def test_agrees_with_glmmtmb(fit, glmmtmb, link, structure):
    ours = fit(None if structure in ONE_WAY else structure, link=link, **ONE_WAY.get(structure, {}))
    theirs = dict(
        list(glmmtmb.query("link == @link and structure == @structure").groupby("quantity"))
    )
    entries = {"gis": np.tril_indices(3), "nic": np.diag_indices(3)}.get(structure, ([0], [0]))
    covariance, errors = ours.shock_cov.to_numpy()[entries], ours.shock_cov_bse.to_numpy()[entries]
    if structure == "ar1":
        covariance, errors = (
            np.r_[covariance, ours.persistence],
            np.r_[errors, ours.persistence_bse],
        )
    assert ours.status == "converged"
    assert ours.llf == pytest.approx(theirs["llf"].value.item(), abs=1e-5)
    assert ours.aic == pytest.approx(theirs["aic"].value.item(), abs=1e-4)
    for name, values, bse in [
        ("params", ours.params, ours.bse),
        ("covariance", covariance, errors),
        ("shocks", ours.shocks.iloc[-1], ours.shocks_bse.iloc[-1]),
    ]:
        assert_allclose(values, theirs[name].value, rtol=1e-3, atol=1e-5)
        assert_allclose(bse, theirs[name].error, rtol=1e-3)


def test_standard_and_poors_cohorts_agree_with_quadrature(shared_data):
    data = pd.read_csv(shared_data / "sp/sp_defaults_1981_2000.csv")
    fit = fit_shocks(
        "defaults ~ 0 + rating", data, period="year", sector=None, link="probit", trials="obligors"
    )
    exact = {"A": -3.431, "BBB": -2.918, "BB": -2.403, "B": -1.688, "CCC": -0.837}
    assert_allclose(fit.params[[f"rating[{r}]" for r in exact]], list(exact.values()), atol=2e-3)
    assert np.sqrt(fit.shock_cov.iloc[0, 0]) == pytest.approx(0.242, abs=1e-3)
    assert fit.llf == pytest.approx(-196.12, abs=0.02)


@pytest.mark.parametrize(
    ("structure", "link"), list(zip(STRUCTURES, [*LINKS, "probit"], strict=True))
)
def test_derivatives_agree_with_differences_away_from_the_maximum(counts, structure, link):
    objective, near = laplace(counts, structure, link)
    form = objective.structure
    at = np.r_[-2, 0.2, 0.1, form.parameters(np.diag([0.2, 0.5, 1]) + 0.2, 0.4)]
    exact = objective.derivatives(objective.evaluate(at, near))
    for j, step in enumerate(1e-4 * np.eye(len(at))):
        up, down = objective.evaluate(at + step, near), objective.evaluate(at - step, near)
        assert exact.gradient[j] == pytest.approx(
            (up.value - down.value) / 2e-4, rel=1e-5, abs=1e-5
        )
        change = objective.derivatives(down).gradient - objective.derivatives(up).gradient
        assert_allclose(exact.information[j], change / 2e-4, rtol=1e-4, atol=1e-4)


@pytest.mark.parametrize("structure", STRUCTURES)
@pytest.mark.filterwarnings("ignore:overflow")
@pytest.mark.parametrize(("coefficient", "variance"), [(-9, 0), (3, 40)])
def test_bad_starts_fail_the_check_and_lead_to_the_maximum(
    fit, counts, structure, coefficient, variance
):
    objective, near = laplace(counts, structure, "cloglog")
    theta = objective.structure.parameters(variance * np.eye(3), -0.9)
    point = objective.evaluate(np.r_[coefficient, -1, 1, theta], near)
    with pytest.raises(ConvergenceError, match="stopped"):
        checked_covariance(point, objective.derivatives(point))
    top, _ = climb(objective, point)
    assert_allclose(objective.structure.covariance(top.theta), fit(structure).shock_cov, atol=1e-4)


@pytest.mark.parametrize("link", LINKS)
def test_pseudo_likelihood_maximises_its_own_working_model(fit, counts, link):
    ours = fit("nic", method="pseudo", link=link)
    peer = {"cloglog": "CLogLog", "logit": "Logit", "probit": "Probit"}[link]
    peer, chance = getattr(sm.families.links, peer)(), ours.predict(counts).to_numpy()
    working = peer(chance) + (counts.defaults / counts.firms - chance) * peer.deriv(chance)
    noise = np.diag(peer.deriv(chance) ** 2 * chance * (1 - chance) / counts.firms)
    cell = counts.groupby(["period", "sector"]).ngroup().to_numpy()
    x, sector = sm.add_constant(counts[["x", "macro"]]).to_numpy(), pd.factorize(counts.sector)[0]

    def gls(variances):
        total = noise + (cell == cell[:, None]) * variances[sector]
        beta = sm.GLS(working.to_numpy(), x, total).fit().params
        factor = stats.Covariance.from_cholesky(np.linalg.cholesky(total))
        return beta, stats.multivariate_normal.logpdf(working, x @ beta, factor)

    variances = np.diag(ours.shock_cov)
    assert_allclose(ours.params, gls(variances)[0], atol=1e-5)
    assert ours.pseudo_llf == pytest.approx(gls(variances)[1], abs=1e-3)
    assert_allclose(optimize.approx_fprime(variances, lambda v: gls(v)[1], 1e-6), 0, atol=2e-3)
    assert ours.llf < fit("nic", link=link).llf


def test_fixed_effects_are_a_glm_with_cell_dummies_then_least_squares(fit, counts):
    data = counts.assign(defaults=counts.defaults + 1).query("period not in [1, 2, 11]")
    dummies = pd.get_dummies(data.groupby(["period", "sector"]).ngroup(), dtype=float)
    outcome = np.c_[data.defaults, data.firms - data.defaults]
    glm = sm.GLM(outcome, np.c_[data.x, dummies], sm.families.Binomial()).fit()
    macro = data.groupby(["period", "sector"]).macro.first().to_numpy()
    second = sm.OLS(glm.params[1:], sm.add_constant(macro)).fit()
    shocks = second.resid.reshape(17, 3)

    ours = fit("gis", data, method="fixed", link="logit")
    assert_allclose(ours.params, [second.params[0], glm.params[0], second.params[1]], atol=1e-6)
    assert ours.bse["x"] == pytest.approx(glm.bse[0], rel=1e-5)
    assert_allclose(ours.shocks, shocks, atol=1e-6)
    covariance = shocks.T @ shocks / 17 * 51 / 49
    assert_allclose(ours.shock_cov, covariance, atol=1e-6)
    wishart = (covariance**2 + np.outer(np.diag(covariance), np.diag(covariance))) / 17
    assert_allclose(ours.shock_cov_bse, np.sqrt(wishart), rtol=1e-5)
    common = fit("sid", data, method="fixed", link="logit")
    assert common.shock_cov.iloc[0, 0] == pytest.approx(second.scale)
    assert common.bse["macro"] == pytest.approx(second.bse[1], rel=0.01)
    lagged = fit("ar1", data.assign(period=data.period.rank(method="dense")), method="fixed")
    assert lagged.persistence == pytest.approx(
        np.corrcoef(shocks[1:].ravel(), shocks[:-1].ravel())[0, 1], abs=0.02
    )


def test_fixed_effects_give_a_cell_without_defaults_up_to_half_of_one():
    data = pd.DataFrame({"t": range(5), "n": [5000, 5000, 5000, 2, 3], "y": [50, 100, 0, 0, 3]})
    fit = fit_shocks("y ~ 1", data, period="t", sector=None, trials="n", method="fixed")
    rate = data.y.sum() / data.n.sum()
    large, tiny, survivors = 5000 * rate, 2 * rate, 3 * (1 - rate)
    missing = [expected / (1 + 2 * expected) for expected in (large, tiny, survivors)]
    assert_allclose(data.n * fit.predict(data), [50, 100, *missing[:2], 3 - missing[2]], rtol=1e-6)


@pytest.mark.parametrize("intercept", [False, True])
def test_autoregression_agrees_with_statsmodels(fit, intercept):
    shocks = fit("gis", method="fixed").shocks
    ours, values = fit_shock_var(shocks, intercept=intercept), shocks.to_numpy()
    theirs = sm.tsa.VAR(values).fit(1, trend="c" if intercept else "n")
    assert_allclose(ours.params, theirs.coefs[0])
    assert_allclose(ours.intercept, theirs.intercept)
    assert_allclose(ours.bse, theirs.stderr[-3:].T)
    assert_allclose(ours.resid_cov, theirs.sigma_u)
    assert ours.spectral_radius == pytest.approx(1 / np.abs(theirs.roots).min())
    test = sm.MANOVA(values[1:], theirs.endog_lagged).mv_test(
        [("lags", np.eye(3 + intercept)[-3:])]
    )
    wilks = test["lags"]["stat"].loc["Wilks' lambda"]
    assert ours.statistic == pytest.approx(-(15.5 - intercept) * np.log(wilks["Value"]))
    assert ours.pvalue == pytest.approx(wilks["Pr > F"], rel=0.05)
    assert "9 degrees of freedom" in ours.summary()


def test_autoregression_refuses_short_or_collinear_shocks(fit):
    shocks = fit("gis").shocks
    with pytest.raises(EstimationError, match=r"too few periods.*at least 7"):
        fit_shock_var(shocks[:6])
    with pytest.raises(CollinearityError):
        fit_shock_var(shocks.assign(b=shocks.a + shocks.c))
    with pytest.raises(EstimationError, match="missing"):
        fit_shock_var(shocks.shift())
