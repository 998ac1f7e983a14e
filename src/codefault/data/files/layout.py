"""Find the table among titles, units, totals and notes, from a file's first and last rows."""

import itertools
import re
import statistics
from collections.abc import Sequence

from codefault.config.format import Format
from codefault.data.dates import split_date
from codefault.data.numbers import NO_NUMBER
from codefault.data.problems import AmbiguityError, DataError

Row = Sequence[str]
FIGURE = re.compile(r"[-+−(]? ?[$€£]? ?[.,]?\d[\d.,'\s]*(?:e[-+]?\d+)? ?[$€£%]?[-)]?", re.I)
TOTAL = r"(?:grand |sub-?)?totals?|totalt|totale|totaal|sum|summa|summe|gesamt(?:summe|ergebnis)?"
NOTE = r"(?:sources?|notes?|quelle|källa) ?:.*|\(?\d+ (?:rows?|records?)\b.*|end of .*|```"
LOOKED_AT = 100


def filled(row: Row) -> int:
    return sum(map(bool, map(str.strip, row)))


def find_header(rows: Sequence[Row], format: Format) -> int:
    """The place of the fullest row of names above the data."""
    if format.header_row:
        if format.header_row > len(rows) or not filled(rows[format.header_row - 1]):
            raise DataError(f"has no header in row {format.header_row}; check `format.header_row`")
        return format.header_row - 1
    places = [place for place, row in enumerate(rows) if filled(row)][:LOOKED_AT]
    if not places:
        raise DataError("is empty: it has no header")
    sizes = [filled(rows[place]) for place in places]
    usual = statistics.median_high([size for size in sizes if size > 1] or [1])
    width = statistics.mode(
        len(rows[place]) for place in places[::-1] if filled(rows[place]) >= usual
    )
    wide = [place for place in places if _size(rows[place]) >= min(usual, max(usual // 2 + 1, 2))]
    candidates: list[int] = []
    for place in wide:
        row, below = rows[place], rows[place + 1 :]
        if not any(map(_is_figure, row)) or (
            not candidates and (_is_wide_header(row) or _words_over_figures(row, below))
        ):
            candidates.append(place)
        elif _size(row) >= usual and not row[0].strip().endswith(":") and len(row) >= width:
            break
    # Above a narrow table, a title or "Exported,2020-01-31" is as full as the header.
    for place in reversed(candidates or wide[:10]):
        row, below = rows[place], rows[place + 1 :]
        above = rows[place - 1] if place else []
        prose = len(" ".join(above).split()) >= 2.5 * filled(above) and width < 4
        apart = filled(above) < 2 or prose
        names = filled(row) == width and not any(map(_is_figure, row))
        if apart and names and _words_over_figures(row, below, least=2):
            return place
    if not candidates:
        raise DataError(
            f"has no header above {_shown(rows[wide[0]])}; add a row of column names, or give "
            "its number in `format.header_row`"
        )

    def merit(place: int) -> tuple[bool, bool, int]:
        row = rows[place]
        return not row[0].startswith("#"), len(row) >= width - 1, min(_size(row), usual)

    best = max(candidates, key=merit)
    # Group names over the real names can be as full as a sparse table's usual row.
    grouped = (
        candidates[-1] == best + 1 and filled(rows[best + 1]) == width > filled(rows[best]) + 1
    )
    return best + 1 if grouped and _words_over_figures(rows[best + 1], rows[best + 2 :]) else best


def _size(row: Row) -> int:
    """A header may leave its first cell empty, over an index."""
    return filled(row) + (not row[0].strip() and len(row) == filled(row) + 1)


def check_subheader(body: Sequence[Row]) -> None:
    """Refuse a first row that has words, and no figure, over columns of figures."""
    if len(body) < 3 or any(map(_is_figure, body[0])):
        return
    if len(_over_figures(body[0], body[1:])) > 1 and _words_over_figures(body[0], body[1:]):
        raise AmbiguityError(
            f"has a row under its header that looks like units or labels, {_shown(body[0])}; set "
            "`format.subheader_rows: 1` to leave it out, or 0 if it is data"
        )


def check_footer(body: Sequence[Row], tail: Sequence[Row]) -> None:
    """Refuse totals and notes among the last rows. `body` holds the first rows of data."""
    footer = list(itertools.takewhile(lambda row: _is_footer(row, body), tail[:0:-1]))
    if footer:
        raise footer_error(footer[-1], len(footer))


def footer_error(row: Row, count: int) -> DataError:
    return AmbiguityError(
        f"ends in what looks like a total or a note, {_shown(row)}; set `format.footer_rows: "
        f"{count}` to leave it out, or 0 if it is data"
    )


def check_last_cell(body: Sequence[Row], last: Row) -> None:
    """Of a file that ends without a line break, refuse a last cell that seems to stop short."""
    others = [row[-1].strip() for row in body if len(row) == len(last) and row != last]
    cell = last[-1].strip()
    if len(others) < 2 or cell in others:
        return
    shapes = {re.sub(r"\d", "0", re.sub(r"^[-+]?\d+(?=[.,])", "0", other)) for other in others}
    shape = re.sub(
        r"\d",
        "0",
        re.sub(r"^[-+]?\d+(?=[.,]|$)", "0", cell) if re.match(r"0[.,]", min(shapes)) else cell,
    )
    short = len(shapes) == 1 and min(shapes) != shape and min(shapes).startswith(shape)
    label = any(other.startswith(cell) and others.count(other) > 1 for other in others)
    if not cell or (short and len(others) >= 4) or (label and not _is_figure(cell)):
        raise DataError(
            f"seems cut off inside its last row, {_shown(last)}, which has no line break; if that "
            "row is whole, add one, or set `format.footer_rows: 0`"
        )


def _is_footer(row: Row, body: Sequence[Row]) -> bool:
    place, first = next((place, cell.strip()) for place, cell in enumerate(row) if cell.strip())
    others = [other for other in body[:LOOKED_AT] if other != row]
    if re.fullmatch(NOTE, first, re.I):
        return True
    usual = min(map(filled, others), default=0)
    if re.match(rf"(?:{TOTAL})\b", first, re.I):
        # A firm may be called Total, but then its row is as full as any, or it has others.
        again = any(first in other[place : place + 1] for other in others)
        return not again and (
            filled(row) < usual or bool(re.fullmatch(f"(?:{TOTAL}):?", first, re.I))
        )
    return filled(row) == 1 and usual > 1 and not _is_figure(first) and " " in first


def _is_figure(cell: str) -> bool:
    cell = cell.strip()
    return bool(FIGURE.fullmatch(cell) or (re.search(r"\d\d", cell) and split_date(cell)))


def _over_figures(row: Row, below: Sequence[Row], least: int = 1) -> list[str]:
    """The row's cells that stand over columns of figures."""
    columns = zip(row, *[other for other in below[:20] if filled(other)], strict=False)
    return [top for top, *rest in columns if len(rest) >= least and all(map(_is_figure, rest))]


def _words_over_figures(row: Row, below: Sequence[Row], least: int = 1) -> bool:
    tops = (top.strip().lower() for top in _over_figures(row, below, least))
    return any(not _is_figure(top) and top not in [*NO_NUMBER, "nr"] for top in tops)


def _is_wide_header(row: Row) -> bool:
    """Years, periods, grades or codes can name the columns of a wide table."""
    cells = [cell.strip() for cell in row if cell.strip()]
    figures = [cell for cell in cells if _is_figure(cell)]
    if len(set(cells)) < len(cells) or (_is_figure(row[0]) and len(figures) < 5):
        return False
    if all(cell.isdecimal() for cell in figures):
        years = all(1900 <= int(cell) <= 2100 for cell in figures) and len(figures) > 1
        signs = [len(set(map(len, figures))) == 1, sorted(figures, key=int) == figures]
        codes = (any(signs) and len(figures) > 4) or (all(signs) and len(figures) > 2)
        return years or codes or (not row[0].strip() and len(figures) > 1)
    return len(figures) > 2 and all(
        split_date(cell) and not FIGURE.fullmatch(cell) for cell in figures
    )


def _shown(row: Row) -> str:
    text = " | ".join(cell.strip() for cell in row if cell.strip())
    return repr(text if len(text) <= 60 else text[:57] + "...")
