"""Turn cells into numbers."""

import re
from collections.abc import Callable, Iterable, Iterator
from contextlib import suppress

import numpy as np
import pandas as pd
import pyarrow as pa

from codefault.data.labels import TEXT
from codefault.data.problems import AmbiguityError, DataError, listed, refuse
from codefault.data.style import Style, style_of

# How R, Stata, SAS, Excel, databases and FRED write a missing number.
NO_NUMBER = ["", ".", "na", "n/a", "n.a.", "nan", "null", "none", "<na>", r"\n"]
NO_NUMBER += ["#n/a", "#div/0!", "#value!", "#num!"]
SPACES = "\u00a0\u2009\u202f"
CODES = "usd|eur|gbp|chf|jpy|cny|cad|aud|nzd|sek|nok|dkk|isk|pln|czk|huf|inr|brl|mxn|zar|zł|kč"
CURRENCY = rf"(?:us|[acr])?\$|[€£¥₹₩₽]|(?:^|\b)(?:{CODES}|kr\.?)(?: |$)"
EXPONENT = r"(?:e[-+]?\d+)?"
# Unsigned digits for each decimal mark, plain or in groups. India groups by twos above 999.
DIGITS = {
    mark: rf"(?:(?:\d+|[1-9]\d{{0,2}}(?:[{other} ']\d{{3}})+|[1-9]\d?(?:,\d\d)+,\d{{3}})"
    rf"(?:[{mark}]\d*)?|[{mark}]\d+){EXPONENT}|inf|infinity"
    for mark, other in (".,", ",.")
}
EITHER_WAY = r"[1-9]\d{0,2}[.,]\d{3}"
SETTLE = 'set `format.decimal` to "," or "."'


def parse_numbers(column: pd.Series) -> np.ndarray:
    """Floats from a column that must be numeric. Here "NA" and its like are missing.

    Takes decimal commas, thousands separators, currency signs, (1.5) and 1.5- for -1.5, and 45%
    for 0.45.
    """
    if pd.api.types.is_numeric_dtype(column):
        return column.to_numpy(dtype=float, na_value=np.nan)
    if column.dtype == object:
        # A sheet's true numbers say nothing about how its text cells write theirs.
        typed = np.array([isinstance(cell, int | float) for cell in column], dtype=bool)
        values = np.empty(len(column))
        values[typed] = column[typed].to_numpy(dtype=float)
        values[~typed] = parse_numbers(column[~typed].astype(TEXT))
        return values
    text, style = column.astype(TEXT), style_of(column)
    # Most columns need no more than a cast, once their first cells have shown the mark.
    shown = next(marks_shown(text.iloc[:200].dropna().tolist()), None)
    mark = style.decimal or shown or style.likely_decimal
    with suppress(pa.ArrowInvalid):
        if mark == "." or (mark is None and style.plain_points):
            return _cast(text)
        if not text.str.contains(".", regex=False).any():
            return _cast(text.str.replace(",", ".") if style.decimal or shown else text)
    return _parse_written(text, style)


def marks_shown(cells: Iterable[str]) -> Iterator[str]:
    """The decimal marks of those cells that can be read in one way only."""
    for cell in cells:
        digits = re.sub(rf"{CURRENCY}|[-+−()%\s]", "", cell.lower())
        fits = [mark for mark, form in DIGITS.items() if re.fullmatch(form, digits)]
        if len(fits) == 1:
            yield fits[0]


def _parse_written(column: pd.Series, style: Style) -> np.ndarray:
    codes, distinct = pd.factorize(column)

    def rows(cells: pd.Series) -> np.ndarray:
        return np.append(cells.to_numpy(dtype=bool), False)[codes]

    text = pd.Series(distinct, dtype=TEXT).str.lower()
    if text.str.contains("[０-９]").any():
        text = text.str.normalize("NFKC")
    text = text.str.replace(f"[{SPACES}]", " ", regex=True).str.strip()
    text = text.str.replace("[−–]", "-", regex=True).str.replace("’", "'")
    empty = text.isin(NO_NUMBER)
    text = _minus_first(text)
    priced = text.str.contains(CURRENCY)
    signs = {sign.strip() for cell in text[priced] for sign in re.findall(CURRENCY, cell)}
    text = text.str.replace(CURRENCY, "", regex=True).str.strip()
    percent = text.str.contains(r"^[^%e]*% ?\)?$")
    text = text.mask(percent, text.str.replace("%", "").str.strip())
    text = _minus_first(text)
    negative = text.str.startswith("-")
    text = text.str.replace(r"^[-+]", "", regex=True).str.strip()

    fits = {mark: text.str.fullmatch(f"(?:{form})") | empty for mark, form in DIGITS.items()}
    unread = ~(fits["."] | fits[","])
    advice = "if it stands for an empty cell, list it in `format.missing`"
    refuse(rows(unread), column, "not a number", advice)
    mark = style.decimal or _likely_mark(fits, rows, style)
    if mark is None:
        doubtful = text.str.fullmatch(EITHER_WAY) & (
            text.str.contains(",") | (not style.plain_points)
        )
        complaint = "ambiguous between thousands and decimals"
        refuse(rows(doubtful), column, complaint, SETTLE, error=AmbiguityError)
        mark = "."
    complaint = f"not a number with the decimal mark {mark!r}"
    advice = "check `format.decimal`" if style.decimal else "the other rows use that mark"
    refuse(rows(~fits[mark]), column, complaint, advice, error=AmbiguityError)
    if len(signs) > 1:
        raise DataError(f"in several currencies ({listed(sorted(signs))}); convert them to one")

    text = text.str.replace("[, ']" if mark == "." else "[. ']", "", regex=True)
    text = text.str.replace(",", ".").mask(empty)
    # Shifting the exponent, unlike dividing, makes 12.3% the very float that 0.123 is.
    values = _cast(text.mask(percent, text + "e-2")) * np.where(negative, -1.0, 1.0)
    if percent.any():
        bare = ~percent & ~empty & (values != 0)
        refuse(
            rows(bare),
            column,
            "without the % of other rows",
            "write all or none with it",
            error=AmbiguityError,
        )
    return np.append(values, np.nan)[codes]


def _minus_first(text: pd.Series) -> pd.Series:
    return text.str.replace(r"^\(([^-+]+)\)$|^([^-+]+)-$", r"-\1\2", regex=True)


def _likely_mark(
    fits: dict[str, pd.Series], rows: Callable[[pd.Series], np.ndarray], style: Style
) -> str | None:
    misfits = {mark: int(rows(~fit).sum()) for mark, fit in fits.items()}
    return min(misfits, key=misfits.__getitem__) if any(misfits.values()) else style.likely_decimal


def _cast(text: pd.Series) -> np.ndarray:
    return pa.array(text).cast(pa.float64()).to_numpy(zero_copy_only=False)
