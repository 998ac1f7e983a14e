"""Macro factors that follow the US economy, and series simulated from them."""

import numpy as np
import pandas as pd

from codefault.standin.koopman2012.choices import Choices

QUARTERS_A_YEAR = 4


def real_factors(
    choices: Choices, quarters: pd.PeriodIndex, persistence: pd.Series, recession: np.ndarray
) -> pd.DataFrame:
    """Uncorrelated paths of unit variance, one for each of the printed `persistence`."""
    from statsmodels.datasets import macrodata

    real = macrodata.load_pandas().data
    real.index = pd.period_range("1959Q1", periods=len(real), freq="Q")
    levels = np.log(real[choices.real_series["growth"]]).join(real[choices.real_series["change"]])
    annual = levels.diff(QUARTERS_A_YEAR).reindex(quarters)
    if annual.isna().any(axis=None):
        raise ValueError("the real series give annual growth from 1960Q1 to 2009Q3 only")
    standard = (annual - annual.mean()) / annual.std()
    components = np.linalg.svd(standard, full_matrices=False)[0][:, : len(persistence)]
    changes = np.diff(components, axis=0)
    # Eigenvalues rise, so the most persistent path comes first.
    paths = components @ np.linalg.eigh(changes.T @ changes)[1] * np.sqrt(len(quarters))
    paths = paths[:, (-persistence).argsort().argsort()]
    signed = paths * np.sign(recession @ paths)
    return pd.DataFrame(signed, index=quarters, columns=persistence.index).round(6)


def macro_loadings(choices: Choices, explained: pd.Series) -> pd.DataFrame:
    """The orthogonal columns nearest to the pattern, each explaining its share of the panel."""
    rows = {name: series.loadings for name, series in choices.macro_series.items()}
    pattern = pd.DataFrame.from_dict(rows, orient="index", columns=explained.index)
    left, _, right = np.linalg.svd(pattern, full_matrices=False)
    orthogonal = pd.DataFrame(left @ right, pattern.index, pattern.columns)
    loadings = orthogonal * np.sqrt(len(pattern) * explained)
    if len(excess := loadings.index[(loadings**2).sum(axis="columns") >= 1]):
        raise ValueError(f"macro_series: the loadings of {', '.join(excess)} leave no noise")
    return loadings


def macro_file(
    choices: Choices, factors: pd.DataFrame, loadings: pd.DataFrame, rng: np.random.Generator
) -> pd.DataFrame:
    """Levels in FRED-QD's layout, whose annual growth or change is loadings × factors + noise."""
    common = factors @ loadings.T
    noise = np.sqrt(1 - (loadings**2).sum(axis="columns").to_numpy())
    annual = common + noise * rng.standard_normal(common.shape)
    quarters = pd.period_range(factors.index[0] - QUARTERS_A_YEAR, factors.index[-1])
    summed = annual.reindex(quarters, fill_value=0).groupby(quarters.quarter).cumsum()
    columns = {"quarter": ["transform", *quarters.astype(str)]}
    for name, series in choices.macro_series.items():
        level = summed[name] if series.rate else 100 * np.exp(summed[name] / 50)
        columns[name] = [2 if series.rate else 5, *level.round(4)]
    return pd.DataFrame(columns)
