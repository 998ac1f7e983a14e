"""Draws from the posterior of the correlated-shock model."""

from dataclasses import dataclass, field
from functools import cached_property

import numpy as np
import pandas as pd

from codefault.models.bayes.diagnostics import bulk_ess, quantile_error, rhat, tail_ess

RHAT_LIMIT = 1.01
LEAST_ESS = 400


class MixingWarning(UserWarning):
    """The chains disagree, or hold too few effective draws, so the posterior is not reliable."""


@dataclass(frozen=True, eq=False)
class ShockPosterior:
    """The result of `sample_shocks`. `params`, `shock_cov` and `shocks` are posterior means.

    `params_draws` is indexed by chain, draw and term, and `cov_draws` by chain, draw and two
    sectors.
    """

    formula: str
    nobs: int
    defaults: int
    params: pd.Series
    bse: pd.Series
    shock_cov: pd.DataFrame
    shock_cov_bse: pd.DataFrame
    shocks: pd.DataFrame
    shocks_bse: pd.DataFrame
    params_draws: np.ndarray = field(repr=False)
    cov_draws: np.ndarray = field(repr=False)

    def _entries(self) -> dict[tuple, np.ndarray]:
        names = self.shock_cov.index
        pairs = zip(*np.tril_indices(len(names)), strict=True)
        return {(names[i], names[j]): self.cov_draws[:, :, i, j] for i, j in pairs}

    @cached_property
    def diagnostics(self) -> pd.DataFrame:
        """R-hat and effective sample sizes of each coefficient and each entry of the covariance."""
        series = dict(zip(self.params.index, np.moveaxis(self.params_draws, 2, 0), strict=True))
        series |= {f"cov({a}, {b})": draws for (a, b), draws in self._entries().items()}
        return pd.DataFrame([_diagnose(draws) for draws in series.values()], index=list(series))

    @property
    def mixed(self) -> bool:
        """Whether every R-hat is under 1.01 and every effective sample size at least 400."""
        sizes = self.diagnostics[["bulk_ess", "tail_ess"]].to_numpy()
        return bool((self.diagnostics["rhat"] < RHAT_LIMIT).all() and (sizes >= LEAST_ESS).all())

    def cov_intervals(self, *, alpha: float = 0.05) -> pd.DataFrame:
        """The lower triangle's equal-tailed intervals, with their ends' Monte Carlo errors."""
        if not 0 < alpha < 1:
            raise ValueError(f"alpha must lie between 0 and 1, not {alpha}")
        records = []
        for (row, column), draws in self._entries().items():
            record = {"row": row, "column": column, "median": np.median(draws)}
            for end, level in (("lower", alpha / 2), ("upper", 1 - alpha / 2)):
                record[end] = np.quantile(draws, level)
                record[f"{end}_mc_error"] = quantile_error(draws, level)
            records.append(record | _diagnose(draws))
        return pd.DataFrame(records).set_index(["row", "column"])

    def mixing(self) -> str:
        """The worst diagnostics, in words."""
        rhats, sizes = self.diagnostics["rhat"], self.diagnostics.drop(columns="rhat").min(axis=1)
        return (
            f"largest R-hat {rhats.max():.3f}, for '{rhats.idxmax()}'; "
            f"smallest effective sample size {sizes.min():,.0f}, for '{sizes.idxmin()}'"
        )

    def summary(self) -> str:
        chains, draws = self.cov_draws.shape[:2]
        terms = pd.DataFrame({"mean": self.params, "sd": self.bse}).join(self.diagnostics)
        tables = (terms, self.cov_intervals().drop(columns=["lower_mc_error", "upper_mc_error"]))
        return (
            f"Correlated shocks, logit link, by MCMC: {self.formula}\n"
            f"{self.nobs:,} rows, {self.defaults:,} defaults; {chains} chains of {draws:,} draws\n"
            f"{'mixed' if self.mixed else 'NOT MIXED'}: {self.mixing()}\n\n"
        ) + "\n\n".join(table.to_string(float_format="{:.4g}".format) for table in tables)


def _diagnose(draws: np.ndarray) -> dict[str, float]:
    return {"rhat": rhat(draws), "bulk_ess": bulk_ess(draws), "tail_ess": tail_ess(draws)}
