import numpy as np
import pandas as pd
import pytest

from codefault.config.koopman2012 import MacroPanel
from codefault.data.fred import read_macro_panel, transform

QUARTERS = range(4 * 2002, 4 * 2006)


@pytest.fixture
def monthly():
    rng = np.random.default_rng(0)
    months = pd.date_range("2000-01", "2005-12", freq="MS")
    frame = pd.DataFrame({"S&P 500": 50 + 9 * rng.random(72), "RATE": rng.normal(size=72)}, months)
    return frame.assign(LATE=frame["S&P 500"]["2005":])


@pytest.fixture
def read(tmp_path, monthly):
    header, rows = monthly.to_csv(index_label="sasdate", date_format="%m/%d/%Y").split("\n", 1)
    (tmp_path / "md.csv").write_text(f"{header}\nTransform:,5,2,5\n{rows},,,\n")
    monthly["RATE"].to_csv(tmp_path / "RATE.csv", index_label="observation_date")

    def read(file="md.csv", **settings):
        config = MacroPanel(file=file, **settings)
        return read_macro_panel(config, {file: tmp_path / file}, "quarter", QUARTERS)

    return read


@pytest.mark.parametrize(("scheme", "lag"), [("annual", 4), ("fred", 1)])
def test_a_whole_file_is_averaged_transformed_and_standardised(read, monthly, scheme, lag):
    means = monthly.resample("QE").mean()
    expected = pd.concat([np.log(means["S&P 500"]), means["RATE"]], axis=1).diff(lag)["2002":]
    table = read(transform=scheme)
    np.testing.assert_allclose(table.values, (expected - expected.mean()) / expected.std(ddof=0))
    assert "LATE" in table.notes[0]


@pytest.mark.parametrize(
    ("code", "last"),
    [(1, 12), (2, 9), (3, 7), (4, np.log(12)), (5, np.log(4)), (6, np.log(4 / 3)), (7, 1)],
)
def test_freds_codes(code, last):
    assert transform(pd.Series([1.0, 3, 12]), code, "month").iloc[-1] == pytest.approx(last)


def test_a_single_series_file_gives_the_same_series(read):
    alone = read("RATE.csv", series={"RATE": {"transform": "change"}})
    np.testing.assert_allclose(alone.values["RATE"], read().values["RATE"])


@pytest.mark.parametrize(
    ("settings", "message"),
    [
        ({"series": {"LATE": {}}}, "LATE.*needs half"),
        ({"series": {"RAT": {}}}, "did you mean 'RATE'"),
        ({"file": "RATE.csv"}, "set `transform: change`"),
        ({"file": "RATE.csv", "transform": "fred"}, "no code"),
    ],
)
def test_unusable_series_name_the_cause(read, settings, message):
    with pytest.raises(ValueError, match=message):
        read(**settings)
