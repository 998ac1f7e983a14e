"""Quasi-Newton ascent from a given curvature.

scipy's BFGS stops on the size of the gradient, which has no common scale here, and its line search
cannot step back from a point where the likelihood fails.
"""

import logging
from typing import NamedTuple

import numpy as np

from codefault.models.errors import ConvergenceError
from codefault.models.frailty.objective import Function

logger = logging.getLogger(__name__)

LONGEST_STEP = 1.0
DIFFERENCE = 1e-5


class Ascent(NamedTuple):
    point: np.ndarray
    value: float
    converged: bool


def information(function: Function, point: np.ndarray, gradient: np.ndarray) -> np.ndarray:
    """Minus the Hessian, by differences of the analytic gradient."""
    moved = [function(point + step)[1] for step in DIFFERENCE * np.eye(len(point))]
    slopes = (gradient - np.array(moved)) / DIFFERENCE
    return (slopes + slopes.T) / 2


def _line_search(
    function: Function, point: np.ndarray, value: float, gradient: np.ndarray, step: np.ndarray
) -> tuple[np.ndarray, float, np.ndarray] | None:
    step = step / max(1, np.abs(step).max() / LONGEST_STEP)
    rounding = 1e-12 * (1 + abs(value))
    for _ in range(20):
        try:
            new_value, new_gradient = function(point + step)
        except ConvergenceError:
            new_value = -np.inf
        if new_value >= value + 1e-4 * (gradient @ step) - rounding:
            return step, new_value, new_gradient
        step = step / 3
    return None


def climb(
    function: Function, point: np.ndarray, inverse: np.ndarray, *, tolerance: float, steps: int
) -> Ascent:
    """BFGS from `inverse`, a guess at the inverse information V.

    It stops when g′Vg, the squared distance to the maximum in standard errors, is below
    `tolerance`. A coordinate whose row of V is zero never moves.
    """
    value, gradient = function(point)
    for number in range(steps):
        direction = inverse @ gradient
        if gradient @ direction < tolerance:
            return Ascent(point, value, True)
        found = _line_search(function, point, value, gradient, direction)
        if found is None:
            break
        step, value, new_gradient = found
        change, gradient, point = gradient - new_gradient, new_gradient, point + step
        logger.debug("step %d: log-likelihood %.6f", number + 1, value)
        curvature = step @ change
        if curvature > 0:
            image = inverse @ change
            half = np.outer(step, (0.5 + 0.5 * change @ image / curvature) * step - image)
            inverse = inverse + (half + half.T) / curvature
        else:
            # The surface is convex along this step, so a longer one would have done better.
            inverse = inverse + np.outer(step, step) / (step @ (gradient + change))
    return Ascent(point, value, False)
