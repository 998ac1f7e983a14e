"""The Hodrick-Prescott trend."""

import numpy as np
from scipy.linalg import solveh_banded


def two_sided_cycle(values: np.ndarray, smoothing: float) -> np.ndarray:
    """y - τ, where τ minimises Σ (y_t - τ_t)² + λ Σ (Δ²τ_t)².

    With D the second difference, y - τ = D'(I / λ + DD')⁻¹ D y, which stays accurate for large λ.
    """
    bands = np.repeat([[6 + 1 / smoothing], [-4.0], [1.0]], len(values) - 2, axis=1)
    solution = solveh_banded(bands[: len(values) - 2], np.diff(values, 2), lower=True)
    return np.convolve(solution, [1.0, -2.0, 1.0])


def one_sided_cycle(values: np.ndarray, smoothing: float) -> np.ndarray:
    """The last point of the cycle of y_1, ..., y_t, for each t. The first two are undefined."""
    ends = range(3, len(values) + 1)
    return np.array([np.nan] * 2 + [two_sided_cycle(values[:end], smoothing)[-1] for end in ends])
