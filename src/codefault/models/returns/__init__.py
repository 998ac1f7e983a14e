"""Regressions of firms' equity returns on observed factors, for unbalanced histories."""

from codefault.models.returns.fit import ReturnsFit, fit_returns
from codefault.models.returns.groups import (
    average_correlation,
    choose_factor,
    mean_group,
    select_factors,
)

__all__ = [
    "ReturnsFit",
    "average_correlation",
    "choose_factor",
    "fit_returns",
    "mean_group",
    "select_factors",
]
