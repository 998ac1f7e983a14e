"""From the Laplace optimum to the simulated one, with the estimates' covariance."""

import logging
from typing import NamedTuple

import numpy as np

from codefault.models.errors import ConvergenceError, EstimationError, quoted
from codefault.models.frailty.objective import MAX_PERSISTENCE, Objective
from codefault.models.frailty.optimiser import climb, information
from codefault.models.frailty.search import FLAT, REMEDY, Optimum, check_bounded

logger = logging.getLogger(__name__)

# The simulated maximum is found to within a thousandth of a standard error.
TOLERANCE, STEPS = 1e-6, 300
# Within this many standard errors of where they were taken, sites and curvature still serve.
NEAR = 0.5
RECENTRINGS = 4
VANISHED = 1e-3
# Simulation noise keeps a vanished loading off zero, by less than this many standard errors.
NOISE = 0.1


class Estimates(NamedTuple):
    params: np.ndarray
    covariance: np.ndarray
    notes: list[str]


def _boundaries(
    objective: Objective, point: np.ndarray, slack: np.ndarray
) -> tuple[np.ndarray, np.ndarray, list[str]]:
    """The point with vanished factors at zero, which coordinates a boundary fixes, and why."""
    layout, point = objective.layout, point.copy()
    held, notes = np.zeros(len(point), dtype=bool), []
    for factor, (name, kind) in enumerate(layout.kinds.items()):
        loadings, persistence = layout.loadings_of(factor), layout.persistence.start + factor
        if kind != "macro" and (np.abs(point) < VANISHED + slack)[loadings].all():
            point[[*loadings, persistence]], held[[*loadings, persistence]] = 0, True
            notes.append(f"Factor '{name}' has no effect: its loadings and persistence are 0.")
        elif abs(np.cos(point[persistence])) < VANISHED:
            held[persistence] = True
            notes.append(f"The persistence of '{name}' is at its limit of ±{MAX_PERSISTENCE}.")
    floor, macro_factors = objective.min_noise, layout.macro_shape[1]
    at_floor = layout.system(objective.params(point)).noise_variance < floor + VANISHED**2
    if at_floor.any():
        series = layout.labels["group"].iloc[layout.macro].iloc[::macro_factors][at_floor]
        notes.append(f"The noise variance of {quoted(series)} is at its floor of {floor}.")
        # With more factors the floor fixes only the length of a series' loadings.
        if macro_factors == 1:
            held[layout.macro] = at_floor
    return point, held, notes


def _inverse(objective: Objective, matrix: np.ndarray, held: np.ndarray) -> np.ndarray:
    """The inverse information of the coordinates that are not held, and zero for the rest."""
    free = np.ix_(~held, ~held)
    values, vectors = np.linalg.eigh(matrix[free])
    if values[0] < FLAT:
        involved = np.abs(vectors[:, 0])
        names = objective.layout.labels.index[~held][involved > 0.5 * involved.max()]
        raise EstimationError(
            f"the likelihood is flat in {quoted(names)}, which the data do not determine. {REMEDY}",
            names,
        )
    inverse = np.zeros_like(matrix)
    inverse[free] = (vectors / values) @ vectors.T
    return inverse


def _covariance(objective: Objective, point: np.ndarray, inverse: np.ndarray) -> np.ndarray:
    jacobian = np.array([objective.chain(point, unit) for unit in np.eye(len(point))])
    return jacobian @ inverse @ jacobian


def estimates(
    objective: Objective, laplace: Optimum, draws: int, seed: int, sampler: str
) -> Estimates:
    """The simulated maximum, or the Laplace one if `draws` is 0.

    The Laplace Hessian costs a twentieth of the simulated one, and gives the standard errors if
    the two maxima are near each other. What the Laplace optimum has on a boundary stays there.
    """
    point, fixed, notes = _boundaries(objective, laplace.point, np.zeros(len(laplace.point)))
    held, inverse = fixed, _inverse(objective, laplace.information, fixed)
    covariance = _covariance(objective, point, inverse)
    if draws and len(objective.layout.kinds):
        stderr = np.sqrt(np.diag(inverse))
        for recentred in range(RECENTRINGS):  # noqa: B007 (read after the loop)
            centre, simulated = point, objective.simulated(point, draws, seed, sampler)
            point, value, done = climb(simulated, point, inverse, tolerance=TOLERANCE, steps=STEPS)
            logger.info("simulated log-likelihood %.4f with %d draws", value, draws)
            check_bounded(objective, point)
            if not done:
                raise ConvergenceError(
                    f"the simulated likelihood's maximum was not found with {draws} draws: use more"
                )
            if (np.abs(point - centre) <= NEAR * stderr).all():
                break
        point, held, notes = _boundaries(objective, point, NOISE * stderr)
        if recentred:
            logger.info("far from the Laplace optimum: taking the simulated likelihood's Hessian")
            matrix = information(simulated, point, simulated(point)[1])
            covariance = _covariance(objective, point, _inverse(objective, matrix, held | fixed))
    covariance[held | fixed] = covariance[:, held | fixed] = np.nan
    params = objective.params(point)
    order, signs = objective.layout.convention(params, objective.panel.defaults.sum(axis=0))
    covariance = np.outer(signs, signs) * covariance[np.ix_(order, order)]
    return Estimates(signs * params[order], covariance, notes)
