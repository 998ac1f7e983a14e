"""The estimated world economy, as the rules after `pesaran2005_gvar` receive it."""

import json
from dataclasses import asdict, dataclass
from pathlib import Path
from typing import Any, Self

import numpy as np
import pandas as pd

from codefault.data.info import Origin
from codefault.models.gvar.system import GlobalSystem, Shock

# Few enough to hide the processor's last bits, and enough to keep the unit roots.
DIGITS = 11
ARRAYS = ("intercept", "trend", "coefs", "spillover", "sigma_u")


@dataclass(frozen=True, eq=False)
class Economy:
    """`models` has a row for each region's fit, and `notes` say what was done to the data."""

    origin: Origin
    regions: dict[str, list[str]]
    ppp_weights: pd.Series
    system: GlobalSystem
    models: pd.DataFrame
    notes: list[str]

    @property
    def trade_weights(self) -> pd.DataFrame:
        return self.system.weights

    def shocked(self, scenario: str, shock: Shock) -> str:
        """The label of the variable that a scenario of the config shocks."""
        try:
            return self.system.label(shock.region, shock.variable)
        except ValueError as error:
            raise ValueError(f"pesaran2005.scenarios.{scenario}: {error}") from None

    def save(self, path: Path) -> None:
        system = self.system
        fields = {
            "origin": asdict(self.origin),
            "regions": self.regions,
            "ppp_weights": _rounded(self.ppp_weights),
            "models": self.models.to_dict("records"),
            "notes": self.notes,
            "variables": system.variables,
            "levels": _frame(system.levels),
            "weights": _frame(system.weights),
            **{name: _rounded(getattr(system, name)) for name in ARRAYS},
        }
        path.write_text(json.dumps(fields), encoding="utf-8")

    @classmethod
    def load(cls, path: Path) -> Self:
        fields = json.loads(path.read_text(encoding="utf-8"))
        system = GlobalSystem(
            levels=pd.DataFrame(**fields["levels"]).rename_axis("quarter"),
            variables=fields["variables"],
            weights=pd.DataFrame(**fields["weights"]),
            **{name: np.array(fields[name]) for name in ARRAYS},
        )
        return cls(
            origin=Origin(**fields["origin"]),
            regions=fields["regions"],
            ppp_weights=pd.Series(fields["ppp_weights"], list(fields["regions"])),
            system=system,
            models=pd.DataFrame(fields["models"]),
            notes=fields["notes"],
        )


def _rounded(values: Any) -> list[Any]:
    """Small entries are sums of large ones, so an array's largest entry sets its decimals."""
    array = np.asarray(values, dtype=float)
    size = np.abs(array).max() or 1.0
    return (array.round(DIGITS - int(np.ceil(np.log10(size)))) + 0.0).tolist()


def _frame(frame: pd.DataFrame) -> dict[str, list[Any]]:
    return {"data": _rounded(frame), "index": list(frame.index), "columns": list(frame)}
