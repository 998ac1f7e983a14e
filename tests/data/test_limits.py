import gzip

import pandas as pd
import pytest
from saved_files import write_workbook

from codefault import limits
from codefault.config.panel import PanelConfig
from codefault.config.study import read_study
from codefault.data import read_table
from codefault.data.files import size, workbook
from codefault.data.panel import build_panel
from codefault.limits import LimitError, check_count


@pytest.mark.parametrize("pack", [bytes, gzip.compress])
def test_a_long_text_is_refused_before_its_end_is_read(tmp_path, monkeypatch, pack):
    monkeypatch.setattr(limits, "MAX_ROWS", 1000)
    monkeypatch.setattr(size, "UNCOUNTED_BYTES", 100)
    path = tmp_path / "long.csv"
    # Reading on would end in a complaint about the NUL.
    path.write_bytes(pack(b"a,b\n" + b"1,2\n" * 3_000_000 + b"\0"))
    with pytest.raises(LimitError, match=r"long\.csv has over 1,000 rows"):
        read_table(path)


@pytest.mark.parametrize("write", ["to_csv", "to_parquet", "to_stata"])
def test_the_limit_on_rows_is_exact(tmp_path, monkeypatch, write):
    path = tmp_path / "table"
    getattr(pd.DataFrame({"a": [1, 2, 3]}).rename_axis("row"), write)(path)
    monkeypatch.setattr(limits, "MAX_ROWS", 3)
    assert len(read_table(path)) == 3
    monkeypatch.setattr(limits, "MAX_ROWS", 2)
    with pytest.raises(LimitError, match="has 3 rows, and the limit is 2"):
        read_table(path)


def test_a_workbook_counts_at_its_unpacked_size(tmp_path, monkeypatch):
    write_workbook(tmp_path / "book.xlsx", {"a": [["x", "y"], *[[1, 2]] * 5000]})
    (tmp_path / "book.gz").write_bytes(gzip.compress((tmp_path / "book.xlsx").read_bytes()))
    monkeypatch.setattr(workbook, "MAX_WORKBOOK_BYTES", 100_000)
    for name in ("book.xlsx", "book.gz"):
        with pytest.raises(LimitError, match="over 100,000 bytes"):
            read_table(tmp_path / name)


def test_endless_lines_are_refused(tmp_path):
    path = tmp_path / "wide.csv"
    path.write_text("a,b\n" + "1,2," * 300_000)
    with pytest.raises(LimitError, match="a line of over 1,000,000 characters"):
        read_table(path)
    pd.DataFrame(1, [0], [f"c{n}" for n in range(20_001)]).to_csv(path, index=False)
    with pytest.raises(LimitError, match="20,001 columns"):
        read_table(path)


@pytest.mark.parametrize(
    ("last", "settings", "message"),
    [
        ("9999", {}, "years 1600 to 2200 in 1 row .row 1001: '9999'.; is the year mistyped"),
        ("1094", {}, "not a period in 1 row"),
        ("2094", {}, "from 2000 to 2094, but none falls in 2001"),
        ("2194-01", {"frequency": "month"}, "2,329 periods, from 2000-01 to 2194-01"),
        ("2000", {"columns": {"sector": "name"}}, "1,001 sectors.*firms' identifiers"),
        ("2000", {"columns": {"loan_type": "name"}}, "1,001 categories.*an identifier"),
        ("2000", {"columns": {"industry_code": "name"}, "sectors": {"digits": 4}}, "lower `panel"),
        ("2000", {"columns": {"sector": "Firm"}}, "`columns.sector` is the firms' identifier"),
        ("2000", {"covariates": {"x": {"value": "firm"}}}, "`covariates.x` is the firms' ident"),
    ],
)
def test_a_mistaken_panel_is_explained(tmp_path, last, settings, message):
    periods = ["2000-01-31"] * 1000 + [last]
    rows = pd.DataFrame({"firm": range(1001), "period": periods, "name": range(1000, 2001)})
    rows.assign(default=1).to_csv(tmp_path / "loans.csv", index=False)
    settings = {"file": "loans.csv", "frequency": "year", **settings}
    with pytest.raises(ValueError, match=message):
        build_panel(tmp_path / "loans.csv", PanelConfig(**settings), {}, {})


def study_with(key, value):
    for name in reversed(key.split(".")):
        value = {name: value}
    return read_study({"papers": ["koopman2012"], **value})


@pytest.mark.parametrize("draws", ["1e12", 1e12, 10**12])
@pytest.mark.parametrize(
    "key", ["losses", "pesaran2005.losses", "koopman2012.model", "alam2009.chains"]
)
def test_the_config_refuses_too_many_draws(key, draws):
    with pytest.raises(ValueError, match=f"{key}.draws: the limit is .*, not 1,000,000,000,000"):
        study_with(f"{key}.draws", draws)


def test_draws_may_be_written_as_a_power():
    assert study_with("losses.draws", "2.5e4").losses.draws == 25_000


@pytest.mark.parametrize("draws", [0, True, 2.5, "3", 1e12, 10**12])
def test_a_count_is_whole_and_within_bounds(draws):
    with pytest.raises(ValueError, match=r"draws .*1,000"):
        check_count("draws", draws, 1, 1000)
