"""Invalid exposures, default dates, several loans a firm, and named sectors."""

import numpy as np
import pandas as pd
import pytest

from codefault.config.panel import PanelConfig
from codefault.config.sectors import Sectors
from codefault.data.panel import build_panel
from codefault.data.problems import DataWarning
from codefault.data.sectors import assign_sectors

EXPOSURE = {"columns": {"exposure": "ead"}}
DATE = {"column": "failed", "kind": "date"}


@pytest.fixture
def build(tmp_path):
    def run(loans, **settings):
        path = tmp_path / "loans.csv"
        path.write_text(loans if isinstance(loans, str) else loans.to_csv(index=False))
        config = PanelConfig(file=path.name, frequency="year", **settings)
        panel, _, info = build_panel(path, config, {}, {})
        assert info.firms == panel["firm"].nunique()
        return panel, " ".join(info.notes)

    return run


def table(panel, *names):
    return panel[list(names)].to_numpy().tolist()


BALANCES = """firm,period,default,ead
a,2000,0,
a,2001,1,
b,2000,0,5
b,2001,1,
c,2000,0,7
c,2001,0,-2
c,2002,0,0
"""


def test_invalid_exposures_as_zero(build):
    with pytest.raises(ValueError, match=r"4 rows .*panel\.invalid_exposure"):
        build(BALANCES, **EXPOSURE)
    panel, notes = build(BALANCES, **EXPOSURE, invalid_exposure="zero")
    assert panel["exposure"].tolist() == [0, 0, 5, 0, 7, 0, 0]
    for part in ("empty in 3 rows", "negative in 1 row", "zero in 4 rows", "2 defaults without"):
        assert part in notes


def test_a_balance_cleared_at_default_does_not_hide_the_default(build):
    panel, notes = build(BALANCES, **EXPOSURE, invalid_exposure="drop")
    expected = [[0, 0, 0, 5], [0, 1, 1, 5], [1, 0, 0, 7], [1, 2, 0, 0]]
    assert table(panel, "firm", "time", "default", "exposure") == expected
    assert "stands in for 1 default" in notes
    assert "3 rows, with 1 default" in notes


def test_dropping_does_not_move_a_status(build):
    loans = "firm,period,default,ead\na,2000,1,3\na,2001,1,\n"
    panel, _ = build(loans, **EXPOSURE, invalid_exposure="drop", default={"kind": "status"})
    assert panel["default"].tolist() == [0, 1]


def test_dropping_must_leave_a_default(build):
    with pytest.raises(ValueError, match="would leave no default"):
        build(BALANCES.replace("b,2001,1", "b,2001,0"), **EXPOSURE, invalid_exposure="drop")


def test_a_tape_drops_whole_loans(build):
    loans = "start,failed,ead\n2000,2001,\n2000,2001,4\n2000,,-1\n"
    tape = {"start": "start", "default_date": "failed", "last": "2001"}
    panel, notes = build(loans, **EXPOSURE, invalid_exposure="drop", tape=tape)
    assert table(panel, "firm", "default", "exposure") == [[0, 0, 4], [0, 1, 4]]
    assert "4 rows, with 1 default" in notes


DATED = """firm,period,failed
before,2000,1999-05-31
during,2000,
during,2001,2001-05-31
during,2002,2002-05-31
gap,2000,2001-05-31
gap,2002,2001-05-31
long_after,2000,2002-05-31
outside,2002,2003-05-31
sound,2002,9999-12-31
"""


@pytest.mark.parametrize(("delay", "late"), [(0, [0, 0]), (1, [1, 0]), (2, [1, 1])])
def test_default_dates(build, delay, late):
    panel, notes = build(DATED, default=DATE | {"max_delay": delay})
    assert table(panel, "firm", "time") == [[0, 0], [0, 1], [1, 0], [2, 0], [3, 2], [4, 2]]
    assert panel["default"].tolist() == [0, 1, *late, 0, 0]
    for part in ("3 rows left out", "first row: 1 firm", "sample: 1 firm", "counts for 1 firm"):
        assert part in notes


def test_dates_need_their_settings(build):
    with pytest.raises(ValueError, match=r"panel\.default\.kind: date"):
        build(DATED, default={"column": "failed"})
    with pytest.raises(ValueError, match=r"2 firms .* up to 2 periods .*default\.max_delay"):
        build(DATED, default=DATE)


LOANS = """firm,period,default,ead,grade,lgd,kind
a,2000,0,1,B,0.2,card
a,2000,0,3,A,0.6,term
a,2000,0,-9,,1,lease
a,2001,1,1,D,0.2,card
a,2001,0,1,A,0.4,term
b,2001,0,0,,0.2,card
b,2001,0,,,0.6,term
"""
AGGREGATED = {
    "columns": {"exposure": "ead", "rating": "grade", "loan_type": "kind"},
    "ratings": {"classes": ["A", "B"], "default_class": "D"},
    "lgd": "lgd",
}


@pytest.mark.parametrize("invalid", ["zero", "drop"])
def test_loans_are_aggregated(build, invalid):
    with pytest.raises(ValueError, match=r"panel\.several_loans: aggregate"):
        build(LOANS, **AGGREGATED, invalid_exposure=invalid)
    panel, notes = build(LOANS, **AGGREGATED, invalid_exposure=invalid, several_loans="aggregate")
    expected = [[4, 0, "term"], [2, 1, "card"], [0, 0, "card"]]
    assert table(panel, "exposure", "default", "loan_type") == expected
    assert panel["rating"].cat.codes.tolist() == [1, 1, -1]
    assert panel["lgd"].tolist() == pytest.approx([0.5, 0.3, 0.4])
    assert "7 rows become 3" in notes


def test_a_copied_loan_gets_a_warning(build):
    with pytest.warns(DataWarning, match="1 row equal to another"):
        build(
            "firm,period,default,ead\n" + "a,2000,1,5\n" * 2, **EXPOSURE, several_loans="aggregate"
        )


@pytest.mark.parametrize("seed", range(3))
def test_dated_loans_agree_with_pandas(build, seed):
    rng = np.random.default_rng(seed)
    loans = pd.DataFrame(
        {"firm": rng.integers(10, 40, 900), "period": rng.integers(2000, 2004, 900)}
    )
    loans = loans.assign(ead=rng.random(900), lgd=rng.random(900), x=rng.random(900))
    loans["failed"] = loans["period"].where(rng.random(900) < 0.02).astype("Int64")
    settings = EXPOSURE | {"lgd": "lgd", "covariates": {"x": {}}}
    cells = loans.assign(loss=loans.ead * loans.lgd).sort_values("ead").groupby(["firm", "period"])
    firms = cells.agg({"ead": "sum", "loss": "sum", "x": "last", "failed": "count"}).reset_index()
    firms = firms.assign(lgd=firms.loss / firms.ead, default=(firms.failed > 0) * 1)
    firms = firms[firms.groupby("firm").default.cumsum() == firms.default]
    panel, _ = build(loans, **settings, default=DATE, several_loans="aggregate")
    pd.testing.assert_frame_equal(panel, build(firms, **settings)[0])


NAMED = "firm,period,default,industry,nace\n" + "".join(
    f"{firm},2000,1,{name},0{firm}\n" for firm, name in enumerate(["Oil-gas", "Media", "Trade", ""])
)


@pytest.mark.parametrize(
    ("sectors", "expected", "moved"),
    [
        ({"groups": {"X": ["Oil-gas", "Media"]}}, ["X", "X", "Trade", "unknown"], 2),
        ({"groups": {"Trade": ["Media", "unknown"]}}, ["Oil-gas", "Trade", "Trade", "Trade"], 1),
        ({"groups": {"X": ["Trade"]}, "other": "Y", "missing": "Y"}, ["Y", "Y", "X", "Y"], 3),
        ({"groups": {"X": ["Media"]}, "leave_out": ["X", "unknown"]}, ["Oil-gas", "Trade"], 1),
    ],
)
def test_named_sectors_are_pooled(build, sectors, expected, moved):
    columns = {"sector": "industry", "industry_code": "nace"}
    panel, notes = build(NAMED, columns=columns, sectors=sectors)
    assert panel["sector"].tolist() == expected
    assert set(panel["sector"].cat.categories) == set(expected)
    assert f"by its group in {moved} row" in notes


@pytest.mark.parametrize(
    ("settings", "message"),
    [
        ({"sectors": {"groups": {"X": ["Medai"]}}}, "did you mean 'Media'"),
        ({"sectors": {"groups": {"X": ["Media"], "Y": ["Media"]}}}, "stands twice"),
        ({"sectors": {"digits": 2}}, "in place of `columns.sector`"),
        ({"invalid_exposure": "zero"}, "needs `columns.exposure`"),
        ({"default": {"max_delay": 1}}, "needs `kind: date`"),
        ({"default": DATE | {"repeated": "drop"}}, "do not apply"),
    ],
)
def test_wrong_settings(build, settings, message):
    with pytest.raises(ValueError, match=message):
        build(NAMED, columns={"sector": "industry"}, **settings)


def test_groups_made_outside_a_panel_are_checked_as_codes():
    overlapping = Sectors(groups={"X": ["10-20"], "Y": ["15"]})
    with pytest.raises(ValueError, match="stands twice"):
        assign_sectors(pd.Series(["15"], dtype="category"), overlapping)
