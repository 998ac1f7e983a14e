"""Least squares for each firm, for groups of firms, or for all at once."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import pandas as pd

from codefault.models.errors import CollinearityError, EstimationError, quoted

_SINGULAR = 1e-9


@dataclass(frozen=True)
class ReturnsFit:
    """`params` and `bse` have a row for each group, and are NaN where it lacks the factor.

    `sigma`, `nobs` and `group_rsquared_adj` are by group; `rsquared_adj` is over all rows.
    `firm_params` and `firm_sigma` repeat the estimates for each firm, with its own intercept
    under firm effects. `resid` follows the data's rows.
    """

    params: pd.DataFrame
    bse: pd.DataFrame
    sigma: pd.Series
    nobs: pd.Series
    group_rsquared_adj: pd.Series
    rsquared_adj: float
    firm_params: pd.DataFrame
    firm_sigma: pd.Series
    resid: pd.Series
    status: str = "converged"

    def summary(self) -> str:
        table = self.params.join(self.bse, rsuffix=" se").assign(sigma=self.sigma, n=self.nobs)
        return f"Return regressions, adjusted R² {self.rsquared_adj:.3f}\n{table.round(4)}"


def fit_returns(
    data: pd.DataFrame,
    factors: Sequence[str],
    *,
    by: str | None = "firm",
    firm_effects: bool = False,
) -> ReturnsFit:
    """Fit r_jt = α_g + β_g' f_jt + σ_g ε_jt by OLS, with one α, β and σ for each group g.

    `data` has a row for each firm and period, with the columns `firm`, `return` and `factors`.
    `by` names the column of groups; None pools all firms. `firm_effects` gives each firm its
    own α, and the group's intercept is then their mean over rows. A factor that is missing in
    all of a firm's rows does not act on that firm.
    """
    factors = list(factors)
    wanted = list(dict.fromkeys(["firm", "return", by or "firm"]))
    if absent := [name for name in [*wanted, *factors] if name not in data]:
        raise ValueError(f"the data lack the column {quoted(absent)}")
    y, x = data["return"].to_numpy(float), data[factors].to_numpy(float)
    if data.empty or data[wanted].isna().any(axis=None) or np.isinf(x).any() or np.isinf(y).any():
        raise ValueError(f"the data need rows, none infinite and none missing {quoted(wanted)}")
    firm, firms = pd.factorize(data["firm"])
    group, groups = pd.factorize(data[by] if by else pd.Series(["all"] * len(data)))
    first = np.unique(firm, return_index=True)[1]
    if (group != group[first][firm]).any():
        raise ValueError(f"{by!r} must not change within a firm")
    lacking = np.isnan(x)
    if (partly := (lacking != lacking[first][firm]).any(axis=0)).any():
        gappy = quoted(np.array(factors)[partly])
        raise ValueError(f"the factor {gappy} is missing in only some of a firm's rows")
    x = np.where(lacking, 0, x)

    unit = firm if firm_effects else group
    rows_of = np.bincount(unit)
    means = np.column_stack([np.bincount(unit, column) / rows_of for column in (y, *x.T)])
    within = np.column_stack([y, x]) - means[unit]
    params, bse = np.full((2, len(groups), 1 + len(factors)), np.nan)
    sigma, fit, resid, freedom = np.empty(len(groups)), np.empty(len(groups)), np.empty_like(y), 0
    members = np.split(np.argsort(group, kind="stable"), np.cumsum(np.bincount(group))[:-1])
    for number, rows in enumerate(members):
        used = np.flatnonzero(~lacking[rows].all(axis=0))
        label = f"{by} {groups[number]}" if by else "the pooled data"
        left = len(rows) - len(used) - len(np.unique(unit[rows]))
        if left < 1:
            raise EstimationError(f"{label} has {len(rows)} returns, too few for its regression")
        design, names = within[rows][:, used + 1], [factors[k] for k in used]
        inverse = _inverse_moments(design, x[rows][:, used], names, label)
        slopes = inverse @ (design.T @ within[rows, 0])
        resid[rows] = within[rows, 0] - design @ slopes
        sigma[number] = np.sqrt(resid[rows] @ resid[rows] / left)
        if np.ptp(y[rows]) == 0:
            raise EstimationError(f"the returns of {label} never change")
        centre, places = x[rows][:, used].mean(axis=0), np.append(0, used + 1)
        params[number, places] = np.append(y[rows].mean() - centre @ slopes, slopes)
        spread = np.append(1 / len(rows) + centre @ inverse @ centre, np.diag(inverse))
        bse[number, places] = sigma[number] * np.sqrt(spread)
        fit[number] = 1 - sigma[number] ** 2 / y[rows].var(ddof=1)
        freedom += left

    by_firm = params[group[first]]
    if firm_effects:
        by_firm[:, 0] = means[:, 0] - np.nansum(by_firm[:, 1:] * means[:, 1:], axis=1)
    by_firm[:, 1:][lacking[first]] = np.nan
    terms = ["intercept", *factors]
    return ReturnsFit(
        params=pd.DataFrame(params, groups, terms),
        bse=pd.DataFrame(bse, groups, terms),
        sigma=pd.Series(sigma, groups),
        nobs=pd.Series(np.bincount(group), groups),
        group_rsquared_adj=pd.Series(fit, groups),
        rsquared_adj=float(1 - resid @ resid / freedom / y.var(ddof=1)),
        firm_params=pd.DataFrame(by_firm, firms, terms),
        firm_sigma=pd.Series(sigma[group[first]], firms),
        resid=pd.Series(resid, data.index),
    )


def _inverse_moments(
    centred: np.ndarray, raw: np.ndarray, names: list[str], label: str
) -> np.ndarray:
    """(X'X)⁻¹, on columns of one scale so that the test of rank does not depend on units."""
    scale = np.linalg.norm(raw, axis=0)
    scale[scale == 0] = 1
    _, values, vectors = np.linalg.svd(centred / scale, full_matrices=False)
    if (values < _SINGULAR).any():
        involved = np.abs(vectors[values < _SINGULAR]).max(axis=0) > 1e-6
        tied = np.array(names)[involved].tolist()
        raise CollinearityError(f"for {label}, {quoted(tied)} are constant or collinear", tied)
    half = vectors / values[:, None] / scale
    return half.T @ half
