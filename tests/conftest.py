import os
from pathlib import Path

import pytest
from hypothesis import settings

from codefault.pipeline.step import BLAS_THREAD_VARIABLES

# Tests run side by side, where BLAS threads only spin.
os.environ.update(dict.fromkeys(BLAS_THREAD_VARIABLES, "1"))

ROOT = Path(__file__).parents[1]

settings.register_profile("seeded", derandomize=True, deadline=None, database=None, max_examples=40)
settings.load_profile("seeded")


@pytest.fixture(scope="session")
def root():
    return ROOT


@pytest.fixture(scope="session")
def shared_data():
    folder = ROOT.parent / "shared" / "data"
    if not folder.is_dir():
        pytest.skip("the public data are not in ../shared/data")
    return folder
