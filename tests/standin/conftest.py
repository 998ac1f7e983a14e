from dataclasses import replace

import pytest

from codefault.standin.design import carling2002_design
from codefault.standin.loans import simulate_loans
from codefault.standin.macro import simulate_macro


@pytest.fixture(scope="session")
def published(root):
    return root / "data/published/carling2002"


@pytest.fixture(scope="session")
def design(root, published):
    files = {name: published / f"{name}.csv" for name in ("text", "table1", "table2", "table5b")}
    return carling2002_design(**files, calibration=root / "data/calibration/carling2002.yaml")


@pytest.fixture(scope="session")
def small(design):
    return replace(design, size=design.size.scaled(0.05))


@pytest.fixture(scope="session")
def macro(design):
    return simulate_macro(design.calibration.macro, seed=1)


@pytest.fixture(scope="session")
def full(design, macro):
    return simulate_loans(design, macro, seed=1)
