"""Follow the firms of each class over the horizons, and over one year."""

import pandas as pd

from codefault.data.info import PanelInfo
from codefault.models.migration import fit_migration
from codefault.papers.carling2002.scale import RatingScale


def follow_classes(
    rows: pd.DataFrame, scale: RatingScale, info: PanelInfo
) -> dict[str, pd.DataFrame]:
    """`moves` by horizon, `from` and `to`, and `cohorts` by horizon, starting time and class.

    A move that the matrix leaves out has a count and no probability.
    """
    wanted = sorted({*scale.horizons, info.periods_per_year})
    fits = {h: fit_migration(rows, horizon=h) for h in wanted if h <= len(info.periods)}
    moves = {
        horizon: pd.DataFrame(
            {
                "moves": fit.counts.to_numpy().ravel(),
                "probability": fit.matrix.reindex(columns=fit.counts.columns).to_numpy().ravel(),
            },
            index=pd.MultiIndex.from_product([fit.counts.index, fit.counts.columns]),
        )
        for horizon, fit in fits.items()
    }
    cohorts = {horizon: fit.cohorts for horizon, fit in fits.items()}
    return {
        "moves": pd.concat(moves, names=["horizon"]).reset_index(),
        "cohorts": pd.concat(cohorts, names=["horizon"]).reset_index(),
    }
