"""Rank-normalised split R-hat and effective sample sizes (Vehtari et al. 2021).

Each function takes one quantity's draws, with a row for each chain.
"""

import numpy as np
from scipy import special


def rhat(draws: np.ndarray) -> float:
    """The larger of the R-hats for location and for spread; infinite if no chain moves."""
    halves = _split(draws)
    folded = np.abs(halves - np.median(halves))
    return max(_rhat(_normal_scores(halves)), _rhat(_normal_scores(folded)))


def bulk_ess(draws: np.ndarray) -> float:
    return _ess(_normal_scores(_split(draws)))


def tail_ess(draws: np.ndarray) -> float:
    """The smaller of the effective sizes for the 5% and 95% quantiles."""
    return min(_ess(_split(draws <= cut)) for cut in np.quantile(draws, [0.05, 0.95]))


def quantile_error(draws: np.ndarray, level: float) -> float:
    """A quantile's Monte Carlo standard error, from the beta law of its rank."""
    size = _ess(_split(draws <= np.quantile(draws, level)))
    ranks = special.betaincinv(size * level + 1, size * (1 - level) + 1, special.ndtr([-1, 1]))
    return float(np.ptp(np.quantile(draws, ranks)) / 2)


def _split(draws: np.ndarray) -> np.ndarray:
    half = draws.shape[1] // 2
    return np.concatenate([draws[:, :half], draws[:, -half:]]).astype(float)


def _normal_scores(draws: np.ndarray) -> np.ndarray:
    # A rejected move repeats a value, and ties share their mean rank.
    _, place, counts = np.unique(draws.ravel(), return_inverse=True, return_counts=True)
    ranks = (counts.cumsum() - (counts - 1) / 2)[place].reshape(draws.shape)
    return special.ndtri((ranks - 3 / 8) / (draws.size + 1 / 4))


def _variances(draws: np.ndarray) -> tuple[float, float]:
    """The variance within chains, and the estimate of the posterior's from all of them."""
    within = draws.var(axis=1, ddof=1).mean()
    return within, draws.var(axis=1).mean() + draws.mean(axis=1).var(ddof=1)


def _rhat(draws: np.ndarray) -> float:
    within, total = _variances(draws)
    return float(np.sqrt(total / within)) if np.ptp(draws, axis=1).any() else np.inf


def _ess(draws: np.ndarray) -> float:
    if not np.ptp(draws, axis=1).any():
        return 0.0
    length = draws.shape[1]
    within, total = _variances(draws)
    spectrum = np.abs(np.fft.rfft(draws - draws.mean(axis=1, keepdims=True), 2 * length)) ** 2
    autocovariance = np.fft.irfft(spectrum.mean(axis=0))[:length] / length
    correlation = 1 - (within - autocovariance) / total
    correlation[0] = 1
    # Geyer's initial monotone sequence: sums of neighbouring lags, while they stay positive.
    pairs = correlation[: length // 2 * 2].reshape(-1, 2).sum(axis=1)
    time = 2 * np.maximum(np.minimum.accumulate(pairs), 0).sum() - 1
    return float(draws.size / max(time, 1 / np.log10(draws.size)))
