"""Turn cells into periods. A period's ordinal counts such periods since the year 0."""

import datetime
import re
from typing import NamedTuple

import numpy as np
import pandas as pd

from codefault.data.info import PERIODS_PER_YEAR
from codefault.data.labels import parse_labels, spread
from codefault.data.problems import DataError, refuse

YEAR = r"(?P<year>1[6-9]\d\d|2[01]\d\d)"
CLOCK = r"(?:[ T]\d\d?:\d\d.*)?"
# Databases write "never" as a day in the year 9999.
NO_DATE = re.compile(r"[-.0]+|#?n/?a|na[nt]|null|none|9999.*|.*[-/.]9999", re.IGNORECASE)
FORMS = [
    re.compile(form, re.IGNORECASE)
    for form in (
        YEAR,
        YEAR + r"(?:[-: ]?Q|:)(?P<quarter>[1-4])",
        r"Q(?P<quarter>[1-4])[-/ ]?" + YEAR,
        YEAR + r"(?:[-/]|M)(?P<month>\d\d?)",
        YEAR + r"(?P<month>\d\d)(?P<day>\d\d)?",
        YEAR + r"[-/.](?P<month>\d\d?)[-/.](?P<day>\d\d?)" + CLOCK,
        r"(?P<first>\d\d?)[-/.](?P<second>\d\d?)[-/.]" + YEAR + CLOCK,
    )
]


class Dates(NamedTuple):
    """Each cell's first month as an ordinal, its day (0 if none), and its length in months."""

    month: np.ndarray
    day: np.ndarray
    span: np.ndarray


def months_in(frequency: str) -> int:
    return 12 // PERIODS_PER_YEAR[frequency]


def period_label(ordinal: int, frequency: str) -> str:
    year, part = divmod(int(ordinal), PERIODS_PER_YEAR[frequency])
    suffix = {"year": "", "quarter": f"Q{part + 1}", "month": f"-{part + 1:02}"}
    return f"{year}{suffix[frequency]}"


def parse_periods(column: pd.Series, frequency: str) -> np.ndarray:
    """The ordinal of the year, quarter or month in which each cell falls."""
    return parse_dates(column, frequency=frequency).month // months_in(frequency)


def parse_dates(column: pd.Series, *, optional: bool = False, frequency: str = "year") -> Dates:
    """Read 1994, 1994Q2, 1994:2, Q2 1994, 1994-06, 1994M6, 199406 and full dates.

    If dates are `optional`, a cell without one has a span of 0.
    """
    labels = parse_labels(column)
    if optional:
        labels = labels.cat.remove_categories(
            [c for c in labels.cat.categories if NO_DATE.fullmatch(c)]
        )
    else:
        refuse(labels.isna().to_numpy(), column, "empty")
    fields = [_fields(label) for label in labels.cat.categories]
    _settle_day_and_month([cell for cell in fields if "first" in cell])
    parsed = np.array([_date(cell) for cell in fields], dtype=np.int32).reshape(-1, 3)
    dates = Dates(*(spread(labels, part, np.int32(0)) for part in parsed.T))
    unread = (dates.span == 0) & labels.notna().to_numpy()
    refuse(unread, column, "not a period", "write 1994, 1994Q2, 1994-06 or 1994-06-30")
    too_long = dates.span > months_in(frequency)
    refuse(too_long, column, f"longer than a {frequency}", "check `panel.frequency`")
    return dates


def _fields(label: str) -> dict[str, int]:
    for form in FORMS:
        if match := form.fullmatch(label):
            return {name: int(digits) for name, digits in match.groupdict().items() if digits}
    return {}


def _settle_day_and_month(cells: list[dict[str, int]]) -> None:
    """Decide once for the whole column whether 3/1/1959 falls in March or in January."""
    first, second = ({cell[part] for cell in cells} for part in ("first", "second"))
    # Periods dated by their first day, as FRED's are, never show a number above 12.
    if max(first, default=0) > 12 or (first == {1} and len(second) > 1):
        day, month = "first", "second"
    elif (
        max(second, default=0) > 12
        or second == {1}
        or all(cell["first"] == cell["second"] for cell in cells)
    ):
        day, month = "second", "first"
    else:
        raise DataError("the dates could be day/month or month/day; write them as 2001-04-03")
    for cell in cells:
        cell.update(day=cell[day], month=cell[month])


def _date(cell: dict[str, int]) -> tuple[int, int, int]:
    """Month, day and span, all zero if the cell is no period."""
    month = cell.get("month", 3 * cell.get("quarter", 1) - 2)
    try:
        datetime.date(cell["year"], month, cell.get("day", 1))
    except (KeyError, ValueError):
        return 0, 0, 0
    span = 1 if "month" in cell else 3 if "quarter" in cell else 12
    return 12 * cell["year"] + month - 1, cell.get("day", 0), span
