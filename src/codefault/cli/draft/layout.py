"""Tell a panel from a tape, and find its firms, periods and defaults."""

import math
from dataclasses import dataclass

import numpy as np
import pandas as pd

from codefault.cli.draft.columns import Column, Table
from codefault.cli.draft.entries import Draft
from codefault.cli.draft.words import means_default
from codefault.data import histories
from codefault.data.default_dates import time_defaults
from codefault.data.periods import FREQUENCIES, period_label
from codefault.data.problems import DataError, counted, listed

MAX_STATUSES = 30
MIN_BORROWERS = 20


@dataclass
class Outcome:
    """For each of the file's rows: whether it shows a default, and whether its firm ever does."""

    event: np.ndarray
    ever: np.ndarray
    at_risk: np.ndarray


@dataclass
class Cells:
    """A panel's distinct firm-periods in order, and which of them each of the file's rows is in."""

    firm: np.ndarray
    period: np.ndarray
    of_row: np.ndarray


def guess_layout(table: Table, draft: Draft) -> Outcome:
    if pair := _firm_and_period(table):
        return _panel(table, draft, *pair)
    return _tape(table, draft)


def _months(column: Column) -> np.ndarray:
    """Each row's month, or NaN."""
    assert column.dates
    return np.where(column.dates.span > 0, column.dates.month, np.nan)


def _firm_and_period(table: Table) -> tuple[Column, Column] | None:
    """The pair that best names each row once, with firms that come back period after period.

    A borrower may have several rows a period, and goes before the number of a loan.
    """
    dated = [c for c in table.free() if c.dates and not c.named("start", "approval", "maturity")]
    periods = [c for c in dated if np.isnan(_months(c)).mean() < 0.01 and len(c.values) > 1]
    firms = [c for c in table.free() if not c.dates and 5 <= len(c.values) <= table.rows / 1.5]
    scores = {}
    for period in periods:
        month, months = pd.factorize(_months(period), use_na_sentinel=False)
        for firm in firms:
            named = firm.named("identifier") + firm.named("firm")
            filled = table.rows / (len(firm.values) * len(months))
            once = len(pd.unique(firm.codes * len(months) + month)) / table.rows
            borrower = firm.named("firm") and (named == 2 or " " not in firm.words)
            least = 0.05 if borrower and len(firm.values) >= MIN_BORROWERS else 0.5
            if (named and filled > 0.05 and once > least) or (filled > 0.1 and once == 1):
                loan = firm.named("loan") and not firm.named("firm")
                rank = (bool(named), not loan, once, named, period.named("period"), filled)
                scores[firm, period] = rank
    return max(scores, key=scores.__getitem__) if scores else None


def _panel(table: Table, draft: Draft, firm: Column, period: Column) -> Outcome:
    months = _months(period)
    steps = np.diff(np.unique(months[~np.isnan(months)]))
    length = next(n for n in (12, 3, 1) if not (steps % n).any())
    # Annual accounts close in any month.
    order = np.lexsort((months, firm.codes))
    own_steps = np.diff(months[order])[np.diff(firm.codes[order]) == 0]
    own_steps = own_steps[own_steps > 0]
    length = 12 if own_steps.size and np.median(own_steps) == 12 else length
    draft.guess(
        "panel.frequency", FREQUENCIES[length], f"rows are {counted(length, 'month')} apart"
    )
    reason = f"{len(firm.values):,} values that come back period after period"
    draft.guess("panel.columns.firm", table.take(firm), reason)
    ends = (
        period_label(int(f(months)) // length, FREQUENCIES[length]) for f in (np.nanmin, np.nanmax)
    )
    draft.guess("panel.columns.period", table.take(period), f"runs from {' to '.join(ends)}")

    cells = _cells(firm, period, np.nan_to_num(months, nan=np.nanmin(months)) // length, draft)
    if table.default and table.default.dates:
        return _dated_defaults(table, draft, table.default, cells, length)
    found = _default_column(table)
    if found is None:
        if not table.default and (dated := [c for c in table.free("default") if c.dates]):
            return _dated_defaults(table, draft, dated[0], cells, length)
        names = listed((column.name for column in table.columns), 30)
        raise DataError(f"none of {names} seems to record defaults; name it with --default COLUMN")
    column, values, event = found
    if not column.named("rating"):
        table.take(column)
    reason = f"its name or its values; {counted(int(event.sum()), 'row')} marked"
    draft.guess("panel.default.column", column.name, reason)
    if values:
        others = listed(value for value in column.values if value not in values)
        draft.guess("panel.default.values", values, f"no default: {others or 'an empty cell'}")
    ever = pd.Series(event).groupby(firm.codes).transform("any").to_numpy()
    marked = np.bincount(cells.of_row, event) > 0
    repeats = histories.after_default(cells.firm, marked) & marked
    at_risk = np.ones(table.rows, dtype=bool)
    if repeats.any() and (ever == marked[cells.of_row]).all():
        reason = "it never changes within a firm, so the default falls in the firm's last row"
        draft.guess("panel.default.kind", "status", reason)
        event = event & histories.last_rows(cells.firm)[cells.of_row]
    else:
        draft.guess("panel.default.kind", "flag", "it marks single rows, not whole firms")
        if repeats.any():
            reason = f"in {counted(int(repeats.sum()), 'row')} the firm was already in default"
            draft.guess("panel.default.repeated", "drop", reason)
            at_risk = ~repeats[cells.of_row]
    return Outcome(event, ever, at_risk)


def _cells(firm: Column, period: Column, ordinals: np.ndarray, draft: Draft) -> Cells:
    keys = firm.codes << 16 | ordinals.astype(np.int64)
    distinct, of_row = np.unique(keys, return_inverse=True)
    # Rows with different dates in one period are snapshots, which must not be added up.
    dates = len(pd.unique(firm.codes * (len(period.values) + 1) + period.codes))
    if dates == len(distinct) < len(keys):
        reason = f"{counted(len(keys) - dates, 'row')} with the firm and date of another"
        draft.guess("panel.several_loans", "aggregate", f"{reason}, taken for further loans")
    return Cells(distinct >> 16, distinct & 0xFFFF, of_row)


def _dated_defaults(
    table: Table, draft: Draft, column: Column, cells: Cells, length: int
) -> Outcome:
    dated = pd.Series(_months(column) // length).groupby(cells.of_row).min().to_numpy()
    wait, closing = time_defaults(cells.firm, cells.period, dated)
    draft.guess("panel.default.column", table.take(column), "its name")
    draft.guess("panel.default.kind", "date", "it holds dates; a firm's later rows are left out")
    year = 12 // length
    if late := int((closing & (wait > 0)).sum()):
        reason = f"no row in the period of default for {counted(late, 'firm')}; allow a year"
        draft.guess("panel.default.max_delay", year, reason)
    event = (closing & (wait <= year)) | (wait < 0)
    return Outcome(*(each[cells.of_row] for each in (event, ~np.isnan(wait), ~(wait < 0))))


def _default_column(table: Table) -> tuple[Column, list[str] | None, np.ndarray] | None:
    """The column, the values that mean default unless it is a plain flag, and the rows."""
    few = [c for c in table.free() if len(c.values) <= MAX_STATUSES and not c.dates]
    named = [c for c in table.free("default", "status") if c in few]
    # A flag for the next twelve months, or for an earlier default, has a longer name.
    named.sort(key=lambda c: (not c.named("default"), len(c.words)))
    for column in [table.default] if table.default else dict.fromkeys([*named, *few]):
        expected = column in named or column is table.default
        values = [value for value in column.values if means_default(value)]
        if not (expected or column.named("rating")):
            values = [value for value in values if len(value) > 1]
        if expected and column.events is not None:
            event = column.events == 1
            if event.mean() <= 0.5 or column.named("default"):
                marks = list(column.labels[event].unique())
                return column, marks if np.isnan(column.events).any() else None, event
        surely = column is table.default or column.named("default") or column.words == "status"
        if not values and surely and len(column.values) + (not column.complete) == 2:
            values = [column.labels.value_counts().idxmin()]
        if values:
            return column, values, column.labels.isin(values).to_numpy()
    return None


def _tape(table: Table, draft: Draft) -> Outcome:
    def dated(*subjects: str) -> Column | None:
        found = [column for column in table.free(*subjects) if column.dates]
        return found[0] if found else None

    default, status = dated("default"), _default_column(table)
    if status and status[0].named("rating"):
        status = None
    if default:
        table.take(default)
        # A status that disagrees with most default dates is about something else.
        dated_rows = ~np.isnan(_months(default))
        if status and not table.default and status[2][dated_rows].mean() < 0.5:
            status = None
    end = dated("end", "maturity")
    if end:
        table.take(end)
    start = dated("start", "approval", "period")
    default = default or (end if status else None)
    if start is None or default is None:
        raise DataError(
            "this is neither a panel (a firm and a period that name each row once) nor a tape "
            "(a start date, and a default date or a status with an end date). Its columns are "
            f"{listed((column.name for column in table.columns), 30)}"
        )
    once = [c for c in table.free("identifier", "loan") if len(c.values) == table.rows]
    once = [c for c in once if not c.named("amount", "exposure")]
    reason = "no value repeats" if once else "each row is a loan of its own"
    draft.guess("panel.columns.firm", table.take(once[0]) if once else None, reason)
    draft.guess("panel.tape.start", table.take(start), "one row a loan, at risk from this date")
    reason = "the end of a loan whose status is default" if default is end else "its name"
    draft.guess("panel.tape.default_date", default.name, reason)
    if end:
        draft.guess("panel.tape.end", end.name, "its name; a loan is at risk until then")
    event = ~np.isnan(_months(default))
    if status:
        column, values, marked = status
        draft.guess("panel.tape.status", table.take(column), "the outcome; it overrules the dates")
        if values:
            others = listed(value for value in column.values if value not in values)
            draft.guess("panel.tape.defaulted", values, f"no default: {others or 'an empty cell'}")
        event &= marked
    _window(draft, start, np.where(event, _months(default), np.nan), has_end=bool(end))
    return Outcome(event, event, np.ones(table.rows, dtype=bool))


def _window(draft: Draft, start: Column, default: np.ndarray, *, has_end: bool) -> None:
    """The frequency, and the periods in which the tape seems to record defaults."""
    begun = _months(start)
    usable = default >= begun
    if not usable.any():
        raise DataError(f"no loan has a default date that follows its {start.name!r}")
    waits, default = (default - begun)[usable], default[usable]
    assert start.dates
    thin = len(default) < 3 * (np.ptp(default) / 3 + 1) and np.ptp(default) >= 72
    length = 12 if thin or start.dates.span.max() == 12 else 3
    frequency = FREQUENCIES[length]
    draft.guess("panel.frequency", frequency, f"{len(default):,} defaults to spread over periods")
    if default.min() - np.nanmin(begun) > 24:
        first = period_label(int(default.min()) // length, frequency)
        draft.guess("panel.tape.first", first, "loans start years before any default is recorded")
    latest = np.nanmax(begun)
    last = latest if 0 < latest - default.max() <= 12 else default.max()
    reason = "the latest start or default; put the date of the export here"
    draft.guess("panel.tape.last", period_label(int(last) // length, frequency), reason)
    if not has_end:
        years = math.ceil((np.quantile(waits, 0.9) + length) / 12)
        reason = "there is no repayment date, and nine defaults in ten come within this time"
        draft.guess("panel.tape.follow_years", years, reason)
