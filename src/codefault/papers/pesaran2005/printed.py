"""The values that the paper's text quotes."""

import csv
import math
from dataclasses import dataclass
from decimal import Decimal
from pathlib import Path
from typing import Self

from codefault.data.info import Origin

POWERS = {"percent": -2, "basis points": -4}
# The paper's scenarios, by variable, region and size, under their names in text.csv.
SCENARIO_KEYS = {
    ("eq", "US", -2.33): "equity_down",
    ("eq", "US", 2.33): "equity_up",
    ("r", "Germany", 2.33): "rate_up",
    ("y", "US", -2.33): "output_down",
    ("eq", "US", -5.0): "equity_5",
    ("eq", "US", -8.02): "equity_8",
}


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
