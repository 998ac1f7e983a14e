"""Settings of carling2007, whose systematic part alam2009 shares."""

from typing import Annotated, Literal, Self

from pydantic import Field, field_validator, model_validator

from codefault.config.base import Fraction, Level, Section
from codefault.config.format import Format
from codefault.limits import MAX_SECTORS


class InputOutputConfig(Section):
    """Where the input-output clusters come from."""

    file: str | None = Field(
        default=None,
        description="An input-output table, relative to raw_dir: sellers' codes in the first "
        "column, and a column for each buyer.",
    )
    mapping: str | None = Field(
        default=None,
        description="Ready-made clusters, relative to raw_dir: the columns `cluster` and `codes`.",
    )
    format: Format = Field(default=Format(), description="How the file was saved.")
    clusters: int = Field(
        default=7, ge=2, le=MAX_SECTORS, description="Clusters to form from the table."
    )
    size_limits: tuple[Fraction, Annotated[float, Field(ge=1)]] = Field(
        default=(0.25, 3.0),
        description="A cluster's fewest and most rows, as multiples of an equal share.",
    )

    @model_validator(mode="after")
    def _one_source(self) -> Self:
        if self.file and self.mapping:
            raise ValueError("set `file` or `mapping`, not both")
        return self


class Carling2007Config(Section):
    """Carling, Rönnegård and Roszbach (2007)."""

    firm_terms: list[str] | None = Field(
        default=None,
        description="The formula's terms that describe the firm. Unset: the spell's year, the "
        "loan type and every covariate.",
    )
    macro_terms: list[str] | None = Field(
        default=None, description="The formula's macro terms. Unset: every macro series."
    )
    interactions: list[str] | None = Field(
        default=None,
        min_length=1,
        description="Firm terms with a coefficient for each cluster in specification 3. Unset: "
        "those that are covariates, other than categories.",
    )
    link: Literal["cloglog", "logit", "probit"] = Field(
        default="cloglog", description="The link; cloglog is the paper's proportional hazard."
    )
    pseudo_likelihood: bool = Field(
        default=True, description="Also fit each specification by the paper's pseudo-likelihood."
    )
    levels: tuple[Level, ...] = Field(
        default=(0.95, 0.975, 0.999),
        min_length=1,
        max_length=4,
        description="Percentiles of the default and loss rates, as fractions in rising order.",
    )
    apply_lgd: bool = Field(
        default=False,
        description="Count losses net of recoveries. The paper counts a defaulted loan in full.",
    )
    input_output: InputOutputConfig = Field(
        default=InputOutputConfig(), description="The clusters of specification 6."
    )

    @field_validator("levels")
    @classmethod
    def _rise(cls, levels: tuple[float, ...]) -> tuple[float, ...]:
        if list(levels) != sorted(set(levels)):
            raise ValueError(f"the levels must rise, without repeats: got {list(levels)}")
        return levels

    @field_validator("firm_terms", "macro_terms", "interactions")
    @classmethod
    def _are_terms(cls, terms: list[str] | None) -> list[str] | None:
        if any("~" in term or not term.strip() for term in terms or ()):
            raise ValueError("list single terms, as in [C(age_years), debt_ratio]")
        return terms
