import numpy as np
import pytest
from scipy import integrate, stats

from codefault.risk.vasicek import default_correlation


def test_reference_values():
    ours = default_correlation([0.01, 0.00294, 0.00094, 0.00294], [0.3, 0.112, 0.112, 0.09404])
    assert ours == pytest.approx([0.046094, 0.004704, 0.002082, 0.003693], abs=5e-7)


def test_the_arcsine_law_at_even_odds():
    correlation = np.linspace(0, 1, 11)
    assert default_correlation(0.5, correlation) == pytest.approx(
        np.arcsin(correlation) * 2 / np.pi
    )


@pytest.mark.parametrize("probability", [1e-9, 1e-4, 0.2, 0.97])
@pytest.mark.parametrize("correlation", [0.05, 0.5, 0.99])
def test_agrees_with_quadrature_over_the_common_factor(probability, correlation):
    threshold = stats.norm.ppf(probability)
    factor = np.linspace(-12, 12, 20_001)
    given = stats.norm.cdf((threshold - np.sqrt(correlation) * factor) / np.sqrt(1 - correlation))
    covariance = integrate.trapezoid((given - probability) ** 2 * stats.norm.pdf(factor), factor)
    expected = covariance / (probability * (1 - probability))
    assert default_correlation(probability, correlation) == pytest.approx(expected, rel=1e-8, abs=0)


def test_limits():
    assert default_correlation([0, 1, 0.1, 0.1], [0.3, 0.3, 0, 1]).tolist() == [0, 0, 0, 1]
    assert isinstance(default_correlation(0.01, 0.3), float)


def test_bad_input_is_named():
    with pytest.raises(ValueError, match="asset_correlation"):
        default_correlation(0.01, 30)
    with pytest.raises(ValueError, match="probability"):
        default_correlation(-0.01, 0.3)
