"""A fitted factor model."""

from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np
import pandas as pd
from scipy.special import ndtri

from codefault.models.frailty.inputs import check_choice
from codefault.models.frailty.model import FactorModel
from codefault.models.frailty.weights import Likelihood

KINDS = ("macro", "frailty", "industry")


@dataclass(frozen=True, eq=False, repr=False)
class FactorFit:
    """Estimates and smoothed factors. A parameter on a boundary has no standard error."""

    params: pd.Series
    model: FactorModel
    kinds: pd.Series
    factors: pd.DataFrame
    factors_bse: pd.DataFrame
    macro: pd.DataFrame | None
    laplace_llf: float
    notes: tuple[str, ...]
    _likelihood: Likelihood
    _labels: pd.DataFrame
    _covariance: pd.DataFrame

    @property
    def status(self) -> str:
        return "boundary" if self.notes else "converged"

    @property
    def llf(self) -> float:
        return self._likelihood.value

    @property
    def llf_stderr(self) -> float:
        return self._likelihood.stderr

    @property
    def ess(self) -> float:
        return self._likelihood.ess

    @property
    def tail_index(self) -> float | None:
        return self._likelihood.tail_index

    @property
    def aic(self) -> float:
        return 2 * (len(self.params) - self.llf)

    def cov_params(self) -> pd.DataFrame:
        return self._covariance.copy()

    @property
    def bse(self) -> pd.Series:
        variance = np.maximum(np.diag(self._covariance), 0)
        return pd.Series(np.sqrt(variance), self.params.index, name="stderr")

    @property
    def tvalues(self) -> pd.Series:
        return (self.params / self.bse).rename("tvalue")

    @property
    def table(self) -> pd.DataFrame:
        return pd.concat([self._labels, self.params, self.bse, self.tvalues], axis=1)

    @property
    def explained(self) -> pd.DataFrame:
        """The share of each macro series' variance that each macro factor explains."""
        series = self.model.noise_variance.index
        return self.model.loadings.loc[series, self.kinds.index[self.kinds == "macro"]] ** 2

    def bands(self, level: float = 0.95) -> tuple[pd.DataFrame, pd.DataFrame]:
        """Pointwise normal bands for the factors, which take the parameters as known."""
        if not 0 < level < 1:
            raise ValueError(f"level must lie between 0 and 1, not {level}")
        width = ndtri(0.5 + level / 2) * self.factors_bse
        return self.factors - width, self.factors + width

    def signals(self, kinds: Iterable[str] = KINDS) -> pd.DataFrame:
        """θ at the smoothed factors of these kinds, with the other factors at zero."""
        kinds = [kinds] if isinstance(kinds, str) else list(kinds)
        for kind in kinds:
            check_choice(kind, "each of kinds", KINDS)
        return self.model.signals(self.factors * self.kinds.isin(kinds).to_numpy())

    def summary(self) -> str:
        drawn = self._likelihood.draws
        method = f"standard error {self.llf_stderr:.3f}; {self.ess:.0f} of {drawn} draws effective"
        if self.tail_index is not None:
            method += f"; tail index {self.tail_index:.2f}"
        table = self.table[["estimate", "stderr", "tvalue"]]
        lines = [
            f"Factor model: {len(self.factors)} periods, {len(self.kinds)} factors, "
            f"{len(self.params)} parameters, {self.status}",
            f"Log-likelihood {self.llf:.3f} ({method if drawn else 'Laplace'})",
            *self.notes,
            table.to_string(float_format="{:.3f}".format, na_rep="-"),
        ]
        return "\n".join(lines)
