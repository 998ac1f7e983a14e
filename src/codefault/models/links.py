"""Links between a linear predictor η and a default probability p, stable in both tails.

A row with y defaults and m survivors has the log-likelihood  y ln p(η) + m ln(1 − p(η)).
"""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from scipy import special

# A log-likelihood, its slope in η, its observed curvature (minus the second derivative) and,
# where `order` is 3, the curvature's own slope.
Terms = tuple[np.ndarray, ...]

_EXP_LIMIT = 700.0  # exp overflows at 709.8


@dataclass(frozen=True)
class Link:
    """`event` gives the terms of ln p, and `survival` those of ln(1 − p)."""

    name: str
    probability: Callable[[np.ndarray], np.ndarray]
    predictor: Callable[[np.ndarray], np.ndarray]
    event: Callable[[np.ndarray, int], Terms]
    survival: Callable[[np.ndarray, int], Terms]

    def terms(
        self, eta: np.ndarray, events: np.ndarray, survivors: np.ndarray, *, order: int = 2
    ) -> Terms:
        """Each row's log-likelihood (no binomial coefficient), score and observed curvature.

        With `order=3` the curvature's derivative follows, for Laplace approximations.
        """
        totals = tuple(survivors * term for term in self.survival(eta, order))
        # Defaults are rare and their terms are the costly ones.
        rows = np.flatnonzero(events != 0)
        for total, term in zip(totals, self.event(eta[rows], order), strict=True):
            total[rows] += events[rows] * term
        return totals

    def information(self, eta: np.ndarray) -> np.ndarray:
        """The expected curvature of one trial, p′² / (p (1 − p))."""
        return -self.event(eta, 1)[1] * self.survival(eta, 1)[1]


def _exp(eta: np.ndarray) -> np.ndarray:
    return np.exp(np.clip(eta, -_EXP_LIMIT, _EXP_LIMIT))


def _cloglog_event(eta: np.ndarray, order: int) -> Terms:
    rate = _exp(eta)
    probability = -np.expm1(-rate)
    value = np.log(probability) + np.minimum(eta + _EXP_LIMIT, 0)
    score = rate * np.exp(-rate) / probability
    if order == 1:
        return value, score
    # score + rate - 1 cancels at small rates, where its series is exact to rounding.
    small = np.minimum(rate, 1e-3)
    excess = np.where(rate < 1e-3, small / 2 + small**2 / 12 - small**4 / 720, score + rate - 1)
    curvature = score * excess
    if order == 2:
        return value, score, curvature
    return value, score, curvature, score * (rate - curvature) - curvature * excess


def _cloglog_survival(eta: np.ndarray, order: int) -> Terms:
    rate = _exp(eta)
    value = -rate
    return (value, value, rate, rate)[: order + 1]


def _logit_event(eta: np.ndarray, order: int) -> Terms:
    # One exponential serves every term, which is several times faster than scipy's three.
    odds = np.exp(-np.abs(eta))
    likelier = 1 / (1 + odds)
    rarer = odds * likelier
    score, curvature = np.where(eta < 0, likelier, rarer), likelier * rarer
    terms = (np.minimum(eta, 0) - np.log1p(odds), score, curvature)
    return (*terms, curvature * (2 * score - 1)) if order == 3 else terms[: order + 1]


def _probit_event(eta: np.ndarray, order: int) -> Terms:
    score = np.sqrt(2 / np.pi) / special.erfcx(-eta / np.sqrt(2))
    curvature = np.clip(score * (score + eta), 0, 1)
    terms = (special.log_ndtr(eta), score, curvature)
    if order == 3:
        return (*terms, score * (1 - curvature) - curvature * (score + eta))
    return terms[: order + 1]


def _mirror(event: Callable[[np.ndarray, int], Terms]) -> Callable[[np.ndarray, int], Terms]:
    """The survival terms of a symmetric link, for which 1 − p(η) = p(−η)."""

    def survival(eta: np.ndarray, order: int) -> Terms:
        return tuple(-term if i % 2 else term for i, term in enumerate(event(-eta, order)))

    return survival


LINKS = {
    "cloglog": Link(
        "cloglog",
        lambda eta: -np.expm1(-np.exp(np.minimum(eta, _EXP_LIMIT))),
        lambda p: np.log(-np.log1p(-p)),
        _cloglog_event,
        _cloglog_survival,
    ),
    "logit": Link("logit", special.expit, special.logit, _logit_event, _mirror(_logit_event)),
    "probit": Link("probit", special.ndtr, special.ndtri, _probit_event, _mirror(_probit_event)),
}


def get_link(name: str) -> Link:
    if name not in LINKS:
        raise ValueError(f"link must be one of {', '.join(LINKS)}, not {name!r}")
    return LINKS[name]
