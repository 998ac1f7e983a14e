"""Follow firms through time. Every array here is sorted by firm, then by period."""

import numpy as np

UNRATED = -1
IN_DEFAULT = -2


def first_rows(firm: np.ndarray) -> np.ndarray:
    return np.concatenate([[True], firm[1:] != firm[:-1]])


def last_rows(firm: np.ndarray) -> np.ndarray:
    return np.roll(first_rows(firm), -1)


def after_default(firm: np.ndarray, default: np.ndarray) -> np.ndarray:
    """The rows whose firm defaulted in its previous row."""
    return ~first_rows(firm) & np.roll(default, 1)


def after_gap(firm: np.ndarray, time: np.ndarray) -> np.ndarray:
    """The rows whose firm returns after missing a period or more."""
    return ~first_rows(firm) & (time - np.roll(time, 1) > 1)


def number_spells(
    firm: np.ndarray, time: np.ndarray, default: np.ndarray, *, gap_starts_new: bool
) -> tuple[np.ndarray, np.ndarray]:
    """Each row's spell, from 0, and the spell's age, which is 1 in its first period.

    A spell starts in a firm's first row, after a default and, as in footnote 10 of Carling et
    al. (2002), after a gap. A spell that is allowed to bridge a gap ages during it.
    """
    starts = first_rows(firm) | after_default(firm, default)
    if gap_starts_new:
        starts |= after_gap(firm, time)
    spell = np.cumsum(starts, dtype=np.int32) - 1
    return spell, (time - time[starts][spell] + 1).astype(np.int16)


def class_at_risk(firm: np.ndarray, rating: np.ndarray) -> np.ndarray:
    """Replace the default class, which gives the outcome away, by the firm's previous class."""
    stops = (rating != IN_DEFAULT) | first_rows(firm)
    carried = rating[stops][np.cumsum(stops) - 1]
    return np.where(carried == IN_DEFAULT, UNRATED, carried)
