"""Every function that simulates refuses a number of draws that would exhaust memory."""

import pandas as pd
import pytest

from codefault.models.frailty import FactorModel
from codefault.risk.losses import simulate_losses
from codefault.risk.shock_losses import simulate_shock_losses
from codefault.risk.vasicek import simulate_vasicek

COVARIANCE = pd.DataFrame(0.1, ["a"], ["a"])
SIMULATIONS = [
    lambda draws: simulate_losses(0.1, 1, draws=draws),
    lambda draws: simulate_vasicek(0.1, 0.2, 10, draws=draws),
    lambda draws: simulate_shock_losses([0], [1], ["a"], COVARIANCE, draws=draws),
    lambda draws: FactorModel([0], [[1]], [0.5], []).loglike([[1]], [[9]], None, draws=draws),
]


@pytest.mark.parametrize("draws", [1e12, 10**12])
@pytest.mark.parametrize("simulate", SIMULATIONS)
def test_too_many_draws_are_refused(simulate, draws):
    with pytest.raises(ValueError, match=r"draws .*,000"):
        simulate(draws)
