"""The estimators, called in the ways that come naturally."""

from decimal import Decimal

import numpy as np
import pandas as pd
import pytest
from pytest import approx

from codefault.models.frailty import FactorModel
from codefault.models.gvar import fit_vecmx
from codefault.models.hazard import fit_hazard
from codefault.models.shocks import fit_shocks

LOANS = pd.DataFrame({"default": [True, False, False, False] * 2, "kind": [1] * 4 + [2] * 4})
WALKS = pd.DataFrame(
    np.random.default_rng(0).normal(size=(40, 3)).cumsum(axis=0),
    pd.period_range("1990Q1", periods=40, freq="Q"),
    ["a", "b", "c"],
)


def test_an_outcome_of_python_objects_is_read_as_numbers():
    fit = fit_hazard("default ~ 1", LOANS.astype(object), link="logit")
    assert fit.params["Intercept"] == approx(np.log(1 / 3))


@pytest.mark.parametrize("number", [float, Decimal])
def test_a_covariate_of_python_numbers_gets_one_slope(number):
    data = LOANS.assign(x=[0.5, 0.5, 1.5, 2.5, 1.5, 0.5, 2.5, 2.5])
    boxed = data.assign(x=data.x.map(number).astype(object))
    fit, expected = fit_hazard("default ~ x", boxed), fit_hazard("default ~ x", data)
    assert fit.params.equals(expected.params)
    assert expected.predict(boxed).equals(expected.predict(data))


def test_values_in_place_of_a_name_are_refused():
    with pytest.raises(ValueError, match="name of a column, not a Series"):
        fit_hazard("default ~ 1", LOANS, trials=LOANS.kind)
    with pytest.raises(ValueError, match="name of a column, not a Series"):
        fit_shocks("default ~ 1", LOANS, period=LOANS.kind, sector="kind")


def test_predict_says_what_is_wrong_with_new_rows():
    fit = fit_hazard("default ~ C(kind)", LOANS)
    with pytest.raises(ValueError, match="DataFrame, not dict"):
        fit.predict({"kind": [1]})
    with pytest.raises(ValueError, match="'kind' holds '1' as another type"):
        fit.predict(LOANS.astype(str))


def test_draws_and_seed_are_keyword_only():
    model = FactorModel([-3], [[1]], [0.5])
    for method in model.loglike, model.smooth:
        with pytest.raises(TypeError, match="positional"):
            method([1, 2], [50, 50], None, 100)


@pytest.mark.parametrize("exog", [None, [], pd.DataFrame()])
@pytest.mark.parametrize("foreign_lags", [0, 3])
def test_without_foreign_variables_their_lags_do_not_matter(exog, foreign_lags):
    fit = fit_vecmx(WALKS, exog, rank=1, lags=(2, foreign_lags))
    assert fit.nobs == 38
    assert fit.llf == fit_vecmx(WALKS, rank=1).llf


def test_an_array_takes_the_periods_of_the_table_beside_it():
    endog, exog = WALKS[["a", "b"]], WALKS[["c"]]
    for given in (endog, exog.to_numpy()), (endog.to_numpy().tolist(), exog):
        fit = fit_vecmx(*given, rank=1)
        assert fit.llf == approx(fit_vecmx(endog, exog, rank=1).llf)
        assert fit.resid.index.equals(WALKS.index[2:])
