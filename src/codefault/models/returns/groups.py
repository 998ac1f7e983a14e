"""Mean group estimates, and the choice of factors that rests on them."""

from collections.abc import Sequence

import numpy as np
import pandas as pd
from scipy.special import ndtri

from codefault.models.returns.fit import fit_returns


def mean_group(params: pd.DataFrame) -> pd.DataFrame:
    """The mean over firms (rows) of each coefficient, after Pesaran and Smith (1995).

    Its variance is Σ_j (β_j - β̄)² / (N (N - 1)), over the N firms that have the coefficient.
    That takes firms as independent. The columns are `estimate`, `stderr`, `t` and `firms`.
    """
    estimate, stderr = params.mean(), params.sem()
    return pd.DataFrame(
        {"estimate": estimate, "stderr": stderr, "t": estimate / stderr, "firms": params.count()}
    )


def choose_factor(data: pd.DataFrame, rivals: Sequence[str], others: Sequence[str]) -> pd.Series:
    """For each firm, the one of `rivals` that has the highest adjusted R² beside `others`."""
    scores = {}
    for rival in rivals:
        fit = fit_returns(data, [rival, *others])
        scores[rival] = fit.group_rsquared_adj.where(fit.params[rival].notna(), -np.inf)
    return pd.DataFrame(scores).idxmax(axis=1)


def select_factors(
    data: pd.DataFrame, candidates: Sequence[str], *, keep: Sequence[str] = (), level: float = 0.05
) -> pd.DataFrame:
    """Drop the factor with the smallest mean group |t| and refit, until all pass at `level`.

    Factors in `keep` always stay. Returns each factor's mean group estimate in the last
    regression that held it, and the step at which it was `dropped` (0 if it was kept).
    """
    if not 0 < level < 1:
        raise ValueError(f"level must lie strictly between 0 and 1: got {level}")
    left = [name for name in candidates if name not in keep]
    dropped: list[pd.DataFrame] = []
    while True:
        table = mean_group(fit_returns(data, [*keep, *left]).params).drop("intercept")
        # A factor that fewer than two firms have cannot be tested.
        strength = table.loc[left, "t"].abs().fillna(0)
        if not left or strength.min() >= ndtri(1 - level / 2):
            return pd.concat([table.assign(dropped=0), *dropped])
        left.remove(weakest := strength.idxmin())
        dropped.append(table.loc[[weakest]].assign(dropped=len(dropped) + 1))


def average_correlation(values: pd.DataFrame, *, least: int = 8) -> float:
    """The mean correlation of all pairs of columns that share at least `least` rows.

    Each pair uses the rows that both have. The result is NaN if there is no such pair.
    """
    seen = values.notna().to_numpy(float)
    x = (values - values.mean()).fillna(0).to_numpy(float)
    total, pairs = 0.0, 0
    for start in range(0, x.shape[1], 500):
        a, in_a = x[:, start : start + 500].T, seen[:, start : start + 500].T
        shared = in_a @ seen
        n, sum_a, sum_b = np.maximum(shared, 1), a @ seen, in_a @ x
        spread = (a**2 @ seen - sum_a**2 / n) * (in_a @ x**2 - sum_b**2 / n)
        usable = np.triu((shared >= least) & (spread > 0), start + 1)
        total += ((a @ x - sum_a * sum_b / n)[usable] / np.sqrt(spread[usable])).sum()
        pairs += int(usable.sum())
    return total / pairs if pairs else np.nan
