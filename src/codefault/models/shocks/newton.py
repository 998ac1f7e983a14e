"""Newton's method for a likelihood that need not be concave, and a separate check of its result."""

import numpy as np

from codefault.models.errors import ConvergenceError
from codefault.models.shocks.laplace import Derivatives, Laplace, Point, rounding

# A large sector with no default has its maximum in the thousands. Beyond this there is none.
LARGEST_VARIANCE = 4e4
_FLAT = 1e-11  # a scaled curvature below this is taken for none
_SADDLE = -1e-6


def climb(
    objective: Laplace, point: Point, *, max_steps: int = 200, distance: float = 1e-5
) -> tuple[Point, Derivatives]:
    """Step uphill until a maximum is within `distance` standard errors, or no step helps."""
    escaped = False
    for _ in range(max_steps):
        derivatives = objective.derivatives(point)
        step, promise = _direction(point, derivatives)
        better = _line_search(objective, point, step) if promise > distance**2 else None
        if better is None and not escaped:
            escaped, theta = True, objective.structure.escape(point.theta, derivatives.slope)
            if theta is not None:
                better = objective.evaluate(np.r_[point.sums.coefficients, theta], point.sums)
        if better is None:
            return point, derivatives
        point = better
        if point.sigma.max() > LARGEST_VARIANCE:
            break
    return point, objective.derivatives(point)


def checked_covariance(point: Point, derivatives: Derivatives) -> np.ndarray:
    """The inverse information, once gradient and Hessian themselves show a maximum."""
    if point.sigma.max() > LARGEST_VARIANCE:
        raise ConvergenceError("the likelihood has no maximum: a variance grows without limit")
    values, vectors = _spectrum(point, derivatives)
    covariance = vectors / np.maximum(values, _FLAT) @ vectors.T
    distance = np.sqrt(abs(derivatives.gradient @ covariance @ derivatives.gradient))
    if not (distance < 0.01 and values[0] > 100 * _SADDLE):
        fault = f"{distance:.2g} standard errors from a maximum" if values[0] > 0 else "at a saddle"
        raise ConvergenceError(f"the fit stopped {fault}")
    return covariance


def _spectrum(point: Point, derivatives: Derivatives) -> tuple[np.ndarray, np.ndarray]:
    """The information's eigenvalues and vectors, whatever the columns' units."""
    if not np.isfinite(derivatives.information).all():
        raise ConvergenceError("the likelihood's curvature overflows; look for extreme values")
    diagonal, width = np.abs(np.diag(derivatives.information)), len(point.sums.coefficients)
    diagonal[width:] = max(diagonal[width:].mean(), 1)  # these share a unit
    scale = np.sqrt(np.maximum(diagonal, 1e-300))[:, None]
    values, vectors = np.linalg.eigh(derivatives.information / scale / scale.T)
    return values, vectors / scale


def _direction(point: Point, derivatives: Derivatives) -> tuple[np.ndarray, float]:
    values, vectors = _spectrum(point, derivatives)
    slopes = derivatives.gradient @ vectors
    lengths = slopes / np.maximum(np.abs(values), _FLAT)
    # No direction may move a standard deviation by much more than the largest one.
    reach = np.abs(vectors[len(point.sums.coefficients) :]).max(axis=0)
    limits = (0.2 + np.abs(point.theta).max() / 2) / np.maximum(reach, 1e-300)
    if values[0] < _SADDLE:
        # A variance at zero has no slope in θ even where it should grow.
        push = min(0.3 / np.sqrt(-values[0]), limits[0] / 4)
        lengths[0] = np.copysign(max(abs(lengths[0]), push), slopes[0])
    lengths = np.clip(lengths, -limits, limits)
    return vectors @ lengths, lengths @ slopes - np.minimum(values, 0) @ lengths**2


def _line_search(objective: Laplace, point: Point, step: np.ndarray) -> Point | None:
    for length in 0.5 ** np.arange(20):
        trial = objective.evaluate(point.parameters + length * step, point.sums)
        # Only a full step may lose to rounding: it is the one that Newton's method ends with.
        slack = rounding(point.value) if length == 1 else 0
        if trial is not None and trial.value > point.value - slack:
            return trial
    return None
