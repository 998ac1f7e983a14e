"""Defaults drawn from a discrete-time hazard: P(default) = 1 - exp(-exp(a + x'b + shock))."""

from dataclasses import dataclass

import numpy as np
import pandas as pd
from scipy.optimize import brentq

from codefault.standin.design import LoanDesign
from codefault.standin.presence import Presence

LAST_AGE_YEAR = 6
RATIOS = {
    "earnings_ratio": ("ebitda", "total_assets"),
    "debt_ratio": ("total_liabilities", "total_assets"),
    "inventory_ratio": ("inventories", "sales"),
}
REMARKS = ["bank_remark", "payment_remark"]


@dataclass(frozen=True)
class Outcome:
    """For each row: whether the firm has yet to default, whether it now does, and x'b."""

    at_risk: np.ndarray
    default: np.ndarray
    firm_index: np.ndarray
    intercept: float


def firm_terms(design: LoanDesign) -> list[str]:
    """The firm-level terms that a design's coefficients may name."""
    ages = [f"C(age_years)[T.{year}]" for year in range(1, LAST_AGE_YEAR + 1)]
    types = [f"C(loan_type)[T.{name}]" for name in design.calibration.loan_types]
    return [*ages, *types, *REMARKS, "sales", *RATIOS]


def simulate_defaults(
    rng: np.random.Generator,
    design: LoanDesign,
    rows: Presence,
    firms: pd.DataFrame,
    common: np.ndarray,
) -> Outcome:
    """Draw defaults; `common` is each row's macro index plus its shock.

    A firm defaults when its cumulative hazard passes a unit exponential draw.
    """
    known, gaps = _known_index(design, rows, firms)
    threshold = rng.standard_exponential(design.size.firms)[rows.firm]
    at_risk = np.ones(len(known), bool)
    # The pipeline imputes means over the rows that survive, which depend on the defaults. The
    # second pass uses the first one's survivors; a third would barely move the means.
    for _ in range(2):
        index = known.copy()
        for name, values in gaps.items():
            missing = np.isnan(values)
            index[missing] += design.coefficients[name] * values[at_risk & ~missing].mean()
        hazard = np.exp(index + common)
        intercept = _solve_intercept(np.bincount(rows.firm, hazard), design.size.defaults)
        through, before = _cumulate(hazard * np.exp(intercept), rows, design)
        at_risk = before <= threshold
    return Outcome(at_risk, at_risk & (through > threshold), index, intercept)


def _known_index(
    design: LoanDesign, rows: Presence, firms: pd.DataFrame
) -> tuple[np.ndarray, dict[str, np.ndarray]]:
    """x'b with missing accounts counted as zero, and the clipped accounts with their gaps."""
    beta, choices = design.coefficients, design.calibration
    by_age = [beta.get(f"C(age_years)[T.{year + 1}]", 0.0) for year in range(LAST_AGE_YEAR)]
    by_type = [beta.get(f"C(loan_type)[T.{name}]", 0.0) for name in choices.loan_types]
    index = np.take(by_age, (rows.age - 1) // 4, mode="clip")
    index += np.take(by_type, firms["loan_type"].cat.codes)
    for name in REMARKS:
        index += beta.get(name, 0.0) * firms[name].to_numpy()
    gaps = {}
    for name, variable in choices.accounts.variables.items():
        if name not in beta:
            continue
        if name in RATIOS:
            top, bottom = (firms[column].to_numpy() for column in RATIOS[name])
            values = top / np.where(bottom == 0, np.nan, bottom)
        else:
            values = firms[name].to_numpy()
        gaps[name] = values.clip(*variable.bounds)
        index += beta[name] * np.where(np.isnan(values), 0, gaps[name])
    return index, gaps


def _solve_intercept(lifetime_hazard: np.ndarray, defaults: float) -> float:
    """The a at which sum_i 1 - exp(-e^a H_i), the expected number of defaults, is `defaults`."""

    def excess(intercept: float) -> float:
        return -np.expm1(-np.exp(intercept) * lifetime_hazard).sum() - defaults

    # 1 - exp(-x) < x, so the root lies above the point where the hazards sum to the count.
    low = np.log(defaults / lifetime_hazard.sum())
    high = low + 1
    while excess(high) < 0:
        high += high - low
    return round(brentq(excess, low, high, xtol=1e-7), 4)


def _cumulate(
    hazard: np.ndarray, rows: Presence, design: LoanDesign
) -> tuple[np.ndarray, np.ndarray]:
    """Each firm's cumulative hazard through each row, and before it."""
    total = np.zeros((design.size.firms, design.size.quarters + 1))
    total[rows.firm, rows.time + 1] = hazard
    total.cumsum(axis=1, out=total)
    return total[rows.firm, rows.time + 1], total[rows.firm, rows.time]
