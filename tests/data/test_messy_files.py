"""A text file as people save it gives what its clean twin gives, or a message that settles it."""

import csv
import io

import numpy as np
import pandas as pd
import pytest
import yaml
from pandas.testing import assert_frame_equal

from codefault.config.macro import MacroSeries
from codefault.config.panel import PanelConfig
from codefault.config.study import read_study
from codefault.data import read_table
from codefault.data.macro import build_macro
from codefault.data.panel import build_panel
from codefault.data.problems import DataWarning

pytestmark = pytest.mark.filterwarnings("error")


@pytest.fixture
def read(tmp_path):
    def run(content, **options):
        (tmp_path / "a.csv").write_bytes(content.encode() if isinstance(content, str) else content)
        return read_table(tmp_path / "a.csv", **options)

    return run


def one_column(*cells):
    return "n;x\n" + "".join(f"{n};{cell}\n" for n, cell in enumerate(cells))


def random_loans(rng):
    days = pd.date_range("1999-03-31", periods=4, freq="QE", unit="us")
    firms = np.repeat([f"{n:04}" for n in rng.choice(999, 5, replace=False)], 4)
    return pd.DataFrame(
        {
            "firm": firms,
            "period": np.tile(days, 5),
            "quarter": np.tile(days.to_period("Q").astype(str), 5),
            "default": (np.arange(20) % 8 == 3).astype(int),
            "debt": (rng.normal(size=20) * 10.0 ** rng.integers(1, 8, 20)).round(2),
            "staff": rng.integers(1, 9000, 20),
            "pd": rng.integers(1, 9999, 20) / 10_000,
            "sector": rng.choice(["Åkeri", 'Café; "Zoë", bar', "NA", "NR", "Bygg\nAB"], 20),
        }
    )


def save_messily(loans, rng):
    def pick(*options):
        return options[rng.integers(len(options))]

    decimal, group = pick((".", ""), (".", ","), (".", "'"), (",", ""), (",", "."), (",", "\xa0"))
    marks = str.maketrans({".": decimal, ",": group})
    money, minus = pick("{}", "${}", "{} €", "SEK {}", "{} kr"), pick("-{}", "({})", "{}-")
    day = pick("%Y-%m-%d", "%d/%m/%Y", "%m/%d/%Y", "%d.%m.%Y", "%d-%b-%y", "%B %d, %Y", "%d%b%Y")
    quarter, pad = pick("{}Q{}", "{}:{}", "Q{1} {0}", "{}q{}", "{1}Q{0}"), pick("", " ")
    event, percent = pick("01", ("no", "Yes"), ("FALSE", "TRUE"), "NY"), pick("", "%", " %")
    rows = [[pick(str.upper, str.title, str)(name) + pad for name in loans]]
    for loan in loans.itertuples():
        debt = money.format(f"{abs(loan.debt):,.2f}".translate(marks))
        share = f"{100 * loan.pd:.2f}{percent}" if percent else str(loan.pd)
        cells = [
            *(loan.firm, loan.period.strftime(day), quarter.format(*loan.quarter.split("Q"))),
            *(event[loan.default], minus.format(debt) if loan.debt < 0 else debt),
            *(f"{loan.staff:,}".translate(marks), share.translate(marks), loan.sector),
        ]
        rows.append([pad + cell for cell in cells])
    rows.insert(rng.integers(1, len(rows) + 1), pick([], [""] * 8, ["  "]))
    title = pick(
        [], [["Loans, 1999"], []], [["Loans", *[""] * 7]], [["Run:", "2001-01-31"], ["By", "me"]]
    )
    delimiter, newline, last = pick(*",;\t|"), pick("\n", "\r\n", "\r"), pick([], [""])
    text = io.StringIO()
    text.write(pick("", f"sep={delimiter}{newline}"))
    quoting = csv.QUOTE_ALL if newline == "\r" else pick(csv.QUOTE_MINIMAL, csv.QUOTE_ALL)
    writer = csv.writer(text, delimiter=delimiter, lineterminator=newline, quoting=quoting)
    writer.writerows([*title, *(row + last for row in rows)])
    return text.getvalue().encode(pick("utf-8", "utf-8-sig", "utf-16", "utf-16-be", "cp1252"))


@pytest.mark.parametrize("seed", range(20))
def test_seeded_round_trips(read, tmp_path, seed):
    rng = np.random.default_rng(seed)
    loans = random_loans(rng)
    table = read(save_messily(loans, rng))
    assert_frame_equal(table.rename(columns=str.lower), loans, check_exact=True)
    columns = {"sector": "sector", "employees": "staff"}
    config = PanelConfig(file="a", columns=columns, lgd="pd", covariates={"debt": {}})
    loans.to_parquet(tmp_path / "a.parquet")
    panels = [build_panel(tmp_path / name, config, {}, {})[0] for name in ("a.csv", "a.parquet")]
    assert_frame_equal(*panels, check_exact=True)


@pytest.mark.parametrize(
    ("cells", "options", "expected"),
    [
        (["1,234", "5,6"], {}, [1.234, 5.6]),
        (["1,234", "1,234,567"], {}, [1234, 1234567]),
        (["1.234", "5,5"], {}, [1234, 5.5]),
        (["1,234", "0,123"], {}, [1.234, 0.123]),
        (["1,234", "5"], {"decimal": "."}, [1234, 5]),
        (["1.234", "5"], {"decimal": ","}, [1234, 5]),
        (["12,34,567.5", "−2"], {}, [1234567.5, -2]),
        (["1,5E+03", "2"], {}, [1500, 2]),
        (["45%", "(0,5 %)", "0"], {}, [0.45, -0.005, 0]),
        (["45", "0.5"], {}, [45, 0.5]),
        (["1.5", "NA", "#DIV/0!", "-"], {"missing": ["-"]}, [1.5, None, None, None]),
        (["1", "2", "NR"], {}, ["1", "2", "NR"]),
        (["NO", "NA"], {}, ["NO", "NA"]),
        (['="007"', "12"], {}, ["007", "12"]),
        (["01.10", "31.10"], {}, ["01.10", "31.10"]),
        (["12E3", "7"], {}, ["12E3", "7"]),
        (["1994:2", "1994:11"], {}, ["1994-02", "1994-11"]),
        (
            ["Jun-94", "1994M7", "08/1994", "okt. 1994"],
            {},
            ["1994-06", "1994-07", "1994-08", "1994-10"],
        ),
        (["03/04/2001"], {"date_order": "dmy"}, [pd.Timestamp("2001-04-03")]),
        (["6/30/59"], {"first_year": 1950}, [pd.Timestamp("1959-06-30")]),
        (["6/30/2001 1:05 PM", "NULL"], {}, [pd.Timestamp("2001-06-30 13:05"), None]),
        (["9999-12-31"], {}, [pd.Timestamp("9999-12-31")]),
    ],
)
def test_cells(read, cells, options, expected):
    column = read(one_column(*cells), **options)["x"]
    assert [None if pd.isna(value) else value for value in column] == expected


def test_other_columns_settle_a_doubtful_one(read):
    table = read("a;b;c;d;end date\n1.234;0,5;03/04/2001;31/12/2001;34515\n")
    days = pd.to_datetime(["2001-04-03", "2001-12-31", "1994-06-30"])
    assert table.iloc[0].tolist() == [1234, 0.5, *days]
    assert read("a,b\n1.234,x\n")["a"].tolist() == [1.234]


ROWS = "a,1,2.50\nb,2,3.25\nc,3,1.00\nd,4,0.75\n"
TABLE = "id,n,x\n" + ROWS


@pytest.mark.parametrize(
    ("content", "message", "options"),
    [
        (one_column("1,234", "5"), r"column 'x'.*'1,234'.*format\.decimal", {"decimal": ","}),
        ("code;x\n31.10;1.234\n", r"column 'x'.*format\.decimal", {"decimal": "."}),
        (one_column("03/04/2001"), r"column 'x'.*format\.date_order", {"date_order": "mdy"}),
        (one_column("01/02/2024", "01/03/2024"), "date_order", {"date_order": "mdy"}),
        (
            one_column("15-06-30"),
            "year first or year last",
            {"date_order": "ymd", "first_year": 1950},
        ),
        (one_column("6/30/59"), r"format\.first_year", {"first_year": 1950}),
        *(
            (one_column(name).encode(page), r"column 'x'.*format\.encoding", {"encoding": page})
            for name, page in [
                ("Dvořák", "cp1250"),
                ("Москва", "cp1251"),
                ("Işık", "cp1254"),
                ("Müller", "cp850"),
                ("Mäkler", "mac_roman"),
            ]
        ),
        (ROWS, r"no header.*format\.header_row", {"header_row": 1}),
        ("id,n,x\n,pieces,EUR\n" + ROWS, "subheader_rows: 1", {"subheader_rows": 1}),
        (TABLE + "Total,10,7.50\n", "footer_rows: 1", {"footer_rows": 0}),
        (TABLE + "e,5,1.2", "cut off inside its last row", {"footer_rows": 0}),
    ],
    ids=lambda value: value if isinstance(value, str) and "\n" not in value else "",
)
def test_a_doubt_names_the_setting_that_settles_it(read, content, message, options):
    with pytest.raises(ValueError, match=f"(?s)a.csv.*{message}"):
        read(content)
    assert not read(content, **options).empty


@pytest.mark.parametrize(
    ("footer", "count"),
    [
        ("Total,10,7.50\n", 1),
        (",10,7.50\n", 1),
        ("\n(4 rows affected)\n", 1),
        ("Summa,,7.5\n,,\nSource: the bank\n", 2),
    ],
)
def test_footers_are_refused_until_they_are_counted(read, footer, count):
    with pytest.raises(ValueError, match=f"footer_rows: {count}"):
        read(TABLE + footer)
    assert_frame_equal(read(TABLE + footer, footer_rows=count), read(TABLE))


@pytest.mark.parametrize(
    ("content", "options", "message"),
    [
        (TABLE + "e,5\nf,6,1\n", {}, "header of 3 cells, but 2 in row 5"),
        (TABLE + "e,5\nf,6,1\n", {"footer_rows": 1}, "but 2 in row 5"),
        (TABLE + "e,5,1,5\n", {}, "needs quotes"),
        (TABLE + 'e,5,"1\nf,6,1\n', {}, "opens a quote in line 6"),
        (TABLE + 'e,5,"1\nf,6,"1\n', {}, "opens a quote in line 6"),
        (TABLE + ROWS * 99 + "\0" * 64, {}, "NUL bytes"),
        (TABLE.encode("utf-16")[:-1], {}, "damaged or cut off"),
        (one_column("1,5", "2,5", "1.5"), {}, "decimal mark ',' in 1 row .row 3"),
        (one_column("45%", "45"), {}, "without the % of other rows"),
        (TABLE, {"decimals": ","}, "did you mean 'decimal'"),
        (TABLE, {"encoding": "windows"}, "not an encoding"),
        ("Debt,DEBT\n1,2\n", {"columns": ["debt"]}, "could be the column"),
    ],
    ids=lambda value: value if isinstance(value, str) and "\n" not in value else "",
)
def test_damage_is_refused(read, content, options, message):
    with pytest.raises(ValueError, match=message):
        read(content, **options)


@pytest.mark.parametrize("last", ["e,5,12.75", 'e,5,"12.75"'])
def test_no_cut_inside_the_last_row_is_read(read, last):
    for size in range(1, len(last)):
        with pytest.raises(ValueError, match="cut off"):
            read(TABLE + last[:size])
    with pytest.warns(DataWarning, match="without a line break"):
        assert read(TABLE + last)["x"].iloc[-1] == 12.75


@pytest.mark.parametrize(
    "title",
    [
        "Loans by firm, in EUR\n",
        "Exported,2020-01-31\n\n",
        "GDPC1,Real GDP\n\nFrequency: Quarterly\n",
        "# made by hand, with care\n",
    ],
)
def test_titles_as_wide_as_a_narrow_table(read, title):
    assert read(title + "firm,x\nA,1\nB,2\n").to_dict("list") == {"firm": ["A", "B"], "x": [1, 2]}


def test_what_only_looks_like_clutter_stays(read):
    assert read(TABLE + "e,,\n,,\n", columns=["X"])["X"].isna().tolist() == [False] * 4 + [True]
    with pytest.warns(DataWarning, match="'World .*It is kept"):
        assert len(read(TABLE + "World,,7.5\n")) == 5
    assert len(read(TABLE + "Total SA,5,1.00\n")) == 5
    assert list(read("country,1990,1991\nSE,1.5,2\n")) == ["country", "1990", "1991"]
    assert list(read("code,01,3\n01,1,2\n3,1,1\n")) == ["code", "01", "3"]
    assert list(read("firm,a,b\n\nA,x,y\nB,z,3\n")) == ["firm", "a", "b"]
    assert list(read("id,note\n1,a;b\n2,c;d\n")) == ["id", "note"]
    assert read("name\nSmith, J\nLee\nRoy\n")["name"].tolist() == ["Smith, J", "Lee", "Roy"]
    assert read(TABLE + TABLE)["n"].tolist() == [1, 2, 3, 4] * 2


def test_a_code_page_that_shows_late_or_in_an_unused_column(read):
    late = TABLE + ROWS * 3000
    assert read((late + "Åke,1,2\n").encode("cp1252"))["id"].iloc[-1] == "Åke"
    assert len(read((TABLE + "Łódź,1,2\n").encode("cp1250"), columns=["n"])) == 5


@pytest.mark.parametrize(
    ("cells", "lgd", "outcome"),
    [
        (("45", "1"), "x", "lgd: COLUMN / 100"),
        (("45", "1"), "x / 100", None),
        (("45%", "1 %"), "x", None),
        (("$1", "€1"), "x", "several currencies"),
    ],
)
def test_per_cent_is_never_a_fraction(tmp_path, cells, lgd, outcome):
    (tmp_path / "a").write_bytes(
        "firm;period;default;x\na;2000Q1;0;{}\nb;2000Q1;1;{}\n".format(*cells).encode()
    )
    config = PanelConfig(file="a", lgd=lgd)
    if outcome:
        with pytest.raises(ValueError, match=outcome):
            build_panel(tmp_path / "a", config, {}, {})
    else:
        assert build_panel(tmp_path / "a", config, {}, {})[0]["lgd"].tolist() == [0.45, 0.01]


def test_the_format_section_reaches_tapes_and_macro_series(tmp_path):
    path, format = tmp_path / "a.csv", {"decimal": ",", "date_order": "dmy"}
    path.write_text("Start;Failed;Sum lent\n03/04/2001;05/07/2001;1.234\n03/07/2001;;2.000\n")
    tape = {"start": "start", "default_date": "failed", "last": "2001Q3"}
    settings = {"file": "a.csv", "tape": tape, "columns": {"exposure": "sum_lent"}}
    with pytest.raises(ValueError, match=r"(?s)format\.decimal.*tape\.start.*format\.date_order"):
        build_panel(path, PanelConfig(**settings), {}, {})
    panel = build_panel(path, PanelConfig(**settings, format=format), {}, {})[0]
    rows = panel[["period", "default", "exposure"]].to_numpy().tolist()
    assert rows == [["2001Q2", 0, 1234], ["2001Q3", 1, 1234], ["2001Q3", 0, 2000]]
    series = {"x": MacroSeries(column="sum lent", format=format)}
    assert build_macro(series, {"x": path}, "quarter", range(8005, 8007))["x"].tolist() == [
        1234,
        2000,
    ]


def test_a_windows_export_of_the_us_panel(root, shared_data, tmp_path):
    example = (root / "config/examples/us_bankruptcy.yaml").read_text(encoding="utf-8")
    config = read_study(yaml.safe_load(example)).panel
    clean = (shared_data / config.file).read_text(encoding="utf-8")
    export = clean.translate(str.maketrans({",": ";", ".": ",", "\n": "\r\n"}))
    (tmp_path / "us.csv").write_bytes(export.replace("C_", "Société_").encode("cp1252"))
    ours = build_panel(tmp_path / "us.csv", config, {}, {})
    theirs = build_panel(shared_data / config.file, config, {}, {})
    assert_frame_equal(ours[0], theirs[0], check_exact=True)
    assert ours[2] == theirs[2]
