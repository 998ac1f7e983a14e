"""Lagged differences and least squares, for the regions' models and their tests."""

from collections.abc import Sequence

import numpy as np

from codefault.models.errors import CollinearityError, quoted

COLLINEAR = 1e-9


def differences(levels: np.ndarray, lags: range, start: int) -> np.ndarray:
    """Δx_{t-l} for each l in `lags`, side by side, for t from `start` on."""
    change, end = np.diff(levels, axis=0), len(levels) - 1
    blocks = [change[start - 1 - lag : end - lag] for lag in lags]
    return np.hstack([np.empty((len(levels) - start, 0)), *blocks])


def check_independent(columns: np.ndarray, names: Sequence[str]) -> None:
    """Refuse columns that those before them explain exactly. `names` gives each one's series."""
    size = np.linalg.norm(columns, axis=0)
    new_part = np.abs(np.diag(np.linalg.qr(columns, mode="r")))
    if (redundant := np.flatnonzero(new_part <= COLLINEAR * size)).size:
        name = names[redundant[0]]
        raise CollinearityError(
            f"{quoted([name])} is constant, a straight line or a combination of other series",
            [name],
        )


def residuals(y: np.ndarray, x: np.ndarray) -> np.ndarray:
    basis = np.linalg.qr(x).Q
    return y - basis @ (basis.T @ y)


def least_squares(y: np.ndarray, x: np.ndarray) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """Coefficients and standard errors (equations by regressors), and residuals."""
    basis, triangle = np.linalg.qr(x)
    inverse = np.linalg.inv(triangle)
    params = inverse @ (basis.T @ y)
    resid = y - x @ params
    variance = (resid**2).sum(axis=0) / (len(x) - x.shape[1])
    return params.T, np.sqrt(np.outer(variance, (inverse**2).sum(axis=1))), resid
