"""The share of each period that an economy spent in recession."""

import numpy as np
import pandas as pd

from codefault.data.periods import months_in, parse_dates


def recession_shares(cycles: pd.DataFrame, sample: range, frequency: str) -> np.ndarray:
    """From the months `peak` and `trough`. A recession starts in the month after its peak."""
    length = months_in(frequency)
    months = np.arange(sample.start * length, sample.stop * length)[:, None]
    peak, trough = (parse_dates(cycles[name]).month for name in ("peak", "trough"))
    return ((months > peak) & (months <= trough)).any(axis=1).reshape(-1, length).mean(axis=1)
