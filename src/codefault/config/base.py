"""What every section of the config shares."""

import re
from typing import Annotated, Any

from pydantic import AfterValidator, BaseModel, BeforeValidator, ConfigDict, Field

from codefault.limits import MAX_DRAWS, MAX_FIT_DRAWS

Fraction = Annotated[float, Field(ge=0, le=1)]
Level = Annotated[float, Field(gt=0, lt=1)]


def fold(name: str) -> str:
    """A column's name without the case and spacing that do not count."""
    return re.sub(r"[\s_]+", "_", name.strip()).casefold()


def _scientific(count: Any) -> Any:
    # YAML reads 1e5 as text.
    written = isinstance(count, str) and re.fullmatch(r"\d+(\.\d+)?[eE]\+?\d\d?", count)
    return int(float(count)) if written and float(count).is_integer() else count


def at_most(limit: int) -> AfterValidator:
    def check(count: int) -> int:
        if count > limit:
            raise ValueError(f"the limit is {limit:,}, not {count:,}")
        return count

    return AfterValidator(check)


Draws = Annotated[int, BeforeValidator(_scientific), at_most(MAX_DRAWS)]
FitDraws = Annotated[int, BeforeValidator(_scientific), at_most(MAX_FIT_DRAWS)]


class Section(BaseModel):
    """A group of settings that refuses unknown keys."""

    model_config = ConfigDict(
        extra="forbid", frozen=True, coerce_numbers_to_str=True, allow_inf_nan=False
    )
