import numpy as np
import pandas as pd
import pytest
from scipy import stats

from codefault.risk.contributions import shortfall_contributions
from codefault.risk.losses import summarize_losses


def test_normal_parts_contribute_by_covariance_within_the_stated_error():
    mean, cov = np.array([5, 10, 1]), np.array([[1, 0.5, 0], [0.5, 2, -0.3], [0, -0.3, 0.5]])
    exact = (
        mean + cov.sum(axis=1) / np.sqrt(cov.sum()) * stats.norm.pdf(stats.norm.ppf(0.95)) / 0.05
    )
    rng = np.random.default_rng(0)
    samples = (pd.DataFrame(rng.multivariate_normal(mean, cov, 4000)) for _ in range(300))
    runs = np.array([shortfall_contributions(sample, level=0.95) for sample in samples])
    spread = runs[:, :, 0].std(axis=0)
    assert (abs(runs[:, :, 0].mean(axis=0) - exact) < 4 * spread / np.sqrt(300)).all()
    assert runs[:, :, 1].mean(axis=0) == pytest.approx(spread, rel=0.15)


@pytest.mark.parametrize("level", [0.5, 0.9, 0.9987])
@pytest.mark.parametrize("rate", [0, 0.01, 3])
def test_lumpy_contributions_add_up_to_the_shortfall(level, rate):
    losses = pd.DataFrame(np.random.default_rng(1).poisson(rate, (1001, 3)))
    shortfall = summarize_losses(losses.sum(axis=1), levels=[level]).iloc[4]
    result = shortfall_contributions(losses, level=level)
    assert result["contribution"].sum() == pytest.approx(shortfall)
    assert np.isfinite(result["stderr"]).all()


def test_tied_draws_share_the_tail():
    losses = pd.DataFrame({"a": [0, 2, 0, 3], "b": [0, 0, 2, 1]})
    assert list(shortfall_contributions(losses, level=0.5)["contribution"]) == [2, 1]
