"""Judge simulated forecasts by what happened, and say what a test of them can detect."""

import math

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike
from scipy.special import bdtrc, ndtri

from codefault.risk.checks import checked

SIGNIFICANCE = 0.05


def score_forecast(draws: ArrayLike, actual: float) -> pd.Series:
    """The probability integral transform and the continuous ranked probability score.

    `pit` is Pr(L < y) + Pr(L = y) / 2, which averages one half under a right forecast, lumpy or
    not. `crps` is E|L − y| − E|L − L′| / 2, a proper score in the units of L; lower is better.
    """
    sample = checked("draws", draws)
    if sample.ndim != 1 or len(sample) < 2:
        raise ValueError(f"draws must be a list of two or more: got shape {sample.shape}")
    gaps, n = np.sort(sample) - checked("actual", actual), len(sample)
    half_spread = ((2 * np.arange(n) - n + 1) * gaps).sum() / (n * (n - 1))
    pit = (gaps < 0).mean() + (gaps == 0).mean() / 2
    return pd.Series({"pit": pit, "crps": np.abs(gaps).mean() - half_spread})


def exceedance_pvalue(exceedances: int, periods: int, *, level: float) -> float:
    """Pr(X ≥ exceedances) for X ~ Binomial(periods, 1 − level): the test that VaR is too low."""
    if not 0 <= exceedances <= periods or not 0 < level < 1:
        raise ValueError(
            "exceedances must lie between 0 and periods, and level between 0 and 1: "
            f"got {exceedances}, {periods} and {level}"
        )
    return float(bdtrc(exceedances - 1, periods, 1 - level))


def exceedance_power(periods: int, *, level: float, factor: float = 2.0) -> pd.Series:
    """What the exact test at 5% can do, if VaR is exceeded `factor` times as often as it claims.

    `rejects_from` is the fewest exceedances that reject (over `periods` if none does), `size` the
    chance of that under a right VaR and `power` under the wrong one. `periods_needed` is the
    fewest periods that give a power of 80%, and is missing if the wrong rate would reach 1.
    """
    if periods < 1 or not 0 < level < 1 or factor <= 1:
        raise ValueError(
            "periods must be 1 or more, level between 0 and 1 and factor over 1: "
            f"got {periods}, {level} and {factor}"
        )
    claimed = 1 - level
    true = min(factor * claimed, 1)
    least = int(_rejects_from(np.array([periods]), claimed)[0])
    return pd.Series(
        {
            "rejects_from": least,
            "size": bdtrc(least - 1, periods, claimed),
            "power": bdtrc(least - 1, periods, true),
            "periods_needed": _periods_needed(claimed, true) if true < 1 else math.nan,
        }
    )


def _rejects_from(periods: np.ndarray, rate: float) -> np.ndarray:
    # Start safely under the normal approximation, and walk up.
    spread = np.sqrt(periods * rate * (1 - rate))
    count = np.maximum(periods * rate - ndtri(SIGNIFICANCE) * spread - 2, 0).astype(np.int64)
    # 1 − 0.95 is just over 0.05.
    while (short := bdtrc(count, periods, rate) > SIGNIFICANCE + 1e-12).any():
        count += short
    return count + 1


def _periods_needed(claimed: float, true: float) -> int:
    """Power rises in a sawtooth, so every length is tried in turn."""
    periods = np.arange(1, 1025)
    while not (enough := bdtrc(_rejects_from(periods, claimed) - 1, periods, true) >= 0.8).any():
        periods = periods + len(periods)
    return int(periods[enough.argmax()])
