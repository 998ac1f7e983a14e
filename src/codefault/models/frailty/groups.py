"""The count series' industries and ratings, and whether the counts determine their effects."""

from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from codefault.models.errors import CollinearityError, SeparationError, quoted
from codefault.models.frailty.inputs import matched
from codefault.models.frailty.system import Panel

EVERYONE = "all"


class Grouping(NamedTuple):
    """`codes` gives each series' position in `levels`."""

    name: str
    levels: list[str]
    codes: np.ndarray
    base: str

    @classmethod
    def of(cls, name: str, labels: Any, base: Any, series: pd.Index) -> "Grouping":
        labels = pd.Series([EVERYONE] * len(series) if labels is None else labels)
        labels = matched(labels, series, name, "count series")
        if labels.isna().any():
            raise ValueError(f"{name} is missing for series {quoted(series[labels.isna()])}")
        codes, found = pd.factorize(labels.astype(str))
        levels = list(found)
        if base is not None and str(base) not in levels:
            raise ValueError(f"base_{name} is '{base}', but the groups are {quoted(levels)}")
        return cls(name, levels, codes, levels[-1] if base is None else str(base))

    @property
    def others(self) -> list[str]:
        return [level for level in self.levels if level != self.base]

    def members(self, level: str) -> np.ndarray:
        return self.codes == self.levels.index(level)

    def check_outcomes(self, panel: Panel) -> None:
        """A group's effect is finite only if it has both defaults and survivors."""
        for counts, what in [
            (panel.at_risk, "firm at risk"),
            (panel.defaults, "default"),
            (panel.at_risk - panel.defaults, "survivor"),
        ]:
            if not counts.any():
                raise SeparationError(f"the counts hold no {what}")
            empty = [level for level in self.levels if not counts[:, self.members(level)].any()]
            if empty:
                raise SeparationError(
                    f"{self.name} {quoted(empty)} has no {what} in any period, so its intercept "
                    f"has no finite estimate. Merge it with another {self.name}, or leave it out.",
                    empty,
                )


def check_effects(design: np.ndarray, panel: Panel) -> None:
    if np.linalg.matrix_rank(design[panel.at_risk.any(axis=0)]) < design.shape[1]:
        raise CollinearityError(
            "industry and rating effects cannot be told apart, because some industries share no "
            "rating with the rest. Merge groups, or give only one of the two."
        )


def pooled(panel: Panel, cells: np.ndarray) -> Panel:
    """Series in one cell share their signal, so their sums give the same likelihood."""
    member = (cells[:, None] == np.arange(cells.max() + 1)).astype(float)
    return panel._replace(defaults=panel.defaults @ member, at_risk=panel.at_risk @ member)
