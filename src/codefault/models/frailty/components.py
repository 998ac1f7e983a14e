"""Starts for the macro loadings, from factor analysis that ignores time.

Real macro series often come in near-duplicates. A factor that copies one such group is a local
maximum of the likelihood, so there can be many, and the static model finds them cheaply.
"""

from typing import NamedTuple

import numpy as np

from codefault.models.frailty.system import Panel

TRIALS, EM_STEPS = 40, 200
# Two solutions are the same if no series' noise variance differs by more than this.
SAME = 0.15


class Components(NamedTuple):
    loadings: np.ndarray
    persistence: np.ndarray

    def resembles(self, loadings: np.ndarray) -> bool:
        explained = (self.loadings**2).sum(axis=1) - (loadings**2).sum(axis=1)
        return bool(np.abs(explained).max() < SAME)


def _maximised(
    correlation: np.ndarray, loadings: np.ndarray, min_noise: float
) -> tuple[np.ndarray, np.ndarray]:
    """Rubin and Thayer's EM on a stack of starts: the factors' weights, and each one's misfit."""
    noise, identity = np.full((*loadings.shape[:2], 1), 0.2), np.eye(loadings.shape[2])
    for _ in range(EM_STEPS):
        scaled = loadings / noise
        variance = np.linalg.inv(identity + loadings.mT @ scaled)
        weights = scaled @ variance
        cross = correlation @ weights
        log_determinant = np.log(noise).sum(axis=(1, 2)) - np.linalg.slogdet(variance)[1]
        misfit = log_determinant + (1 / noise - (scaled * cross).sum(2, keepdims=True)).sum((1, 2))
        loadings = cross @ np.linalg.inv(variance + weights.mT @ cross)
        noise = np.maximum(1 - (loadings * cross).sum(axis=2, keepdims=True), min_noise)
    return weights, misfit


def _dynamic(macro: np.ndarray, scores: np.ndarray) -> Components:
    """The scores' span, turned so that the factors are uncorrelated at lags 0 and 1."""
    scores = np.linalg.qr(scores)[0]
    lagged = scores[1:].T @ scores[:-1]
    persistence, rotation = np.linalg.eigh((lagged + lagged.T) / 2)
    loadings = macro.T @ scores @ rotation / np.sqrt(len(macro))
    norm = np.linalg.norm(loadings, axis=1, keepdims=True)
    return Components(loadings / np.maximum(norm / 0.98, 1), np.clip(persistence, -0.95, 0.95))


def static_solutions(panel: Panel, factors: int, min_noise: float) -> list[Components]:
    """Distinct maxima, the best first, from principal components and from sets of series."""
    if not factors:
        return []
    macro = panel.macro / np.sqrt((panel.macro**2).mean(axis=0))
    correlation = macro.T @ macro / len(macro)
    values, vectors = np.linalg.eigh(correlation)
    # A fixed seed: the starts are part of the method, and must not move with the draws' seed.
    rng = np.random.default_rng(0)
    starts = [vectors[:, -factors:] * np.sqrt(np.abs(values[-factors:]))]
    starts += [correlation[:, rng.permutation(len(values))[:factors]] for _ in range(TRIALS)]
    weights, misfit = _maximised(correlation, np.array(starts), min_noise)
    found: list[Components] = []
    for trial in np.argsort(misfit.round(6), kind="stable"):
        solution = _dynamic(macro, macro @ weights[trial])
        if not any(solution.resembles(other.loadings) for other in found):
            found.append(solution)
    return found
