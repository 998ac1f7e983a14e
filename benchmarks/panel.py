"""The simulated panel that the estimators' benchmarks share."""

import numpy as np
import pandas as pd

from codefault.models.links import LINKS

FORMULA = (
    "default ~ C(age_years) + C(loan_type) + bank_remark + payment_remark + sales + earnings"
    " + inventories + debt + output_gap + expectations + yield_spread"
)


def simulate(rows: int, shocks: np.ndarray | None = None) -> pd.DataFrame:
    """A panel with carling2002's 17 columns, in which about 0.7% of rows default.

    `shocks`, period by sector, enter the predictor and add those two columns.
    """
    rng = np.random.default_rng(0)
    periods = 25 if shocks is None else len(shocks)
    series, period = rng.normal(size=(3, periods)), rng.integers(periods, size=rows)
    macro = series[:, period]
    data = pd.DataFrame(
        {
            "age_years": rng.choice(6, rows, p=[0.35, 0.25, 0.17, 0.12, 0.07, 0.04]) + 1,
            "loan_type": pd.Categorical(rng.choice(["long", "mixed", "short"], rows)),
            "bank_remark": rng.binomial(1, 0.003, rows),
            "payment_remark": rng.binomial(1, 0.01, rows),
            "sales": np.minimum(rng.lognormal(1, 1.5, rows), 30),
            "earnings": rng.normal(0.1, 0.2, rows),
            "inventories": rng.exponential(0.1, rows),
            "debt": rng.gamma(9, 0.08, rows),
            "output_gap": 2 * macro[0] - 3,
            "expectations": macro[1],
            "yield_spread": macro[2] + 1,
        }
    )
    slopes = [0.9, 2.6, -0.08, 0.04, 0.44, 2.8, -0.34, -0.16, -0.23]
    eta = data.iloc[:, 2:].to_numpy(float) @ slopes + 0.4 * data["loan_type"].cat.codes - 8.6
    if shocks is not None:
        sector = rng.integers(shocks.shape[1], size=rows)
        data, eta = data.assign(period=period, sector=sector), eta + shocks[period, sector]
    return data.assign(default=rng.binomial(1, LINKS["cloglog"].probability(eta)))
