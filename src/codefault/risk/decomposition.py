"""Shares of default risk, by reductions in Kullback-Leibler divergence."""

from collections.abc import Mapping

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike
from scipy.special import log_expit, xlogy

from codefault.risk.labels import aligned

IDIOSYNCRATIC = "idiosyncratic"


def divergence(defaults: ArrayLike, at_risk: ArrayLike, signal: ArrayLike) -> np.ndarray:
    """KL(θmax, θ) of each cell: 2 [y ln(y / kπ) + (k − y) ln((k − y) / k(1 − π))], logit π = θ.

    θmax is the model that fits each default fraction exactly. A cell with no firm gives 0.
    """
    cells = aligned(defaults=defaults, at_risk=at_risk, signal=signal)
    y, k, theta = (np.asarray(each, dtype=float) for each in cells)
    if not ((y >= 0) & (y <= k)).all():
        raise ValueError("defaults must lie between 0 and the firms at risk")
    if not np.isfinite(theta).all():
        raise ValueError("signals must be finite")
    exact = xlogy(y, y) + xlogy(k - y, k - y) - xlogy(k, k)
    return 2 * (exact - y * log_expit(theta) - (k - y) * log_expit(-theta))


def risk_shares(divergences: Mapping[str, pd.Series] | pd.DataFrame) -> pd.DataFrame:
    """Each model's gain in R²(θ) = 1 − KL(θmax, θ) / KL(θmax, θna), and the remainder.

    `divergences` holds summed divergences by model, from the one without factors to the largest.
    Each row of shares sums to one. A gain is negative where a model fits that row worse than
    the one before it, and missing where the first model leaves nothing to explain.
    """
    table = pd.DataFrame(divergences)
    first = table.iloc[:, 0]
    left = table.div(first.where(first > 1e-9), axis="index")
    return (-left.diff(axis="columns")).iloc[:, 1:].assign(**{IDIOSYNCRATIC: left.iloc[:, -1]})
