"""Winsorise, clip and impute a firm covariate."""

from collections.abc import Sequence
from typing import Literal, NamedTuple

import numpy as np

Limits = Sequence[float | None] | None


class Cleaned(NamedTuple):
    values: np.ndarray
    imputed: int
    clipped: int


def clean_and_count(
    values: np.ndarray,
    *,
    winsorize: Limits = None,
    bounds: Limits = None,
    fill: Literal["mean", "median"] = "mean",
) -> Cleaned:
    """Clip at the `winsorize` quantiles, then at `bounds`, then fill with the clipped average.

    An infinite value, such as a ratio with a zero denominator, counts as missing.
    """
    values = np.asarray(values, dtype=float)
    known = np.isfinite(values)
    observed = values[known]
    if not observed.size:
        raise ValueError("every value is missing")
    kept = observed
    if winsorize is not None:
        low, high = winsorize
        kept = np.clip(kept, *np.quantile(kept, [low or 0.0, 1.0 if high is None else high]))
    if bounds is not None:
        low, high = bounds
        kept = np.clip(kept, -np.inf if low is None else low, np.inf if high is None else high)
    cleaned = np.full(values.shape, kept.mean() if fill == "mean" else np.median(kept))
    cleaned[known] = kept
    return Cleaned(cleaned, values.size - kept.size, int(np.count_nonzero(kept != observed)))
