"""Where the sampler expands the likelihood, and its first idea of the posterior's shape."""

import numpy as np

from codefault.models.bayes.likelihood import Likelihood, Quadratic
from codefault.models.bayes.surrogate import Prior, condition, position_of

_NEWTON_STEPS = 15
_EM_STEPS = 8
_POINTS = 16


def find_start(
    likelihood: Likelihood, prior: Prior, rng: np.random.Generator
) -> tuple[Quadratic, np.ndarray, np.ndarray]:
    """A quadratic, a central position and a factor of the positions' covariance.

    They decide how fast the chains mix, and not what they converge to.
    """
    periods, size = likelihood.shape
    beta, shocks = np.zeros((1, len(likelihood.columns))), np.zeros((1, periods, size))
    position = position_of(0.2 * np.eye(size))
    for _ in range(_NEWTON_STEPS):
        quadratic = likelihood.expand(beta, shocks)
        for _ in range(_EM_STEPS):
            law = condition(quadratic, prior, position[None])
            squares = law.moments[0] + prior.scale * np.eye(size)
            position = position_of(squares / (periods + prior.degrees))
        new_beta, new_shocks = law.colour(np.zeros((1, beta.size + shocks.size)))
        # Newton overshoots where the likelihood is flat, so the usual row moves by at most 1.
        change = likelihood.predictor(new_beta - beta, new_shocks - shocks)
        share = 1 / max(1.0, np.abs(change).mean())
        beta, shocks = beta + share * (new_beta - beta), shocks + share * (new_shocks - shocks)

    # The mean slope and curvature around the mode fit a skewed likelihood better than its own.
    for _ in range(3):
        law = condition(quadratic, prior, np.tile(position, (2 * _POINTS, 1)))
        noise = rng.standard_normal((_POINTS, beta.size + shocks.size))
        quadratic = likelihood.expand(*law.colour(np.vstack([noise, -noise])))
    return quadratic, position, _spread(quadratic, prior, position)


def _spread(quadratic: Quadratic, prior: Prior, position: np.ndarray) -> np.ndarray:
    """From the surrogate's curvature, which is no less than the prior's in any direction."""
    steps = 1e-4 * np.eye(len(position))
    slopes = [condition(quadratic, prior, position + np.array([-h, h])).slope for h in steps]
    curvature = np.array([(below - above) / 2e-4 for below, above in slopes])
    roots, vectors = np.linalg.eigh((curvature + curvature.T) / 2)
    return vectors / np.sqrt(np.maximum(np.abs(roots), min(prior.scale, 1)))
