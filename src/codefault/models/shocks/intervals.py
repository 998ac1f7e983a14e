"""Profile-likelihood intervals for the shocks' variances."""

from dataclasses import dataclass, replace

import numpy as np
from scipy import special

from codefault.models.errors import ConvergenceError
from codefault.models.shocks.laplace import Derivatives, Laplace, Point
from codefault.models.shocks.newton import LARGEST_VARIANCE, climb
from codefault.models.shocks.rows import Sums
from codefault.models.shocks.solver import require_mode


@dataclass(frozen=True, eq=False)
class _Tethered(Laplace):
    """The likelihood less ½ ((v − target) / slack)², where v = tr(selector · Σ) is one variance.

    Its maximum lies exactly on the profile, at whatever v it reaches. So one device serves every
    structure, even those in which v is no parameter.
    """

    selector: np.ndarray
    target: float
    slack: float

    def variance(self, point: Point) -> float:
        return float(np.sum(self.selector * point.sigma))

    def penalty(self, point: Point) -> float:
        return ((self.variance(point) - self.target) / self.slack) ** 2 / 2

    def evaluate(self, parameters: np.ndarray, near: Sums) -> Point | None:
        point = super().evaluate(parameters, near)
        return point and replace(point, value=point.value - self.penalty(point))

    def derivatives(self, point: Point) -> Derivatives:
        free, width = super().derivatives(point), len(point.sums.coefficients)
        first, second = self.structure.chain(point.theta, self.selector)
        force = (self.variance(point) - self.target) / self.slack**2
        free.gradient[width:] -= force * first
        free.information[width:, width:] += force * second + np.outer(first, first) / self.slack**2
        free.slope[:] -= force * self.selector
        return free


def profile_interval(
    objective: Laplace, near: Sums, theta: np.ndarray, cell: int, error: float, alpha: float
) -> tuple[float, float]:
    """The variances of a cell's shock that a likelihood-ratio test at level α does not reject.

    `error` is the estimate's rough standard error, which only sets the search's scale.
    """
    top = require_mode(objective, np.r_[near.coefficients, theta], near)
    block, position = divmod(cell, objective.structure.shape[1])
    selector = np.zeros_like(top.system)
    selector[block, position, position] = 1
    estimate, cutoff = float(np.sum(selector * top.sigma)), special.ndtri(1 - alpha / 2)
    free = _Tethered(objective.likelihood, objective.structure, selector, estimate, np.inf)
    lower = _limit(free, top, -cutoff * error, cutoff) if estimate > 0 else 0.0
    return lower, _limit(free, top, cutoff * error, cutoff)


def _limit(free: _Tethered, top: Point, first_step: float, cutoff: float) -> float:
    """Move the tether until the root of the deviance, which is nearly linear, meets the cutoff."""
    estimate, point = free.target, top
    inside, outside, distance = (0.0, 0.0), None, first_step
    for attempt in range(100):
        slack = abs(first_step) / 8 + max(distance, 0) / 16
        tethered = replace(free, target=estimate + distance, slack=slack)
        point = require_mode(tethered, point.parameters, point.sums)
        point, _ = climb(tethered, point, distance=1e-3)
        root = np.sqrt(max(2 * (top.value - point.value - tethered.penalty(point)), 0))
        variance = tethered.variance(point)
        if abs(root - cutoff) < 2e-4:
            return variance
        if root > cutoff:
            outside = distance, root
        elif distance < 0 and variance < 1e-7 * estimate:
            return 0.0
        elif distance > 0 and point.sigma.max() > LARGEST_VARIANCE:
            return np.inf
        else:
            inside = distance, root
        if outside is None:
            distance *= np.clip(1.1 * cutoff / max(root, 1e-9), 1.1, 4)
        elif abs(outside[0] - inside[0]) < 1e-6 * abs(distance):
            return variance  # the profile jumps here, between two local maxima
        else:
            share = 0.5 if attempt % 4 == 3 else (cutoff - inside[1]) / (outside[1] - inside[1])
            distance = inside[0] + share * (outside[0] - inside[0])
    raise ConvergenceError("the profile likelihood has no clear limit; use method='chi2'")
