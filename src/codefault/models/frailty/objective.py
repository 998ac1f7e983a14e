"""The log-likelihoods as functions of unconstrained coordinates.

A persistence is 0.995 sin a, and a macro series' loadings are r sin|u| · u/|u|, where 1 − r² is the
least noise variance. A sine reaches its limit at a finite point, so an estimate on a boundary is an
ordinary maximum to the optimiser.
"""

from collections.abc import Callable

import numpy as np

from codefault.models.frailty.approximation import at_mode, importance_density
from codefault.models.frailty.banded import BandedDensity, standard_normals
from codefault.models.frailty.gradient import laplace_gradient, simulated_gradient
from codefault.models.frailty.layout import Layout
from codefault.models.frailty.sampling import antithetic
from codefault.models.frailty.system import Panel, System

MAX_PERSISTENCE = 0.995

Function = Callable[[np.ndarray], tuple[float, np.ndarray]]


def _sinc(angle: np.ndarray) -> np.ndarray:
    return np.sinc(angle / np.pi)


class Objective:
    def __init__(self, layout: Layout, panel: Panel, min_noise: float) -> None:
        self.layout, self.panel, self.min_noise = layout, panel, min_noise
        self._radius = np.sqrt(1 - min_noise)
        self._signals: np.ndarray | None = None

    def _macro_rows(self, vector: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        rows = self.layout.macro_loadings(vector)
        return rows, np.linalg.norm(rows, axis=1, keepdims=True)

    def params(self, point: np.ndarray) -> np.ndarray:
        params, (rows, angle) = point.copy(), self._macro_rows(point)
        params[self.layout.persistence] = MAX_PERSISTENCE * np.sin(point[self.layout.persistence])
        params[self.layout.macro] = (self._radius * _sinc(angle) * rows).ravel()
        return params

    def point(self, params: np.ndarray) -> np.ndarray:
        """The inverse of `params`. Values beyond a limit go to the limit."""
        point, (rows, norm) = params.copy(), self._macro_rows(params)
        share = np.clip(params[self.layout.persistence] / MAX_PERSISTENCE, -1, 1)
        point[self.layout.persistence] = np.arcsin(share)
        angle = np.arcsin(np.minimum(norm / self._radius, 1))
        point[self.layout.macro] = (rows * angle / np.where(norm > 0, norm, 1)).ravel()
        return point

    def chain(self, point: np.ndarray, vector: np.ndarray) -> np.ndarray:
        """The Jacobian of `params`, which is symmetric, times a vector."""
        product, (rows, angle) = vector.copy(), self._macro_rows(point)
        product[self.layout.persistence] *= MAX_PERSISTENCE * np.cos(point[self.layout.persistence])
        unit, given = rows / np.where(angle > 0, angle, 1), self.layout.macro_loadings(vector)
        radial = unit * (unit * given).sum(axis=1, keepdims=True)
        turned = np.cos(angle) * radial + _sinc(angle) * (given - radial)
        product[self.layout.macro] = self._radius * turned.ravel()
        return product

    def conventional(self, point: np.ndarray) -> np.ndarray:
        """The equivalent point that follows the convention for signs and order."""
        params = self.params(point)
        positions, signs = self.layout.convention(params, self.panel.defaults.sum(axis=0))
        return self.point(signs * params[positions])

    def _evaluate(
        self, point: np.ndarray, likelihood: Callable[[System], tuple[float, System]]
    ) -> tuple[float, np.ndarray]:
        params = self.params(point)
        value, slopes = likelihood(self.layout.system(params))
        return value, self.chain(point, self.layout.gradient(params, slopes))

    def laplace(self, point: np.ndarray) -> tuple[float, np.ndarray]:
        """The Laplace value and its gradient. The mode's search starts from the last one found."""

        def likelihood(system: System) -> tuple[float, System]:
            density = at_mode(BandedDensity, system, self.panel, self._signals)
            self._signals = density.signals
            return laplace_gradient(density)

        return self._evaluate(point, likelihood)

    def simulated(self, centre: np.ndarray, draws: int, seed: int, sampler: str) -> Function:
        """The simulated value and its gradient, with common random numbers.

        The sites are those of `centre`. They describe the counts in terms of the signals, which
        move little with the parameters, so they stay good while the density itself adapts.
        """
        panel, system = self.panel, self.layout.system(self.params(centre))
        density = importance_density(BandedDensity, system, panel, sampler)
        half = standard_normals(np.random.default_rng(seed), density.mean.shape, (draws + 1) // 2)
        normals = antithetic(half, draws)

        def likelihood(system: System) -> tuple[float, System]:
            return simulated_gradient(BandedDensity(system, panel, density.sites), normals)

        return lambda point: self._evaluate(point, likelihood)
