"""What the exhibits know of the portfolio without reading its firms, and the models' names."""

import json
from dataclasses import asdict, dataclass
from pathlib import Path
from typing import Self

from codefault.data.info import Origin

BASELINE = "Baseline"
MODELS = {
    "M1a": "M1a pooled, no ratings",
    "M1b": "M1b pooled",
    "M2": "M2 firm effects",
    "M3": "M3 by industry",
    "M4": "M4 by region",
    "M0": "M0 by firm",
}
RULES = {"threshold": "Same threshold within a rating", "distance": "Same distance to default"}


@dataclass(frozen=True)
class PortfolioInfo:
    """`regions` and `ratings` give their order. `notes` say what was done to the files' rows."""

    origin: Origin
    simulated: bool
    regions: list[str]
    ratings: list[str]
    last_quarter: str
    notes: list[str]

    def save(self, path: Path) -> None:
        path.write_text(json.dumps(asdict(self), indent=1), encoding="utf-8")

    @classmethod
    def load(cls, path: Path) -> Self:
        fields = json.loads(path.read_text(encoding="utf-8"))
        return cls(**fields | {"origin": Origin(**fields["origin"])})
