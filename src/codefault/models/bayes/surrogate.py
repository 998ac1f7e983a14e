"""The posterior with a quadratic in place of the log-likelihood, where β and u integrate out.

The shocks' covariance D is held as a `position`: the lower triangle of G, with its diagonal in
logarithms, where D⁻¹ = G′G. Under an inverse-Wishart law the rows of G are independent.
"""

from dataclasses import dataclass
from functools import cache

import numpy as np

from codefault.models.bayes.likelihood import Quadratic


@dataclass(frozen=True, eq=False)
class Prior:
    """β ~ N(0, `precision`⁻¹) and D ~ inverse Wishart(`degrees`, `scale` · I)."""

    precision: np.ndarray
    degrees: float
    scale: float


@cache
def _triangle(size: int) -> tuple[np.ndarray, ...]:
    rows, columns = np.tril_indices(size)
    return rows, columns, np.flatnonzero(rows == columns)


def root_of(position: np.ndarray, size: int) -> np.ndarray:
    """G, for each row of `position`."""
    rows, columns, diagonal = _triangle(size)
    entries = position.copy()
    entries[..., diagonal] = np.exp(position[..., diagonal])
    root = np.zeros((*position.shape[:-1], size, size))
    root[..., rows, columns] = entries
    return root


def _flatten(root: np.ndarray) -> np.ndarray:
    rows, columns, diagonal = _triangle(root.shape[-1])
    position = root[..., rows, columns]
    position[..., diagonal] = np.log(position[..., diagonal])
    return position


def position_of(covariance: np.ndarray) -> np.ndarray:
    return _flatten(np.linalg.inv(np.linalg.cholesky(covariance)))


def draw_position(prior: Prior, shocks: np.ndarray, rng: np.random.Generator) -> np.ndarray:
    """D given the shocks, which is inverse Wishart, by Bartlett's decomposition."""
    chains, periods, size = shocks.shape
    place = np.arange(size)
    bartlett = np.tril(rng.standard_normal((chains, size, size)))
    degrees = periods + prior.degrees - size + 1 + place
    bartlett[:, place, place] = np.sqrt(rng.chisquare(degrees, (chains, size)))
    squares = shocks.mT @ shocks + prior.scale * np.eye(size)
    return _flatten(bartlett @ np.linalg.inv(np.linalg.cholesky(squares)))


def covariance_of(position: np.ndarray, size: int) -> np.ndarray:
    factor = np.linalg.inv(root_of(position, size))
    return factor @ factor.mT


def _inverse_factor(matrices: np.ndarray) -> np.ndarray:
    """The lower triangular R with R′R = matrix⁻¹. On many small matrices this beats LAPACK."""
    lower = np.linalg.cholesky(matrices)
    inverse = np.zeros_like(lower)
    for i in range(lower.shape[-1]):
        inverse[..., i, :i] = -np.einsum(
            "...j,...jk->...k", lower[..., i, :i], inverse[..., :i, :i]
        )
        inverse[..., i, i] = 1
        inverse[..., i, : i + 1] /= lower[..., i, i, None]
    return inverse


def _log_diagonal(matrices: np.ndarray) -> np.ndarray:
    return np.log(np.diagonal(matrices, axis1=-2, axis2=-1)).reshape(len(matrices), -1).sum(axis=1)


@dataclass(frozen=True, eq=False)
class Conditional:
    """For each chain: the normal law of β and u given D, and D's own log density and its slope.

    With standard normal noise (x, z), β = `beta` + F′x and uₜ = Rₜ′(zₜ + hₜ − Jₜβ).
    """

    position: np.ndarray
    density: np.ndarray
    slope: np.ndarray
    beta: np.ndarray
    beta_factor: np.ndarray  # F
    shock_factor: np.ndarray  # R
    pull: np.ndarray  # h
    coupling: np.ndarray  # J
    moments: np.ndarray  # Σₜ E uₜuₜ′

    def colour(self, noise: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """The β and u that `noise` stands for."""
        terms = self.beta.shape[1]
        beta = self.beta + np.einsum("cqp,cq->cp", self.beta_factor, noise[:, :terms])
        inner = noise[:, terms:] + self.pull - np.einsum("cnp,cp->cn", self.coupling, beta)
        inner = inner.reshape(self.shock_factor.shape[:-1])
        return beta, np.einsum("ctjk,ctj->ctk", self.shock_factor, inner)

    def whiten(self, beta: np.ndarray, shocks: np.ndarray) -> np.ndarray:
        """The inverse of `colour`."""
        outer = np.linalg.solve(self.beta_factor.mT, (beta - self.beta)[..., None])[..., 0]
        inner = np.linalg.solve(self.shock_factor.mT, shocks[..., None]).reshape(self.pull.shape)
        return np.hstack([outer, inner - self.pull + np.einsum("cnp,cp->cn", self.coupling, beta)])

    def noise_slope(self, by_beta: np.ndarray, by_shock: np.ndarray) -> np.ndarray:
        """A function's slope in the noise, from its slopes in β and u."""
        inner = np.einsum("ctjk,ctk->ctj", self.shock_factor, by_shock).reshape(self.pull.shape)
        total = by_beta - np.einsum("cnp,cn->cp", self.coupling, inner)
        return np.hstack([np.einsum("cqp,cp->cq", self.beta_factor, total), inner])


def condition(quadratic: Quadratic, prior: Prior, position: np.ndarray) -> Conditional:
    periods, size, terms = quadratic.cross_curvature.shape
    chains = len(position)
    rows, columns, diagonal = _triangle(size)
    root = root_of(position, size)
    own = quadratic.shock_curvature[..., None] * np.eye(size)
    factor = _inverse_factor((root.mT @ root)[:, None] + own)
    pull = np.einsum("ctjk,tk->ctj", factor, quadratic.shock_slope).reshape(chains, -1)
    coupling = (factor @ quadratic.cross_curvature).reshape(chains, -1, terms)

    remaining = quadratic.coefficient_curvature + prior.precision - coupling.mT @ coupling
    beta_factor = np.linalg.inv(np.linalg.cholesky(remaining))
    score = quadratic.coefficient_slope - np.einsum("cnp,cn->cp", coupling, pull)
    whitened = np.einsum("cqp,cp->cq", beta_factor, score)
    beta = np.einsum("cqp,cq->cp", beta_factor, whitened)

    # The Wishart density's power of each diagonal entry, with the Jacobian of the position.
    powers = periods + prior.degrees - size + 1 + np.arange(size)
    squares = (pull**2).sum(axis=1) + (whitened**2).sum(axis=1)
    density = position[:, diagonal] @ powers + _log_diagonal(factor) + _log_diagonal(beta_factor)
    density += (squares - prior.scale * (root**2).sum(axis=(1, 2))) / 2

    # The slope of a marginal density is the mean slope of the joint one (Fisher's identity).
    mean = pull - np.einsum("cnp,cp->cn", coupling, beta)
    spread = np.concatenate([coupling @ beta_factor.mT, mean[..., None]], axis=2)
    spread = spread.reshape(chains, periods, size, -1).mT @ factor
    spread, stacked = spread.reshape(chains, -1, size), factor.reshape(chains, -1, size)
    moments = spread.mT @ spread + stacked.mT @ stacked
    slope = -(root @ moments + prior.scale * root)[:, rows, columns]
    slope[:, diagonal] = slope[:, diagonal] * np.exp(position[:, diagonal]) + powers
    return Conditional(position, density, slope, beta, beta_factor, factor, pull, coupling, moments)
