"""Repair of covariance matrices that rounding has made indefinite."""

import numpy as np
from numpy.typing import ArrayLike


def symmetric(name: str, matrix: ArrayLike) -> np.ndarray:
    """`matrix` as floats, if square, finite and symmetric; otherwise an error that names it."""
    values = np.asarray(matrix, dtype=np.float64)
    if values.ndim != 2 or values.shape[0] != values.shape[1] or not values.size:
        raise ValueError(f"{name} must be a square matrix, not of shape {values.shape}")
    if not np.isfinite(values).all():
        raise ValueError(f"{name} must be finite: fill in both triangles")
    if np.abs(values - values.T).max() > 1e-8 * np.abs(values).max():
        raise ValueError(f"{name} must be symmetric")
    return (values + values.T) / 2


def nearest_positive_definite(matrix: ArrayLike, *, floor: float = 1e-3) -> np.ndarray:
    """The nearest matrix with no eigenvalue below `floor` times the largest.

    With matrix = V Λ V′, this is V max(Λ, floor · λmax) V′, which minimises the sum of squared
    changes (Higham 1988). A matrix that meets the bound is returned as it is.
    """
    values = symmetric("matrix", matrix)
    if not 0 < floor < 1:
        raise ValueError(f"floor must lie between 0 and 1, not {floor}")
    roots, vectors = np.linalg.eigh(values)
    if roots[-1] <= 0:
        raise ValueError("matrix has no positive eigenvalue, so it is no covariance")
    if roots[0] >= floor * roots[-1]:
        return values
    repaired = (vectors * np.maximum(roots, floor * roots[-1])) @ vectors.T
    return (repaired + repaired.T) / 2
