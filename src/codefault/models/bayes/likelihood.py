"""The logit likelihood in the coefficients β and the shocks u, and its quadratic expansion.

Arrays of parameters have a first axis of chains: β is (chains, terms) and u is (chains, periods,
sectors).
"""

from dataclasses import dataclass

import numpy as np
from scipy import special

from codefault.models.design import Design


@dataclass(frozen=True, eq=False)
class Quadratic:
    """β′a + u′g − ½ (β′Aβ + 2 u′Bβ + Σ w u²), which stands in for the log-likelihood."""

    coefficient_slope: np.ndarray  # a
    shock_slope: np.ndarray  # g
    coefficient_curvature: np.ndarray  # A
    cross_curvature: np.ndarray  # B: periods, sectors, terms
    shock_curvature: np.ndarray  # w

    def evaluate(self, beta: np.ndarray, shocks: np.ndarray) -> tuple[np.ndarray, ...]:
        """The value, and its slopes in β and u."""
        by_beta = self.coefficient_slope - beta @ self.coefficient_curvature
        by_beta -= np.einsum("ctk,tkp->cp", shocks, self.cross_curvature)
        by_shock = self.shock_slope - self.shock_curvature * shocks
        by_shock -= np.einsum("cp,tkp->ctk", beta, self.cross_curvature)
        value = (beta * (self.coefficient_slope + by_beta)).sum(axis=1)
        value += (shocks * (self.shock_slope + by_shock)).sum(axis=(1, 2))
        return value / 2, by_beta, by_shock


class Likelihood:
    """The rows, sorted by cell. Cell t · sectors + k is sector k in period t."""

    def __init__(self, design: Design, cells: np.ndarray, shape: tuple[int, int]) -> None:
        order = np.argsort(cells, kind="stable")
        self.shape = shape
        self.columns = np.ascontiguousarray(design.columns[:, order])
        self.events = design.events[order]
        self.trials = self.events + design.survivors[order]
        self.counts = np.bincount(cells, minlength=shape[0] * shape[1])
        self.filled = np.flatnonzero(self.counts)
        self.starts = (self.counts.cumsum() - self.counts)[self.filled]

    def predictor(self, beta: np.ndarray, shocks: np.ndarray) -> np.ndarray:
        eta = beta @ self.columns
        eta += np.repeat(shocks.reshape(len(beta), -1), self.counts, axis=1)
        return eta

    def by_cell(self, values: np.ndarray) -> np.ndarray:
        sums = np.zeros((len(values), len(self.counts)))
        sums[:, self.filled] = np.add.reduceat(values, self.starts, axis=1)
        return sums.reshape(-1, *self.shape)

    def evaluate(self, beta: np.ndarray, shocks: np.ndarray) -> tuple[np.ndarray, ...]:
        """The log-likelihood without its constant, and its slopes in β and u."""
        eta = self.predictor(beta, shocks)
        # In place and with one exponential, since the sampler spends much of its time here.
        work = np.clip(eta, -700, 700)
        value = eta @ self.events - np.maximum(eta, work, out=eta) @ self.trials
        np.exp(np.negative(work, out=work), out=work)
        work += 1
        value -= np.log(work, out=eta) @ self.trials
        residuals = np.subtract(self.events, np.divide(self.trials, work, out=work), out=work)
        return value, residuals @ self.columns.T, self.by_cell(residuals)

    def expand(self, beta: np.ndarray, shocks: np.ndarray) -> Quadratic:
        """The expansion whose slope and curvature are the means of those at the given points."""
        _, by_beta, by_shock = self.evaluate(beta, shocks)
        probability = special.expit(self.predictor(beta, shocks))
        weights = self.trials * (probability * (1 - probability)).mean(axis=0)
        weighted = self.columns * weights
        curvature = weighted @ self.columns.T
        cross = np.ascontiguousarray(self.by_cell(weighted).transpose(1, 2, 0))
        own = self.by_cell(weights[None])[0]
        beta, shocks = beta.mean(axis=0), shocks.mean(axis=0)
        return Quadratic(
            by_beta.mean(axis=0) + curvature @ beta + np.einsum("tk,tkp->p", shocks, cross),
            by_shock.mean(axis=0) + cross @ beta + own * shocks,
            curvature,
            cross,
            own,
        )
