"""Default dependence in Vasicek's one-factor Gaussian model."""

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import ndtri

from codefault.risk.checks import Floats, broadcast, fractions

_NODES = 64


def default_correlation(probability: ArrayLike, asset_correlation: ArrayLike) -> Floats:
    """The correlation of the defaults of two firms with PD p and asset correlation ρ.

        (Φ₂(c, c; ρ) - p²) / (p (1 - p)),  c = Φ⁻¹(p)

    The numerator is (1 / 2π) ∫ exp(-c² / (1 + sin θ)) dθ from 0 to arcsin ρ, a smooth integral
    that subtracts nothing and so stays accurate for tiny p. At p = 0 and p = 1 the result is the
    limit: 0, or 1 if ρ = 1. Arguments broadcast, and numbers give a number.
    """
    probability, correlation = broadcast(
        probability=fractions("probability", probability),
        asset_correlation=fractions("asset_correlation", asset_correlation),
    )
    random = (probability > 0) & (probability < 1)
    inner = np.where(random, probability, 0.5)
    squared, log_variance = ndtri(inner) ** 2, np.log(inner) + np.log1p(-inner)
    half = np.arcsin(correlation) / 2
    integral = sum(
        weight * np.exp(-squared / (1 + np.sin(half * (1 + node))) - log_variance)
        for node, weight in zip(*np.polynomial.legendre.leggauss(_NODES), strict=True)
    )
    return np.where(correlation == 1, 1.0, random * half * integral / (2 * np.pi))[()]
