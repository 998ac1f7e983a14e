"""Intervals for loadings that respect how a persistent factor's scale is estimated."""

import numpy as np
import pandas as pd
from scipy.special import ndtri

from codefault.models.frailty.objective import MAX_PERSISTENCE
from codefault.models.frailty.result import FactorFit

# Finer steps around the ellipse move no limit by a thousandth of its width.
ANGLES = np.linspace(0, 2 * np.pi, 720)


def loading_intervals(fit: FactorFit, *, alpha: float = 0.05) -> pd.DataFrame:
    """The range of each count loading z = s / √(1 − φ²) over the Wald ellipse of (s, φ).

    The likelihood is nearer to quadratic in s, the loading on the factor's innovation, than in z,
    which grows fast as the persistence φ nears 1. A fit on a boundary of either gives NaN.
    """
    if not 0 < alpha < 1:
        raise ValueError(f"alpha must lie between 0 and 1, not {alpha}")
    circle = ndtri(1 - alpha / 2) * np.array([np.cos(ANGLES), np.sin(ANGLES)])
    factors, covariance = fit.table.query("kind == 'loading'")["factor"], fit.cov_params()
    limits = pd.DataFrame(np.nan, factors.index, ["lower", "upper"])
    for name, factor in factors.items():
        pair = [name, f"persistence[{factor}]"]
        (loading, phi), block = fit.params[pair], covariance.loc[pair, pair].to_numpy()
        if np.isfinite(block).all():
            scale = np.sqrt(1 - phi**2)
            jacobian = np.array([[scale, -loading * phi / scale], [0, 1]])
            steps = jacobian @ np.linalg.cholesky(block) @ circle
            moved = (phi + steps[1]).clip(-MAX_PERSISTENCE, MAX_PERSISTENCE)
            around = (loading * scale + steps[0]) / np.sqrt(1 - moved**2)
            limits.loc[name] = around.min(), around.max()
    return limits
