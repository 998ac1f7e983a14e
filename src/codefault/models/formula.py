"""Formulas evaluated by formulaic, with every loss of a row or a category made an error."""

import difflib
import gc
import re
import warnings
from collections.abc import Hashable, Iterable
from typing import Any

import numpy as np
import pandas as pd
from formulaic import Formula, ModelSpec
from formulaic.errors import DataMismatchWarning, FormulaicError
from formulaic.parser.types import Factor
from formulaic.transforms import TRANSFORMS
from formulaic.utils.variables import get_expression_variables

from codefault.limits import MAX_LEVELS
from codefault.models.errors import EstimationError, FormulaError, quoted

_COLLECT_ABOVE = 1_500_000  # rows; below, a collection costs more than it frees


def parse_formula(formula: str) -> tuple[Any, Any]:
    """The two sides of 'outcome ~ terms'."""
    try:
        parsed: Any = Formula(formula)
    except (FormulaicError, SyntaxError) as error:
        reason = str(error).splitlines()[0]
        raise FormulaError(f"cannot read the formula {formula!r}: {reason}") from None
    sides = getattr(parsed, "lhs", None), getattr(parsed, "rhs", None)
    if any(side is None or isinstance(side, tuple) or len(side) == 0 for side in sides):
        raise FormulaError(f"the formula must read 'outcome ~ terms', not {formula!r}")
    return sides


def formula_columns(side: Any, available: Iterable[str]) -> list[str]:
    """The columns that one side of a formula reads; an error if one is not available."""
    known = [str(name) for name in available]
    names: dict[str, None] = {}
    for factor in _factors(side):
        if factor.eval_method is Factor.EvalMethod.LOOKUP:
            names[factor.expr] = None
        elif factor.eval_method is Factor.EvalMethod.PYTHON:
            names |= dict.fromkeys(_expression_names(factor.expr, known))
    if unknown := [name for name in names if name not in known]:
        close = [match for name in unknown for match in difflib.get_close_matches(name, known, 1)]
        hint = f"Did you mean {quoted(close)}?" if close else f"They have {quoted(known)}."
        raise FormulaError(f"the formula names {quoted(unknown)}, which the data lack. {hint}")
    return list(names)


def _factors(side: Any) -> list[Factor]:
    return [factor for term in side for factor in term.factors]


def _expression_names(expression: str, known: list[str]) -> list[str]:
    quotes = r"`([^`]*)`|\bQ\(['\"](.*?)['\"]\)"
    names = ["".join(groups) for groups in re.findall(quotes, expression)]
    for variable in sorted(get_expression_variables(re.sub(quotes, "(0)", expression), {})):
        root = variable.split(".")[0]
        is_function = variable == root and variable.Role.CALLABLE in variable.roles
        is_python = root in TRANSFORMS or root in ("int", "float", "str", "bool")
        if not is_function and (root in known or not is_python):
            names.append(root)
    return names


def require_complete(data: pd.DataFrame, columns: Iterable[str]) -> None:
    """Refuse columns that are absent or repeated, or hold missing or infinite values."""
    faults = {}
    for name in columns:
        if not isinstance(name, Hashable):
            raise ValueError(f"give the name of a column, not a {type(name).__name__} of values")
        if name not in data.columns:
            raise ValueError(f"the data have no column '{name}'")
        values = data[name]
        if isinstance(values, pd.DataFrame):
            raise ValueError(f"the data have more than one column named '{name}'")
        if values.dtype.kind == "f":
            bad = ~np.isfinite(values.to_numpy(dtype=float, na_value=np.nan))
        else:
            bad = values.isna().to_numpy()
        if bad.any():
            faults[name] = f"'{name}' ({bad.sum():,} rows, first at {data.index[bad.argmax()]})"
    if faults:
        raise EstimationError(
            f"missing or infinite values in {', '.join(faults.values())}; "
            "impute them or drop those rows",
            faults,
        )


def evaluate(side: Any, data: pd.DataFrame) -> tuple[pd.DataFrame, ModelSpec]:
    """The columns of one side of a formula, or of an earlier evaluation's spec, on all rows."""
    fitted = isinstance(side, ModelSpec)
    terms = side.formula if fitted else side
    columns = formula_columns(terms, data.columns)
    require_complete(data, columns)
    frame = data[columns].reset_index(drop=True)
    for name in columns:
        if _holds_fractions(frame[name]):
            frame[name] = frame[name].astype(float)
        elif frame[name].dtype.kind == "O":
            frame[name] = _as_category(frame[name])
    for expression, name in _plain_factors(terms, columns).items():
        if fitted:
            _check_like_fitted(frame[name], side.encoder_state.get(expression, (None, {}))[1])
        elif is_category(frame[name], expression) and frame[name].nunique() > MAX_LEVELS:
            raise FormulaError(
                f"'{name}' enters as a category but has over {MAX_LEVELS:,} values; "
                "is it an identifier, or a number stored as text?"
            )
    options = {} if fitted else {"na_action": "raise", "output": "pandas"}
    try:
        with warnings.catch_warnings(), np.errstate(all="ignore"):
            warnings.simplefilter("error", DataMismatchWarning)
            matrix = side.get_model_matrix(frame, context={}, **options)
    except DataMismatchWarning as warning:
        reason = str(warning).split(" They are being")[0]
        raise ValueError(f"cannot encode '{terms}': {reason}") from None
    except (FormulaicError, TypeError, ValueError) as error:
        raise FormulaError(f"cannot evaluate the formula: {error}") from None
    if len(frame) > _COLLECT_ABOVE:
        # Formulaic leaves its own copy of the columns in a reference cycle.
        gc.collect()
    return matrix.__wrapped__, matrix.model_spec


def _holds_fractions(values: pd.Series) -> bool:
    """Floats or decimals kept as Python objects, as a database gives them, are no categories."""
    kinds = "floating", "mixed-integer-float", "decimal"
    return values.dtype == object and pd.api.types.infer_dtype(values) in kinds


def _as_category(values: pd.Series) -> pd.Series:
    values = values.astype("category")
    used = np.bincount(values.cat.codes, minlength=len(values.cat.categories))
    return values if used.all() else values.cat.remove_unused_categories()


def _plain_factors(side: Any, columns: list[str]) -> dict[str, str]:
    """Maps each factor that is a column as it stands, or C(column), to that column."""
    found = {}
    for factor in _factors(side):
        match = re.fullmatch(r"C\(`?([^,`]+)`?(,.*)?\)", factor.expr)
        name = match[1] if match else factor.expr
        if name in columns:
            found[factor.expr] = name
    return found


def is_category(values: pd.Series, expression: str) -> bool:
    return expression != values.name or (values.dtype.kind == "O" and not _holds_fractions(values))


def category_columns(side: Any, data: pd.DataFrame) -> list[str]:
    """The columns that enter as categories."""
    factors = _plain_factors(side, list(data.columns))
    return [name for expression, name in factors.items() if is_category(data[name], expression)]


def _check_like_fitted(values: pd.Series, state: dict[str, Any]) -> None:
    if "categories" not in state:
        if values.dtype.kind == "O":
            raise ValueError(f"column '{values.name}' must hold numbers, as it did in the fit")
    elif unseen := [level for level in values.unique() if level not in state["categories"]]:
        if str(unseen[0]) in map(str, state["categories"]):
            raise ValueError(
                f"column '{values.name}' holds '{unseen[0]}' as another type than in the fit, "
                "such as text for a number"
            )
        raise ValueError(
            f"column '{values.name}' has categories that the fit did not see: "
            f"{quoted(unseen[:10])} (it saw {quoted(state['categories'])})"
        )
