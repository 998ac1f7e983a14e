"""What importance weights say of the likelihood, and of themselves."""

import warnings
from dataclasses import dataclass

import numpy as np
from scipy.special import logsumexp, softmax

# Shares of effective draws that are too low: in any case, and if the weights' variance is infinite.
LEAST_SHARE, LEAST_SHARE_IF_HEAVY = 0.05, 0.10
HEAVY_TAIL = 0.5
LEAST_TAIL_DRAWS = 10


class DegenerateWeightsWarning(UserWarning):
    """A few draws carry the weight, so simulated values and their errors are unreliable."""


@dataclass(frozen=True)
class Likelihood:
    """A log-likelihood with its Monte Carlo standard error.

    `ess` is the effective sample size (Σw)² / Σw², in draws. `tail_index` is the shape of a
    generalised Pareto law fitted to the largest weights, whose variance is finite below 0.5 and
    whose mean is finite below 1. The Laplace value has no error, no draws and no tail index.
    """

    value: float
    stderr: float = 0.0
    ess: float = 0.0
    tail_index: float | None = None
    draws: int = 0

    @classmethod
    def of(cls, log_weights: np.ndarray) -> "Likelihood":
        """From the log-weights of antithetic draws. Neighbours are pairs, and count as one unit."""
        draws, weights = len(log_weights), softmax(log_weights)
        pairs = np.add.reduceat(weights - 1 / draws, np.arange(0, draws, 2))
        return cls(
            value=float(logsumexp(log_weights) - np.log(draws)),
            stderr=float(np.sqrt(pairs @ pairs * len(pairs) / (len(pairs) - 1))),
            ess=float(1 / (weights @ weights)),
            tail_index=tail_index(weights),
            draws=draws,
        )

    def warn_if_degenerate(self, stacklevel: int) -> None:
        heavy = self.tail_index is not None and self.tail_index > HEAVY_TAIL
        if self.ess < (LEAST_SHARE_IF_HEAVY if heavy else LEAST_SHARE) * self.draws:
            tail = f" and their tail index is {self.tail_index:.2f}" if heavy else ""
            warnings.warn(
                f"the importance weights are degenerate: {self.ess:.1f} of {self.draws} draws are "
                f"effective{tail}, so the standard error understates the error. Use the refined "
                "sampler, more draws or fewer factors.",
                DegenerateWeightsWarning,
                stacklevel=stacklevel + 1,
            )


def tail_index(weights: np.ndarray) -> float | None:
    """Zhang and Stephens' estimate of the Pareto shape; None for too few or equal weights."""
    size = int(min(len(weights) / 5, 3 * np.sqrt(len(weights))))
    if size < LEAST_TAIL_DRAWS:
        return None
    largest = np.sort(weights)[-size - 1 :]
    excess = largest[1:] / largest[-1] - largest[0] / largest[-1]
    quartile = excess[int(size / 4 + 0.5) - 1]
    if excess[-1] < 1e-8 or quartile < 1e-300:
        return None
    points = 30 + int(np.sqrt(size))
    grid = 1 / excess[-1] + (1 - np.sqrt(points / (np.arange(points) + 0.5))) / (3 * quartile)
    shapes = np.log1p(-grid[:, None] * excess).mean(axis=1)
    profile = size * (np.log(-grid / shapes) - shapes - 1)
    return float(np.log1p(-(softmax(profile) @ grid) * excess).mean())
