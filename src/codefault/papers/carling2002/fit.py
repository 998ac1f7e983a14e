"""Fit the duration model of section 3, and predict each row's probability of default."""

import logging
from dataclasses import replace
from typing import Any

import pandas as pd

from codefault.config.carling2002 import ModelConfig
from codefault.data.info import PanelInfo
from codefault.models.hazard import HazardFit, fit_hazard

# Far finer than any standard error, and far coarser than differences between processors.
DIGITS = 6


def fit(panel: pd.DataFrame, info: PanelInfo, model: ModelConfig) -> dict[str, Any]:
    formula = model.formula or default_formula(info)
    if model.cluster and model.cluster not in panel:
        raise ValueError(f"carling2002.model.cluster: the panel has no column '{model.cluster}'")
    try:
        result = fit_hazard(formula, panel, link=model.link, cluster=model.cluster)
    except ValueError as problem:
        unset = "" if model.formula else f" (unset, so {formula})"
        raise ValueError(f"carling2002.model.formula{unset}: {problem}") from problem
    stored = replace(result, params=round_estimates(result.params))
    return {"estimates": record(result), "predictions": stored.predict(panel).to_frame()}


def default_formula(info: PanelInfo) -> str:
    loan_type = ["C(loan_type)"] if "loan_type" in info.roles else []
    return "default ~ " + " + ".join(["C(age_years)", *loan_type, *info.covariates, *info.macro])


def round_estimates(values: pd.Series) -> pd.Series:
    return values.map(lambda value: float(f"{value:.{DIGITS}g}"))


def record(result: HazardFit) -> dict[str, Any]:
    """What later rules need of a fit, as JSON."""
    return {
        "formula": result.formula,
        "link": result.link,
        "cluster": result.cluster,
        "coefficient": round_estimates(result.params).to_dict(),
        "stderr": round_estimates(result.bse).to_dict(),
        "rows": result.nobs,
        "defaults": result.defaults,
        "log_likelihood": round(result.llf, 3),
        "pseudo_r2": round(result.pseudo_r2, DIGITS),
        "auc": round(result.auc, DIGITS),
    }


def failure(name: str, problem: object) -> dict[str, Any]:
    """Stands in for the record of a side model, whose failure need not stop the run."""
    logging.getLogger(__name__).warning("%s could not be fitted: %s", name, problem)
    return {"failure": str(problem).rstrip(".")}
