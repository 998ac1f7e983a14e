"""Simulated macro series that follow a described path. They are not Swedish data."""

import numpy as np
import pandas as pd

from codefault.standin.calibration import MacroCalibration
from codefault.standin.draws import autoregression

PUBLICATION_LAG = 2


def simulate_macro(calibration: MacroCalibration, *, seed: int) -> pd.DataFrame:
    """The raw macro file: one row a quarter from the first knot to the last, unlagged.

    Annual GDP growth is potential growth plus the four-quarter change in the output gap.
    """
    rng = np.random.default_rng(seed)
    dated = sorted(quarter for path in calibration.series.values() for quarter in path.knots)
    quarters = pd.period_range(dated[0], dated[-1], freq="Q")
    macro = pd.DataFrame({"quarter": quarters.astype(str)})
    for name, path in calibration.series.items():
        dates, values = zip(*sorted(path.knots.items()), strict=True)
        line = np.interp(quarters.asi8, pd.PeriodIndex(dates, freq="Q").asi8, values)
        macro[name] = line + path.noise * autoregression(rng, line.shape, calibration.persistence)
    gap = macro["output_gap"]
    macro["gdp_growth"] = calibration.potential_growth + gap - gap.shift(4, fill_value=gap[0])
    return macro.round(2)


def macro_regressors(macro: pd.DataFrame, quarters: list[str]) -> pd.DataFrame:
    """The macro terms of the hazard in `quarters`, transformed and lagged as in Table 2."""
    series = macro.set_index("quarter")
    regressors = pd.DataFrame(
        {
            "output_gap": series["output_gap"].shift(PUBLICATION_LAG),
            "expectations": series["expectations"].diff().shift(PUBLICATION_LAG),
            "yield_spread": series["yield_spread"],
        }
    ).reindex(quarters)
    uncovered = regressors.index[regressors.isna().any(axis="columns")]
    if len(uncovered):
        raise ValueError(f"The macro series do not cover {', '.join(uncovered)} with their lags.")
    return regressors
