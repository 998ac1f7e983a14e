"""The search for the Laplace optimum."""

import logging
from typing import NamedTuple

import numpy as np

from codefault.models.errors import ConvergenceError, SeparationError, quoted
from codefault.models.frailty.components import Components
from codefault.models.frailty.objective import Objective
from codefault.models.frailty.optimiser import climb, information
from codefault.models.frailty.start import LATENT_LOADING, with_components

logger = logging.getLogger(__name__)

TOLERANCE = 1e-10
ROUNDS, STEPS = 25, 150
# Coordinates are of order 1, so less information than this (a standard error of 30) is none.
FLAT = 1e-3
# A loading this large moves the odds 20,000-fold for each standard deviation of its factor.
RUNAWAY = 10.0
RESTARTS = (0.9, 0.0, -0.8)
MACRO_RESTARTS = 5
REMEDY = "Merge groups with few defaults, give all ratings the same loadings, or use fewer factors."


class Optimum(NamedTuple):
    point: np.ndarray
    value: float
    information: np.ndarray


def _inverse(matrix: np.ndarray) -> np.ndarray:
    """An inverse information that leads uphill even where the surface is flat or convex."""
    values, vectors = np.linalg.eigh(matrix)
    return (vectors / np.maximum(np.abs(values), FLAT)) @ vectors.T


def check_bounded(objective: Objective, point: np.ndarray) -> None:
    layout = objective.layout
    names = layout.labels.index[layout.loadings][np.abs(point[layout.loadings]) > RUNAWAY]
    if len(names):
        raise SeparationError(
            f"the estimate of {quoted(names)} runs away: the factors can pick out the few periods "
            f"with a default. {REMEDY}",
            names,
        )


def _local_optimum(objective: Objective, point: np.ndarray, inverse: np.ndarray) -> Optimum:
    """Alternate BFGS with a fresh Hessian, which judges convergence and reveals saddle points."""
    for number in range(ROUNDS):
        point = climb(objective.laplace, point, inverse, tolerance=TOLERANCE, steps=STEPS).point
        point = objective.conventional(point)
        value, gradient = objective.laplace(point)
        logger.info("Laplace round %d: log-likelihood %.4f", number + 1, value)
        if number:
            check_bounded(objective, point)
        matrix = information(objective.laplace, point, gradient)
        inverse = _inverse(matrix)
        if gradient @ inverse @ gradient < 1e4 * TOLERANCE:
            values, vectors = np.linalg.eigh(matrix)
            trials = [point + length * vectors[:, 0] for length in (0.1, -0.1, 0.01, -0.01)]
            higher = (t for t in trials if objective.laplace(t)[0] > value + 1e-8)
            escape = next(higher, None) if values[0] < -FLAT else None
            if escape is None:
                return Optimum(point, value, matrix)
            point = escape
    raise ConvergenceError(f"the Laplace likelihood's maximum was not found. {REMEDY}")


def _better(objective: Objective, best: Optimum, point: np.ndarray, inverse: np.ndarray) -> Optimum:
    """The maximum above another start, if a rough climb passes the best so far."""
    trial = climb(objective.laplace, point, inverse, tolerance=1e-4, steps=2 * STEPS)
    logger.info("restart: log-likelihood %.4f against %.4f", trial.value, best.value)
    if trial.value > best.value + 1e-4:
        return _local_optimum(objective, trial.point, inverse)
    return best


def _restart_latent(objective: Objective, best: Optimum, factor: int) -> Optimum:
    """Try other persistences for a factor that only the counts reveal.

    A weak factor can have a maximum at each of several persistences, and one more at zero loadings.
    """
    layout = objective.layout
    loadings, persistence = layout.loadings_of(factor), layout.persistence.start + factor
    for phi in RESTARTS:
        inverse = _inverse(best.information)
        # Sharply determined as persistent, the factor has no rival maximum worth the search.
        if 0.5 < best.point[persistence] < 1.4 and inverse[persistence, persistence] < 0.2**2:
            break
        own, point = [*loadings, persistence], best.point.copy()
        point[loadings], point[persistence] = LATENT_LOADING, np.arcsin(phi)
        inverse[own] = inverse[:, own] = 0
        inverse[own, own] = 0.01
        best = _better(objective, best, point, inverse)
    return best


def laplace_optimum(
    objective: Objective, params: np.ndarray, solutions: list[Components]
) -> Optimum:
    """The best maximum found from `params`, from other macro factors and other persistences."""
    layout, point = objective.layout, objective.point(params)
    # Information grows with the periods, which gives BFGS its first scale.
    inverse = np.eye(len(point)) / (2 * len(objective.panel.defaults))
    best = _local_optimum(objective, point, inverse)
    for solution in solutions[:MACRO_RESTARTS]:
        params = objective.params(best.point)
        if not solution.resembles(layout.macro_loadings(params)):
            point = objective.point(with_components(layout, params, solution))
            best = _better(objective, best, point, inverse)
    for factor in range(layout.macro_shape[1], len(layout.kinds)):
        best = _restart_latent(objective, best, factor)
    check_bounded(objective, best.point)
    return best
