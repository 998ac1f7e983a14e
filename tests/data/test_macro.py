import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose
from statsmodels.tsa.filters.hp_filter import hpfilter

from codefault.config.macro import MacroSeries
from codefault.data.macro import build_macro

QUARTERS = "quarter,x\n" + "".join(f"{2000 + t // 4}Q{t % 4 + 1},{t + 1}\n" for t in range(10))


def history(path, frequency, sample, **settings):
    table = build_macro({"x": MacroSeries(**settings)}, {"x": path}, frequency, sample)
    return table.set_index("period")["x"]


@pytest.fixture
def series(tmp_path):
    def build(text, frequency="year", sample=range(2001, 2002), **settings):
        (tmp_path / "macro.csv").write_text(text)
        return history(tmp_path / "macro.csv", frequency, sample, **settings)

    return build


@pytest.mark.parametrize(
    ("settings", "expected"),
    [
        ({}, {"2000": 2.5, "2001": 6.5}),
        ({"aggregate": "sum"}, {"2000": 10, "2001": 26}),
        ({"aggregate": "last", "lag": 1}, {"2001": 4, "2002": 8}),
        ({"transform": "change"}, {"2001": 4}),
        ({"transform": "growth"}, {"2001": 160}),
        ({"column": "2 * X"}, {"2000": 5, "2001": 13}),
    ],
)
def test_whole_years_are_aggregated_transformed_and_lagged(series, settings, expected):
    assert series(QUARTERS, **settings).to_dict() == pytest.approx(expected)


def test_a_coarser_series_is_held(series):
    held = series("year,x\n2001,5\n2000,3\n", "quarter", range(8004, 8006), lag=1)
    assert held.tolist() == [3] * 4 + [5] * 4
    assert held.index[0] == "2000Q2"


def test_daily_data_skip_holidays_and_unfinished_months(series):
    days = pd.date_range("2001-01-01", "2001-03-10")
    text = "DATE,x\n" + "".join(f"{d:%F},{'.' if d.day == 1 else d.day}\n" for d in days)
    assert series(text, "month", range(24012, 24013)).to_dict() == {"2001-01": 16.5, "2001-02": 15}


def test_gaps_agree_with_statsmodels(series):
    logs = np.cumsum(np.random.default_rng(0).normal(1, 2, 40))
    levels = np.exp(logs / 100)
    text = "year,x\n" + "".join(f"{1970 + t},{x}\n" for t, x in enumerate(levels))
    two_sided = series(text, transform="gap", trend="two_sided")
    assert_allclose(two_sided, hpfilter(logs, 6.25)[0], atol=1e-9)
    one_sided = series(text, transform="gap", smoothing=100)
    assert_allclose(one_sided, [hpfilter(logs[:n], 100)[0][-1] for n in range(3, 41)], atol=1e-9)


@pytest.mark.parametrize(
    ("text", "settings", "message"),
    [
        (QUARTERS, {"lag": 2}, "no value for the panel's 2001; .* from 2002 to 2003"),
        (QUARTERS.replace("Q2,6", "Q2,"), {}, "no value for the panel's 2001"),
        (QUARTERS, {"column": "xx"}, "did you mean 'x'"),
        (QUARTERS + "2000Q1,3\n", {}, "repeated period in 1 row .row 11"),
        (QUARTERS + "2005,3\n", {}, "mix years, quarters"),
        (QUARTERS, {"column": "x - 4", "transform": "growth"}, "needs positive values"),
        (QUARTERS, {"transform": "gap"}, "at least 4 periods"),
        ("t,x\n2000,1\n2001,2\n2003,2\n2004,3\n", {"transform": "gap"}, "lacks 2002"),
    ],
    ids=lambda value: "" if "\n" in str(value) else None,
)
def test_bad_series_are_named(series, text, settings, message):
    with pytest.raises(ValueError, match=rf"macro\.x \(macro\.csv\): .*{message}"):
        series(text, **settings)


@pytest.mark.parametrize(
    ("file", "column", "codes"),
    [
        ("FRED-QD.csv", "GDPC1", [1, 2]),
        ("FRED-MD_2010-02.csv", "UNRATE", [1]),
        ("FRED-MD_2026-01.csv", "GS10", [1]),
        ("DRTSCILM.csv", "DRTSCILM", []),
        ("USREC.csv", "USREC", []),
    ],
)
def test_fred_files_as_distributed(shared_data, file, column, codes):
    path = shared_data / "fred" / file
    raw = pd.read_csv(path, skiprows=codes, index_col=0, parse_dates=True)[column]
    expected = raw.groupby(raw.index.year).mean().loc[1995:2008]
    ours = history(path, "year", range(1995, 2009), column=column)
    assert_allclose(ours.loc["1995":"2008"], expected)
