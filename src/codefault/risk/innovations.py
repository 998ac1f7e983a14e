"""Return innovations of unit variance: Gaussian, or Student-t with ν degrees of freedom."""

import math

from numpy.typing import ArrayLike
from scipy.special import ndtr, ndtri, stdtr, stdtrit

from codefault.risk.checks import Floats, checked


def t_scale(degrees_of_freedom: float) -> float:
    """√((ν - 2) / ν), which gives a Student-t variable unit variance."""
    if not 2 < degrees_of_freedom < math.inf:
        raise ValueError(
            "degrees_of_freedom must be finite and above 2, or None for Gaussian innovations: "
            f"got {degrees_of_freedom}"
        )
    return math.sqrt(1 - 2 / degrees_of_freedom)


def innovation_cdf(value: ArrayLike, degrees_of_freedom: float | None) -> Floats:
    if degrees_of_freedom is None:
        return ndtr(value)
    return stdtr(degrees_of_freedom, checked("value", value) / t_scale(degrees_of_freedom))


def innovation_quantile(probability: ArrayLike, degrees_of_freedom: float | None) -> Floats:
    if degrees_of_freedom is None:
        return ndtri(probability)
    return t_scale(degrees_of_freedom) * stdtrit(degrees_of_freedom, probability)
