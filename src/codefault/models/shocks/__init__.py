"""Duration models with normal shocks that the firms of a sector and period share."""

from codefault.models.shocks.autoregression import ShockVarFit, fit_shock_var
from codefault.models.shocks.fit import fit_shocks
from codefault.models.shocks.ratio import LikelihoodRatioTest, likelihood_ratio_test
from codefault.models.shocks.result import ShockFit

__all__ = [
    "LikelihoodRatioTest",
    "ShockFit",
    "ShockVarFit",
    "fit_shock_var",
    "fit_shocks",
    "likelihood_ratio_test",
]
