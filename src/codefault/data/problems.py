"""Gather what is wrong with a file into one message."""

import difflib
from collections.abc import Iterable, Iterator
from contextlib import contextmanager

import numpy as np
import pandas as pd

SHOWN = 3


class DataError(ValueError):
    """A file cannot be used as the config describes it."""


class AmbiguityError(DataError):
    """A file can be read in two ways, and only the user knows which is meant."""


class DataWarning(UserWarning):
    """A file was read, but something in it deserves a look."""


class Problems:
    """The problems found so far, so that a user can mend them all in one go."""

    def __init__(self, heading: object) -> None:
        self.heading = heading
        self.found: list[str] = []

    @contextmanager
    def about(self, subject: str) -> Iterator[None]:
        """Record a ValueError raised in the block, and carry on after the block."""
        try:
            yield
        except ValueError as error:
            self.found.append(f"{subject}: {error}")

    def raise_if_any(self) -> None:
        if self.found:
            raise DataError("\n  - ".join([f"{self.heading}:", *self.found]))


def counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'' if count == 1 else 's'}"


def listed(items: Iterable[object], limit: int = 8) -> str:
    texts = [str(item) for item in items]
    return ", ".join(texts[:limit]) + (", ..." if len(texts) > limit else "")


def suggest(name: str, known: Iterable[str]) -> str:
    """A remark on a name that was not found: the nearest names, or else the first few."""
    folded = {other.casefold(): other for other in known}
    if near := difflib.get_close_matches(name.casefold(), folded, n=SHOWN):
        return f" (did you mean {' or '.join(repr(folded[other]) for other in near)}?)"
    return f" (found {listed(map(repr, folded.values()))})" if folded else ""


def refuse(
    bad: np.ndarray,
    values: pd.Series,
    complaint: str,
    advice: str = "",
    *,
    error: type[DataError] = DataError,
) -> None:
    """Raise if any row is bad, and show the first few. Rows count from 1, below the header."""
    if not bad.any():
        return
    examples = [
        f"row {row + 1}" + ("" if pd.isna(value) else f": {str(value)[:40]!r}")
        for row, value in values.iloc[np.flatnonzero(bad)[: SHOWN + 1]].items()
    ]
    message = f"{complaint} in {counted(int(bad.sum()), 'row')} ({listed(examples, SHOWN)})"
    raise error(f"{message}; {advice}" if advice else message)
