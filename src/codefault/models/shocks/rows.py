"""Passes over the rows, which sum the likelihood's derivatives by cell and by covariate."""

from collections.abc import Iterator
from copy import copy
from dataclasses import dataclass, replace
from typing import NamedTuple, Protocol

import numpy as np

from codefault.models.design import Design, blocks
from codefault.models.links import Link


class Gram(NamedTuple):
    """Σ w x x′ over all rows, and Σ w x and Σ w in each cell, for some weights w."""

    total: np.ndarray
    cross: np.ndarray
    cell: np.ndarray


@dataclass(frozen=True, eq=False)
class Sums:
    """The log-likelihood given the shocks, with its derivatives up to the third.

    With w a row's curvature, `skew` is Σ w′ and `cross_skew` is Σ w′ x in each cell.
    """

    coefficients: np.ndarray
    shocks: np.ndarray
    value: float
    gradient: np.ndarray
    score: np.ndarray
    curvature: Gram
    skew: np.ndarray
    cross_skew: np.ndarray

    @property
    def finite(self) -> bool:
        return bool(np.isfinite(self.value + self.curvature.total.sum() + self.cross_skew.sum()))

    def nudged(self, step: np.ndarray) -> "Sums":
        """The sums after a tiny step in the shocks, which needs no pass."""
        total, cross, cell = self.curvature
        return replace(
            self,
            shocks=self.shocks + step,
            value=self.value + step @ (self.score - cell * step / 2),
            gradient=self.gradient - step @ cross,
            score=self.score - cell * step,
            curvature=Gram(total, cross, np.maximum(cell + self.skew * step, 0)),
        )


class Likelihood(Protocol):
    """The rows themselves, or a small model of them."""

    def sums(self, coefficients: np.ndarray, shocks: np.ndarray) -> Sums: ...

    def adjusted_curvature(self, at: Sums, third: np.ndarray, fourth: np.ndarray) -> Gram:
        """The sums with weights w + third · w′ + fourth · w″, where each cell has its factors."""


class Rows:
    """Sorts a design's rows by cell, in place, so that a cell's sum is the sum of one run."""

    def __init__(self, design: Design, link: Link, cells: np.ndarray, size: int) -> None:
        self.columns, self.events, self.survivors = design.columns, design.events, design.survivors
        if np.any(cells[1:] < cells[:-1]):
            order = np.argsort(cells, kind="stable")
            cells = cells[order]
            for column in self.columns:
                column[:] = column.take(order)
            self.events, self.survivors = self.events.take(order), self.survivors.take(order)
        self.link, self.cells, self.size = link, cells, size
        self._passes = [0]  # a list, so that recounted copies add to it
        self._runs = [np.unique(cells[rows], return_index=True) for rows in blocks(len(cells))]

    @property
    def passes(self) -> int:
        return self._passes[0]

    def recounted(self, events: np.ndarray, survivors: np.ndarray, cells: np.ndarray) -> "Rows":
        """The same covariates with other counts, and with none outside `cells`."""
        other, inside = copy(self), cells[self.cells]
        other.events, other.survivors = events * inside, survivors * inside
        return other

    def predictors(
        self, coefficients: np.ndarray, shocks: np.ndarray
    ) -> Iterator[tuple[slice, np.ndarray, np.ndarray, np.ndarray]]:
        """One pass: each block's rows, their predictors, its cells and where those start."""
        self._passes[0] += 1
        for rows, (cells, starts) in zip(blocks(len(self.cells)), self._runs, strict=True):
            eta = coefficients @ self.columns[:, rows] + shocks.take(self.cells[rows])
            yield rows, eta, cells, starts

    def sums(self, coefficients: np.ndarray, shocks: np.ndarray, *, expected: bool = False) -> Sums:
        """With `expected`, the pseudo-likelihood's: expected curvature, held constant."""
        value, gradient, gram = 0.0, np.zeros(len(coefficients)), self._empty_gram()
        score, skew, cross_skew = np.zeros(self.size), np.zeros(self.size), gram.cross.copy()
        for rows, eta, cells, starts in self.predictors(coefficients, shocks):
            events, survivors = self.events[rows], self.survivors[rows]
            columns = self.columns[:, rows]
            terms = self.link.terms(eta, events, survivors, order=1 if expected else 3)
            value += terms[0].sum()
            gradient += columns @ terms[1]
            score[cells] += np.add.reduceat(terms[1], starts)
            weights = (events + survivors) * self.link.information(eta) if expected else terms[2]
            _accumulate(gram, columns, weights, cells, starts)
            if not expected:
                skew[cells] += np.add.reduceat(terms[3], starts)
                cross_skew[cells] += np.add.reduceat(columns * terms[3], starts, axis=1).T
        return Sums(coefficients, shocks, float(value), gradient, score, gram, skew, cross_skew)

    def adjusted_curvature(self, at: Sums, third: np.ndarray, fourth: np.ndarray) -> Gram:
        gram, step = self._empty_gram(), 1e-6
        for rows, eta, cells, starts in self.predictors(at.coefficients, at.shocks):
            counts, own = (self.events[rows], self.survivors[rows]), self.cells[rows]
            _, _, weights, slope = self.link.terms(eta, *counts, order=3)
            # A difference gives w″ to six digits, and it is a small part of the sum.
            bend = (self.link.terms(eta + step, *counts, order=3)[3] - slope) / step
            weights += third.take(own) * slope + fourth.take(own) * bend
            _accumulate(gram, self.columns[:, rows], weights, cells, starts)
        return gram

    def _empty_gram(self) -> Gram:
        width = len(self.columns)
        return Gram(np.zeros((width, width)), np.zeros((self.size, width)), np.zeros(self.size))


def _accumulate(
    gram: Gram, columns: np.ndarray, weights: np.ndarray, cells: np.ndarray, starts: np.ndarray
) -> None:
    weighted = columns * weights
    gram.total[:] += weighted @ columns.T
    gram.cross[cells] += np.add.reduceat(weighted, starts, axis=1).T
    gram.cell[cells] += np.add.reduceat(weights, starts)
