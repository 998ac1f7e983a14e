from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from scipy import stats
from scipy.special import expit

from codefault.models.frailty import FactorModel

REFERENCE = Path(__file__).parent / "reference"


@pytest.fixture(scope="session")
def reference():
    """The model of the paper's size, and its defaults, firms at risk and macro series."""
    series = pd.read_csv(REFERENCE / "series.csv", index_col=0)
    phi = pd.read_csv(REFERENCE / "factors.csv", index_col=0)["persistence"]
    model = FactorModel(series.intercept, series[phi.index], phi, series.noise_variance.dropna())
    names = ("defaults", "at_risk", "macro")
    return model, tuple(pd.read_csv(REFERENCE / f"{name}.csv") for name in names)


@pytest.fixture
def gappy():
    """A small model in which every series loads on every factor, and data with every gap."""
    rng = np.random.default_rng(1)
    loadings = rng.normal(scale=0.5, size=(6, 3))
    model = FactorModel([-4, -3, -2, -1, 0.3, -0.2], loadings, [0.9, -0.4, 0.5], [0.3, 0.6])
    at_risk = rng.integers(10, 80, size=(15, 4))
    at_risk[4], at_risk[:6, 0] = 0, 0
    drawn = model.simulate(at_risk, seed=2)
    macro = drawn.macro.to_numpy(copy=True)
    macro[4], macro[-3:, 1] = np.nan, np.nan
    return model, (drawn.defaults.to_numpy(), at_risk, macro)


@pytest.fixture(scope="session")
def on_grid():
    """One factor and counts alone, by quadrature: the log-likelihood, smoothed mean and sd."""

    def integrate(intercepts, loadings, phi, defaults, at_risk):
        grid, width = np.linspace(-6, 6, 121, retstep=True)
        moves = width * stats.norm.pdf(grid, phi * grid[:, None], np.sqrt(1 - phi**2))
        probability = expit(intercepts + np.outer(grid, loadings))
        fits = stats.binom.pmf(defaults[:, None], at_risk[:, None], probability).prod(axis=2)
        forward, backward = [width * stats.norm.pdf(grid) * fits[0]], [np.ones(len(grid))]
        for later, earlier in zip(fits[1:], fits[:0:-1], strict=True):
            forward.append(forward[-1] @ moves * later)
            backward.append(moves @ (earlier * backward[-1]))
        total = forward[-1].sum()
        posterior = np.array(forward) * backward[::-1] / total
        mean = posterior @ grid
        return np.log(total), mean, np.sqrt(posterior @ grid**2 - mean**2)

    return integrate
