"""Choose covariates among the columns that have no role, and say why the others are not used."""

import keyword
import re
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from codefault.cli.draft.columns import Column, Table
from codefault.cli.draft.layout import Outcome
from codefault.config.panel import CANONICAL, OPTIONAL_ROLES

MAX_LEVELS = 8
# No honest predictor ranks defaults this well on its own.
LEAKING_AUC = 0.97


@dataclass
class Candidate:
    """`strength` is the area under the ROC curve of the covariate alone, from 0.5 up."""

    name: str
    settings: dict[str, Any]
    reason: str
    strength: float


def find_candidates(
    table: Table, outcome: Outcome, *, tape: bool
) -> tuple[list[Candidate], dict[str, str]]:
    """The possible covariates, strongest first; and the reason against each other column."""
    candidates: list[Candidate] = []
    unused = {}
    for column in table.columns:
        if column.name in table.taken:
            continue
        if reason := _objection(column, outcome, tape):
            unused[column.name] = reason
            continue
        settings, reason = _cleaning(column)
        name = _term_name(column, settings, {each.name for each in candidates})
        strength = _auc(_scores(column, outcome), outcome.event, outcome.at_risk)
        candidates.append(Candidate(name, settings, reason, strength))
    return sorted(candidates, key=lambda each: -each.strength), unused


def _objection(column: Column, outcome: Outcome, tape: bool) -> str:
    values = column.numbers
    if not column.values:
        return "it is empty"
    if column.named("default", "status", "aftermath") and not _is_probability(column):
        return "by its name it may give the outcome away"
    if _leaks(column, outcome):
        return "its values give the outcome away"
    if len(column.values) < 2:
        return "it never varies"
    if column.dates:
        return "it is a date"
    if tape and column.named("term"):
        return "a loan's term is often rewritten at default, and then gives the outcome away"
    if column.named("identifier", "code") and not column.named("employees"):
        return "it is an identifier or a code"
    if values is None:
        many = f"it is text with {len(column.values):,} values"
        return column.complaint or (many if len(column.values) > MAX_LEVELS else "")
    if np.isnan(values).mean() > 0.5:
        return "it is empty in most rows"
    distinct = np.unique(values[~np.isnan(values)])
    serial = len(distinct) > 150 and (np.diff(distinct) == 1).mean() > 0.99
    padded = any(re.fullmatch(r"0\d+", value) for value in column.values)
    return "it looks like an identifier" if serial or padded else ""


def _is_probability(column: Column) -> bool:
    return bool(re.search(r"probab|wahrscheinlich|\bpd\b", column.words))


def _leaks(column: Column, outcome: Outcome) -> bool:
    """Whether it ranks defaults almost perfectly, or is filled in for defaulters alone."""
    blank = column.codes < 0
    if column.numbers is not None:
        blank = np.isnan(column.numbers) | (column.numbers == 0)
    for marked in (blank, ~blank):
        if marked.sum() >= 10 and outcome.ever[marked].mean() > 0.98 and not outcome.ever.all():
            return True
    if column.dates or (column.numbers is None and len(column.values) > MAX_LEVELS):
        return False
    scores = _scores(column, outcome)
    aucs = (_auc(scores, each, outcome.at_risk) for each in (outcome.event, outcome.ever))
    return max(aucs) > LEAKING_AUC


def _scores(column: Column, outcome: Outcome) -> np.ndarray:
    if column.numbers is not None:
        return np.nan_to_num(column.numbers, nan=np.nanmedian(np.append(column.numbers, 0)))
    return pd.Series(outcome.event).groupby(column.codes).transform("mean").to_numpy()


def _auc(scores: np.ndarray, event: np.ndarray, rows: np.ndarray) -> float:
    ranks, event = pd.Series(scores[rows]).rank().to_numpy(), event[rows]
    if event.all() or not event.any():
        return 0.5
    return 0.5 + abs(ranks[event].mean() - ranks[~event].mean()) / len(ranks)


def _cleaning(column: Column) -> tuple[dict[str, Any], str]:
    settings: dict[str, Any] = {"value": column.name}
    values = column.numbers if column.events is None else column.events
    if values is None or (column.events is None and len(column.values) <= 3):
        return settings | {"kind": "category", "label": column.name}, f"{len(column.values)} values"
    known, reasons, label = values[~np.isnan(values)], [], column.name
    if column.events is not None:
        settings["kind"], reasons = "flag", ["yes or no"]
    else:
        low, median, high = np.quantile(known, [0.01, 0.5, 0.99])
        if known.min() >= 0 and high - median > 5 * (median - low) and high > 20:
            function = "log" if known.min() > 0 else "log1p"
            settings["value"], label = f"{function}({column.quoted})", f"Log {column.name}"
            reasons.append("skewed, so in logs")
        if low < high:
            settings["winsorize"] = [0.01, 0.99]
        reasons = reasons or ["a number"]
    if len(known) < len(values):
        settings["missing"] = "median"
        reasons.append(f"{len(values) - len(known):,} missing")
    return settings | {"label": label}, "; ".join(reasons)


def _term_name(column: Column, settings: dict[str, Any], used: set[str]) -> str:
    name = re.sub(r"[^a-z0-9]+", "_", column.words).strip("_") or "covariate"
    name = "log_" * (settings["value"] != column.name) + name
    name = name if name[0].isalpha() else f"x_{name}"
    reserved = {*CANONICAL, *OPTIONAL_ROLES, "in_sample", *used}
    while name in reserved or keyword.iskeyword(name):
        name += "_value"
    return name
