"""Claims about the numbers that pesaran2005's text quotes."""

import logging
import math
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import Self, TypedDict

import numpy as np
import pandas as pd

from codefault.papers.replication.claims import Claim, Evidence, read_printed, recompute

log = logging.getLogger(__name__)

FOOTNOTES = {
    "footnote 19": "section 5.2",
    "footnote 24": "section 6.3",
    "footnote 25": "section 6.3",
}
ROUNDING = "The paper probably worked from more digits than it prints."


class Place(TypedDict):
    exhibit: str
    quantity: str
    printed: str


@dataclass(frozen=True)
class Quoted:
    """text.csv by quantity, with every digit as printed."""

    rows: pd.DataFrame

    @classmethod
    def load(cls, path: Path) -> Self:
        return cls(read_printed(path).set_index("quantity").replace({"source": FOOTNOTES}))

    def __contains__(self, key: str) -> bool:
        return key in self.rows.index

    def __getitem__(self, key: str) -> str:
        return str(self.rows.loc[key, "value"])

    def scale(self, key: str) -> float:
        return 100 if self.rows.loc[key, "unit"] == "percent" else 1

    def value(self, key: str) -> float:
        """Per cent becomes a fraction."""
        return float(self[key]) / self.scale(key)

    def exact(self, key: str, quantity: str, function: Callable[..., float], *inputs: str) -> Claim:
        """`function` of the rounded `inputs`. It takes and gives per cent as fractions."""
        scales = np.array([self.scale(name) for name in inputs])
        found = recompute(
            lambda values: self.scale(key) * function(*values / scales),
            [self[name] for name in inputs],
        )
        return Claim(
            **self._place(key, quantity),
            evidence="exact",
            ours=found["ours"],
            input_rounding=found["input_rounding"],
            cause=ROUNDING,
        )

    def estimated(
        self,
        key: str,
        quantity: str,
        ours: float,
        stderr: float = 0.0,
        *,
        evidence: Evidence,
        cause: str,
    ) -> Iterator[Claim]:
        """The claim for a result on the stand-in; none where a small run leaves it undefined."""
        if math.isnan(ours + stderr):
            log.info("pesaran2005: this run gives no value for '%s', so it has no row", quantity)
            return
        scale = self.scale(key)
        yield Claim(
            **self._place(key, quantity),
            evidence=evidence,
            ours=scale * ours,
            stderr=scale * stderr,
            cause=cause,
        )

    def _place(self, key: str, quantity: str) -> Place:
        unit = " (%)" if self.scale(key) == 100 else ""
        source = str(self.rows.loc[key, "source"])
        return {"exhibit": source, "quantity": quantity + unit, "printed": self[key]}
