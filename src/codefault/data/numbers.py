"""Turn cells into numbers."""

import numpy as np
import pandas as pd
import pyarrow as pa

from codefault.data.labels import TEXT
from codefault.data.problems import refuse

NUMBER = r"[-+]?(?:(?:\d+\.?\d*|\.\d+)(?:e[-+]?\d+)?|inf|infinity)"
# A leading zero, or more digits than a float keeps, marks an identifier.
IDENTIFIER = r"0\d.*|\d{16,}"
# How R, Stata, SAS, Excel, databases and FRED write a missing number.
NO_NUMBER = ["", ".", "na", "n/a", "#n/a", "nan", "null"]


def parse_numbers(column: pd.Series) -> np.ndarray:
    """Floats from a column that must be numeric. Here "NA" and its like are missing."""
    if pd.api.types.is_numeric_dtype(column):
        return column.to_numpy(dtype=float, na_value=np.nan)
    text = column.astype(TEXT)
    try:
        return _cast(text)
    except pa.ArrowInvalid:
        text = text.str.strip().str.lower()
        text = text.mask(text.isin(NO_NUMBER))
        refuse((text.notna() & ~text.str.fullmatch(NUMBER)).to_numpy(), column, "not a number")
        return _cast(text)


def infer_numbers(text: pd.Series) -> pd.Series:
    """A column of text as numbers if nothing is lost by that, and otherwise unchanged."""
    cells = text.str.strip().replace("", np.nan).dropna()
    if not cells.str.fullmatch(NUMBER, case=False).all() or cells.str.fullmatch(IDENTIFIER).any():
        return text
    whole = len(cells) == len(text) and cells.str.fullmatch(r"[-+]?\d{1,15}").all()
    return pd.Series(parse_numbers(text), index=text.index).astype("int64" if whole else float)


def _cast(text: pd.Series) -> np.ndarray:
    return pa.array(text).cast(pa.float64()).to_numpy(zero_copy_only=False)
