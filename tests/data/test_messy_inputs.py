"""Every input other than the panel gives the same table as its messy twin."""

import io

import numpy as np
import pandas as pd
import pytest

from codefault.config.economy import EconomyConfig
from codefault.config.koopman2012 import CountsConfig, LendingStandards, MacroPanel
from codefault.config.pesaran2005 import FirmsConfig, RatingsConfig
from codefault.data.counts import read_counts
from codefault.data.economy import read_countries
from codefault.data.firms import read_portfolio, read_returns
from codefault.data.fred import read_levels, read_macro_panel
from codefault.data.rating_histories import read_histories, read_transitions

QUARTERS = [f"{2000 + t // 4}Q{t % 4 + 1}" for t in range(12)]
SERIES = " ".join(f"{quarter},{1.5 + t * t / 4}" for t, quarter in enumerate(QUARTERS))
RETURNS = " ".join(f"a,{quarter},{t / 100}" for t, quarter in enumerate(QUARTERS))


def saved(path, text, style):
    """`text`, with spaces between its rows, and the `format` that the file then needs."""
    table = pd.read_csv(io.StringIO(text.replace(" ", "\n")), dtype=str, keep_default_na=False)
    if style == "clean":
        table.to_csv(path, index=False)
        return {}
    mark = ";" if style == "messy" else "!"
    body = table.rename(columns=lambda name: f" {name.swapcase()} ").to_csv(index=False, sep=mark)
    path.write_text(f"Utdrag för år 2003\n\n{body.replace('.', ',')}", "cp1252", newline="\r\n")
    return {} if style == "messy" else {"delimiter": mark}


def macro(path, format):
    config = MacroPanel(file="f", format=format, transform="fred", series={"gdp": {}})
    return read_macro_panel(config, {"f": path}, "quarter", range(8000, 8012)).values


READERS = {
    "counts": (
        "period,at_risk,defaults 2000Q1,50,1.0 2000Q2,49,0.0 2000Q3,60,2.0",
        lambda path, format: read_counts(path, CountsConfig(format=format)),
    ),
    "macro": (f"date,gdp Transform:,2 {SERIES}", macro),
    "lending": (
        f"date,net {SERIES}",
        lambda path, format: read_levels(
            path, LendingStandards(period="date", format=format), "quarter"
        ).to_frame(),
    ),
    "portfolio": (
        "firm,region,sector,rating,exposure 007,US,Oil,A,1.5 b,US,Gas,B,2.25",
        lambda path, format: read_portfolio(
            path, FirmsConfig(format={"portfolio": format}), {"US": ["US"]}, ["A", "B"]
        ),
    ),
    "returns": (
        f"firm,quarter,return {RETURNS}",
        lambda path, format: read_returns(
            path, FirmsConfig(format=format), pd.Index(["a"]), QUARTERS
        )[0],
    ),
    "histories": (
        "firm,date,rating a,1990-01-15,A a,1991-06-30,D b,1990-03-31,B",
        lambda path, format: read_histories(path, RatingsConfig(format=format))[0],
    ),
    "transitions": (
        "from,A,B,D,NR A,90.0,8,1,1 B,5.0,80,10,5",
        lambda path, format: read_transitions(path, RatingsConfig(format=format))[0].rename_axis(
            None
        ),
    ),
}


@pytest.mark.parametrize("style", ["messy", "stated"])
@pytest.mark.parametrize("name", READERS)
def test_a_messy_twin_reads_alike(tmp_path, name, style):
    (text, read), path = READERS[name], tmp_path / "table.csv"
    clean = read(path, saved(path, text, "clean"))
    pd.testing.assert_frame_equal(read(path, saved(path, text, style)), clean)


@pytest.mark.parametrize("style", ["messy", "stated"])
def test_a_messy_economy_reads_alike(tmp_path, style):
    texts = {
        "series": "country,quarter,Dp "
        + " ".join(f"{country},{row}" for country in ("US", "JP") for row in SERIES.split()),
        "trade": "year,country,partner,trade 2001,US,JP,1.5 2001,JP,US,2.25",
        "ppp": "country,year,ppp_gdp US,2001,9.5 JP,2001,3.25",
        "oil": f"quarter,poil {SERIES}",
    }
    paths = {name: tmp_path / f"{name}.csv" for name in texts}

    def read(style):
        formats = {name: saved(paths[name], text, style) for name, text in texts.items()}
        found = read_countries(EconomyConfig(format=formats), **paths)
        return np.concatenate(
            [*map(np.ravel, [found.series["JP"], found.oil, found.trade, found.ppp])]
        )

    np.testing.assert_array_equal(read(style), read("clean"))


def test_a_files_own_format_overrules_its_sections():
    shared = FirmsConfig(format={"decimal": ",", "sheet": "A", "returns": {"sheet": "B"}}).format
    # As a rule receives it.
    shared = type(shared).model_validate(shared.model_dump())
    assert shared.of("portfolio").options() == {"decimal": ",", "sheet": "A"}
    assert shared.of("returns").options() == {"decimal": ",", "sheet": "B"}
