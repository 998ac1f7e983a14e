"""The paper's restrictions: from a vector of parameters to a System, and back for gradients."""

import numpy as np
import pandas as pd

from codefault.models.errors import quoted
from codefault.models.frailty.groups import EVERYONE, Grouping
from codefault.models.frailty.system import System


class Layout:
    """Parameters in order: intercept effects, count loadings, persistences, macro loadings.

    The rows of `design` and `slots` are cells, one for each pair of industry and rating; `cells`
    gives each count series' cell. `slots` holds the position of each loading, or -1 for a zero.
    """

    def __init__(
        self,
        industry: Grouping,
        rating: Grouping,
        macro_series: pd.Index,
        *,
        macro_factors: int,
        frailty: bool,
        industry_factors: bool,
        by_rating: bool,
    ) -> None:
        pairs = industry.codes * len(rating.levels) + rating.codes
        _, first, self.cells = np.unique(pairs, return_index=True, return_inverse=True)
        macro = [f"macro{number + 1}" for number in range(macro_factors)]
        common = macro + ["frailty"] * bool(frailty)
        sectors = industry.others if industry_factors else []
        if clash := sorted(set(common) & set(sectors)):
            raise ValueError(f"industry {quoted(clash)} has the name of a factor: rename it")
        kinds = ["macro"] * len(macro) + ["frailty"] * bool(frailty) + ["industry"] * len(sectors)
        self.kinds = pd.Series(kinds, index=common + sectors, name="kind", dtype=str)
        self.macro_shape = (len(macro_series), macro_factors)

        rows, everyone = [("intercept", "", "")], np.ones(len(first), dtype=bool)
        columns = [everyone]
        for grouping in (industry, rating):
            rows += [(grouping.name, "", level) for level in grouping.others]
            columns += [grouping.members(level)[first] for level in grouping.others]
        self.design = np.column_stack(columns).astype(float)
        self.effects = slice(0, len(rows))

        ratings = {level: rating.members(level)[first] for level in rating.levels}
        groups = [ratings if by_rating else {EVERYONE: everyone}] * len(common)
        groups += [{level: industry.members(level)[first]} for level in sectors]
        self.slots = np.full((len(first), len(groups)), -1)
        for column, factor in enumerate(self.kinds.index):
            for level, members in groups[column].items():
                self.slots[members, column] = len(rows)
                rows.append(("loading", factor, level))
        self.loadings = slice(self.effects.stop, len(rows))
        rows += [("persistence", factor, "") for factor in self.kinds.index]
        self.persistence = slice(self.loadings.stop, len(rows))
        rows += [("macro_loading", f, str(series)) for series in macro_series for f in macro]
        self.macro = slice(self.persistence.stop, len(rows))

        names = [f"{kind}[{', '.join(filter(None, rest))}]" for kind, *rest in rows[1:]]
        self.labels = pd.DataFrame(rows, ["intercept", *names], ["kind", "factor", "group"])
        self._owners = self.kinds.index.get_indexer(self.labels["factor"])

    def loadings_of(self, factor: int) -> np.ndarray:
        """The positions of a factor's count loadings."""
        return self.loadings.start + np.flatnonzero(self._owners[self.loadings] == factor)

    def macro_loadings(self, params: np.ndarray) -> np.ndarray:
        return params[self.macro].reshape(self.macro_shape)

    def system(self, params: np.ndarray) -> System:
        series, macro_factors = self.macro_shape
        macro = np.zeros((series, len(self.kinds)))
        macro[:, :macro_factors] = self.macro_loadings(params)
        return System(
            intercepts=self.design @ params[self.effects],
            loadings=np.where(self.slots < 0, 0, params[self.slots]),
            macro_intercepts=np.zeros(series),
            macro_loadings=macro,
            noise_variance=1 - (macro**2).sum(axis=1),
            persistence=params[self.persistence],
        )

    def gradient(self, params: np.ndarray, slopes: System) -> np.ndarray:
        """The chain rule through `system`."""
        used, gradient = self.slots >= 0, np.zeros(len(params))
        np.add.at(gradient, self.slots[used], slopes.loadings[used])
        gradient[self.effects] = slopes.intercepts @ self.design
        gradient[self.persistence] = slopes.persistence
        through_noise = 2 * slopes.noise_variance[:, None] * self.macro_loadings(params)
        direct = slopes.macro_loadings[:, : self.macro_shape[1]]
        gradient[self.macro] = (direct - through_noise).ravel()
        return gradient

    def convention(self, params: np.ndarray, defaults: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """Positions and signs such that `signs * params[positions]` follows the convention.

        Macro factors come in order of the macro variance that they explain, and their count
        loadings have a positive sum. The other factors' loadings have a positive mean when weighted
        by each cell's `defaults`, so that a rating with few cannot turn the frailty factor over.
        """
        macro_factors, loadings = self.macro_shape[1], self.system(params).loadings
        explained = (self.macro_loadings(params) ** 2).sum(axis=0)
        order = np.arange(len(self.kinds))
        order[:macro_factors] = np.argsort(-explained, kind="stable")
        positions, signs = np.arange(len(params)), np.ones(len(params))
        for new, old in enumerate(order.tolist()):
            is_macro = old < macro_factors
            total = params[self.loadings_of(old)].sum() if is_macro else defaults @ loadings[:, old]
            positions[self._owners == new] = np.flatnonzero(self._owners == old)
            signs[self._owners == new] = -1 if total < 0 else 1
        signs[self.persistence] = 1
        return positions, signs
