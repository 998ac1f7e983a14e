"""Find the few pairs of firm and draw in which a default is possible.

Draws with similar factors share a cell. Over a cell, a firm's conditional PD has an upper bound
p. A default needs the firm's uniform to fall below p, so only those uniforms are drawn.
"""

import math

import numpy as np
from numpy.typing import NDArray

from codefault.risk.checks import Floats

Indices = NDArray[np.intp]

_MOST_CELLS = 512
_DRAWS_A_CELL = 50
# Cells cover this many standard deviations each way; the outer ones take the rest.
_REACH = 3.5
# A narrower cell, in standard deviations of a firm's own shock, saves less than it costs.
_NARROWEST = 0.05


def sort_into_cells(factors: Floats, weights: Floats) -> tuple[Indices, Indices]:
    """An order of the draws (columns of `factors`), and where in it each cell starts.

    The grid is finest along the factors that move firms most, by `weights`.
    """
    draws = factors.shape[1]
    centre, sd = factors.mean(axis=1), factors.std(axis=1)
    span = (2 * _REACH * sd * weights).tolist()
    bins, most = [1] * len(span), min(_MOST_CELLS, draws // _DRAWS_A_CELL)
    while True:
        widest = max(range(len(span)), key=lambda k: span[k] / bins[k])
        cells = math.prod(bins) // bins[widest] * (bins[widest] + 1)
        if cells > most or span[widest] / bins[widest] < _NARROWEST:
            break
        bins[widest] += 1
    cell = np.zeros(draws, dtype=np.uint16)
    for row, count in enumerate(bins):
        if count > 1:
            place = (factors[row] - centre[row]) * (count / (2 * _REACH * sd[row])) + count / 2
            cell = cell * np.uint16(count) + place.clip(0, count - 1).astype(np.uint16)
    sizes = np.bincount(cell)
    return np.argsort(cell, kind="stable"), (np.cumsum(sizes) - sizes)[sizes > 0]


def draw_candidates(
    bound: Floats, sizes: Indices, rng: np.random.Generator
) -> tuple[Indices, Indices, Floats]:
    """Of `sizes[i]` uniforms in each stretch i, those below `bound[i]`, and perhaps some more.

    Returns each one's stretch, place in the stretch and value. The stretches are laid end to
    end under one Poisson process with the rate -ln(1 - p), which hits each place with
    probability p. Where p is over a half, every place is taken.
    """
    whole = bound > 0.5
    rate = -np.log1p(-np.where(whole, 0, bound))
    edges = np.append(0, np.cumsum(rate * sizes))
    clock = np.cumsum(rng.standard_exponential(rng.poisson(edges[-1]) + 1))
    clock = clock[:-1] * (edges[-1] / clock[-1])
    clock = clock[: np.searchsorted(clock, edges[-1])]  # rounding can reach the very end
    stretch = np.repeat(np.arange(len(bound)), np.diff(np.searchsorted(clock, edges)))
    place = ((clock - edges[stretch]) / rate[stretch]).astype(np.intp)
    place = np.minimum(place, sizes[stretch] - 1)
    first = np.ones(len(place), dtype=bool)
    first[1:] = (place[1:] != place[:-1]) | (stretch[1:] != stretch[:-1])
    counts = sizes[whole]
    everywhere = np.arange(counts.sum()) - np.repeat(np.cumsum(counts) - counts, counts)
    stretch = np.append(stretch[first], np.repeat(np.flatnonzero(whole), counts))
    uniform = rng.random(len(stretch)) * np.where(whole, 1, bound)[stretch]
    return stretch, np.append(place[first], everywhere), uniform
