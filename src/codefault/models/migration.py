"""Rating migration by the cohort method."""

from dataclasses import dataclass
from typing import Literal

import numpy as np
import pandas as pd

DEFAULT, EXITED, UNRATED = "default", "exited", "unrated"


@dataclass(frozen=True)
class MigrationFit:
    """Where the firms of each class stand `horizon` periods later.

    `counts` has a row for each class and a column for each class, then `default`, `exited` and
    `unrated`. `cohorts` is indexed by starting `time` and `rating`, and holds the `firms` and
    their `defaults` within the horizon. It reaches one period further than `counts`, because it
    needs no closing rating.
    """

    horizon: int
    counts: pd.DataFrame
    cohorts: pd.DataFrame

    @property
    def nobs(self) -> pd.Series:
        """The moves behind each row of `matrix`."""
        return self.counts.drop(columns=[EXITED, UNRATED]).sum(axis=1)

    @property
    def matrix(self) -> pd.DataFrame:
        """P_ij = N_ij / Σ_j N_ij over the classes and default; missing where `nobs` is 0."""
        return self.counts.drop(columns=[EXITED, UNRATED]).div(self.nobs, axis=0)

    def summary(self) -> pd.DataFrame:
        """The matrix, with the moves behind it and those left out."""
        return self.matrix.assign(nobs=self.nobs).join(self.counts[[EXITED, UNRATED]])


def fit_migration(
    data: pd.DataFrame,
    *,
    horizon: int = 1,
    firm: str = "firm",
    time: str = "time",
    rating: str = "rating",
    default: str = "default",
    repeated: Literal["error", "last"] = "error",
) -> MigrationFit:
    """Follow every rated row of a panel for `horizon` periods.

    A row gives a firm's class at the start of period `time` (a whole number), and whether the
    firm defaults during it. The classes are the categories of `rating`, or its sorted values.

    - A default in periods t to t + horizon - 1 is final, even if the firm is back by
      t + horizon. Its rows after the default start moves of their own.
    - Any other firm ends in its class at t + horizon, whatever gaps lie between. With no row
      there it has `exited`, and with no rating it is `unrated`; the matrix leaves both out.
    - An unrated row starts no move. Nor does a row whose horizon ends beyond the panel, since
      only its default could be seen.
    - Two rows of one firm and period are an error. With `repeated="last"` the later row gives
      the class, and a default in either counts.
    """
    if isinstance(horizon, bool) or not isinstance(horizon, int | np.integer) or horizon < 1:
        raise ValueError(f"horizon must be a whole number of periods, 1 or more: got {horizon!r}")
    if repeated not in ("error", "last"):
        raise ValueError(f"repeated must be 'error' or 'last': got {repeated!r}")
    _check_columns(data, firm, time, rating, default)
    ratings = pd.Categorical(data[rating])
    classes = list(ratings.categories)
    if reserved := {DEFAULT, EXITED, UNRATED}.intersection(classes):
        raise ValueError(f"column {rating!r} must hold performing classes: got {sorted(reserved)}")
    times = data[time].to_numpy(np.int64)
    first, periods = int(times.min()), int(times.max() - times.min()) + 1
    if horizon > periods:
        raise ValueError(f"horizon is {horizon}, but the panel spans only {periods} periods")

    # Spaced so that a firm's key plus the horizon never reaches the next firm's.
    stride = periods + horizon
    key = pd.factorize(data[firm])[0] * stride + (times - first)
    order = np.argsort(key, kind="stable")
    key, state = key[order], ratings.codes[order].astype(np.int64)
    default_keys = np.append(key[data[default].to_numpy(bool)[order]], np.iinfo(np.int64).max)
    is_last = np.append(key[1:] != key[:-1], True)
    if repeated == "error" and not is_last.all():
        row = order[np.argmin(is_last)]
        raise ValueError(
            f"{firm} {data[firm].iloc[row]} has several rows at {time} {times[row]} "
            f"({(~is_last).sum()} repeats in all): remove them, or pass repeated='last'"
        )
    key, state = key[is_last], state[is_last]

    size = len(classes)
    closing = np.minimum(np.searchsorted(key, key + horizon), len(key) - 1)
    defaulted = default_keys[np.searchsorted(default_keys, key)] < key + horizon
    end = np.select(
        [defaulted, key[closing] != key + horizon, state[closing] < 0],
        [size, size + 1, size + 2],
        state[closing],
    )
    start, starts = key % stride, periods - horizon + 1
    followed = (state >= 0) & (start < starts)
    cell = ((start * size + state) * (size + 3) + end)[followed]
    moves = np.bincount(cell, minlength=starts * size * (size + 3)).reshape(starts, size, size + 3)
    return MigrationFit(
        horizon=int(horizon),
        counts=pd.DataFrame(
            moves[:-1].sum(axis=0),
            index=pd.Index(classes, name="from"),
            columns=pd.Index([*classes, DEFAULT, EXITED, UNRATED], name="to"),
        ),
        cohorts=pd.DataFrame(
            {"firms": moves.sum(axis=2).ravel(), "defaults": moves[:, :, size].ravel()},
            index=pd.MultiIndex.from_product(
                [range(first, first + starts), classes], names=["time", "rating"]
            ),
        ),
    )


def _check_columns(data: pd.DataFrame, firm: str, time: str, rating: str, default: str) -> None:
    if absent := [name for name in (firm, time, rating, default) if name not in data]:
        raise ValueError(f"the data lack the columns {absent}")
    for name in (firm, time, default):
        if missing := int(data[name].isna().sum()):
            raise ValueError(f"column {name!r} is missing in {missing} rows")
    if not data[rating].notna().any():
        raise ValueError(f"column {rating!r} holds no rating")
    if not pd.api.types.is_integer_dtype(data[time]):
        raise ValueError(f"column {time!r} must number the periods: got type {data[time].dtype}")
    if not ((data[default] == 0) | (data[default] == 1)).all():
        raise ValueError(f"column {default!r} must be 0 or 1")
