"""The Laplace and the simulated log-likelihood, each with its exact gradient.

Both are ln(mass of a Gaussian model) plus a remainder that depends on the parameters directly,
through that model's mean, and through its precision Q. The mass's gradient is the expected score
of the Gaussian model. That score is quadratic in the factors, so the two indirect effects amount
to a shift in the mean and covariance under which it is averaged.
"""

import numpy as np
from scipy.special import softmax

from codefault.models.frailty.approximation import laplace_value
from codefault.models.frailty.banded import BandedDensity
from codefault.models.frailty.sampling import log_weights
from codefault.models.frailty.system import System
from codefault.models.frailty.weights import Likelihood


def laplace_gradient(density: BandedDensity) -> tuple[float, System]:
    """For the density at the mode. The curvature moves with the signals, and ln |Q| with it."""
    third_derivative = -density.sites.curvature * np.tanh(density.signals / 2)
    in_signals = -0.5 * density.signal_variance * third_derivative
    gradient = _score(density, in_signals, density.covariance, density.lag_covariance)
    return laplace_value(density), gradient


def simulated_gradient(density: BandedDensity, normals: np.ndarray) -> tuple[float, System]:
    """With the normals and the sites held fixed, so that the draws follow the parameters."""
    deviations = density.deviations(normals)
    slopes = np.empty((*density.panel.defaults.shape, normals.shape[-1]))
    logs = log_weights(density, deviations, slopes)
    slopes *= softmax(logs)
    blocks, links = density.precision_gradient(deviations, density.system.loadings.T @ slopes)
    gradient = _score(
        density,
        slopes.sum(axis=2),
        density.covariance - 2 * blocks,
        density.lag_covariance - 2 * links,
    )
    direct = (slopes @ deviations.mT).sum(axis=0)
    return Likelihood.of(logs).value, gradient._replace(loadings=gradient.loadings + direct)


def _score(
    density: BandedDensity, in_signals: np.ndarray, covariance: np.ndarray, lagged: np.ndarray
) -> System:
    """The gradient, given the remainder's derivative in the mean signals."""
    system, panel, sites = density.system, density.panel, density.sites
    shift = density.solve(in_signals @ system.loadings)
    mean = density.mean + shift
    covariance = covariance - shift[:, :, None] * shift[:, None, :]
    lagged = lagged - shift[1:] * shift[:-1]

    def spread(weights: np.ndarray, loadings: np.ndarray) -> np.ndarray:
        """Σ over t of weights[t, j] Var(f[t]) z[j]."""
        return np.einsum("jab,jb->ja", np.tensordot(weights, covariance, (0, 0)), loadings)

    counts = sites.slope - sites.curvature * system.signals(mean)
    residuals, noise = system.macro_residuals(panel, mean), system.noise_variance
    macro_spread = spread(panel.observed, system.macro_loadings)
    squares = (residuals**2).sum(axis=0) + (macro_spread * system.macro_loadings).sum(axis=1)

    phi, variance = system.persistence, 1 - system.persistence**2
    second = mean**2 + np.einsum("tii->ti", covariance)
    earlier, cross = second[:-1].sum(axis=0), (mean[1:] * mean[:-1] + lagged).sum(axis=0)
    innovations = second[1:].sum(axis=0) - 2 * phi * cross + phi**2 * earlier
    return System(
        intercepts=(counts + in_signals).sum(axis=0),
        loadings=counts.T @ mean
        + in_signals.T @ density.mean
        - spread(sites.curvature, system.loadings),
        macro_intercepts=residuals.sum(axis=0) / noise,
        macro_loadings=(residuals.T @ mean - macro_spread) / noise[:, None],
        noise_variance=0.5 * (squares / noise - panel.observed.sum(axis=0)) / noise,
        persistence=(cross + phi * (len(lagged) - earlier - innovations / variance)) / variance,
    )
