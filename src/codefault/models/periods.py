"""The order and spacing of periods, read from their labels."""

import datetime

import numpy as np
import pandas as pd

from codefault.limits import FIRST_YEAR, LAST_YEAR

_WEEK = 7  # the first or last working day of a month moves by less


def period_times(labels: pd.Index) -> np.ndarray | None:
    """Each label's distance from the earliest, in the longest step that reaches them all.

    Numbers and dates on no calendar's grid count as consecutive. None if labels show no order.
    """
    if len(labels) == 0:
        return None
    ticks = _ticks(pd.Index(labels.to_list(), tupleize_cols=False))
    if ticks is None:
        return None
    offsets = ticks - ticks.min()
    return offsets // max(np.gcd.reduce(offsets), 1)


def require_consecutive(index: pd.Index, name: str) -> None:
    """Refuse dated rows that run backwards, repeat or skip a period. Numbers may be row numbers."""
    if index.dtype.kind in "iuf" or (times := period_times(index)) is None:
        return
    if len(wrong := np.flatnonzero(np.diff(times) != 1)):
        before, after = index[wrong[0]], index[wrong[0] + 1]
        raise ValueError(
            f"the rows of {name} must be consecutive periods, but {after} follows {before}"
        )


def _ticks(labels: pd.Index) -> np.ndarray | None:
    if labels.isna().any():
        return None
    if isinstance(labels, pd.PeriodIndex):
        return labels.asi8
    if labels.dtype.kind in "iuf":
        return _number_ticks(labels.to_numpy())
    if all(isinstance(label, datetime.date) for label in labels):
        return _date_ticks(pd.DatetimeIndex([str(label)[:19] for label in labels]))
    return _text_ticks(labels) if all(isinstance(label, str) for label in labels) else None


def _number_ticks(numbers: np.ndarray) -> np.ndarray:
    if (numbers % 1).any():
        months = np.rint(12 * numbers)
        on_grid = np.allclose(12 * numbers, months, rtol=0, atol=0.02)
        return months.astype(np.int64) if on_grid else _ranks(numbers)
    whole = numbers.astype(np.int64)
    # 19994, 199912 and 19991231 are a quarter, a month and a day.
    for base, parts in (10, 4), (100, 12), (10_000, 1231):
        year, part = np.divmod(whole, base)
        if ((year >= FIRST_YEAR) & (year <= LAST_YEAR) & (part >= 1) & (part <= parts)).all():
            if parts <= 12:
                return year * parts + part
            dates = pd.to_datetime(whole.astype(str), format="%Y%m%d", errors="coerce")
            return whole if dates.hasnans else _date_ticks(dates)
    return whole


def _date_ticks(dates: pd.DatetimeIndex) -> np.ndarray:
    months = (12 * dates.year + dates.month).to_numpy(dtype=np.int64)
    if np.ptp(dates.day.to_numpy()) < _WEEK and len(set(months)) == dates.nunique():
        return months
    days = (dates.normalize() - dates.min().normalize()).days.to_numpy()
    weekly = not (days % _WEEK).any() and len(set(days)) == dates.nunique()
    return days if weekly else _ranks(dates.to_numpy())


def _text_ticks(labels: pd.Index) -> np.ndarray | None:
    for pattern, parts in (r"^(\d{4})\W?[Qq]([1-4])$", 4), (r"^(\d{4})[-Mm](0?[1-9]|1[0-2])$", 12):
        found = labels.str.extract(pattern)
        if found.notna().to_numpy().all():
            return found.to_numpy(dtype=np.int64) @ [parts, 1]
    if labels.str.match(r"\d{4}-\d\d-\d\d").all():
        dates = pd.to_datetime(labels.str[:19], format="ISO8601", errors="coerce")
        return None if dates.hasnans else _date_ticks(dates)
    counts = labels.str.removeprefix(labels[0].rstrip("0123456789"))
    if counts.str.fullmatch(r"[0-9]{1,18}").all():
        return _number_ticks(counts.to_numpy(dtype=np.int64))
    return None


def _ranks(values: np.ndarray) -> np.ndarray:
    return np.unique(values, return_inverse=True)[1]
