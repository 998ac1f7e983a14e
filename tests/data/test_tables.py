import gzip
import subprocess
import sys

import numpy as np
import pandas as pd
import pytest

from codefault.data import read_table

TABLE = pd.DataFrame(
    {
        "firm": ["007", "12", "0345"],
        "country": ["NA", "Åland, SE", "NR"],
        "year": [1999, 2000, 2001],
        "debt": [0.1 + 0.2, np.nan, -1e-7],
    }
)


def assert_is_table(path):
    pd.testing.assert_frame_equal(read_table(path), TABLE, check_exact=True)


@pytest.mark.parametrize("suffix", ["", ".gz", ".bz2", ".xz", ".zip"])
@pytest.mark.parametrize("delimiter", [",", "\t", ";"])
def test_text_round_trips(tmp_path, suffix, delimiter):
    path = tmp_path / f"loans.csv{suffix}"
    TABLE.to_csv(path, sep=delimiter, index=False, encoding="utf-8-sig", lineterminator="\r\n")
    assert_is_table(path)


def test_parquet_round_trips_with_its_index(tmp_path):
    TABLE.set_index("debt").to_parquet(tmp_path / "loans.parquet")
    assert_is_table(tmp_path / "loans.parquet")


def test_long_identifiers_and_unnamed_columns_survive(tmp_path):
    (tmp_path / "a.csv").write_text(", id \n1,12345678901234567891\n")
    table = read_table(tmp_path / "a.csv")
    assert table.to_dict("list") == {"column_1": [1], "id": ["12345678901234567891"]}


@pytest.mark.parametrize(
    ("name", "content", "message"),
    [
        ("a.csv", b"", "no header"),
        ("a.csv", b"a,b\n1,2\n3\n", "cut off"),
        ("a.csv", b"a,a\n1,2\n", "more than one column named 'a'"),
        ("a.csv", "a,b\nŁódź,2\n".encode("cp1250"), "not UTF-8"),
        ("a.csv.gz", gzip.compress(b"a,b\n" + b"1,2\n" * 99_999)[:-20], "cut off"),
        ("a.parquet", b"PAR1 and no more", "damaged"),
        ("a.xlsx", b"not a workbook", "damaged"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_bad_files_are_named(tmp_path, name, content, message):
    (tmp_path / name).write_bytes(content)
    with pytest.raises(ValueError, match=f"{name}.*{message}"):
        read_table(tmp_path / name)


def test_near_names_are_suggested(tmp_path):
    TABLE.to_csv(tmp_path / "loans.csv", index=False)
    with pytest.raises(ValueError, match=r"did you mean 'loans\.csv'"):
        read_table(tmp_path / "loan.csv")
    with pytest.raises(ValueError, match=r"no column 'Dept' \(did you mean 'debt'"):
        read_table(tmp_path / "loans.csv", columns=["Dept"])


def test_the_description_of_a_panel_imports_no_pandas():
    code = "import sys, codefault.data.info; sys.exit('pandas' in sys.modules)"
    assert subprocess.run([sys.executable, "-c", code], check=False).returncode == 0
