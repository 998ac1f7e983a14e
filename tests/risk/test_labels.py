"""No loan gets another's value because two Series are sorted differently."""

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_array_equal

from codefault.risk.basel import risk_weight
from codefault.risk.decomposition import divergence
from codefault.risk.dependence import approximate_pd
from codefault.risk.losses import simulate_losses
from codefault.risk.merton import MertonModel
from codefault.risk.shock_losses import simulate_shock_losses
from codefault.risk.thresholds import default_thresholds
from codefault.risk.vasicek import default_correlation, unexpected_loss

FIRST = pd.Series([0.01, 0.1, 0.3], ["a", "b", "c"])
SECOND = pd.Series([0.2, 0.5, 0.9], ["a", "b", "c"])
FUNCTIONS = [
    risk_weight,
    default_correlation,
    unexpected_loss,
    approximate_pd,
    simulate_losses,
    lambda y, k: divergence(y, k, 0),
    lambda mean, sd: MertonModel(
        mean=mean, loadings=np.ones((3, 1)), covariance=[[1]], firm_sd=sd, threshold=-1
    ).probability(),
    lambda p, sd: default_thresholds(p, 0, sd),
    lambda eta, size: simulate_shock_losses(eta, size, [0] * 3, pd.DataFrame([[0.1]]), draws=50),
]


@pytest.mark.parametrize("function", FUNCTIONS)
def test_series_are_matched_by_label(function):
    expected = function(FIRST.to_numpy(), SECOND.to_numpy())
    assert_array_equal(function(FIRST, SECOND.iloc[[1, 2, 0]]), expected)
    assert_array_equal(function(FIRST, SECOND.reset_index(drop=True)), expected)
    assert_array_equal(function(FIRST.set_axis([7] * 3), SECOND.set_axis([7] * 3)), expected)
    with pytest.raises(ValueError, match=r"labels of \w+ do not match"):
        function(FIRST, SECOND.set_axis(["a", "b", "z"]))


def test_a_certain_default_costs_its_own_exposure():
    losses = simulate_losses(pd.Series({"a": 0, "b": 1}), pd.Series({"b": 1, "a": 10}), draws=3)
    assert losses.tolist() == [1, 1, 1]


def test_tables_are_matched_on_both_axes():
    table = pd.DataFrame({"x": FIRST, "y": SECOND})
    expected = risk_weight(table.to_numpy(), table.to_numpy())
    assert_array_equal(risk_weight(table, table.iloc[::-1, ::-1]), expected)


@pytest.mark.parametrize("seed", [-1, 1.5, "a"])
def test_a_bad_seed_is_named(seed):
    with pytest.raises(ValueError, match="seed must be"):
        simulate_losses(np.array([0.1]), 1, seed=seed)
