"""The Laplace log-likelihood, with its exact gradient and Hessian in coefficients and covariance.

    L(β, θ) = ℓ(β, û) − ½ α′Σα − ½ ln|I + WΣ|,    û = Σα,    α = ∂ℓ/∂u,

where W holds each cell's observed curvature. Σ is never inverted, so it may be singular.
"""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from codefault.models.shocks.rows import Likelihood, Sums
from codefault.models.shocks.structures import Structure

_MODE_TOLERANCE = 1e-6  # the last step is taken too, which leaves an error of about its square
_MODE_STEPS = 100


@dataclass(frozen=True, eq=False)
class Point:
    """Parameters with the shocks at their mode. `system` is I + WΣ."""

    sums: Sums
    theta: np.ndarray
    sigma: np.ndarray
    system: np.ndarray
    alpha: np.ndarray
    value: float

    @property
    def parameters(self) -> np.ndarray:
        return np.concatenate([self.sums.coefficients, self.theta])

    @cached_property
    def shrinkage(self) -> np.ndarray:
        return 1 / self.system if self.system.shape[1] == 1 else np.linalg.inv(self.system)

    @cached_property
    def posterior(self) -> np.ndarray:
        """The shocks' covariance given the data and the parameters: Σ (I + WΣ)⁻¹."""
        return self.sigma @ self.shrinkage

    @property
    def variances(self) -> np.ndarray:
        return np.diagonal(self.posterior, axis1=1, axis2=2).ravel()


@dataclass(frozen=True, eq=False)
class Derivatives:
    """`information` is minus the Hessian, `slope` is ∂L/∂Σ, and `response` is ∂û/∂(β, θ)."""

    gradient: np.ndarray
    information: np.ndarray
    slope: np.ndarray
    response: np.ndarray


def by_block(matrices: np.ndarray, values: np.ndarray, shape: tuple[int, int]) -> np.ndarray:
    """A block-diagonal matrix times a vector, or times several columns."""
    stacked = values.reshape(*shape, -1)
    return (matrices * stacked if shape[1] == 1 else matrices @ stacked).reshape(values.shape)


@dataclass(frozen=True, eq=False)
class Laplace:
    likelihood: Likelihood
    structure: Structure

    def evaluate(self, parameters: np.ndarray, near: Sums) -> Point | None:
        """Find the shocks' mode, starting from what `near` predicts. None if it overflows."""
        coefficients, theta = np.split(parameters, [len(near.coefficients)])
        theta = self.structure.canonical(theta)
        sigma, shape = self.structure.matrix(theta), self.structure.shape

        def joint(alpha: np.ndarray) -> tuple[Sums, float]:
            sums = self.likelihood.sums(coefficients, by_block(sigma, alpha, shape))
            return sums, sums.value - alpha @ sums.shocks / 2 if sums.finite else -np.inf

        pull = near.score - near.curvature.cross @ (coefficients - near.coefficients)
        alpha = self._solve(sigma, near, pull + near.curvature.cell * near.shocks)
        sums, value = joint(alpha)
        if not np.abs(sums.shocks - near.shocks).max() < 3 or value == -np.inf:
            # So long a step can land where Newton's method only crawls back.
            plain = joint(np.zeros_like(alpha))
            if plain[1] > value:
                alpha, (sums, value) = np.zeros_like(alpha), plain
        for _ in range(_MODE_STEPS if value > -np.inf else 0):
            step = self._solve(sigma, sums, sums.score - alpha)
            move = by_block(sigma, step, shape)
            longest = np.abs(move).max()
            if not np.isfinite(longest):
                return None
            if longest < _MODE_TOLERANCE:
                return self._point(sums.nudged(move), theta, sigma, alpha + step)
            for length in min(1, 5 / longest) * 0.5 ** np.arange(30):
                trial, reached = joint(alpha + length * step)
                if reached >= value - rounding(value):
                    break
            else:
                return None
            alpha, sums, value = alpha + length * step, trial, reached
        return None

    def _system(self, sigma: np.ndarray, sums: Sums) -> np.ndarray:
        shape = self.structure.shape
        return np.eye(shape[1]) + sums.curvature.cell.reshape(*shape, 1) * sigma

    def _solve(self, sigma: np.ndarray, sums: Sums, target: np.ndarray) -> np.ndarray:
        system = self._system(sigma, sums)
        if system.shape[1] == 1:
            return target / system.ravel()
        try:
            return np.linalg.solve(system, target.reshape(*self.structure.shape, 1)).ravel()
        except np.linalg.LinAlgError:  # only where W is so large that it swallows I
            return np.full_like(target, np.nan)

    def _point(self, sums: Sums, theta: np.ndarray, sigma: np.ndarray, alpha: np.ndarray) -> Point:
        system = self._system(sigma, sums)
        volume = np.log(system) if system.shape[1] == 1 else np.linalg.slogdet(system)[1]
        value = sums.value - (alpha @ sums.shocks + volume.sum()) / 2
        return Point(sums, theta, sigma, system, alpha, float(value))

    def derivatives(self, point: Point) -> Derivatives:
        """Differentiates through the mode, with multipliers for the equations that define it."""
        structure, shape, sums, theta = (
            self.structure,
            self.structure.shape,
            point.sums,
            point.theta,
        )
        width, (_, cross, weights) = len(sums.coefficients), sums.curvature
        shrinkage, posterior, variances = point.shrinkage, point.posterior, point.variances
        precision = shrinkage * weights.reshape(shape[0], 1, -1)  # (W⁻¹ + Σ)⁻¹

        # The mode does not maximise the log-determinant, so moving it matters there.
        multiplier = by_block(shrinkage, -variances * sums.skew / 2, shape)
        drift = by_block(point.sigma, multiplier, shape)
        outer = (point.alpha / 2 + multiplier).reshape(*shape, 1)
        outer = outer * point.alpha.reshape(shape[0], 1, -1)
        slope = (outer + outer.mT - precision) / 2
        theta_gradient, bend = structure.chain(theta, slope)
        gradient = sums.gradient - variances @ sums.cross_skew / 2 - drift @ cross

        # How û, α and W respond to each parameter.
        pushed = by_block(shrinkage.mT, structure.times(theta, point.alpha), shape)
        response = np.hstack([-by_block(posterior, cross, shape), pushed])
        alphas, curvatures = -weights[:, None] * response, sums.skew[:, None] * response
        alphas[:, :width] -= cross
        curvatures[:, :width] += sums.cross_skew

        gram = self.likelihood.adjusted_curvature(sums, drift, variances / 2)
        # Built as a half whose transpose is added, so that mixed terms are written once.
        spread = by_block(point.sigma, alphas, shape)
        bent = by_block(posterior**2, curvatures, shape) / 2
        rest = gram.cell[:, None] * response - weights[:, None] * spread - sums.skew[:, None] * bent
        half = response.T @ rest / 2
        half[:width] += gram.cross.T @ response - sums.cross_skew.T @ bent / 2
        half[:width] -= cross.T @ spread / 2
        half[:width, :width] += gram.total / 2
        half[width:] += structure.sandwich(theta, shrinkage).T @ curvatures / 2
        half[width:] -= structure.times(theta, multiplier).T @ alphas
        half[width:, width:] -= structure.traces(theta, precision) / 4 + bend / 2
        return Derivatives(np.r_[gradient, theta_gradient], half + half.T, slope, response)


def rounding(value: float) -> float:
    """How far a log-likelihood may seem to fall through rounding alone."""
    return 1e-12 * (100 + abs(value))
