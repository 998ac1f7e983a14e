"""Losses over several periods on loans that are held until they default."""

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from codefault.limits import MAX_DRAWS, MAX_PERIODS, check_count
from codefault.models.links import get_link
from codefault.risk.checks import Floats, checked
from codefault.risk.shock_draws import draw_shocks
from codefault.risk.shock_losses import sector_loans

# The log of a mean loss is nearly linear in the shock: this step errs by under 2 parts in 10,000.
_GRID = 0.05


def draw_horizon_shocks(
    rng: np.random.Generator,
    shock_cov: pd.DataFrame,
    *,
    periods: int = 1,
    persistence: float = 0.0,
    last: tuple[float, float] | None = None,
    draws: int = 10_000,
) -> pd.DataFrame:
    """Draw  v_k = ln Σ_t exp(u_kt),  where  u_t = ρ u_{t−1} + e_t  has the covariance `shock_cov`.

    Under the cloglog link hazards add up, so a loan whose predictor stays at η defaults within
    the periods with probability F(η + v_k). The path starts from its stationary law, or from
    `last`: the mean and standard deviation of a previous shock that all sectors share.
    """
    check_count("periods", periods, 1, MAX_PERIODS)
    check_count("draws", draws, 1, MAX_DRAWS)
    checked("persistence", persistence, -1, 1)
    shock = draw_shocks(rng, shock_cov, None, draws)
    fresh = np.sqrt(1 - persistence**2)
    if last is not None:
        shock = persistence * rng.normal(*last, size=(draws, 1)) + fresh * shock
    total = shock
    for _ in range(periods - 1):
        shock = persistence * shock + fresh * draw_shocks(rng, shock_cov, None, draws)
        total = np.logaddexp(total, shock)
    return pd.DataFrame(total, columns=shock_cov.index)


def mean_loss_given(
    shocks: pd.DataFrame, predictor: ArrayLike, exposure: ArrayLike, sector: ArrayLike
) -> Floats:
    """E[L | v] = Σ exposure_i F(η_i + v_k): the loss if every loan were split into tiny ones."""
    eta, amount, place = sector_loans(predictor, exposure, sector, shocks.columns)
    probability, total = get_link("cloglog").probability, np.zeros(len(shocks))
    for k, shock in enumerate(shocks.to_numpy().T):
        if (held := (place == k) & (amount > 0)).any():
            grid = np.linspace(shock.min(), shock.max(), 2 + int(np.ptp(shock) / _GRID))
            own, size = eta[held], amount[held]
            means = np.array([(size * probability(own + value)).sum() for value in grid])
            total += np.exp(np.interp(shock, grid, np.log(means)))
    return total
