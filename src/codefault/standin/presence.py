"""When each firm holds a loan, were it never to default."""

from dataclasses import dataclass

import numpy as np
from scipy.optimize import root
from scipy.special import expit, logit

from codefault.standin.design import PanelSize


@dataclass(frozen=True)
class Presence:
    """Firm-quarters sorted by firm and time; `age` is 1 in a spell's first quarter."""

    firm: np.ndarray
    time: np.ndarray
    age: np.ndarray


def simulate_presence(
    rng: np.random.Generator, size: PanelSize, opening_share: float, risk: np.ndarray
) -> Presence:
    """Let firms arrive, repay and return at the rates that give `size` in expectation.

    `risk` is each quarter's relative default rate: early defaults cut more rows than late ones.
    """
    arrivals = np.full(size.quarters, (1 - opening_share) / max(size.quarters - 1, 1))
    arrivals[0] = opening_share
    leave, rejoin = _turnover_rates(size, arrivals, risk)
    first = rng.choice(size.quarters, size.firms, p=arrivals)
    age = np.zeros((size.firms, size.quarters), np.int16)
    previous = np.zeros(size.firms, np.int16)
    for time in range(size.quarters):
        draw = rng.random(size.firms)
        present = np.where(previous > 0, draw >= leave, (first < time) & (draw < rejoin))
        previous = (previous + 1) * (present | (first == time))
        age[:, time] = previous
    firms, times = np.nonzero(age)
    return Presence(firms, times, age[firms, times])


def _turnover_rates(size: PanelSize, arrivals: np.ndarray, risk: np.ndarray) -> tuple[float, float]:
    """Quarterly probabilities of repaying and of returning, from the expected flows."""
    target = np.array([size.rows, size.spells, size.defaults]) / size.firms

    def excess(logits: np.ndarray) -> np.ndarray:
        leave, rejoin = expit(logits[:2])
        default_rates = -np.expm1(-np.exp(logits[2]) * risk / risk.mean())
        staying = away = left = 0.0
        totals = np.zeros(3)
        for arriving, default_rate in zip(arrivals, default_rates, strict=True):
            starting = arriving + away * rejoin
            present = staying + starting
            totals += present, starting, present * default_rate
            # A firm can return only after a quarter away, or its spell would not have ended.
            away = away * (1 - rejoin) + left
            left = present * (1 - default_rate) * leave
            staying = present * (1 - default_rate) * (1 - leave)
        return np.log(totals / target)

    solution = root(excess, logit([0.07, 0.03, size.defaults / size.rows]))
    if np.abs(solution.fun).max() > 1e-6:
        raise ValueError(
            f"No rates of exit and return give {size} with an opening_share of {arrivals[0]}."
        )
    leave, rejoin = expit(solution.x[:2]).round(6)
    return leave, rejoin
