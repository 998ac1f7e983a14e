"""Each rating's PD, for every quarter up to the horizon."""

import logging
from pathlib import Path

import pandas as pd

from codefault.config.pesaran2005 import RatingsConfig
from codefault.data.problems import Problems
from codefault.data.rating_histories import read_histories, read_transitions
from codefault.models.generator import fit_generator, fit_generator_to_counts
from codefault.report.numbers import rounded

log = logging.getLogger(__name__)


def default_probabilities(source: Path, ratings: RatingsConfig, horizon: int) -> pd.DataFrame:
    problems = Problems(source)
    if ratings.transitions:
        counts, withdrawn = read_transitions(source, ratings)
        if withdrawn:
            log.info("%s: %d withdrawn ratings are left out of the counts", source, withdrawn)
        with problems.about("the generator"):
            fit = fit_generator_to_counts(counts, interval=ratings.interval_years)
    else:
        histories, states, end = read_histories(source, ratings)
        with problems.about("the generator"):
            fit = fit_generator(histories, states, end=end)
    problems.raise_if_any()
    tables = [
        fit.default_probability(quarters / 4, floor=ratings.floor).assign(
            quarters=quarters, firm_years=fit.time_at_risk, defaults=fit.defaults
        )
        for quarters in sorted({1, 2, 3, 4, horizon})
    ]
    return rounded(pd.concat(tables), 6)
