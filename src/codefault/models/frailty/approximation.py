"""Gaussian approximations to the factors' distribution given the data."""

from collections.abc import Callable
from typing import TypeVar

import numpy as np
from numpy.polynomial.hermite_e import hermegauss
from scipy.special import expit

from codefault.models.errors import ConvergenceError
from codefault.models.frailty.density import Density
from codefault.models.frailty.system import Panel, Sites, System

D = TypeVar("D", bound=Density)
Route = Callable[[System, Panel, Sites], D]

SAMPLERS = ("refined", "mode")
MODE_TOLERANCE = 1e-8
MAX_NEWTON_STEPS = 200
# A logit's curvature changes by at most e^d over a step d, so a step this short always ascends.
SAFE_STEP = 1.0
REFINEMENTS = 8
NODES, NODE_WEIGHTS = hermegauss(12)
NODE_WEIGHTS /= NODE_WEIGHTS.sum()


def at_mode(route: Route[D], system: System, panel: Panel, near: np.ndarray | None = None) -> D:
    """The density with the true mode and the curvature there, by Newton's method.

    `near` holds signals close to the mode's, if any are known. The search stops on the size of the
    step, since the log-determinant feels a curvature taken even slightly off the mode.
    """

    def height(factors: np.ndarray) -> float:
        return system.log_gaussian(panel, factors) + panel.log_counts(system.signals(factors)).sum()

    if near is None:
        factors = np.zeros((len(panel.defaults), len(system.persistence)))
    else:
        factors = route(system, panel, Sites.around(panel, near)).mean
    for _ in range(MAX_NEWTON_STEPS):
        density = route(system, panel, Sites.around(panel, system.signals(factors)))
        step = density.mean - factors
        length = np.abs(step @ system.loadings.T).max()
        if length < MODE_TOLERANCE:
            return density
        if not np.isfinite(length):
            break
        if length > SAFE_STEP:
            current = height(factors)
            while length > SAFE_STEP and height(factors + step) < current:
                step, length = step / 2, length / 2
        factors = factors + step
    raise ConvergenceError(
        "the factors' mode was not found: the intercepts or loadings are far from what the "
        "counts allow"
    )


def laplace_value(density: Density) -> float:
    """The Laplace log-likelihood, from the density at the mode."""
    panel, signals = density.panel, density.signals
    remainder = panel.log_counts(signals) - density.sites.log_counts(signals)
    return density.log_mass + float(remainder.sum()) + panel.log_binomials


def _averaged(density: Density) -> tuple[Sites, float]:
    """Sites with the counts' mean slope and curvature under the density, and its evidence bound."""
    panel, mean, variance = density.panel, density.signals, density.signal_variance
    nodes = mean[..., None] + np.sqrt(variance)[..., None] * NODES
    probability = expit(nodes)
    curvature = panel.at_risk * ((probability * (1 - probability)) @ NODE_WEIGHTS)
    slope = panel.defaults - panel.at_risk * (probability @ NODE_WEIGHTS) + curvature * mean
    true = panel.defaults * mean - panel.at_risk * (softplus(nodes) @ NODE_WEIGHTS)
    quadratic = density.sites.log_counts(mean) - 0.5 * density.sites.curvature * variance
    return Sites(slope, curvature), density.log_mass + float((true - quadratic).sum())


def softplus(signals: np.ndarray) -> np.ndarray:
    """ln(1 + exp θ), several times faster than np.logaddexp."""
    values = np.minimum(signals, 700)
    np.log1p(np.exp(values, out=values), out=values)
    return np.maximum(values, signals, out=values)


def refined(route: Route[D], density: D) -> D:
    """Move the density towards the Gaussian nearest the truth in Kullback-Leibler divergence.

    Sparse counts skew the truth, so that its mass lies away from its mode. A round that lowers the
    evidence bound has overshot, and is halved.
    """
    target, bound = _averaged(density)
    for _ in range(REFINEMENTS):
        for share in 0.5 ** np.arange(8):
            moved = (o + share * (n - o) for o, n in zip(density.sites, target, strict=True))
            trial = route(density.system, density.panel, Sites(*moved))
            trial_target, trial_bound = _averaged(trial)
            if trial_bound > bound - 1e-6:
                density, target, bound = trial, trial_target, trial_bound
                break
        else:
            break
    return density


def importance_density(route: Route[D], system: System, panel: Panel, sampler: str) -> D:
    density = at_mode(route, system, panel)
    return refined(route, density) if sampler == "refined" else density
