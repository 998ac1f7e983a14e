"""A file's columns, each read in the ways that the build could read it."""

import re
from contextlib import suppress
from functools import cached_property

import numpy as np
import pandas as pd

from codefault.cli.draft.words import HEADERS, words_of
from codefault.data.events import parse_events
from codefault.data.expressions import require_column
from codefault.data.labels import parse_labels
from codefault.data.numbers import parse_numbers
from codefault.data.periods import Dates, parse_dates
from codefault.data.problems import AmbiguityError, DataError

PROBED = 200


class Column:
    """`numbers`, `events` and `dates` are None where the cells are not of that kind."""

    def __init__(self, name: str, cells: pd.Series) -> None:
        self.name, self.cells, self.words = name, cells, words_of(name)
        self.labels = parse_labels(cells)
        self.values: list[str] = list(self.labels.cat.categories)
        self.codes = self.labels.cat.codes.to_numpy(np.int64)
        self.complete = bool((self.codes >= 0).all())
        self.complaint = ""

    def named(self, *subjects: str) -> bool:
        return any(re.search(HEADERS[subject], self.words) for subject in subjects)

    @property
    def quoted(self) -> str:
        """The name as an expression holds it."""
        return self.name if re.fullmatch(r"[A-Za-z]\w*", self.name, re.A) else f"`{self.name}`"

    @cached_property
    def numbers(self) -> np.ndarray | None:
        if pd.api.types.is_datetime64_any_dtype(self.cells):
            return None
        try:
            numbers = parse_numbers(self.cells)
        except DataError as error:
            if np.mean([bool(re.fullmatch(r"[-\d.,% ]+", v)) for v in self.values or [""]]) > 0.8:
                self.complaint = str(error)
            return None
        return np.where(np.isfinite(numbers), numbers, np.nan)

    @cached_property
    def events(self) -> np.ndarray | None:
        if len(self.values) <= 8:
            with suppress(DataError):
                events = parse_events(self.cells)
                return events if (events == 1).any() else None
        return None

    @cached_property
    def dates(self) -> Dates | None:
        if not self.values or (self._plain_numbers() and not self._dated_numbers()):
            return None
        try:
            # A column of names or amounts fails on its first cells, which saves reading them all.
            with suppress(AmbiguityError):
                parse_dates(self.cells.dropna().iloc[:PROBED], optional=True)
            dates = parse_dates(self.cells, optional=True)
        except AmbiguityError as error:
            raise AmbiguityError(f"column {self.name!r}: {error}") from None
        except DataError:
            return None
        return dates if dates.span.any() else None

    def _plain_numbers(self) -> bool:
        return all(re.fullmatch(r"\d+([.,]\d+)?", value) for value in self.values[:PROBED])

    def _dated_numbers(self) -> bool:
        """An amount or an identifier can pass for Excel's count of days, or for 1994Q2."""
        if self.named("period", "start", "end") and not self.named("amount", "exposure"):
            return True
        packed = all(re.fullmatch(r"0|(19[5-9]|20[0-4])\d(\d\d){0,2}", v) for v in self.values)
        return packed and not self.named("identifier", "firm", "industry", "code")


class Table:
    """The columns, and which have a role. `default` is the one that the user has named as such."""

    def __init__(self, frame: pd.DataFrame, default: str | None = None) -> None:
        self.columns = [Column(str(name), frame[name]) for name in frame]
        self.rows = len(frame)
        self.taken: set[str] = set()
        named = default and require_column(default, list(frame))
        self.default = next((each for each in self.columns if each.name == named), None)

    def free(self, *subjects: str) -> list[Column]:
        """The columns without a role; with `subjects`, those so named, in the subjects' order."""
        free = [each for each in self.columns if each.name not in self.taken and each.values]
        if not subjects:
            return free
        return list(dict.fromkeys(c for subject in subjects for c in free if c.named(subject)))

    def take(self, column: Column) -> str:
        self.taken.add(column.name)
        return column.name
