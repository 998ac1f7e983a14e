"""A global VAR: cointegrating models of regions, linked by trade and solved as one system."""

from codefault.models.gvar.fit import ExplosiveError, GvarFit, RegionModel, fit_gvar
from codefault.models.gvar.system import Forecast, GlobalSystem, Shock
from codefault.models.gvar.vecmx import VecmxFit, fit_vecmx

__all__ = [
    "ExplosiveError",
    "Forecast",
    "GlobalSystem",
    "GvarFit",
    "RegionModel",
    "Shock",
    "VecmxFit",
    "fit_gvar",
    "fit_vecmx",
]
