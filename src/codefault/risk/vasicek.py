"""Default dependence in Vasicek's one-factor Gaussian model."""

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import ndtr, ndtri

from codefault.limits import MAX_DRAWS, check_count
from codefault.models.seeds import seeded
from codefault.risk.checks import Floats, broadcast, checked, fractions
from codefault.risk.labels import aligned

_NODES = 64


def default_correlation(probability: ArrayLike, asset_correlation: ArrayLike) -> Floats:
    """The correlation of the defaults of two firms with PD p and asset correlation ρ.

        (Φ₂(c, c; ρ) - p²) / (p (1 - p)),  c = Φ⁻¹(p)

    The numerator is (1 / 2π) ∫ exp(-c² / (1 + sin θ)) dθ from 0 to arcsin ρ, a smooth integral
    that subtracts nothing and so stays accurate for tiny p. At p = 0 and p = 1 the result is the
    limit: 0, or 1 if ρ = 1. Arguments broadcast, and numbers give a number.
    """
    probability, asset_correlation = aligned(
        probability=probability, asset_correlation=asset_correlation
    )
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


def unexpected_loss(
    probability: ArrayLike, asset_correlation: ArrayLike, *, concentration: ArrayLike = 0.0
) -> Floats:
    """The standard deviation of the share lost, √(p (1 - p) (ρ* + (1 - ρ*) Σ w²)).

    ρ* is the default correlation. `concentration` is Σ w² over the exposure shares: 1 / N for N
    equal loans, and 0 in the limit.
    """
    probability, asset_correlation, concentration = aligned(
        probability=probability, asset_correlation=asset_correlation, concentration=concentration
    )
    p, correlation = (
        fractions("probability", probability),
        default_correlation(probability, asset_correlation),
    )
    squares = fractions("concentration", concentration)
    return np.sqrt(p * (1 - p) * (correlation + (1 - correlation) * squares))


def simulate_vasicek(
    probability: float,
    asset_correlation: float,
    firms: ArrayLike,
    *,
    draws: int = 200_000,
    seed: int = 0,
) -> Floats:
    """The share lost on equal loans: a row of draws for each size in `firms`, on common factors.

    Given the factor f, defaults are binomial with the PD Φ((Φ⁻¹(p) - √ρ f) / √(1 - ρ)).
    """
    check_count("draws", draws, 1, MAX_DRAWS)
    sizes = np.atleast_1d(checked("firms", firms, 1))
    correlation = fractions("asset_correlation", asset_correlation)
    if (sizes % 1).any() or correlation == 1:
        raise ValueError("firms must be whole numbers, and asset_correlation below 1")
    rng = seeded(seed)
    distance = ndtri(fractions("probability", probability))
    shifted = distance - np.sqrt(correlation) * rng.standard_normal(draws)
    conditional = ndtr(shifted / np.sqrt(1 - correlation))
    return np.array([rng.binomial(int(size), conditional) / size for size in sizes])
