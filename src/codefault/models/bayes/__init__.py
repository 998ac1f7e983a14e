"""Correlated sector shocks in a logit model, by Markov chain Monte Carlo."""

from codefault.models.bayes.fit import case_control, sample_shocks
from codefault.models.bayes.result import MixingWarning, ShockPosterior

__all__ = ["MixingWarning", "ShockPosterior", "case_control", "sample_shocks"]
