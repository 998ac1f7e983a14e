import numpy as np
import pytest
from statsmodels.multivariate.pca import PCA

from codefault.models.factor_number import count_factors


def panel(factors, series, periods=150, seed=0, noise=1):
    rng = np.random.default_rng(seed)
    common = rng.standard_normal((periods, factors)) @ rng.standard_normal((factors, series))
    return common + noise * rng.standard_normal((periods, series))


def test_criteria_agree_with_statsmodels():
    data = panel(3, 30)
    theirs = PCA(data, ncomp=8, standardize=True)
    found = count_factors(data)
    # statsmodels takes the logarithm of a sum of squares, not of a mean.
    np.testing.assert_allclose(found.criteria, theirs.ic - np.log(data.size), atol=1e-9)
    np.testing.assert_allclose(found.explained, theirs.rsquare, atol=1e-9)


@pytest.mark.parametrize("factors", [0, 1, 2, 5])
def test_large_panels_show_their_factors(factors):
    found = count_factors(panel(factors, 100, seed=factors))
    assert found.bai_ng["IC2"] == found.adapted["IC2"] == factors


def test_the_adaptation_helps_in_small_panels():
    found = [count_factors(panel(2, 16, seed=seed, noise=0.7)) for seed in range(20)]
    plain = np.mean([each.bai_ng["IC2"] == 2 for each in found])
    assert np.mean([each.adapted["IC2"] == 2 for each in found]) >= max(0.6, plain + 0.2)


@pytest.mark.parametrize(
    ("data", "most", "message"),
    [
        (panel(1, 5), None, "6 periods and 6 series"),
        (np.where(np.eye(150, 8), np.nan, panel(1, 8)), None, "no missing value"),
        (np.ones((20, 8)), None, "series that vary"),
        (panel(1, 8), 5, "between 1 and 4"),
    ],
)
def test_bad_panels_are_refused(data, most, message):
    with pytest.raises(ValueError, match=message):
        count_factors(data, most=most)
