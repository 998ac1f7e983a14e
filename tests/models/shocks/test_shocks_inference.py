"""Intervals for the variances, and likelihood-ratio tests on the boundary."""

import dataclasses

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose
from scipy import optimize, special, stats

from codefault.models.hazard import fit_hazard
from codefault.models.shocks import fit_shocks, likelihood_ratio_test


@pytest.fixture
def plain(counts):
    return fit_hazard("defaults ~ x + macro", counts, trials="firms")


def known_shocks(shocks):
    """So many firms that the shocks are as good as observed, and normal theory holds."""
    period, sector = np.indices(shocks.shape).reshape(2, -1)
    defaults = np.rint(1e7 * special.expit(shocks.ravel()))
    return pd.DataFrame({"period": period, "sector": sector, "firms": 10**7, "defaults": defaults})


@pytest.mark.parametrize("structure", ["nic", "gis"])
def test_intervals_agree_with_normal_theory_where_shocks_are_known(fit, structure):
    shocks = np.random.default_rng(0).multivariate_normal([0, 0], [[0.2, 0.1], [0.1, 0.4]], 25)
    ours = fit(structure, known_shocks(shocks), "defaults ~ C(sector)", link="logit")

    def excess(ratio):
        return 25 * (np.log(ratio) + 1 / ratio - 1) - stats.chi2.ppf(0.9, 1)

    for method, ratios in {
        "profile": [optimize.brentq(excess, 0.1, 1), optimize.brentq(excess, 1, 10)],
        "chi2": 25 / stats.chi2.ppf([0.95, 0.05], 25),
        "wald": 1 + stats.norm.ppf([0.05, 0.95]) * np.sqrt(2 / 25),
    }.items():
        limits = ours.conf_int(alpha=0.1, of="variances", method=method)
        assert_allclose(limits, np.outer(shocks.var(axis=0), ratios), rtol=1e-3)


def test_profile_intervals_cover_better_than_walds_with_25_periods():
    rng, covered = np.random.default_rng(0), {"profile": 0, "wald": 0}
    for _ in range(60):
        defaults = rng.binomial(1000, special.expit(-4 + 0.5 * rng.normal(size=25)))
        data = pd.DataFrame({"t": range(25), "n": 1000, "y": defaults})
        fit = fit_shocks("y ~ 1", data, period="t", sector=None, trials="n", link="logit")
        for method in covered:
            lower, upper = fit.conf_int(of="variances", method=method).iloc[0]
            covered[method] += lower < 0.25 < upper
    assert covered["profile"] >= stats.binom.ppf(0.005, 60, 0.95)
    assert covered["profile"] > covered["wald"]


def test_interval_options(fit):
    fixed = fit("nic", method="fixed")
    assert fixed.conf_int(of="variances").equals(fixed.conf_int(of="variances", method="chi2"))
    assert_allclose(fixed.conf_int().upper, fixed.params + 1.959964 * fixed.bse, rtol=1e-6)
    for options in {"of": "variances", "method": "profile"}, {"of": "shocks"}, {"alpha": 5}:
        with pytest.raises(ValueError, match=r"no likelihood|must"):
            fixed.conf_int(**options)


def at_statistic(restricted, full, statistic):
    moved = dataclasses.replace(full, llf=restricted.llf + statistic / 2)
    return likelihood_ratio_test(restricted, moved)


def test_tests_use_the_right_mixture(fit, plain, counts):
    sid, nic, gis, ar1 = map(fit, ["sid", "nic", "gis", "ar1"])
    fewer = fit_hazard("defaults ~ x", counts, trials="firms")
    for restricted, full, weights in [
        (plain, sid, {1: 1 / 2}),
        (plain, nic, {1: 3 / 8, 2: 3 / 8, 3: 1 / 8}),
        (fewer, sid, {1: 1 / 2, 2: 1 / 2}),
        (sid, nic, {2: 1}),
        (nic, gis, {3: 1}),
        (sid, ar1, {1: 1}),
        (fit("sid", period=None), ar1, {1: 1 / 2}),
        (fit("gis", formula="defaults ~ x"), gis, {1: 1}),
    ]:
        test = at_statistic(restricted, full, 5.0)
        assert test.df == max(weights)
        assert test.pvalue == pytest.approx(
            sum(w * stats.chi2.sf(5, k) for k, w in weights.items())
        )
    assert likelihood_ratio_test(sid, nic).statistic == pytest.approx(
        2 * (392.585667 - 389.368057), abs=1e-4
    )
    assert [at_statistic(plain, full, 0).pvalue for full in (sid, gis, ar1)] == [1, 1, 1]


def test_a_covariance_of_two_sectors_follows_kurikis_weights(fit, counts):
    data = counts.query("sector != 'b'")
    plain, full = fit_hazard("defaults ~ x + macro", data, trials="firms"), fit("gis", data)
    weights = np.array([2 * np.sqrt(2), 2 * np.sqrt(2), 4 - 2 * np.sqrt(2)]) / 8
    for statistic in 1, 6, 40:
        exact = weights @ stats.chi2.sf(statistic, [1, 2, 3])
        assert at_statistic(plain, full, statistic).pvalue == pytest.approx(exact, rel=0.03)
    # One shock for three sectors leaves that covariance on the boundary, and two free directions.
    exact = np.r_[weights[2], weights] @ stats.chi2.sf(6, [2, 3, 4, 5])
    test = at_statistic(fit("sid", sector=None), fit("gis"), 6)
    assert (test.df, test.pvalue) == (5, pytest.approx(exact, rel=0.03))


def test_the_bound_for_persistence_is_close_above_the_simulated_law(fit, plain):
    lags = np.arange(20)
    path = np.sqrt(np.where(lags, 2, 1) * (20 - lags)) * np.linspace(-1, 1, 81)[:, None] ** lags
    scores = (
        path
        / np.linalg.norm(path, axis=1)[:, None]
        @ np.random.default_rng(0).normal(size=(20, 40_000))
    )
    simulated = np.mean(scores.max(axis=0) > np.sqrt(6))
    assert 0.97 * simulated < at_statistic(plain, fit("ar1"), 6).pvalue < 1.25 * simulated


def test_fits_that_cannot_be_compared_are_refused(fit, plain, counts):
    nic = fit("nic")
    for restricted, full, message in [
        (nic, fit("ar1"), "not nested"),
        (fit("gis"), nic, "not nested"),
        (nic, nic, "more parameters"),
        (nic, plain, "restricted fit first"),
        (plain, fit("nic", link="logit"), "link"),
        (plain, fit("nic", counts[1:]), "nobs"),
        (plain, fit("nic", formula="defaults ~ x + period + C(sector)"), "not nested"),
        (plain, fit("nic", method="pseudo"), "maximises no likelihood"),
        (plain, dataclasses.replace(nic, llf=plain.llf - 1), "fits worse"),
    ]:
        with pytest.raises(ValueError, match=message):
            likelihood_ratio_test(restricted, full)
