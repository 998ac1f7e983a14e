"""How well a score tells defaults from survivors."""

from typing import NamedTuple

import numpy as np


class Discrimination(NamedTuple):
    pseudo_r2: float
    auc: float


def discrimination(score: np.ndarray, events: np.ndarray, survivors: np.ndarray) -> Discrimination:
    """The overlap pseudo-R² and the AUC of a score that is higher for riskier rows.

    With F₁ and F₀ the score's distribution functions among defaults and survivors,

        pseudo-R² = max over c of F₀(c) − F₁(c),    AUC = Pr(S₁ > S₀) + Pr(S₁ = S₀) / 2.

    Where the two densities cross once, the first is one minus the area that they share.
    """
    _, rank = np.unique(score, return_inverse=True)
    defaulted = np.bincount(rank, events) / events.sum()
    survived = np.bincount(rank, survivors) / survivors.sum()
    below = np.cumsum(survived)
    return Discrimination(
        pseudo_r2=float(np.clip(np.max(below - np.cumsum(defaulted)), 0, 1)),
        auc=float(np.sum(defaulted * (below - survived / 2))),
    )
