"""The ways in which people write a period or a date."""

import datetime
import re
from collections.abc import Collection, Iterable

from codefault.data.problems import AmbiguityError
from codefault.data.style import Style

# The first month as an ordinal, the day (0 if none), and the length in months.
Date = tuple[int, int, int]
NOT_A_DATE = (0, 0, 0)

MONTH_NAMES = [
    "jan january januar januari janv janvier",
    "feb february februar februari févr février",
    "mar march mär mrz märz mars",
    "apr april avr avril",
    "may mai maj",
    "jun june juni juin",
    "jul july juli juil juillet",
    "aug august augusti août",
    "sep sept september septembre",
    "oct october okt oktober octobre",
    "nov november novembre",
    "dec december dez dezember déc décembre",
]
MONTHS = {name: month for month, names in enumerate(MONTH_NAMES, 1) for name in names.split()}
YEAR = r"(?P<year>1[6-9]\d\d|2[01]\d\d|9999)"
ANY_YEAR = r"(?P<year>1[6-9]\d\d|2[01]\d\d|9999|\d\d)"
NAME = rf"(?P<name>{'|'.join(MONTHS)})\.?"
GAP = r"[-/.:_ ]{0,2}"
DAY = r"(?P<day>\d\d?)(?:st|nd|rd|th)?"
CLOCK = r"[ Tt:] ?(\d\d?):(\d\d)(?::(\d\d(?:\.\d+)?))? ?([AaPp][Mm])? ?(?:Z|UTC|[-+]\d\d:?\d\d)?$"
FORMS = [
    re.compile(form, re.IGNORECASE)
    for form in (
        YEAR + r"[-/.](?P<month>\d\d?)[-/.](?P<day>\d\d?)",
        r"(?:FY ?)?" + YEAR,
        YEAR + GAP + r"[QKT](?P<quarter>[1-4])",
        r"[QKT](?P<quarter>[1-4])[-/.:_' ]{0,2}" + ANY_YEAR,
        r"(?P<quarter>[1-4])Q" + GAP + ANY_YEAR,
        r"(?P<year>(?:19|20)\d\d)(?P<quarter>[1-4])",
        YEAR + r":(?P<part>\d\d?)",
        YEAR + r"(?:[-/]|[- ]?M)(?P<month>\d\d?)",
        r"(?P<month>\d\d?)[-/]" + YEAR,
        YEAR + r"(?P<month>\d\d)(?P<day>\d\d)?",
        r"(?P<first>\d\d?)(?P<mark>[-/.]) ?(?P<second>\d\d?)[-/.] ?" + ANY_YEAR,
        DAY + GAP + NAME + r",?" + GAP + ANY_YEAR,
        NAME + GAP + ANY_YEAR,
        NAME + GAP + DAY + r"(?:, ?|[-/ ])" + ANY_YEAR,
        YEAR + GAP + NAME + rf"(?:{GAP}{DAY})?",
        r"(?P<serial>[1-7]\d{4})(?:[.,]\d+)?",
    )
]
EXCEL_DAY_ZERO = datetime.date(1899, 12, 30)
# Stata's and SAS's counts of days stay below Excel's count for 1970, and must not pass for it.
EXCEL_1970 = 25569
# Where a date's day, month and year stand, in each order.
ORDERS = {
    "dmy": ("first", "second", "year"),
    "mdy": ("second", "first", "year"),
    "ymd": ("year", "second", "first"),
}


def split_date(label: str) -> dict[str, str]:
    """The parts of a date by name, or nothing if it has no known form."""
    label = re.sub(CLOCK, "", label).strip()
    for form in FORMS:
        if match := form.fullmatch(label):
            return {name: text for name, text in match.groupdict().items() if text}
    return {}


def read_dates(labels: Iterable[str], style: Style) -> list[Date]:
    """Read a column's distinct cells together, as each may settle how the others are meant."""
    labels = list(labels)
    cells = [split_date(label) for label in labels]
    _settle_counts(labels, cells)
    _settle_parts([cell for cell in cells if "part" in cell])
    loose = {label: cell for label, cell in zip(labels, cells, strict=True) if "first" in cell}
    order = style.date_order or _settle_order(loose, style)
    cells = [_in_order(cell, order) if "first" in cell else cell for cell in cells]
    for label, cell in zip(labels, cells, strict=True):
        # Excel and POSIX put the years 30 to 68 in different centuries.
        if 30 <= int(cell.get("year", 0)) <= 68 and not style.first_year and _date(cell)[2]:
            raise AmbiguityError(
                f"{label!r} could be in either century; set `format.first_year` to the earliest "
                "year that two digits stand for, such as 1950"
            )
    return [_date(cell, style.first_year or 1950) for cell in cells]


def possible_orders(cells: Collection[dict[str, str]]) -> list[str]:
    """The orders under which the most of these dates exist."""
    short = all(len(cell["year"]) == len(cell["first"]) == 2 for cell in cells)
    valid = {
        order: sum(_date(_in_order(cell, order)) != NOT_A_DATE for cell in cells)
        for order in ("dmy", "mdy", "ymd")[: 2 + short]
    }
    best = [order for order, count in valid.items() if count == max(valid.values())]
    # Only with hyphens is a two-digit year commonly written first.
    return (
        best
        if all(cell["mark"] == "-" for cell in cells)
        else [o for o in best if o != "ymd"] or best
    )


def _settle_order(loose: dict[str, dict[str, str]], style: Style) -> str:
    orders = possible_orders(loose.values())
    readings = {order: [_date(_in_order(c, order)) for c in loose.values()] for order in orders}
    if all(dates == readings[orders[0]] for dates in readings.values()):
        return orders[0]
    if style.likely_order in orders:
        return str(style.likely_order)
    # Periods dated by their first day, as FRED's are, never show a number above 12.
    for order, dates in readings.items():
        months = {month % 12 for month, _, _ in dates}
        quarterly = len({month % 3 for month in months}) == 1
        monthly = len(months) == 12 or {11, 0} <= months
        if all(day == 1 for _, day, _ in dates) and len(months) > 1 and (quarterly or monthly):
            return order
    example = next(
        label for label, *ways in zip(loose, *readings.values(), strict=True) if len(set(ways)) > 1
    )
    doubt = "day/month or month/day" if "ymd" not in orders else "year first or year last"
    raise AmbiguityError(
        f"dates such as {example!r} could be {doubt}; "
        f"set `format.date_order` to {' or '.join(orders)}"
    )


def _settle_counts(labels: list[str], cells: list[dict[str, str]]) -> None:
    """Five digits are Excel's count of days, unless all are a year and a quarter, as 19942 is."""
    if not any("serial" in cell for cell in cells):
        return
    counts = {
        place: int(label[:5])
        for place, label in enumerate(labels)
        if re.fullmatch(r"\d{5}([.,]\d+)?", label)
    }
    for place, count in counts.items():
        cells[place] = {}
        if max(counts.values()) >= EXCEL_1970 and 10_000 <= count < 80_000:
            cells[place] = split_date(str(EXCEL_DAY_ZERO + datetime.timedelta(count)))


def _settle_parts(cells: list[dict[str, str]]) -> None:
    """1994:2 is a quarter, unless the column counts beyond four."""
    unit = "month" if any(int(cell["part"]) > 4 for cell in cells) else "quarter"
    for cell in cells:
        cell[unit] = cell["part"]


def _in_order(cell: dict[str, str], order: str) -> dict[str, str]:
    return dict(zip(("day", "month", "year"), (cell[part] for part in ORDERS[order]), strict=True))


def _date(cell: dict[str, str], first_year: int = 1950) -> Date:
    if "year" not in cell:
        return NOT_A_DATE
    year, day = int(cell["year"]), int(cell.get("day", 1))
    if year < 100:
        year = first_year + (year - first_year) % 100
    span = 1 if "month" in cell or "name" in cell else 3 if "quarter" in cell else 12
    month = int(cell.get("month", 3 * int(cell.get("quarter", 1)) - 2))
    month = MONTHS[cell["name"].lower()] if "name" in cell else month
    try:
        datetime.date(year, month, day)
    except ValueError:
        return NOT_A_DATE
    return 12 * year + month - 1, day if "day" in cell else 0, span
