"""The Gaussian approximating model by statsmodels' Kalman filter and simulation smoother.

Each count becomes an observation b/c of its signal with variance 1/c, as in the paper's eq. (9).
"""

import numpy as np

from codefault.models.frailty.density import Density
from codefault.models.frailty.system import LOG_2PI, Panel, Sites, System


class KalmanDensity(Density):
    def __init__(self, system: System, panel: Panel, sites: Sites) -> None:
        # Imported here because it takes longer than a whole banded likelihood.
        from statsmodels.tsa.statespace.simulation_smoother import SimulationSmoother

        super().__init__(system, panel, sites)
        informative = sites.curvature > 0
        variance = 1 / np.where(informative, sites.curvature, 1)
        pseudo = np.where(informative, sites.slope * variance, np.nan)
        observations = np.hstack([pseudo, np.where(panel.observed, panel.macro, np.nan)])
        variances = np.hstack([variance, np.broadcast_to(system.noise_variance, panel.macro.shape)])
        (periods, series), size = observations.shape, len(system.persistence)
        noise = np.zeros((series, series, periods), order="F")
        noise[np.arange(series), np.arange(series)] = variances.T

        # A tolerance of 0 stops the filter from taking a steady state for granted.
        self._space = space = SimulationSmoother(series, size, size, tolerance=0)
        space.bind(np.ascontiguousarray(observations))
        space.filter_univariate = True
        space["obs_intercept"] = np.concatenate([system.intercepts, system.macro_intercepts])
        space["design"] = np.vstack([system.loadings, system.macro_loadings])
        space["obs_cov"] = noise
        space["transition"] = np.diag(system.persistence)
        space["selection"] = np.eye(size)
        space["state_cov"] = np.diag(1 - system.persistence**2)
        space.initialize_known(np.zeros(size), np.eye(size))
        space.set_smoother_output(0, smoother_state=True, smoother_state_cov=True)
        smoothed = space.smooth()

        self.mean = smoothed.smoothed_state.T.copy()
        self._covariance = smoothed.smoothed_state_cov.transpose(2, 0, 1).copy()
        constants = LOG_2PI + np.log(variance) + sites.slope**2 * variance
        self._log_mass = float(smoothed.llf_obs.sum() + 0.5 * constants[informative].sum())

    @property
    def log_mass(self) -> float:
        return self._log_mass

    @property
    def covariance(self) -> np.ndarray:
        return self._covariance

    def draw(self, rng: np.random.Generator, draws: int) -> np.ndarray:
        from statsmodels.tsa.statespace.simulation_smoother import SIMULATION_STATE

        smoother = self._space.simulation_smoother(simulation_output=SIMULATION_STATE)
        periods, size = self.mean.shape
        states = np.empty((periods, size, draws))
        for draw in range(draws):
            smoother.simulate(
                measurement_disturbance_variates=rng.standard_normal(periods * self._space.k_endog),
                state_disturbance_variates=rng.standard_normal(periods * size),
                initial_state_variates=rng.standard_normal(size),
            )
            states[:, :, draw] = smoother.simulated_state.T
        return states - self.mean[:, :, None]
