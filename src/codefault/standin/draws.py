"""Random draws that several parts of a stand-in share."""

from collections.abc import Iterable

import numpy as np


def autoregression(
    rng: np.random.Generator, shape: tuple[int, ...], persistence: float
) -> np.ndarray:
    """Stationary AR(1) paths of unit variance along the first axis."""
    paths = rng.standard_normal(shape)
    for step in range(1, shape[0]):
        paths[step] = persistence * paths[step - 1] + np.sqrt(1 - persistence**2) * paths[step]
    return paths


def choose(rng: np.random.Generator, weights: Iterable[float], count: int) -> np.ndarray:
    """Draw `count` positions in `weights`, which need not sum to one."""
    shares = np.fromiter(weights, float)
    return rng.choice(len(shares), count, p=shares / shares.sum()).astype(np.int16)


def unit_lognormal(rng: np.random.Generator, sigma: float, count: int) -> np.ndarray:
    """Lognormal factors with a mean of one."""
    return rng.lognormal(-(sigma**2) / 2, sigma, count)
