"""One table in every format."""

import gzip
import io
from decimal import Decimal
from pathlib import Path

import numpy as np
import pandas as pd
import pyarrow as pa
import pytest
from pandas.testing import assert_frame_equal
from saved_files import rows_of, write_workbook

from codefault.config.panel import PanelConfig
from codefault.data import read_cells, read_table, sheet_names
from codefault.data.panel import build_panel

SAS = Path(__file__).parent / "sas"
LOANS = pd.DataFrame(
    {
        "firm": ["007", "007", "12", "0345"],
        "period": pd.to_datetime(["2000-03-31", "2000-06-30", "2000-03-31", "2000-06-30"]).as_unit(
            "us"
        ),
        "failed": [0, 1, 0, 0],
        "debt": [1234.5, 0, np.nan, -0.1],
        "country": ["NA", "NR", "Åland", None],
    }
)
CONFIG = PanelConfig(
    file="x",
    default={"column": "failed"},
    columns={"sector": "country"},
    covariates={"debt": {"missing": "mean"}},
)


def stata(version):
    def write(path):
        single = LOANS.astype({"debt": "float32"})
        single.to_stata(path, write_index=False, version=version, convert_dates={"period": "td"})

    return write


def zstandard(path):
    with pa.output_stream(path, "zstd") as stream:
        stream.write(LOANS.to_csv(index=False).encode())


def titled_workbook(path):
    header, *rows = rows_of(LOANS.astype({"failed": bool}))
    table = [["Loans"], ["As of", pd.Timestamp("2001")], [], header, *rows[:2], [], *rows[2:]]
    write_workbook(path, {"Cover": [["Confidential"]], "Data": [[None, *row] for row in table]})


def warehouse_parquet(path):
    debt = [None if np.isnan(value) else Decimal(str(value)) for value in LOANS["debt"]]
    typed = LOANS.astype({"failed": bool, "country": "category"})
    typed.assign(debt=debt, period=LOANS["period"].dt.date).to_parquet(path)


def version_5(path):
    content = (SAS / "loans.xpt").read_bytes()
    for new, old in [
        ("LIBV8  ", "LIBRARY"),
        ("MEMBV8", "MEMBER"),
        ("DSCPTV8", "DSCRPTR"),
        ("NAMSTV8", "NAMESTR"),
        ("OBSV8", "OBS  "),
    ]:
        content = content.replace(new.encode(), old.encode())
    path.write_bytes(content)


WRITERS = {
    "a.csv.gz": lambda path: LOANS.to_csv(path, index=False),
    "a.csv.zst": zstandard,
    "a.parquet": warehouse_parquet,
    "a.xlsx": titled_workbook,
    "old.dta": stata(114),
    "new.dta": stata(118),
    "a.dta.gz": stata(118),
    "a.sas7bdat": lambda path: path.write_bytes((SAS / "loans.sas7bdat").read_bytes()),
    "five.xpt": version_5,
    "a.xpt": lambda path: path.write_bytes((SAS / "loans.xpt").read_bytes()),
}


@pytest.mark.parametrize("name", WRITERS)
def test_every_format_gives_the_same_table_and_panel(tmp_path, name):
    WRITERS[name](tmp_path / name)
    LOANS.to_csv(tmp_path / "clean.csv", index=False)
    assert_frame_equal(read_table(tmp_path / name), LOANS, check_exact=True)
    panels = [build_panel(tmp_path / each, CONFIG, {}, {})[0] for each in (name, "clean.csv")]
    assert_frame_equal(*panels, check_exact=True)


@pytest.mark.parametrize("name", WRITERS)
def test_a_cut_file_is_never_half_read(tmp_path, name):
    path = tmp_path / name
    WRITERS[name](path)
    content = path.read_bytes()
    for size in {*np.linspace(20, len(content) - 1, 8, dtype=int), max(len(content) - 80, 20)}:
        path.write_bytes(content[:size])
        with pytest.raises(ValueError, match=name):
            read_table(path)


def test_transport_numbers_agree_with_pandas(tmp_path):
    version_5(tmp_path / "a.xpt")
    theirs = pd.read_sas(tmp_path / "a.xpt", encoding="utf-8")
    # pandas takes the last row's blank cell for padding, and loses the row.
    ours = read_table(tmp_path / "a.xpt").head(3)
    np.testing.assert_allclose(ours["debt"], theirs["debt"].head(3), atol=1e-70)


def test_the_content_tells_the_format(tmp_path):
    (tmp_path / "a.xls").write_text(LOANS.to_csv(index=False, sep="\t"), encoding="utf-16")
    (tmp_path / "a.csv").write_bytes(gzip.compress(LOANS.to_parquet()))
    for name in ("a.xls", "a.csv"):
        assert_frame_equal(read_table(tmp_path / name), LOANS)
    (tmp_path / "b.csv").write_text("<!DOCTYPE html>\n<p>Please log in, then retry</p>\n")
    with pytest.raises(ValueError, match="is a web page"):
        read_table(tmp_path / "b.csv")


def test_statas_periods_and_labels(tmp_path):
    days = pd.to_datetime(["1994-04-01", "1995-01-01"])
    table = pd.DataFrame({"q": days, "m": days, "y": days, "grade": pd.Categorical(["NR", "AA"])})
    table.assign(size=[5, 99]).to_stata(
        tmp_path / "a.dta",
        write_index=False,
        convert_dates={"q": "tq", "m": "tm", "y": "ty"},
        value_labels={"size": {99: "or more"}},
    )
    clean = "q,m,y,grade,size\n1994Q2,1994-04,1994,NR,5\n1995Q1,1995-01,1995,AA,99\n"
    assert_frame_equal(read_table(tmp_path / "a.dta"), pd.read_csv(io.StringIO(clean)))


def test_sheets_and_their_cells(tmp_path):
    path = tmp_path / "a.xlsx"
    mixed = [["id", "x"], [7, 1.234], ["A1", "2,5"], ["Total", 3.734]]
    write_workbook(path, {"Loans": rows_of(LOANS), "2019": mixed, "Odd": [[], [None, "t", 2]]})
    assert sheet_names(path) == ["Loans", "2019", "Odd"]
    for sheet in ("2019", 1):
        table = read_table(path, sheet=sheet, footer_rows=1)
        assert table.to_dict("list") == {"id": ["7", "A1"], "x": [1.234, 2.5]}
    assert read_cells(path, sheet="odd").fillna("").to_numpy().tolist() == [[""] * 3, ["", "t", 2]]
    for options, message in [
        ({"sheet": "Loan"}, "did you mean 'Loans'"),
        ({"sheet": 1}, "footer_rows: 1"),
        ({"columns": ["x"]}, r"`format\.sheet` can pick '2019'"),
    ]:
        with pytest.raises(ValueError, match=message):
            read_table(path, **options)
