"""The series and options of one region's model, checked."""

from numbers import Integral
from typing import Any

import numpy as np
import pandas as pd

from codefault.models.errors import EstimationError, quoted
from codefault.models.periods import require_consecutive


def checked_series(endog: Any, exog: Any) -> tuple[pd.DataFrame, pd.DataFrame]:
    """Both as floats on the same periods. An array takes the other's index."""
    domestic = _numbers(endog, "endog", "y")
    foreign = _numbers([] if exog is None else exog, "exog", "x")
    if domestic.shape[1] == 0:
        raise ValueError("endog has no column")
    if foreign.shape[1] == 0:
        foreign = domestic.iloc[:, :0]
    elif len(foreign) == len(domestic):
        if not _labelled(exog):
            foreign.index = domestic.index
        elif not _labelled(endog):
            domestic.index = foreign.index
    if not domestic.index.equals(foreign.index):
        raise ValueError("endog and exog must cover the same periods, with the same index")
    require_consecutive(domestic.index, "endog")
    return domestic, foreign


def _labelled(values: Any) -> bool:
    return isinstance(values, pd.DataFrame | pd.Series | dict)


def _numbers(values: Any, role: str, prefix: str) -> pd.DataFrame:
    frame = pd.DataFrame(values)
    if not _labelled(values):
        frame = frame.add_prefix(prefix)
    if text := [name for name, kind in frame.dtypes.items() if kind.kind not in "iuf"]:
        raise ValueError(f"{role}: {quoted(text)} must be numeric")
    numbers = frame.to_numpy(dtype=float, na_value=np.nan, copy=True)
    if (bad := np.argwhere(~np.isfinite(numbers))).size:
        row, column = bad[0]
        raise ValueError(
            f"{role}: '{frame.columns[column]}' is missing or infinite at {frame.index[row]}"
        )
    return pd.DataFrame(numbers, frame.index, frame.columns)


def checked_lags(
    endog: pd.DataFrame, exog: pd.DataFrame, rank: int | None, lags: tuple[int, int]
) -> tuple[int, int]:
    """The lags to use, if the sample allows them and the rank."""
    n, m = endog.shape[1], exog.shape[1]
    if m == 0 and np.shape(lags) == (2,) and isinstance(lags[1], Integral) and lags[1] >= 0:
        lags = lags[0], 1  # lags of no variable must cost no period
    if np.shape(lags) != (2,) or not all(isinstance(lag, Integral) and lag >= 1 for lag in lags):
        raise ValueError(f"lags must be two whole numbers of 1 or more, not {lags!r}")
    if rank is not None and not (isinstance(rank, Integral) and 0 <= rank <= n):
        raise ValueError(
            f"the rank must be a whole number from 0 to the {n} endogenous variables, not {rank}"
        )
    needed = max(lags) + 2 + (n + m) + m * lags[1] + n * lags[0]
    if len(endog) < needed:
        raise EstimationError(
            f"{len(endog)} periods are too few: these variables and lags need {needed}"
        )
    return lags
