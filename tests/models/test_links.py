"""The links' derivatives, against differences and in the far tails."""

import numpy as np
import pytest
from scipy import stats

from codefault.models.links import LINKS

LAWS = {"cloglog": stats.gumbel_l, "logit": stats.logistic, "probit": stats.norm}
pytestmark = [pytest.mark.parametrize("name", LINKS), pytest.mark.filterwarnings("error")]


def test_values_agree_with_scipy(name):
    link, law, eta = LINKS[name], LAWS[name], np.linspace(-40, 40, 161)
    np.testing.assert_allclose(link.probability(eta), law.cdf(eta), rtol=1e-12)
    np.testing.assert_allclose(link.event(eta, 1)[0], law.logcdf(eta), rtol=1e-12, atol=1e-15)
    np.testing.assert_allclose(link.survival(eta, 1)[0], law.logsf(eta), rtol=1e-12)
    np.testing.assert_allclose(link.predictor(law.cdf(eta[40:85])), eta[40:85], atol=1e-9)


@pytest.mark.parametrize(("events", "survivors"), [(1, 0), (0, 1), (3, 5)])
def test_each_term_is_the_slope_of_the_one_before(name, events, survivors):
    eta, h = np.linspace(-40, 40, 321), 1e-4
    counts = np.full_like(eta, events), np.full_like(eta, survivors)
    low, mid, high = (LINKS[name].terms(eta + d, *counts, order=3) for d in (-h, 0, h))
    for i, sign in enumerate([1, -1, 1]):
        slope = sign * (high[i] - low[i]) / (2 * h)
        np.testing.assert_allclose(mid[i + 1], slope, rtol=1e-5, atol=1e-7)


def test_far_tails_stay_finite(name):
    eta = np.array([-1e9, -800, -40, 40, 800, 1e9])
    terms = LINKS[name].terms(eta, np.ones(6), np.ones(6), order=3)
    assert np.isfinite([*terms, LINKS[name].information(eta)]).all()
    assert (terms[2] >= 0).all()
