"""What every fitted regression reports about its coefficients."""

from dataclasses import dataclass, field

import numpy as np
import pandas as pd
from scipy import special


@dataclass(frozen=True, eq=False)
class Coefficients:
    params: pd.Series
    _covariance: pd.DataFrame = field(repr=False)

    def cov_params(self) -> pd.DataFrame:
        return self._covariance.copy()

    @property
    def bse(self) -> pd.Series:
        return pd.Series(np.sqrt(np.diag(self._covariance)), index=self.params.index)

    @property
    def tvalues(self) -> pd.Series:
        return self.params / self.bse

    @property
    def pvalues(self) -> pd.Series:
        return 2 * special.ndtr(-self.tvalues.abs())

    def conf_int(self, *, alpha: float = 0.05) -> pd.DataFrame:
        """Wald intervals for the coefficients."""
        if not 0 < alpha < 1:
            raise ValueError(f"alpha must lie between 0 and 1, not {alpha}")
        margin = special.ndtri(1 - alpha / 2) * self.bse
        return pd.DataFrame({"lower": self.params - margin, "upper": self.params + margin})

    def _coefficient_table(self) -> pd.DataFrame:
        return pd.DataFrame(
            {"coef": self.params, "std err": self.bse, "z": self.tvalues, "P>|z|": self.pvalues}
        ).join(self.conf_int().set_axis(["[0.025", "0.975]"], axis=1))
