"""From an export with several loans a customer, default dates and gaps to a config that passes."""

import numpy as np
import pandas as pd
import pytest
import yaml
from bank_exports import histories

from codefault.cli.draft.config import draft_config
from codefault.cli.main import main


@pytest.fixture(scope="module")
def rows():
    rows, _ = histories(400, 10, -3.2, 4)
    return rows[rows.since <= 1].reset_index(drop=True)


def export(rows):
    year = 2000 + rows.time
    thin = np.array(["Oil-gas", "Media", "", "Fishing"])[rows.firm // 20 % 4]
    return pd.DataFrame(
        {
            "Customer ID": rows.firm,
            "Year": year,
            "Default date": year.where(rows.default).groupby(rows.firm).transform("min"),
            "Industry": np.where(
                rows.firm % 20, np.where(rows.firm % 2, "Trade", "Building"), thin
            ),
            "Exposure": 100.5 + rows.firm,
            "Leverage": rows.risk,
        }
    )


def drafted(table, tmp_path, **options):
    table.to_csv(file := tmp_path / "loans.csv", index=False)
    return yaml.safe_load(draft_config(file, tmp_path, **options))["panel"]


def test_all_four_are_drafted_and_checked(rows, tmp_path, capsys):
    firms = export(rows)
    firms["Default date"] = firms["Default date"].map("{:.0f}-05-31".format, na_action="ignore")
    firms = firms[~(rows.default & (rows.firm % 5 == 0))]
    loans = pd.concat(
        firms.assign(**{"Loan ID": firms["Customer ID"] * 3 + n, "Exposure": firms.Exposure + n})
        for n in range(3)
    )
    loans.iloc[:2, loans.columns.get_loc("Exposure")] = [np.nan, -5]
    loans.to_csv(file := tmp_path / "loans.csv", index=False)
    assert main(["init", str(tmp_path / "study"), "--panel", str(file)]) == 0
    config = tmp_path / "study/config/config.yaml"
    panel = yaml.safe_load(config.read_text("utf-8"))["panel"]
    assert panel["columns"]["firm"] == "Customer ID"
    assert (panel["several_loans"], panel["invalid_exposure"]) == ("aggregate", "zero")
    assert panel["default"] == {"column": "Default date", "kind": "date", "max_delay": 1}
    assert {"Oil-gas", "Media", "unknown"} <= set(panel["sectors"]["groups"]["Other"])
    assert list(panel["covariates"]) == ["leverage"]

    assert main(["check", str(config)]) == 0
    report = " ".join(capsys.readouterr().out.split())
    assert f"{len(loans):,} rows become {len(firms):,}" in report
    for part in ("negative in 1 row", "last row before its date", "replaced by its group"):
        assert part in report


def test_a_date_column_can_be_named(rows, tmp_path):
    table = export(rows).rename(columns={"Default date": "x9"}).astype({"x9": "Int64"})
    assert drafted(table, tmp_path, default="x9")["default"] == {"column": "x9", "kind": "date"}


def test_two_loans_in_default_are_not_a_repeated_default(rows, tmp_path):
    firms = export(rows).drop(columns="Default date").assign(default=rows.default * 1)
    firms = firms[firms.groupby("Customer ID").default.cumsum() == firms.default]
    panel = drafted(pd.concat([firms, firms.assign(Exposure=1.5)]), tmp_path)
    assert panel["default"] == {"column": "default", "kind": "flag"}


def test_balances_cleared_at_default_and_signed_as_debts(rows, tmp_path):
    table = export(rows).drop(columns="Default date").assign(default=rows.default * 1)
    panel = drafted(table.assign(Exposure=-table.Exposure.mask(rows.default)), tmp_path)
    assert (panel["columns"]["exposure"], panel["invalid_exposure"]) == ("-Exposure", "drop")
    assert list(panel["covariates"]) == ["leverage"]
