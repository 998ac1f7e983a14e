from dataclasses import replace

import numpy as np
import pandas as pd
import pytest

from codefault.standin.design import PanelSize
from codefault.standin.loans import simulate_loans
from codefault.standin.macro import simulate_macro


def steps(loans):
    """Each row's quarters since the firm's previous row; NaN in its first."""
    return loans["quarter"].cat.codes.groupby(loans["firm_id"], observed=True).diff()


def no_shocks(design):
    return pd.DataFrame(0.0, design.quarters, list(design.calibration.industries))


def test_the_seed_decides_the_panel(small, macro):
    first, again, other = (simulate_loans(small, macro, seed=seed).table for seed in (3, 3, 4))
    pd.testing.assert_frame_equal(first, again)
    assert not first["sales"].head(100).equals(other["sales"].head(100))


def test_counts_are_unbiased_over_seeds(small):
    counts = []
    for seed in range(30):
        macro = simulate_macro(small.calibration.macro, seed=seed)
        loans = simulate_loans(small, macro, seed=seed).table
        counts.append([len(loans), (steps(loans) != 1).sum(), loans["default"].sum()])
    error = np.mean(counts, axis=0) - [small.size.rows, small.size.spells, small.size.defaults]
    assert (np.abs(error) < 4 * np.std(counts, axis=0) / np.sqrt(30)).all()


@pytest.mark.parametrize("scale", [0.002, 0.01, 0.05])
def test_histories_are_well_formed(design, macro, scale):
    size = design.size.scaled(scale)
    loans = simulate_loans(replace(design, size=size), macro, seed=5).table
    assert loans["firm_id"].nunique() == size.firms
    assert (steps(loans).dropna() >= 1).all()
    assert not loans.loc[loans["firm_id"].duplicated(keep="last"), "default"].any()
    assert loans["rating"].dropna().between(1, 14).all()
    assert (loans["exposure"] > 0).all()
    assert (loans["bank_remark"] <= loans["payment_remark"]).all()


def test_accounts_change_once_a_year_and_are_sometimes_missing(small, macro):
    loans = simulate_loans(small, macro, seed=5).table
    change = loans["total_liabilities"].diff()[steps(loans) == 1].dropna()
    assert (change != 0).mean() == pytest.approx(0.25, abs=0.02)
    assert 0.01 < loans["sales"].isna().mean() < 0.04
    assert (loans["sales"] == 0).any()


def test_other_sizes_coefficients_and_shocks(design, macro):
    size = PanelSize(rows=95_069, firms=8_000, spells=10_000, defaults=900, quarters=25)
    design = replace(design, size=size, coefficients={"output_gap": -0.1})
    shocks = no_shocks(design)
    shocks.loc["2000Q2", "Retail"] = 2.0
    simulated = simulate_loans(design, macro, shocks=shocks.iloc[::-1, ::-1], seed=6)
    loans = simulated.table.assign(index=np.log(-np.log1p(-simulated.probability)))
    assert len(loans) == pytest.approx(size.rows, rel=0.03)
    assert loans["default"].sum() == pytest.approx(900, abs=120)
    gap = loans["quarter"].astype(str).map(macro.set_index("quarter")["output_gap"].shift(2))
    hit = (loans["quarter"] == "2000Q2") & (loans["industry"] == "Retail")
    assert hit.any()
    np.testing.assert_allclose(loans["index"], simulated.intercept - 0.1 * gap + 2 * hit)


def test_industries_can_share_a_sectors_shock(small, macro):
    industries = {
        name: industry.model_copy(update={"sector": "estate" if "estate" in name else "rest"})
        for name, industry in small.calibration.industries.items()
    }
    calibration = small.calibration.model_copy(update={"industries": industries})
    design = replace(small, calibration=calibration, coefficients={})
    shocks = pd.DataFrame({"estate": 1.0, "rest": 0.0}, design.quarters)
    simulated = simulate_loans(design, macro, shocks=shocks, seed=7)
    estate = simulated.table["industry"].str.contains("estate")
    hazard = -np.log1p(-simulated.probability)
    np.testing.assert_allclose(hazard, np.exp(simulated.intercept + estate))


def test_macro_series_follow_the_description(macro):
    series = macro.set_index("quarter")
    assert series.index[0] == "1980Q1"
    assert series.notna().all(axis=None)
    assert series["output_gap"].min() < -8
    assert series["gdp_growth"].min() < -4
    assert series["output_gap"].shift(2)[["1994Q2", "2000Q1"]].round().tolist() == [-7, 0]


def test_bad_designs_are_named(small, macro):
    with pytest.raises(ValueError, match="'leverage'"):
        simulate_loans(replace(small, coefficients={"leverage": 1.0}), macro, seed=0)
    with pytest.raises(ValueError, match="'sales' is nan"):
        simulate_loans(replace(small, coefficients={"sales": np.nan}), macro, seed=0)
    with pytest.raises(ValueError, match="1994Q2 in 'Retail'"):
        simulate_loans(small, macro, shocks=no_shocks(small).drop(columns="Retail"), seed=0)
    with pytest.raises(ValueError, match="do not cover 2000Q1"):
        simulate_loans(small, macro.iloc[:-2], seed=0)
    with pytest.raises(ValueError, match="No rates of exit and return"):
        simulate_loans(replace(small, size=replace(small.size, rows=1e6)), macro, seed=0)
    with pytest.raises(ValueError, match="firms < spells"):
        replace(small.size, spells=10)


@pytest.mark.parametrize("scale", [0, -1, 1e-4, np.inf, np.nan])
def test_bad_scales_are_named(design, scale):
    with pytest.raises(ValueError, match=r"standin\.scale"):
        design.size.scaled(scale)
