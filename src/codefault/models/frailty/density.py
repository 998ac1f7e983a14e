"""What both routes provide: the factors' distribution in the Gaussian approximating model."""

from abc import ABC, abstractmethod

import numpy as np

from codefault.models.frailty.system import Panel, Sites, System, outer_rows


class Density(ABC):
    """g(f) ∝ p(f) p(macro | f) exp Σ(bθ − ½cθ²). `mean` is period by factor."""

    mean: np.ndarray

    def __init__(self, system: System, panel: Panel, sites: Sites) -> None:
        self.system, self.panel, self.sites = system, panel, sites

    @property
    @abstractmethod
    def log_mass(self) -> float:
        """The log of the integral of the right-hand side."""

    @property
    @abstractmethod
    def covariance(self) -> np.ndarray:
        """Var f[t], as period by factor by factor."""

    @abstractmethod
    def draw(self, rng: np.random.Generator, draws: int) -> np.ndarray:
        """Independent deviations from the mean, as period by factor by draw."""

    @property
    def signals(self) -> np.ndarray:
        return self.system.signals(self.mean)

    @property
    def signal_variance(self) -> np.ndarray:
        flat = self.covariance.reshape(len(self.mean), -1)
        return np.maximum(flat @ outer_rows(self.system.loadings).T, 0)
