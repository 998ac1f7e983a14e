"""Newton's method for a concave binomial log-likelihood, summed in blocks of rows."""

from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np

from codefault.models.design import Design, blocks
from codefault.models.errors import ConvergenceError, quoted
from codefault.models.links import Link

_MAX_STEPS = 200
# Convergence is quadratic, so the error after a step this small is about its square.
_STEP_TOLERANCE = 1e-5
_PILOT_ROWS = 40_000


@dataclass(frozen=True, eq=False)
class Point:
    """The log-likelihood, its gradient and minus its Hessian at some scaled coefficients."""

    coefficients: np.ndarray
    eta: np.ndarray
    value: float
    gradient: np.ndarray
    curvature: np.ndarray


def maximize(design: Design, link: Link, *, on_doubt: Callable[[], None]) -> tuple[np.ndarray, int]:
    """The scaled coefficients at the maximum, and the number of steps on all rows.

    `on_doubt` is called, once at most, if the likelihood looks as if it had no maximum.
    """
    with np.errstate(over="ignore", invalid="ignore"):
        start = _pilot(design, link, _constant_rate(design, link))
        return _newton(design, link, start, _MAX_STEPS, on_doubt)


def rough_maximum(design: Design, link: Link, *, on_doubt: Callable[[], None]) -> np.ndarray:
    """Scaled coefficients near the maximum, from a sample where that proves that one exists."""
    doubts: list[bool] = []
    with np.errstate(over="ignore", invalid="ignore"):
        found = _fit_sample(design, link, _constant_rate(design, link), lambda: doubts.append(True))
    return maximize(design, link, on_doubt=on_doubt)[0] if found is None or doubts else found[0]


def _constant_rate(design: Design, link: Link) -> np.ndarray:
    start = np.zeros(len(design.names))
    if design.intercept is not None:
        rate = design.events.sum() / (design.events.sum() + design.survivors.sum())
        start[design.intercept] = link.predictor(rate)
    return start


def weighted_gram(columns: np.ndarray, weights: np.ndarray) -> np.ndarray:
    """X′WX, without a weighted copy of X."""
    total = np.zeros((len(columns), len(columns)))
    for rows in blocks(len(weights)):
        rooted = columns[:, rows] * np.sqrt(weights[rows])
        total += rooted @ rooted.T
    return total


def invert(curvature: np.ndarray) -> np.ndarray:
    """The inverse of a positive definite matrix, however its rows are scaled."""
    scale = np.sqrt(np.maximum(np.diag(curvature), 1e-300))
    values, vectors = np.linalg.eigh(curvature / scale / scale[:, None])
    vectors = vectors / scale[:, None]
    return (vectors / np.maximum(values, 1e-15)) @ vectors.T


def _evaluate(design: Design, link: Link, coefficients: np.ndarray, eta: np.ndarray) -> Point:
    size = len(coefficients)
    value, gradient, curvature = 0.0, np.zeros(size), np.zeros((size, size))
    for rows in blocks(len(eta)):
        values, scores, weights = link.terms(eta[rows], design.events[rows], design.survivors[rows])
        value += values.sum()
        gradient += design.columns[:, rows] @ scores
        curvature += weighted_gram(design.columns[:, rows], weights)
    usable = np.isfinite(value) and np.isfinite(curvature).all()
    return Point(coefficients, eta, value if usable else -np.inf, gradient, curvature)


def _pilot(design: Design, link: Link, start: np.ndarray) -> Point:
    """Start from a fit to a sample, where that is better."""
    if found := _fit_sample(design, link, start, lambda: None):
        guess, null_value = found
        point = _evaluate(design, link, guess, guess @ design.columns)
        if point.value > null_value:
            return point
    return _evaluate(design, link, start, start @ design.columns)


def _fit_sample(
    design: Design, link: Link, start: np.ndarray, on_doubt: Callable[[], None]
) -> tuple[np.ndarray, float] | None:
    """The fit to all defaults and a weighted sample of the rest, and their value at `start`."""
    stride = len(design.events) // _PILOT_ROWS
    defaulted = design.events > 0
    if stride < 3 or defaulted.mean() >= 0.2:
        return None
    # The sample moves only the starting point, never the estimate.
    sampled = np.random.default_rng(0).integers(stride, size=len(defaulted), dtype=np.int32)
    rows = np.flatnonzero(defaulted | (sampled == 0))
    sample = replace(
        design,
        columns=design.columns.take(rows, axis=1),
        events=design.events[rows],
        survivors=design.survivors[rows] * np.where(defaulted[rows], 1, stride),
    )
    null = _evaluate(sample, link, start, start @ sample.columns)
    try:
        return _newton(sample, link, null, 15, on_doubt)[0], null.value
    except ConvergenceError:
        return None


def _newton(
    design: Design, link: Link, point: Point, max_steps: int, on_doubt: Callable[[], None]
) -> tuple[np.ndarray, int]:
    doubted = False
    for steps in range(1, max_steps + 1):
        inverse = invert(point.curvature)
        step = inverse @ point.gradient
        shift = step @ design.columns
        # Judged on the predictors: under separation the likelihood settles, but they never do.
        converged = np.max(np.abs(shift) / (1 + np.abs(point.eta))) < _STEP_TOLERANCE
        # The sum of all rows' variances of η is huge when some direction holds no information.
        if not doubted and not np.sum(inverse * design.gram) < 1e9:
            doubted = True
            on_doubt()
        if converged:
            return point.coefficients + step, steps
        better = _line_search(design, link, point, step, shift)
        if better is None:
            break
        point = better
    if not doubted:
        on_doubt()
    moving = [design.names[j] for j in np.flatnonzero(~(np.abs(step) < 0.1 * np.abs(step).max()))]
    raise ConvergenceError(
        f"no maximum after {steps} steps: the estimates of {quoted(moving)} keep moving; "
        "look for near-separation, extreme values or nearly collinear columns",
        moving,
    )


def _line_search(
    design: Design, link: Link, point: Point, step: np.ndarray, shift: np.ndarray
) -> Point | None:
    slack = 1e-12 * (1 + abs(point.value))  # rounding in the sum
    length = 1.0
    for _ in range(40):
        trial = _evaluate(
            design, link, point.coefficients + length * step, point.eta + length * shift
        )
        if trial.value >= point.value - slack:
            return trial
        # An overshoot can be astronomical, so first return to a move of a few units.
        length = min(length / 2, 8 / np.abs(shift).max()) if length < 1 / 8 else length / 2
    return None
