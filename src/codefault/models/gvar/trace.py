"""The trace test of cointegration rank, given weakly exogenous I(1) regressors."""

import numpy as np
import pandas as pd
from scipy.special import gammaincc, gammainccinv

LEVEL = 0.05
# Between the parts of the statistic that belong to two different equations.
COVARIANCE = -1.35


def gamma_law(trends: np.ndarray, exogenous: int) -> tuple[np.ndarray, np.ndarray]:
    """Shape and scale of the gamma law that approximates the statistic's limit.

    The moments are Doornik's (1998) for a trend restricted to the cointegrating relations, with
    `trends` stochastic trends among the endogenous variables.
    """
    n = trends + exogenous
    mean = 2 * n**2 + 4.05 * n + 0.5 - 0.23 * (n == 1) - 0.07 * (n == 2)
    variance = 3 * n**2 + 5.7 * n + 3.2 - 1.3 * (n == 1) - 0.5 * (n == 2)
    mean = mean * trends / n
    variance = variance * trends / n - trends * exogenous * COVARIANCE
    return mean**2 / variance, variance / mean


def trace_test(eigenvalues: np.ndarray, nobs: int, exogenous: int) -> pd.DataFrame:
    """For each rank r, -T Σ_{i>r} ln(1 - λ_i) with its 5% critical value and p-value."""
    statistic = -nobs * np.cumsum(np.log1p(-eigenvalues)[::-1])[::-1]
    shape, scale = gamma_law(np.arange(len(eigenvalues), 0, -1), exogenous)
    return pd.DataFrame(
        {
            "statistic": statistic,
            "critical_value": gammainccinv(shape, LEVEL) * scale,
            "pvalue": gammaincc(shape, statistic / scale),
        },
        index=pd.RangeIndex(len(eigenvalues), name="rank"),
    )


def chosen_rank(test: pd.DataFrame) -> int:
    """The first rank that the test does not reject."""
    return int(np.argmax(np.append(test["pvalue"].to_numpy() >= LEVEL, True)))
