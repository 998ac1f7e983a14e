"""The joint distribution of firms' returns over the horizon, and their thresholds."""

from dataclasses import dataclass, replace
from typing import Self

import numpy as np
from numpy.typing import ArrayLike

from codefault.risk.checks import Floats, checked
from codefault.risk.innovations import innovation_cdf
from codefault.risk.labels import aligned

# Eigenvalues of a correlation matrix this close to zero are rounding noise.
_NOISE = 1e-9


@dataclass(frozen=True, kw_only=True)
class MertonModel:
    """Firm j defaults if r_j = mean_j + loadings_j' f + firm_sd_j ε_j < threshold_j.

    The factors f have mean zero and the given `covariance`, which may be singular. The ε_j are
    uncorrelated, with unit variance. `loadings` has a row for each firm and a column for each
    factor; `mean`, `firm_sd` and `threshold` hold one value a firm, or one for all.
    """

    mean: Floats
    loadings: Floats
    covariance: Floats
    firm_sd: Floats
    threshold: Floats

    def __post_init__(self) -> None:
        loadings = checked("loadings", self.loadings)
        covariance = checked("covariance", self.covariance)
        if loadings.ndim != 2 or not loadings.size or covariance.shape != 2 * loadings.shape[1:]:
            raise ValueError(
                "loadings must be firms by factors, and covariance factors by factors: "
                f"got the shapes {loadings.shape} and {covariance.shape}"
            )
        object.__setattr__(self, "loadings", loadings)
        object.__setattr__(self, "covariance", covariance)
        given = {"mean": self.mean, "firm_sd": self.firm_sd, "threshold": self.threshold}
        for name, values in zip(given, aligned(**given), strict=True):
            object.__setattr__(self, name, per_firm(name, values, len(loadings)))
        if (self.firm_sd <= 0).any():
            raise ValueError(f"firm_sd must be positive: got {self.firm_sd.min():g}")
        self.factor_root()

    def factor_root(self) -> Floats:
        """R with R R' = covariance. It varies smoothly, so near models draw near factors."""
        scale = np.sqrt(np.abs(np.diag(self.covariance)))
        divisor = np.where(scale > 0, scale, 1)
        correlation = self.covariance / np.outer(divisor, divisor)
        values, vectors = np.linalg.eigh(correlation)
        if values[0] < -1e3 * _NOISE or not np.allclose(correlation, correlation.T):
            raise ValueError("covariance must be symmetric and positive semidefinite")
        roots = np.sqrt(np.where(values > _NOISE, values, 0))
        return scale[:, None] * ((vectors * roots) @ vectors.T)

    def systematic_sd(self) -> Floats:
        return np.linalg.norm(self.loadings @ self.factor_root(), axis=1)

    def probability(self, *, degrees_of_freedom: float | None = None) -> Floats:
        """Each firm's PD, F((threshold - mean) / sd), with sd that of its whole return."""
        sd = np.hypot(self.systematic_sd(), self.firm_sd)
        return innovation_cdf((self.threshold - self.mean) / sd, degrees_of_freedom)

    def one_factor(self) -> Self:
        """The same PDs with one draw behind all systematic parts, which then move as one.

        This is eq. (32) of Pesaran, Schuermann and Treutler (2005).
        """
        return replace(self, loadings=self.systematic_sd()[:, None], covariance=np.eye(1))


def per_firm(name: str, values: ArrayLike, firms: int, *bounds: float) -> Floats:
    array = checked(name, values, *bounds)  # type: ignore[arg-type]
    if array.shape not in ((), (firms,)):
        raise ValueError(f"{name} must hold one value for each of {firms} firms: got {array.shape}")
    return np.broadcast_to(array, firms)
