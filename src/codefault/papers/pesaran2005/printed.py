"""The values that the paper's text quotes."""

import csv
import math
from dataclasses import dataclass
from decimal import Decimal
from pathlib import Path
from typing import Self

from codefault.data.info import Origin

POWERS = {"percent": -2, "basis points": -4}
# The return regressions' terms, under their names in text.csv.
TERM_KEYS = {"market": "equity", "global eq": "equity", "r": "rate", "poil": "oil", "y": "output"}


@dataclass(frozen=True)
class Printed:
    """Rates are fractions. Decimals keep the printed number of digits."""

    numbers: dict[str, Decimal]

    @classmethod
    def load(cls, path: Path) -> Self:
        rows = csv.DictReader(path.read_text(encoding="utf-8").splitlines())
        return cls(
            {r["quantity"]: Decimal(r["value"]).scaleb(POWERS.get(r["unit"], 0)) for r in rows}
        )

    def beside(self, origin: Origin) -> Self:
        """Those that may stand beside results of this origin: none, unless it is the stand-in."""
        return self if origin.standin else type(self)({})

    def floats(self) -> dict[str, float]:
        return {name: float(value) for name, value in self.numbers.items()}

    def value(self, name: str) -> float:
        return float(self.numbers.get(name, math.nan))

    def mark(self, name: str, scale: float = 1, unit: str = "") -> str:
        """The value in square brackets, to follow ours; nothing where none is printed."""
        if name not in self.numbers:
            return ""
        value = self.numbers[name].scaleb(round(math.log10(scale)))
        return f" [{value:,f}{unit}]".replace("-", "−")

    def note(self) -> str:
        return " Square brackets hold the values quoted in the paper's text." * bool(self.numbers)
