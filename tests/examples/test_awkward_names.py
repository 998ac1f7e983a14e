"""A whole build on a panel whose every name is awkward for TeX, a plot or a spreadsheet."""

import csv
import re
import shutil
import subprocess

import numpy as np
import pandas as pd
import pytest
import yaml
from builds import check_paper, copy_project, snakemake

pytestmark = pytest.mark.xdist_group("awkward")

LONG = "Wholesale and retail trade; repair of motor vehicles, motorcycles and household goods, "
LONG += "other_than_those_sold_by_mail_order_or_over_the_internet_at_any_time"
SECTORS = ["R&D_50%", "$x$", r"\input{x}", "=1+1", "_Åkeri Łódź", "Торговля Ναυτιλία 中", LONG]
RATINGS = ["_A", "#1", "+B{", r"$\bad$", "@C~^"]
TYPES = ["_short", "-A1 }", LONG]
FIRMS, YEARS, FIRST_NUMBER = 1500, range(1996, 2020), 735_190_000
CONFIG = {
    "papers": ["carling2002", "carling2007", "alam2009", "koopman2012"],
    "panel": {
        "file": "loans & 100%.csv",
        "name": r"=Bank #1 {x} \end{document}",
        "caveat": "Только 50% of {{ rows }} & <b>more</b>",
        "frequency": "year",
        "columns": {role: role for role in ("exposure", "rating", "sector", "loan_type")},
        "ratings": {"classes": RATINGS},
        "covariates": {
            "debt": {"label": r"_Debt $ / 100% \input{y}"},
            "storlek_å": {"label": LONG},
            "form": {"kind": "category", "label": "=Form #2"},
        },
    },
    "macro": {
        "gap": {"file": "macro.csv", "label": "_Gap {$x$}"},
        "rate": {"file": "macro.csv", "label": "@Ставка_%"},
    },
    "losses": {"draws": 1000},
    "carling2002": {"stress": {"scenarios": {r"=Crash #1 \bad{z}": {"shift": {"gap": -2}}}}},
    "carling2007": {"pseudo_likelihood": False},
    "alam2009": {"chains": {"draws": 100, "warmup": 50}},
    "koopman2012": {"model": {"draws": 0}},
}


def write_study(folder):
    rng, years = np.random.default_rng(0), len(YEARS)
    macro = pd.DataFrame(rng.normal(size=(years, 2)), YEARS, ["gap", "rate"])
    shocks = rng.normal(0, 0.3, (years, len(SECTORS))) + rng.normal(0, 0.3, (years, 1))
    firm, time = np.divmod(np.arange(FIRMS * years), years)
    sector, debt = firm % len(SECTORS), rng.random(len(firm))
    eta = 2 * debt - 4.3 - 0.3 * macro["gap"].to_numpy()[time] + shocks[time, sector]
    loans = {
        # Half are names and half are numbers.
        "firm": [f"{'Secret' * (number % 2)}{FIRST_NUMBER + number}" for number in firm],
        "period": YEARS[0] + time,
        "default": (rng.random(len(firm)) < np.exp(eta)).astype(int),
        "exposure": rng.lognormal(size=len(firm)),
        "rating": np.take(RATINGS, (debt * len(RATINGS)).astype(int)),
        "sector": np.take(SECTORS, sector),
        "loan_type": np.take(TYPES, firm % len(TYPES)),
        "debt": debt,
        "storlek_å": rng.normal(size=len(firm)),
        "form": rng.choice(["A]B", "[T.x]:y", "=C"], len(firm)),
    }
    pd.DataFrame(loans).to_csv(folder / CONFIG["panel"]["file"], index=False)
    macro.to_csv(folder / "macro.csv", index_label="year")
    config = CONFIG | {"raw_dir": str(folder), "output_dir": str(folder / "out")}
    (folder / "study.yaml").write_text(yaml.safe_dump(config, sort_keys=False))


@pytest.fixture(scope="module")
def output(tmp_path_factory):
    folder = tmp_path_factory.mktemp("awkward")
    write_study(folder)
    printed = snakemake(copy_project(folder / "project"), "--configfile", folder / "study.yaml")
    assert not re.search(r"missing from font|constrained_layout|No artists", printed)
    return folder / "out"


def text_of(pdf):
    if not shutil.which("pdftotext") or not pdf.exists():
        pytest.skip("reading the PDF needs TeX and pdftotext")
    return subprocess.run(["pdftotext", pdf, "-"], capture_output=True, text=True).stdout


@pytest.mark.real
def test_names_print_as_typed(output):
    check_paper(output)
    text = " ".join(text_of(output / "paper/paper.pdf").split())
    typed = [*SECTORS[:4], *RATINGS, *TYPES[:2], CONFIG["panel"]["name"], r"=Crash #1 \bad{z}"]
    replaced = ["Torgovlya", "[U+4E2D]", "@Stavka_%"]
    assert [name for name in typed + replaced if name not in text] == []


@pytest.mark.real
@pytest.mark.parametrize(
    ("figure", "names"),
    [
        ("carling2002/figure2", [*SECTORS[:5], "Торговля Ναυτιλία [U+4E2D]"]),
        ("carling2002/figure3", TYPES[:2]),
        ("carling2002/figure4", RATINGS),
        ("alam2009/figure1", SECTORS[:5]),
    ],
)
def test_names_are_drawn_as_typed(output, figure, names):
    (path,) = output.glob(f"figures/{figure}_*.pdf")
    text = " ".join(text_of(path).split())
    assert [name for name in names if name not in text] == []


@pytest.mark.real
def test_no_result_opens_as_a_formula(output):
    cells = set()
    for path in output.glob("results/*/*.csv"):
        with path.open(encoding="utf-8") as file:
            cells.update(cell for row in csv.reader(file) for cell in row)
    assert "'=1+1" in cells
    starts = [cell for cell in cells if cell.lstrip().startswith(("=", "+", "-", "@"))]
    assert [cell for cell in starts if not re.fullmatch(r"-(inf|[\d.]+(e[+-]\d+)?)", cell)] == []


@pytest.mark.real
def test_nothing_that_is_shown_holds_an_identifier(output):
    written = [*output.glob("results/*/*"), *output.glob("build/exhibits/*/*")]
    texts = {path: path.read_text("utf-8") for path in written}
    texts |= {path: text_of(path) for path in output.rglob("*.pdf")}
    identifier = re.compile(rf"Secret|{FIRST_NUMBER // 10_000}\d{{4}}|735,19\d,")
    assert len(texts) > 200
    assert [path.name for path, text in texts.items() if identifier.search(text)] == []
