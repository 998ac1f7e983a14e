"""Discrete-time duration models of default."""

from codefault.models.hazard.fit import fit_hazard
from codefault.models.hazard.result import HazardFit

__all__ = ["HazardFit", "fit_hazard"]
