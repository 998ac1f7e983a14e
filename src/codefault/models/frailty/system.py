"""The model and its data as plain arrays, with their log-densities."""

from typing import NamedTuple

import numpy as np
import pandas as pd
from scipy.special import expit, gammaln

LOG_2PI = float(np.log(2 * np.pi))


class Panel(NamedTuple):
    """Period-by-series arrays. Where `observed` is 0, so is `macro`."""

    defaults: np.ndarray
    at_risk: np.ndarray
    macro: np.ndarray
    observed: np.ndarray
    log_binomials: float

    @classmethod
    def of(cls, defaults: pd.DataFrame, at_risk: pd.DataFrame, macro: pd.DataFrame) -> "Panel":
        y, n, x = (np.ascontiguousarray(t, dtype=float) for t in (defaults, at_risk, macro))
        constant = (gammaln(n + 1) - gammaln(y + 1) - gammaln(n - y + 1)).sum()
        return cls(y, n, np.nan_to_num(x), np.isfinite(x).astype(float), float(constant))

    def log_counts(self, signals: np.ndarray) -> np.ndarray:
        """Each cell's yθ − n ln(1 + exp θ)."""
        return self.defaults * signals - self.at_risk * np.logaddexp(0, signals)


class Sites(NamedTuple):
    """The quadratic bθ − ½cθ² that replaces each count's log-density in a Gaussian model."""

    slope: np.ndarray
    curvature: np.ndarray

    @classmethod
    def around(cls, panel: Panel, signals: np.ndarray) -> "Sites":
        """The second-order expansion at these signals."""
        expected = panel.at_risk * expit(signals)
        curvature = expected * expit(-signals)
        return cls(panel.defaults - expected + curvature * signals, curvature)

    def log_counts(self, signals: np.ndarray) -> np.ndarray:
        return (self.slope - 0.5 * self.curvature * signals) * signals


class System(NamedTuple):
    """The parameters. Loadings are series by factor."""

    intercepts: np.ndarray
    loadings: np.ndarray
    macro_intercepts: np.ndarray
    macro_loadings: np.ndarray
    noise_variance: np.ndarray
    persistence: np.ndarray

    def signals(self, factors: np.ndarray) -> np.ndarray:
        return self.intercepts + factors @ self.loadings.T

    def macro_residuals(self, panel: Panel, factors: np.ndarray) -> np.ndarray:
        fitted = self.macro_intercepts + factors @ self.macro_loadings.T
        return panel.observed * (panel.macro - fitted)

    def log_gaussian(self, panel: Panel, factors: np.ndarray) -> float:
        """ln p(factors) + ln p(macro | factors)."""
        variance = 1 - self.persistence**2
        innovations = factors[1:] - self.persistence * factors[:-1]
        return -0.5 * float(
            factors.size * LOG_2PI
            + factors[0] @ factors[0]
            + (innovations**2 / variance).sum()
            + len(innovations) * np.log(variance).sum()
            + (self.macro_residuals(panel, factors) ** 2 / self.noise_variance).sum()
            + panel.observed.sum(axis=0) @ (LOG_2PI + np.log(self.noise_variance))
        )


def outer_rows(loadings: np.ndarray) -> np.ndarray:
    """zz′ for each row z, flattened, so that sums over series are matrix products."""
    series, factors = loadings.shape
    return (loadings[:, :, None] * loadings[:, None, :]).reshape(series, factors**2)
