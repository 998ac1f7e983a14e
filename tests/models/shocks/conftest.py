from pathlib import Path

import pandas as pd
import pytest

from codefault.models.shocks import fit_shocks

REFERENCE = Path(__file__).parent / "reference"


@pytest.fixture
def counts():
    return pd.read_csv(REFERENCE / "counts.csv")


@pytest.fixture(scope="session")
def glmmtmb():
    return pd.read_csv(REFERENCE / "glmmtmb.csv")


@pytest.fixture
def firms(counts):
    """The same data, one row a firm."""
    rows = counts.loc[counts.index.repeat(counts.firms)]
    defaulted = rows.groupby(level=0).cumcount() < rows.defaults
    return rows.assign(defaults=defaulted.astype(int)).reset_index(drop=True)


@pytest.fixture
def fit(counts):
    def run(structure, data=counts, formula="defaults ~ x + macro", **options):
        options = {"period": "period", "sector": "sector", "trials": "firms"} | options
        return fit_shocks(formula, data, structure=structure, **options)

    return run
