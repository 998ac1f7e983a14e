import numpy as np
import pytest
from scipy import stats

from codefault.risk.backtests import exceedance_power, exceedance_pvalue, score_forecast


@pytest.mark.parametrize("z", [-2, 0, 0.7])
def test_scores_of_a_normal_forecast_match_the_closed_form(z):
    scores = score_forecast(stats.norm.ppf((np.arange(20_000) + 0.5) / 20_000), z)
    crps = z * (2 * stats.norm.cdf(z) - 1) + 2 * stats.norm.pdf(z) - 1 / np.sqrt(np.pi)
    assert list(scores) == pytest.approx([stats.norm.cdf(z), crps], abs=1e-4)


def test_ties_count_half():
    assert score_forecast([0, 0, 0, 1], 0)["pit"] == 0.375


@pytest.mark.parametrize("count", [0, 1, 3, 12])
def test_the_pvalue_is_scipys(count):
    expected = stats.binomtest(count, 12, 0.05, alternative="greater").pvalue
    assert exceedance_pvalue(count, 12, level=0.95) == pytest.approx(expected)


def plain_power(periods, rate):
    least = np.argmax(stats.binom.sf(np.arange(periods + 2) - 1, periods, rate) <= 0.05 + 1e-12)
    return least, *stats.binom.sf(least - 1, periods, [rate, 2 * rate])


@pytest.mark.parametrize("level", [0.6, 0.95, 0.999])
@pytest.mark.parametrize("periods", [1, 12, 250])
def test_power_matches_a_plain_search(periods, level):
    power = exceedance_power(periods, level=level)
    assert list(power.iloc[:3]) == pytest.approx(plain_power(periods, 1 - level))


def test_the_periods_needed_are_the_fewest():
    needed = int(exceedance_power(12, level=0.95)["periods_needed"])
    enough = [plain_power(periods, 0.05)[2] >= 0.8 for periods in range(1, needed + 1)]
    assert enough.index(True) == needed - 1


def test_bad_input_is_named():
    with pytest.raises(ValueError, match="exceedances"):
        exceedance_pvalue(13, 12, level=0.95)
    with pytest.raises(ValueError, match="level"):
        exceedance_power(12, level=95)
    with pytest.raises(ValueError, match="actual"):
        score_forecast([1, 2], np.nan)
