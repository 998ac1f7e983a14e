"""The descriptive exhibits on an annual panel that shares no name with the stand-in."""

from dataclasses import replace

import numpy as np
import pandas as pd
import pytest
from statsmodels.stats.proportion import proportion_confint

from codefault.data.info import Covariate, Origin, PanelInfo
from codefault.papers.carling2002 import default_rates, ratios, summary

YEARS = ["2001", "2002", "2003"]


@pytest.fixture(scope="module")
def panel():
    rng = np.random.default_rng(0)
    time = np.repeat([0, 1, 2], 200)
    raw = rng.lognormal(0, 2, 600)
    raw[:3] = np.nan, np.inf, 0
    return pd.DataFrame(
        {
            "period": pd.Categorical.from_codes(time, YEARS, ordered=True),
            "time": time,
            # More defaults in 2001 than an int8 holds, and none in 2003.
            "default": (rng.random(600) < np.array([0.8, 0.1, 0])[time]).astype(np.int8),
            "sector": pd.Categorical(rng.choice([f"S{n}" for n in range(25)], 600)),
            "employees": rng.choice([0, 5, 6, 100, np.nan], 600),
            "cover__raw": raw,
            "late": rng.integers(0, 2, 600),
            "region": pd.Categorical(rng.choice(["north", "south"], 600)),
        }
    )


@pytest.fixture(scope="module")
def info(panel):
    kinds = {"cover": "number", "late": "flag", "region": "category"}
    return PanelInfo(
        origin=Origin("test", "Data: a test."),
        frequency="year",
        periods=YEARS,
        roles=["sector", "employees"],
        covariates={name: Covariate(name.title(), kind) for name, kind in kinds.items()},
        macro={"oil": "Oil price"},
        ratings=[],
        rows=600,
        firms=600,
        spells=600,
        defaults=int(panel["default"].sum()),
        notes=[],
    )


@pytest.fixture(scope="module")
def printed(root):
    folder = root / "data/published/carling2002"
    return pd.read_csv(folder / "table1.csv"), pd.read_csv(folder / "text.csv")


def drawn(figure):
    assert figure.pdf().startswith(b"%PDF")
    return figure.data


def test_table1_describes_known_raw_values(panel, info, printed):
    table = summary.table1(panel, info, *printed)
    data = table.data.set_index(["group", "variable"]).loc["defaulted"]
    failed = panel[panel["default"] == 1]
    known = failed["cover__raw"][np.isfinite(failed["cover__raw"])]
    expected = [len(known), known.mean(), known.median(), known.max()]
    assert data.loc["cover", ["n", "mean", "median", "max"]].tolist() == pytest.approx(expected)
    assert data.loc["late", "mean"] == failed["late"].mean()
    assert data.loc["region[north]", "mean"] == (failed["region"] == "north").mean()


def test_printed_values_stand_beside_the_standins_only(panel, info, printed):
    assert "573,170" not in summary.table1(panel, info, *printed).latex("key")
    covariates = {"bank_remark": Covariate("Bank remark", "flag")}
    standin = replace(info, origin=Origin("s", "S.", standin=True), covariates=covariates)
    table = summary.table1(panel.assign(bank_remark=panel["late"]), standin, *printed)
    assert "573,170" in table.latex("key")
    assert table.data["printed_mean"].dropna().tolist() == pytest.approx([0.002, 0.099])


def test_table1_says_what_was_done_to_the_rows(panel, info, printed):
    notes = ["12 rows after a default are dropped.", "The firm is unrated in 3 rows."]
    assert " ".join(notes) in summary.table1(panel, replace(info, notes=notes), *printed).latex("k")


def test_table1_needs_no_covariate(panel, info, printed):
    table = summary.table1(panel, replace(info, covariates={}), *printed)
    assert table.data["n"].sum() == 600


def test_figure1_matches_statsmodels_wilson_interval(panel, info, printed):
    data = drawn(default_rates.figure1(panel, info, printed[1]))
    defaults = np.bincount(panel["time"], panel["default"])
    assert data["defaults"].tolist() == defaults.tolist()
    expected = proportion_confint(defaults, 200, method="wilson")
    np.testing.assert_allclose([data["low"], data["high"]], expected, atol=1e-7)
    assert "printed_rate" not in data


def test_figure2_pools_small_sectors_and_loses_no_row(panel, info):
    data = drawn(default_rates.figure2(panel, info))
    assert data["sector"].nunique() == default_rates.MOST_SECTORS
    assert data["sector"].iloc[-1] == "The other 8"
    assert data[["firms", "defaults"]].sum().tolist() == [600, info.defaults]


def test_figure3_works_with_sizes_alone(panel, info):
    firms = drawn(default_rates.figure3(panel, info)).groupby("group", observed=True)["firms"].sum()
    assert firms.tolist() == panel["employees"].value_counts(dropna=False).sort_index().tolist()


def test_smoothed_rates_are_a_moving_average():
    rng = np.random.default_rng(1)
    values, default = rng.normal(size=1000), rng.integers(0, 2, 1000)
    moving = pd.Series(default[values.argsort()]).rolling(61, center=True, min_periods=1).mean()
    centres = (ratios.LEVELS * 1000).astype(int)
    smoothed = ratios.smoothed_rates(values, default, 30)
    np.testing.assert_allclose(smoothed["rate"], moving[centres])
    np.testing.assert_array_equal(smoothed["value"], np.sort(values)[centres])


def test_smoothed_rates_ignore_the_order_of_ties():
    smoothed = ratios.smoothed_rates(np.zeros(1000), np.arange(1000) < 100, 30)
    np.testing.assert_allclose(smoothed["rate"], 0.1)


def test_figure5_leaves_a_gap_where_nobody_defaults(panel, info):
    medians = drawn(ratios.figure5(panel, info)).dropna(subset="period").set_index("period")
    assert medians["median_defaulted"].isna().tolist() == [False, False, True]
    assert medians.loc["2003", "median_performing"] == panel["cover__raw"][400:].median()


def test_figure6_aligns_the_history_with_the_sample(panel, info):
    macro = pd.DataFrame({"period": ["1999", "2000", *YEARS], "oil": [np.nan, 1, 2, 3, 5]})
    data = drawn(default_rates.figure6(panel, info, macro)).set_index("period")
    assert data["value"].to_dict() == {"2000": 1, "2001": 2, "2002": 3, "2003": 5}
    assert (
        data["default_rate"].dropna().tolist() == panel.groupby("time")["default"].mean().tolist()
    )
