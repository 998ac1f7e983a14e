"""The factors of a firm's return, as weights on the variables of a global VAR."""

from collections.abc import Sequence

import numpy as np
import pandas as pd

from codefault.models.gvar.system import GlobalSystem

EQUITY = "eq"
FOREIGN_EQUITY = "eq*"
GLOBAL_EQUITY = "global eq"


def factor_weights(system: GlobalSystem, ppp: pd.Series, region: str, factor: str) -> np.ndarray:
    """The weights whose product with Δx is `factor` for firms of `region`; NaN if it has none.

    `r` is the region's own variable, `r*` its trading partners' and `global r` the PPP-weighted
    mean over regions. The oil price is the same for all.
    """
    variable = factor.removeprefix("global ").removesuffix("*")
    having = [name for name, own in system.variables.items() if variable in own]
    if factor == variable:
        if region in having or (having and variable == "poil"):
            return system.domestic(region, variable).to_numpy()
    elif factor.endswith("*"):
        if system.weights.loc[region].reindex(having).sum() > 0:
            return system.foreign(region, variable).to_numpy()
    elif ppp.reindex(having).sum() > 0:
        return system.average(variable, ppp).to_numpy()
    return np.full(system.levels.shape[1], np.nan)


def factor_history(
    system: GlobalSystem, ppp: pd.Series, region: str, factors: Sequence[str]
) -> pd.DataFrame:
    """The factors' quarterly changes. A factor that the region lacks is NaN throughout."""
    changes = system.levels.diff().iloc[1:]
    weights = np.column_stack([factor_weights(system, ppp, region, name) for name in factors])
    return pd.DataFrame(changes.to_numpy() @ weights, changes.index, list(factors))
