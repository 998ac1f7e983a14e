"""Losses of a portfolio whose firms default when their returns fall below thresholds."""

from codefault.risk.merton.model import MertonModel
from codefault.risk.merton.simulate import simulate_merton

__all__ = ["MertonModel", "simulate_merton"]
