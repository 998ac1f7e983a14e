"""Tell a text file's delimiter from its first lines."""

import csv
import re
import statistics
from collections.abc import Sequence

from codefault.data.files.layout import LOOKED_AT, filled

# On a tie the earlier wins, since commas also stand in numbers and in titles.
DELIMITERS = "\t;|,"


def split_rows(lines: Sequence[str], delimiter: str) -> tuple[list[list[str]], list[int]]:
    """The rows, and the number of lines up to the end of each."""
    reader = csv.reader(lines, delimiter=delimiter, skipinitialspace=delimiter != " ")
    rows, ends = [], []
    for row in reader:
        rows.append(row)
        ends.append(reader.line_num)
    return rows, ends


def declared_delimiter(line: str) -> str | None:
    """What a first line such as `sep=;` tells Excel."""
    match = re.fullmatch(r'"?sep=(.)"?[,;\t ]*[\r\n]*', line, re.IGNORECASE)
    return match[1] if match else None


def find_delimiter(lines: Sequence[str]) -> str | None:
    """The delimiter that gives the most rows of one width. None if there is only one column."""
    scores = {}
    for delimiter in DELIMITERS:
        try:
            rows = split_rows(lines[:LOOKED_AT], delimiter)[0]
        except csv.Error:
            continue
        widths = [len(row) for row in rows if filled(row)]
        if several := [width for width in widths if width > 1]:
            usual = statistics.mode(several)
            table = widths[widths.index(several[0]) :]
            # A wrong delimiter splits the data, at a decimal comma say, but not the header.
            score = 2 * table.count(usual) - len(table)
            if widths[0] > 1 or (score > 0 and len(several) > 1):
                scores[delimiter] = score
    return max(scores, key=scores.__getitem__, default=None)
