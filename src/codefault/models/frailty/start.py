"""Starting values."""

from typing import Any

import numpy as np
import pandas as pd

from codefault.models.errors import quoted
from codefault.models.frailty.components import Components
from codefault.models.frailty.inputs import as_vector
from codefault.models.frailty.layout import Layout
from codefault.models.frailty.system import Panel

LATENT_LOADING = 0.4
LATENT_PERSISTENCE = 0.8


def _effects(layout: Layout, panel: Panel) -> np.ndarray:
    """Weighted least squares on each cell's overall log-odds."""
    defaults, at_risk = panel.defaults.sum(axis=0), panel.at_risk.sum(axis=0)
    rate = (defaults + 0.5) / (at_risk + 1)
    weight = np.sqrt(at_risk * rate * (1 - rate))
    odds = np.log(rate / (1 - rate))
    return np.linalg.lstsq(weight[:, None] * layout.design, weight * odds, rcond=None)[0]


def with_components(layout: Layout, params: np.ndarray, components: Components) -> np.ndarray:
    """The parameters with new macro factors, on which the counts do not load yet."""
    params = params.copy()
    params[layout.macro] = components.loadings.ravel()
    for factor, persistence in enumerate(components.persistence):
        params[layout.loadings_of(factor)] = 0
        params[layout.persistence.start + factor] = persistence
    return params


def starting_values(
    layout: Layout, panel: Panel, solutions: list[Components], start: Any
) -> np.ndarray:
    """Values from the data's moments, replaced by any that the caller names."""
    params, macro_factors = np.zeros(len(layout.labels)), layout.macro_shape[1]
    params[layout.effects] = _effects(layout, panel)
    params[layout.persistence] = LATENT_PERSISTENCE
    for factor in range(macro_factors, len(layout.kinds)):
        params[layout.loadings_of(factor)] = LATENT_LOADING
    if solutions:
        params = with_components(layout, params, solutions[0])
    if start is None:
        return params

    names, given = layout.labels.index, as_vector(pd.Series(start), "start")
    known = given[given.index.isin(names)]
    if known.empty:
        raise ValueError(f"start names no parameter; they have names such as {quoted(names[:3])}")
    wrong = ~np.isfinite(known) | (known.index.isin(names[layout.persistence]) & (known.abs() >= 1))
    if wrong.any():
        raise ValueError(f"start is missing or non-stationary for {quoted(known.index[wrong])}")
    params[names.get_indexer(known.index)] = known
    return params
