"""Ratings as a noisy reading of each firm's hazard, reviewed once a year.

At a review the firms of a class are ranked by that reading and dealt to new classes, safest
first, in the proportions of the class's row of the migration matrix. Any four quarters hold
one review, so the survivors' four-quarter matrix is the given one even if it has no real
quarterly root. New firms are dealt in the proportions of the class shares.
"""

import numpy as np
import pandas as pd

from codefault.standin.design import LoanDesign


def simulate_ratings(
    rng: np.random.Generator,
    design: LoanDesign,
    firm: np.ndarray,
    time: np.ndarray,
    report: np.ndarray,
    firm_index: np.ndarray,
) -> pd.arrays.IntegerArray:
    """Each row's class at the start of its quarter; a new annual `report` prompts a review."""
    choices, count = design.calibration.ratings, design.size.firms
    order = choices.risk_order
    if sorted(order) != sorted(design.migration.index):
        raise ValueError("ratings.risk_order must list each class of the migration matrix once.")
    moves = design.migration.loc[order, [str(label) for label in order]].to_numpy()
    moves = np.vstack([moves, design.migration.loc[order, "share"]]).cumsum(axis=1)
    cuts = moves[:, :-1] / moves[:, -1:]

    newcomer = len(order)
    current = np.full(count, newcomer, np.int8)
    last_report = np.full(count, -1)
    position = np.empty(len(firm), np.int8)
    for quarter in range(design.size.quarters):
        now = np.flatnonzero(time == quarter)
        due = now[report[now] != last_report[firm[now]]]
        reading = firm_index[due] + choices.noise * rng.standard_normal(len(due))
        origin = current[firm[due]]
        for start in np.unique(origin):
            peers = np.flatnonzero(origin == start)
            ranked = firm[due[peers[np.argsort(reading[peers], kind="stable")]]]
            # The random offset keeps the proportions right on average in a small class.
            quantile = (np.arange(len(peers)) + rng.random()) / len(peers)
            current[ranked] = np.searchsorted(cuts[start], quantile, side="right")
        last_report[firm[due]] = report[due]
        position[now] = current[firm[now]]
    missing = rng.random(len(firm)) < choices.missing_share
    return pd.arrays.IntegerArray(np.array(order, np.int8)[position], missing)
