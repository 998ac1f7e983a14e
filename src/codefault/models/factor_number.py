"""How many factors a panel has: Bai and Ng (2002), and Alessi, Barigozzi and Capasso (2008)."""

from dataclasses import dataclass
from itertools import groupby

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from codefault.models.seeds import seeded

CRITERIA = ("IC1", "IC2", "IC3")
FEWEST = 6
MULTIPLIERS = np.arange(1, 501) / 100
# A shorter stable run of multipliers is chance.
SHORTEST_RUN = 5


@dataclass(frozen=True)
class FactorNumber:
    """`criteria` and `explained` run over 0, 1, ... factors; the choices are by criterion.

    An adapted choice is missing where no number below the largest is stable.
    """

    criteria: pd.DataFrame
    explained: pd.Series
    bai_ng: pd.Series
    adapted: pd.Series


def count_factors(panel: ArrayLike, *, most: int | None = None, seed: int = 0) -> FactorNumber:
    """Minimise IC(k) = ln V(k) + c k p(N, T) over k, for a panel of T periods by N series.

    V(k) is the variance that k principal components leave in the standardised series, and p one
    of three penalties. Bai and Ng set c = 1, which picks too many factors when N is small. The
    adaptation raises c from 0, on random subsets of three quarters of the series and more, and
    takes the first number below `most` on which all the subsets agree over a range of c.
    """
    values = np.asarray(panel, dtype=float)
    if values.ndim != 2 or min(values.shape) < FEWEST:
        raise ValueError(
            f"the criteria need {FEWEST} periods and {FEWEST} series: got the shape {values.shape}"
        )
    if not np.isfinite(values).all() or (np.ptp(values, axis=0) == 0).any():
        raise ValueError("the criteria need series that vary and have no missing value")
    periods, series = values.shape
    limit = min(periods, series) // 2
    most = min(8, limit) if most is None else most
    if not 1 <= most <= limit:
        raise ValueError(f"most must lie between 1 and {limit} for this panel: got {most}")
    correlation = np.corrcoef(values, rowvar=False)
    rng = seeded(seed)
    order = rng.permutation(series)
    choices = []
    for size in range(3 * series // 4, series + 1):
        left = _unexplained(correlation[np.ix_(order[:size], order[:size])], most)
        penalty = np.outer(_penalties(size, periods), np.arange(most + 1))
        choices.append((np.log(left) + MULTIPLIERS[:, None, None] * penalty).argmin(axis=-1))
    criteria = pd.DataFrame((np.log(left) + penalty).T, columns=list(CRITERIA))
    criteria = criteria.rename_axis("factors")
    stable = [_first_stable(each, most) for each in np.moveaxis(np.array(choices), -1, 0)]
    return FactorNumber(
        criteria=criteria,
        explained=pd.Series(1 - left, index=criteria.index),
        bai_ng=criteria.idxmin(),
        adapted=pd.Series(stable, index=criteria.columns, dtype=float),
    )


def _unexplained(correlation: np.ndarray, most: int) -> np.ndarray:
    eigenvalues = np.linalg.eigvalsh(correlation)[::-1][:most]
    return np.maximum(1 - np.append(0, eigenvalues.cumsum()) / len(correlation), 1e-12)


def _penalties(series: int, periods: int) -> np.ndarray:
    rate, smaller = (series + periods) / (series * periods), min(series, periods)
    return np.array([-rate * np.log(rate), rate * np.log(smaller), np.log(smaller) / smaller])


def _first_stable(choices: np.ndarray, most: int) -> float:
    """`choices` is subset by multiplier."""
    agreed = np.where((choices == choices[-1]).all(axis=0), choices[-1], most)
    runs = ((count, len(list(run))) for count, run in groupby(agreed))
    return next(
        (count for count, length in runs if count < most and length >= SHORTEST_RUN), np.nan
    )
