"""An exact sampler that takes its proposals from the surrogate posterior.

Write β and u as standard normal noise, coloured by their surrogate law given D. The posterior is
then  surrogate(D) · N(noise) · exp(remainder),  where the remainder is the log-likelihood less
its quadratic. Each sweep makes three moves, for all chains at once:

1. D, by Hamiltonian dynamics on surrogate(D), which reads no row. The shocks follow D, so that
   neither holds the other back, as they do under Gibbs steps alone.
2. D given the shocks (Gibbs), which reaches the tails where the quadratic is poor.
3. The noise, by Hamiltonian dynamics whose normal part is solved exactly.
"""

from dataclasses import dataclass, fields, replace
from typing import Any

import numpy as np

from codefault.models.bayes.likelihood import Likelihood
from codefault.models.bayes.start import find_start
from codefault.models.bayes.surrogate import Conditional, Prior, condition, draw_position

_PATH = 2.0  # a trajectory's mean length, in posterior standard deviations
_MOST_STEPS = 16
_ACCEPTANCE = 0.8
_ASTRAY = 20.0  # a step this long, in posterior standard deviations, has diverged


@dataclass(frozen=True, eq=False)
class Point:
    """Each chain's β and u, with the remainder and its slopes there."""

    noise: np.ndarray
    beta: np.ndarray
    shocks: np.ndarray
    remainder: np.ndarray
    by_beta: np.ndarray
    by_shock: np.ndarray


def _choose(accepted: np.ndarray, new: Any, old: Any) -> Any:
    """The fields of `new` for the chains that accept, and of `old` for the others."""
    chosen = {}
    for field in fields(old):
        values = getattr(old, field.name).copy()
        values[accepted] = getattr(new, field.name)[accepted]
        chosen[field.name] = values
    return replace(old, **chosen)


def _kinetic(momentum: np.ndarray) -> np.ndarray:
    return (momentum**2).sum(axis=1) / 2


def _chance(log_ratio: np.ndarray) -> float:
    return float(np.exp(np.minimum(log_ratio, 0)).mean())


class Sampler:
    def __init__(
        self, likelihood: Likelihood, prior: Prior, chains: int, rng: np.random.Generator
    ) -> None:
        self.likelihood, self.prior, self.rng = likelihood, prior, rng
        self.quadratic, centre, self.spread = find_start(likelihood, prior, rng)
        self.step, self.angle = 0.3, 0.5
        # Chains start wider apart than the posterior, so that R-hat can see them fail to meet.
        offsets = 2 * rng.standard_normal((chains, len(centre)))
        self.law = condition(self.quadratic, prior, centre + offsets @ self.spread.T)
        size = self.law.beta.shape[1] + self.law.pull.shape[1]
        self.point = self.visit(self.law, self.rng.standard_normal((chains, size)))

    def visit(self, law: Conditional, noise: np.ndarray) -> Point:
        beta, shocks = law.colour(noise)
        exact, rough = self.likelihood.evaluate(beta, shocks), self.quadratic.evaluate(beta, shocks)
        return Point(noise, beta, shocks, *(a - b for a, b in zip(exact, rough, strict=True)))

    def accept(self, log_ratio: np.ndarray) -> np.ndarray:
        return self.rng.standard_exponential(len(log_ratio)) > -log_ratio

    def move_covariance(self) -> float:
        """Returns the mean chance of acceptance under the surrogate, which the step controls."""
        law = self.law
        momentum = self.rng.standard_normal(law.position.shape)
        energy = _kinetic(momentum) - law.density
        step = self.step * self.rng.uniform(0.7, 1.3)
        astray = np.zeros(len(momentum), dtype=bool)
        for _ in range(min(int(np.ceil(_PATH / self.step)), _MOST_STEPS)):
            momentum += step / 2 * law.slope @ self.spread
            astray |= step * np.abs(momentum).max(axis=1) > _ASTRAY
            momentum[astray] = 0
            position = law.position + step * momentum @ self.spread.T
            law = condition(self.quadratic, self.prior, position)
            momentum += step / 2 * law.slope @ self.spread
        gain = np.where(astray, -np.inf, energy - _kinetic(momentum) + law.density)
        point = self.visit(law, self.point.noise)
        accepted = self.accept(gain + point.remainder - self.point.remainder)
        self.law = _choose(accepted, law, self.law)
        self.point = _choose(accepted, point, self.point)
        return _chance(gain)

    def redraw_covariance(self) -> None:
        point = self.point
        position = draw_position(self.prior, point.shocks, self.rng)
        self.law = condition(self.quadratic, self.prior, position)
        self.point = replace(point, noise=self.law.whiten(point.beta, point.shocks))

    def move_noise(self) -> float:
        point = self.point
        momentum = self.rng.standard_normal(point.noise.shape)
        energy = _kinetic(momentum) + _kinetic(point.noise) - point.remainder
        angle = self.angle * self.rng.uniform(0.7, 1.3)
        cos, sin = np.cos(angle), np.sin(angle)
        kick = np.tan(angle / 2)
        for _ in range(min(int(np.ceil(1 / self.angle)), _MOST_STEPS)):
            momentum += kick * self.law.noise_slope(point.by_beta, point.by_shock)
            noise, momentum = cos * point.noise + sin * momentum, cos * momentum - sin * point.noise
            point = self.visit(self.law, noise)
            momentum += kick * self.law.noise_slope(point.by_beta, point.by_shock)
        gain = energy - _kinetic(momentum) - _kinetic(point.noise) + point.remainder
        self.point = _choose(self.accept(gain), point, self.point)
        return _chance(gain)

    def tune(self, sweeps: int) -> np.ndarray:
        """Adapt both steps (Robbins-Monro), and return the positions visited."""
        positions = []
        for sweep in range(sweeps):
            rate = 2 / (sweep + 5) ** 0.75
            self.step = min(self.step * np.exp(rate * (self.move_covariance() - _ACCEPTANCE)), 1.0)
            self.redraw_covariance()
            self.angle = min(self.angle * np.exp(rate * (self.move_noise() - _ACCEPTANCE)), 1.5)
            positions.append(self.law.position)
        return np.array(positions)

    def warm_up(self, sweeps: int) -> None:
        """Learn the posterior's shape in D, twice. Nothing adapts afterwards."""
        self.tune(sweeps // 10)
        for share in (0.25, 0.45):
            seen = self.tune(int(share * sweeps)).reshape(-1, len(self.spread))
            weight = len(seen) / (len(seen) + 5 * len(self.spread))
            shape = weight * np.cov(seen.T) + (1 - weight) * self.spread @ self.spread.T
            self.spread = np.linalg.cholesky(shape)
        self.tune(sweeps // 5)

    def run(self, draws: int) -> tuple[np.ndarray, ...]:
        """Positions, β and u, each by chain and draw."""
        kept = []
        for _ in range(draws):
            self.move_covariance()
            self.redraw_covariance()
            self.move_noise()
            kept.append((self.law.position, self.point.beta, self.point.shocks))
        return tuple(np.stack(series, axis=1) for series in zip(*kept, strict=True))
