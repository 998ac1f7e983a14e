"""Period labels of every usual kind mean the same times to every estimator."""

import numpy as np
import pandas as pd
import pytest
from pytest import approx

from codefault.models.frailty import FactorModel
from codefault.models.gvar import fit_vecmx
from codefault.models.periods import period_times
from codefault.models.shocks import fit_shocks

TIMES = np.delete(np.arange(14), [5, 6])
QUARTERS = pd.period_range("1999Q1", periods=14, freq="Q")[TIMES]
STARTS = QUARTERS.to_timestamp()
SPELLINGS = {
    "periods": QUARTERS,
    "starts": STARTS,
    "ends": QUARTERS.end_time,
    "working days": STARTS + pd.offsets.BQuarterEnd(),
    "zoned": STARTS.tz_localize("Europe/Stockholm"),
    "dates": STARTS.date,
    "weeks": pd.date_range("1999-01-01", periods=14, freq="W")[TIMES],
    "1999Q1": QUARTERS.astype(str),
    "1999-01": STARTS.strftime("%Y-%m"),
    "1999-01-01": STARTS.astype(str),
    "digits": TIMES.astype(str),
    "t10": [f"t{time}" for time in TIMES],
    "19991": QUARTERS.year * 10 + QUARTERS.quarter,
    "199903": QUARTERS.year * 100 + QUARTERS.month,
    "19990101": STARTS.strftime("%Y%m%d").astype(int),
    "1999.25": 1999 + TIMES / 4,
}


@pytest.mark.parametrize("spelling", SPELLINGS)
def test_labels_give_their_times(spelling):
    assert period_times(pd.Index(SPELLINGS[spelling])[::-1]).tolist() == TIMES[::-1].tolist()


def test_labels_on_no_grid_are_consecutive():
    for labels in pd.bdate_range("1999-01-01", periods=4), pd.Index([99.3, 99.4, 100.1, 100.2]):
        assert period_times(labels).tolist() == [0, 1, 2, 3]


def counts(labels):
    defaults = [5, 9, 16, 25, 31, 12, 7, 4, 6, 13, 22, 30]
    return pd.DataFrame({"period": labels, "defaults": defaults, "firms": 500})


def persistent(data):
    return fit_shocks(
        "defaults ~ 1", data, period="period", sector=None, structure="ar1", trials="firms"
    )


@pytest.mark.parametrize("spelling", ["ends", "1999Q1", "digits", "19991"])
def test_persistence_does_not_depend_on_the_spelling(spelling):
    data, expected = counts(SPELLINGS[spelling]), persistent(counts(TIMES))
    found = persistent(data[::-1])
    assert (found.llf, found.persistence) == approx((expected.llf, expected.persistence), abs=1e-5)
    assert list(found.shocks.index) == list(data.period)
    assert found.predict(data).to_numpy() == approx(expected.predict(counts(TIMES)), abs=1e-6)


def test_persistence_never_follows_the_alphabet():
    names = pd.date_range("1999-01-01", periods=12, freq="MS").strftime("%b")
    with pytest.raises(ValueError, match="order of the periods, and 'period'"):
        persistent(counts(names))
    ordered = persistent(counts(pd.Categorical(names, names, ordered=True)))
    assert ordered.llf == approx(persistent(counts(range(12))).llf)
    with pytest.raises(ValueError, match="several ways: '01', '1'"):
        persistent(counts(["01", *map(str, range(1, 12))]))


@pytest.mark.parametrize(
    ("fitted", "given"),
    [(TIMES, TIMES.astype(str)), (QUARTERS, TIMES), (QUARTERS, QUARTERS.asfreq("M"))],
)
def test_a_period_of_another_type_does_not_pass_for_an_unseen_one(fitted, given):
    with pytest.raises(ValueError, match=r"'period' holds .* but in the fit it held"):
        persistent(counts(fitted)).predict(counts(given))


@pytest.mark.parametrize(
    ("index", "message"),
    [
        (QUARTERS, "2000Q4 follows 2000Q1"),
        (QUARTERS[::-1].astype(str), "2002Q1 follows 2002Q2"),
        (STARTS, "2000-10-01 00:00:00 follows 2000-01-01"),
    ],
)
def test_time_series_models_refuse_dated_rows_that_are_not_consecutive(index, message):
    series = counts(TIMES).set_axis(index)
    with pytest.raises(ValueError, match=message):
        fit_vecmx(series.defaults, rank=0)
    with pytest.raises(ValueError, match=message):
        FactorModel([-3], [[1]], [0.5]).loglike(series.defaults, series.firms.to_numpy())
