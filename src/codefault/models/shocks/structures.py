"""The shocks' covariance Σ(θ), in independent blocks, and its derivatives Sⱼ = ∂Σ/∂θⱼ.

Every θ gives a valid Σ, and a boundary is an ordinary maximum in θ, so no solver needs bounds.
"""

from abc import ABC, abstractmethod

import numpy as np

ZERO_DEVIATION = 1e-4  # a standard deviation below this is reported as zero


class Structure(ABC):
    """`shape` is (blocks, cells in a block). Matrices are stacks with one layer a block."""

    shape: tuple[int, int]
    size: int

    @abstractmethod
    def parameters(self, covariance: np.ndarray, persistence: float) -> np.ndarray:
        """The θ that comes close to a covariance between sectors."""

    @abstractmethod
    def matrix(self, theta: np.ndarray) -> np.ndarray:
        """Σ, with a single layer if all blocks are alike."""

    @abstractmethod
    def covariance(self, theta: np.ndarray) -> np.ndarray:
        """The covariance between sectors in one period."""

    @abstractmethod
    def covariance_variance(self, theta: np.ndarray, spread: np.ndarray) -> np.ndarray:
        """The sampling variance of each of those entries, given θ's covariance."""

    @abstractmethod
    def canonical(self, theta: np.ndarray, floor: float = 0.0) -> np.ndarray:
        """The same Σ from non-negative roots, with those under `floor` set to zero."""

    @abstractmethod
    def on_boundary(self, theta: np.ndarray) -> bool: ...

    @abstractmethod
    def times(self, theta: np.ndarray, vector: np.ndarray) -> np.ndarray:
        """Sⱼ x, cells by j."""

    @abstractmethod
    def sandwich(self, theta: np.ndarray, matrix: np.ndarray) -> np.ndarray:
        """diag(M′ Sⱼ M), cells by j."""

    @abstractmethod
    def traces(self, theta: np.ndarray, matrix: np.ndarray) -> np.ndarray:
        """tr(P Sⱼ P Sₖ)."""

    @abstractmethod
    def chain(self, theta: np.ndarray, slope: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """The gradient and Hessian in θ of tr(G Σ)."""

    def other_starts(self, theta: np.ndarray) -> list[np.ndarray]:
        """Where else to set out from, if the likelihood often has several maxima."""
        return []

    def escape(self, theta: np.ndarray, slope: np.ndarray) -> np.ndarray | None:
        """Another θ with the same Σ from which the likelihood can rise, if there is one."""
        return None


class Independent(Structure):
    """θ holds standard deviations, and `groups` says which is each sector's."""

    def __init__(self, periods: int, groups: np.ndarray) -> None:
        self.shape, self.size = (periods * len(groups), 1), int(groups.max()) + 1
        self.groups, self.cell_groups = groups, np.tile(groups, periods)

    def parameters(self, covariance: np.ndarray, persistence: float) -> np.ndarray:
        return np.sqrt(np.bincount(self.groups, np.diag(covariance)) / np.bincount(self.groups))

    def matrix(self, theta: np.ndarray) -> np.ndarray:
        return theta[self.cell_groups, None, None] ** 2

    def covariance(self, theta: np.ndarray) -> np.ndarray:
        return np.diag(theta[self.groups] ** 2)

    def covariance_variance(self, theta: np.ndarray, spread: np.ndarray) -> np.ndarray:
        return np.diag((4 * theta**2 * np.diag(spread))[self.groups])

    def canonical(self, theta: np.ndarray, floor: float = 0.0) -> np.ndarray:
        return np.where(np.abs(theta) < floor, 0, np.abs(theta))

    def on_boundary(self, theta: np.ndarray) -> bool:
        return bool(np.abs(theta).min() < ZERO_DEVIATION)

    def times(self, theta: np.ndarray, vector: np.ndarray) -> np.ndarray:
        product = np.zeros((self.shape[0], self.size))
        cells = np.arange(len(product))
        product[cells, self.cell_groups] = 2 * theta[self.cell_groups] * vector.ravel()
        return product

    def sandwich(self, theta: np.ndarray, matrix: np.ndarray) -> np.ndarray:
        return self.times(theta, matrix**2)

    def traces(self, theta: np.ndarray, matrix: np.ndarray) -> np.ndarray:
        return np.diag(4 * theta**2 * np.bincount(self.cell_groups, matrix.ravel() ** 2))

    def chain(self, theta: np.ndarray, slope: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        totals = 2 * np.bincount(self.cell_groups, slope.ravel())
        return theta * totals, np.diag(totals)


class General(Structure):
    """Σ = R² in each period, and θ holds the symmetric R in an orthonormal basis.

    A Cholesky factor would depend on the sectors' order, and stall where a pivot is zero.
    Sectors marked `apart` are uncorrelated with all others.
    """

    def __init__(self, periods: int, sectors: int, apart: np.ndarray | None = None) -> None:
        tied = np.ones(sectors, dtype=bool) if apart is None else ~apart
        self.rows, self.columns = np.nonzero(np.tril(np.outer(tied, tied) + np.eye(sectors)))
        self.shape, self.size = (periods, sectors), len(self.rows)
        self.weights = np.where(self.rows == self.columns, 0.5, np.sqrt(0.5))
        half = np.zeros((self.size, sectors, sectors))
        half[np.arange(self.size), self.rows, self.columns] = self.weights
        self.basis = half + half.mT

    def _root(self, theta: np.ndarray) -> np.ndarray:
        return np.tensordot(theta, self.basis, 1)

    def _slopes(self, theta: np.ndarray) -> np.ndarray:
        half = self.basis @ self._root(theta)
        return half + half.mT

    def parameters(self, covariance: np.ndarray, persistence: float) -> np.ndarray:
        values, vectors = np.linalg.eigh(covariance)
        return np.tensordot(self.basis, vectors * np.sqrt(values.clip(0)) @ vectors.T)

    def matrix(self, theta: np.ndarray) -> np.ndarray:
        return self.covariance(theta)[None]

    def covariance(self, theta: np.ndarray) -> np.ndarray:
        root = self._root(theta)
        return root @ root.T

    def covariance_variance(self, theta: np.ndarray, spread: np.ndarray) -> np.ndarray:
        slopes = self._slopes(theta)
        return np.sum(slopes * np.tensordot(spread, slopes, 1), axis=0)

    def canonical(self, theta: np.ndarray, floor: float = 0.0) -> np.ndarray:
        values, vectors = np.linalg.eigh(self._root(theta))
        values = np.where(np.abs(values) < floor, 0, np.abs(values))
        return np.tensordot(self.basis, vectors * values @ vectors.T)

    def on_boundary(self, theta: np.ndarray) -> bool:
        return bool(np.abs(np.linalg.eigvalsh(self._root(theta))).min() < ZERO_DEVIATION)

    def times(self, theta: np.ndarray, vector: np.ndarray) -> np.ndarray:
        product = np.tensordot(vector.reshape(self.shape), self._slopes(theta).T, 1)
        return product.reshape(-1, self.size)

    def sandwich(self, theta: np.ndarray, matrix: np.ndarray) -> np.ndarray:
        left, right = (
            m.mT.reshape(-1, self.shape[1]) for m in (matrix, self._root(theta) @ matrix)
        )
        product = left[:, self.rows] * right[:, self.columns]
        product += left[:, self.columns] * right[:, self.rows]
        return 2 * self.weights * product

    def traces(self, theta: np.ndarray, matrix: np.ndarray) -> np.ndarray:
        pairs = np.tensordot(matrix, matrix, (0, 0)).transpose(0, 2, 1, 3)
        slopes = self._slopes(theta).reshape(self.size, -1)
        return slopes @ pairs.reshape(slopes.shape[1], -1) @ slopes.T

    def chain(self, theta: np.ndarray, slope: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        hessian = 2 * np.tensordot(self.basis @ slope.sum(axis=0), self.basis, ((1, 2), (1, 2)))
        return hessian @ theta, hessian


class Autoregressive(Structure):
    """Σ = σ² ρ^|s − t| in each sector, with θ = (σ, arcsin ρ)."""

    size = 2

    def __init__(self, times: np.ndarray, sectors: int) -> None:
        self.shape = (sectors, len(times))
        self.lags = np.abs(times - times[:, None])

    def _correlations(self, angle: float) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
        """The correlation matrix, and its first two derivatives in arcsin ρ."""
        rho, cosine, lags = np.sin(angle), np.cos(angle), np.arange(self.lags.max() + 1)
        first = lags * rho ** (lags - 1).clip(0)
        second = lags * (lags - 1) * rho ** (lags - 2).clip(0) * cosine**2 - first * rho
        return (rho**lags)[self.lags], (first * cosine)[self.lags], second[self.lags]

    def _slopes(self, theta: np.ndarray) -> np.ndarray:
        value, first, _ = self._correlations(theta[1])
        return np.array([2 * theta[0] * value, theta[0] ** 2 * first])

    def parameters(self, covariance: np.ndarray, persistence: float) -> np.ndarray:
        return np.array([np.sqrt(np.diag(covariance).mean()), np.arcsin(persistence)])

    def matrix(self, theta: np.ndarray) -> np.ndarray:
        return theta[0] ** 2 * self._correlations(theta[1])[0][None]

    def covariance(self, theta: np.ndarray) -> np.ndarray:
        return theta[0] ** 2 * np.eye(self.shape[0])

    def covariance_variance(self, theta: np.ndarray, spread: np.ndarray) -> np.ndarray:
        return 4 * spread[0, 0] * self.covariance(theta)

    def canonical(self, theta: np.ndarray, floor: float = 0.0) -> np.ndarray:
        if abs(theta[0]) < floor:
            return np.zeros(2)
        angle = np.arctan2(np.sin(theta[1]), abs(np.cos(theta[1])))
        unit = np.cos(angle) < floor
        return np.array([abs(theta[0]), np.sign(angle) * np.pi / 2 if unit else angle])

    def on_boundary(self, theta: np.ndarray) -> bool:
        return bool(min(abs(theta[0]), abs(np.cos(theta[1]))) < ZERO_DEVIATION)

    def times(self, theta: np.ndarray, vector: np.ndarray) -> np.ndarray:
        return (vector.reshape(self.shape) @ self._slopes(theta)).reshape(2, -1).T

    def sandwich(self, theta: np.ndarray, matrix: np.ndarray) -> np.ndarray:
        return np.sum(matrix * (self._slopes(theta)[:, None] @ matrix), axis=2).reshape(2, -1).T

    def traces(self, theta: np.ndarray, matrix: np.ndarray) -> np.ndarray:
        products = matrix @ self._slopes(theta)[:, None]
        return products.reshape(2, -1) @ products.mT.reshape(2, -1).T

    def chain(self, theta: np.ndarray, slope: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        value, first, second = np.tensordot(self._correlations(theta[1]), slope.sum(axis=0))
        sigma = theta[0]
        hessian = [[2 * value, 2 * sigma * first], [2 * sigma * first, sigma**2 * second]]
        return np.array([2 * sigma * value, sigma**2 * first]), np.array(hessian)

    def other_starts(self, theta: np.ndarray) -> list[np.ndarray]:
        return [np.array([theta[0], np.arcsin(rho)]) for rho in (-0.95, 0.95)]

    def escape(self, theta: np.ndarray, slope: np.ndarray) -> np.ndarray | None:
        """At σ = 0 every ρ fits alike, and σ may pay at another one."""
        if abs(theta[0]) >= ZERO_DEVIATION:
            return None
        angles = np.linspace(-np.pi / 2, np.pi / 2, 61)
        by_lag = np.bincount(self.lags.ravel(), slope.sum(axis=0).ravel())
        gains = np.polynomial.polynomial.polyval(np.sin(angles), by_lag)
        return np.array([0, angles[gains.argmax()]]) if gains.max() > 1e-6 else None
