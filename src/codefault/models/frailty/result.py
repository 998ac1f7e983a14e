"""A fitted factor model."""

from collections.abc import Iterable
from dataclasses import asdict, dataclass
from typing import Any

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

    def to_dict(self) -> dict[str, Any]:
        """Values that JSON can hold, at full precision. Labels become text, and NaN None."""
        model = self.model
        return {
            "params": _plain(self.params),
            "labels": self._labels.to_dict("list"),
            "covariance": _plain(self._covariance),
            "intercepts": _plain(model.intercepts),
            "loadings": _plain(model.loadings),
            "persistence": _plain(model.persistence),
            "noise_variance": _plain(model.noise_variance),
            "kinds": self.kinds.tolist(),
            "factors": _plain(self.factors),
            "factors_bse": _plain(self.factors_bse),
            "macro": None if self.macro is None else _plain(self.macro),
            "likelihood": asdict(self._likelihood),
            "laplace_llf": self.laplace_llf,
            "notes": list(self.notes),
        }

    @classmethod
    def from_dict(cls, saved: dict[str, Any]) -> "FactorFit":
        params = _restored(saved["params"]).rename("estimate")
        parts = ("intercepts", "loadings", "persistence", "noise_variance")
        model = FactorModel(*(_restored(saved[part]) for part in parts))
        return cls(
            params=params,
            model=model,
            kinds=pd.Series(saved["kinds"], model.persistence.index, name="kind", dtype=str),
            factors=_restored(saved["factors"]),
            factors_bse=_restored(saved["factors_bse"]),
            macro=None if saved["macro"] is None else _restored(saved["macro"]),
            laplace_llf=saved["laplace_llf"],
            notes=tuple(saved["notes"]),
            _likelihood=Likelihood(**saved["likelihood"]),
            _labels=pd.DataFrame(saved["labels"], params.index)[["kind", "factor", "group"]],
            _covariance=_restored(saved["covariance"]),
        )


def _plain(values: pd.Series | pd.DataFrame) -> dict[str, Any]:
    numbers = values.to_numpy(dtype=object, copy=True)
    numbers[pd.isna(numbers)] = None
    return {
        "axes": [[str(label) for label in axis] for axis in values.axes],
        "values": numbers.tolist(),
    }


def _restored(saved: dict[str, Any]) -> Any:
    axes = [_labels(axis) for axis in saved["axes"]]
    numbers = np.array(saved["values"], dtype=float).reshape([len(axis) for axis in axes])
    return pd.Series(numbers, *axes) if len(axes) == 1 else pd.DataFrame(numbers, *axes)


def _labels(texts: list[str]) -> pd.Index:
    """Mere positions stay positions, so that they still match any labels."""
    positions = pd.RangeIndex(len(texts))
    return positions if texts == [str(position) for position in positions] else pd.Index(texts)
