"""Exact draws of the portfolio's loss, with common random numbers across models."""

from collections.abc import Iterator, Sequence
from itertools import pairwise

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import ndtr, ndtri

from codefault.limits import MAX_DRAWS, check_count
from codefault.models.seeds import seeded
from codefault.risk.checks import Floats
from codefault.risk.innovations import t_scale
from codefault.risk.labels import aligned
from codefault.risk.merton.candidates import Indices, draw_candidates, sort_into_cells
from codefault.risk.merton.model import MertonModel, per_firm

# Draws, firms and candidate defaults held at a time.
_DRAWS, _FIRMS, _CANDIDATES = 250_000, 512, 100_000
# Each group sorts the draws anew, which beyond this many costs more than it saves.
_MOST_GROUPS = 100


def simulate_merton(
    models: MertonModel | Sequence[MertonModel],
    exposure: ArrayLike,
    *,
    draws: int = 200_000,
    seed: int = 0,
    degrees_of_freedom: float | None = None,
    lgd: ArrayLike = 1.0,
    lgd_sd: float = 0.0,
) -> Floats:
    """Draw L = Σ_j exposure_j LGD_j 1(r_j < threshold_j), in exposure units.

    One model gives one loss a draw. A list, such as a baseline and its scenarios, gives a row
    for each, and the rows share every random number: factors, firms' shocks and LGDs.

    With `degrees_of_freedom`, factors and firms' shocks are jointly Student-t, with unchanged
    covariances. With `lgd_sd`, each default's LGD is an independent beta variable of mean `lgd`.
    The law is exact. Time grows with the number of defaults, not with firms times draws.
    """
    cases = [models] if isinstance(models, MertonModel) else list(models)
    if len({case.loadings.shape for case in cases}) != 1:
        raise ValueError("give one model or more, all with the same firms and factors")
    check_count("draws", draws, 1, MAX_DRAWS)
    firms, factors = cases[0].loadings.shape
    exposure, lgd = aligned(exposure=exposure, lgd=lgd)
    exposure, lgd = per_firm("exposure", exposure, firms, 0), per_firm("lgd", lgd, firms, 0, 1)
    concentration = _concentration(lgd, lgd_sd)
    common, own, recovery = seeded(seed).spawn(3)

    # Firm j defaults if its own Gaussian shock is below slopes_j' (1 / W, f), where W is the
    # random scale that makes all innovations Student-t.
    slopes = np.array(
        [np.column_stack([c.threshold - c.mean, -c.loadings]) / c.firm_sd[:, None] for c in cases]
    )
    roots = np.array([case.factor_root() for case in cases])
    groups = list(_groups(slopes))
    losses = np.zeros((len(cases), draws))
    for start in range(0, draws, _DRAWS):
        batch = losses[:, start : start + _DRAWS]
        size = batch.shape[1]
        normals = common.standard_normal((factors, size))
        inverse_scale = _inverse_scale(degrees_of_freedom, size, common)
        for members, used in groups:
            values = np.empty((len(cases), 1 + len(used), size))
            values[:, 0] = inverse_scale
            values[:, 1:] = np.tensordot(roots[:, used], normals, 1)
            group_slopes = slopes[:, members][:, :, np.append(0, used + 1)]
            for member, draw, defaulted in _defaults(group_slopes, values, own):
                firm = members[member]
                lost = lgd[firm]
                if concentration is not None:
                    shape = concentration[firm]
                    lost = recovery.beta(shape * lost, shape * (1 - lost))
                amount = exposure[firm] * lost
                for row, happened in zip(batch, defaulted, strict=True):
                    np.add.at(row, draw[happened], amount[happened])
    return losses[0] if isinstance(models, MertonModel) else losses


def _concentration(lgd: Floats, sd: float) -> Floats | None:
    """a + b of the beta distributions with these means and this standard deviation."""
    if sd == 0:
        return None
    widest = np.sqrt(lgd * (1 - lgd)).min()
    if not 0 < sd < widest:
        raise ValueError(f"lgd_sd must be 0 or lie below √(lgd (1 - lgd)) = {widest:.3g}: got {sd}")
    return lgd * (1 - lgd) / sd**2 - 1


def _inverse_scale(degrees: float | None, size: int, rng: np.random.Generator) -> Floats:
    if degrees is None:
        return np.ones(size)
    return 1 / t_scale(degrees) * np.sqrt(rng.chisquare(degrees, size) / degrees)


def _groups(slopes: Floats) -> Iterator[tuple[Indices, Indices]]:
    """Firms that load on the same factors, with those factors. Few factors give tight bounds."""
    loads = (slopes[:, :, 1:] != 0).any(axis=0)
    patterns, group = np.unique(loads, axis=0, return_inverse=True)
    if len(patterns) > _MOST_GROUPS:
        patterns, group = loads.any(axis=0, keepdims=True), np.zeros_like(group)
    for number, pattern in enumerate(patterns):
        yield np.flatnonzero(group == number), np.flatnonzero(pattern)


def _defaults(
    slopes: Floats, values: Floats, rng: np.random.Generator
) -> Iterator[tuple[Indices, Indices, np.ndarray]]:
    """Firm and draw of each default under any model, and the models under which it happens.

    `slopes` is models by firms by factors, and `values` models by factors by draws.
    """
    order, starts = sort_into_cells(values[0], np.abs(slopes[0]).mean(axis=0))
    values = values.take(order, axis=2)
    sizes = np.diff(starts, append=len(order))
    lowest, highest = (edge.reduceat(values, starts, axis=2) for edge in (np.minimum, np.maximum))
    for first in range(0, slopes.shape[1], _FIRMS):
        some = slopes[:, first : first + _FIRMS]
        worst = np.maximum(some, 0) @ highest + np.minimum(some, 0) @ lowest
        bound = ndtr(worst.max(axis=0))
        block = np.cumsum(bound @ sizes) // _CANDIDATES
        cuts = [*np.flatnonzero(np.diff(block, prepend=-1)).tolist(), len(block)]
        for low, high in pairwise(cuts):
            stretch, place, uniform = draw_candidates(
                bound[low:high].ravel(), np.tile(sizes, high - low), rng
            )
            firm, cell = np.divmod(stretch, len(sizes))
            firm, place, shock = firm + low, place + starts[cell], ndtri(uniform)
            defaulted = np.array(
                [
                    shock < sum(b.take(firm) * x.take(place) for b, x in zip(*case, strict=True))
                    for case in zip(some.transpose(0, 2, 1), values, strict=True)
                ]
            )
            hit = np.flatnonzero(defaulted.any(axis=0))
            yield first + firm[hit], order[place[hit]], defaulted[:, hit]
