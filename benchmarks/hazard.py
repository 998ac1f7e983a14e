"""Time fit_hazard beside statsmodels' GLM, and its solver beside glum's.

    python benchmarks/hazard.py

glum is no dependency of the project. To include it, use a scratch environment:

    python -m venv /tmp/peers && /tmp/peers/bin/pip install glum statsmodels formulaic
    PYTHONPATH=src /tmp/peers/bin/python benchmarks/hazard.py
"""

import argparse
import importlib.util

import numpy as np
import pandas as pd
import statsmodels.api as sm
from timing import best_of, speedup

from codefault.models.design import build_design
from codefault.models.hazard import fit_hazard
from codefault.models.hazard.solver import maximize
from codefault.models.links import LINKS

FORMULA = (
    "default ~ C(age_years) + C(loan_type) + bank_remark + payment_remark + sales + earnings"
    " + inventories + debt + output_gap + expectations + yield_spread"
)


def simulate(rows: int) -> pd.DataFrame:
    """A panel with carling2002's 17 columns, in which about 0.7% of rows default."""
    rng = np.random.default_rng(0)
    macro = rng.normal(size=(3, 25))[:, rng.integers(25, size=rows)]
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
    return data.assign(default=rng.binomial(1, LINKS["cloglog"].probability(eta)))


def against_statsmodels(data: pd.DataFrame, repeats: int) -> None:
    def peer() -> pd.DataFrame:
        family = sm.families.Binomial(sm.families.links.CLogLog())
        fit = sm.GLM.from_formula(FORMULA, data, family=family).fit()
        return pd.DataFrame({"params": fit.params, "bse": fit.bse})

    ours, theirs = best_of(lambda: fit_hazard(FORMULA, data), repeats), best_of(peer, repeats)
    print(f"fit_hazard       {ours}\nstatsmodels GLM  {theirs}")
    print(f"  {speedup(ours, theirs)}; the target is 8")
    for name in "params", "bse":
        gap = (getattr(ours.result, name) - theirs.result[name]).abs().max(skipna=False)
        print(f"  largest difference in {name}: {gap:.1e}")
        if not gap < 1e-6:
            raise SystemExit(f"{name} differ by more than 1e-6")


def against_glum(data: pd.DataFrame, repeats: int) -> None:
    """Both solvers get the same ready matrix, and neither computes standard errors."""
    from glum import GeneralizedLinearRegressor

    design = build_design(FORMULA, data)
    model = GeneralizedLinearRegressor(
        family="binomial", link="cloglog", alpha=0, gradient_tol=1e-8
    )
    ours = best_of(lambda: maximize(design, LINKS["cloglog"], on_doubt=lambda: None), repeats)
    theirs = best_of(lambda: model.fit(design.columns[1:].T, design.events), repeats)
    gap = np.abs(ours.result[0] - np.r_[model.intercept_, model.coef_]).max()
    print(f"our solver       {ours}\nglum             {theirs}")
    print(f"  {speedup(ours, theirs)}; the target is 1\n  largest difference: {gap:.1e}")


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description="Time fit_hazard beside statsmodels and glum.")
    parser.add_argument("--rows", type=int, default=950_693)
    parser.add_argument("--repeats", type=int, default=3)
    options = parser.parse_args()
    panel = simulate(options.rows)
    print(f"{len(panel):,} rows, {panel['default'].sum():,} defaults, cloglog link")
    against_statsmodels(panel, options.repeats)
    if importlib.util.find_spec("glum"):
        against_glum(panel, options.repeats)
    else:
        print("glum is not installed; the top of this file says how to include it")
