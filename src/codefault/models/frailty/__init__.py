"""A dynamic factor model of binomial default counts and Gaussian macro series."""

from codefault.models.frailty.fit import fit_factor_model
from codefault.models.frailty.model import FactorModel
from codefault.models.frailty.result import FactorFit
from codefault.models.frailty.weights import DegenerateWeightsWarning

__all__ = ["DegenerateWeightsWarning", "FactorFit", "FactorModel", "fit_factor_model"]
