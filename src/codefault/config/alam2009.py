"""Settings of alam2009. Its systematic part is set in the section `carling2007`."""

from typing import Annotated, Literal

from pydantic import Field, field_validator

from codefault.config.base import FitDraws, Level, Section

Predictor = Annotated[float, Field(ge=-15, le=15)]


class SampleConfig(Section):
    """The case-control sample of the Bayesian analysis."""

    controls: float = Field(default=1, gt=0, description="Survivors drawn for each default.")
    unit: Literal["row", "firm"] = Field(
        default="row",
        description="Draw single rows, which shifts only the intercept, or firms' whole histories.",
    )


class ChainConfig(Section):
    """The length of the Bayesian analysis."""

    count: int = Field(default=4, ge=2, le=64, description="Markov chains under each prior.")
    draws: FitDraws = Field(default=1250, ge=20, description="Draws kept from each chain.")
    warmup: FitDraws = Field(default=200, ge=20, description="Sweeps that tune each chain first.")


class SectorStressConfig(Section):
    """Which sector Figure 2 follows, and how hard the others are hit."""

    sector: str | None = Field(
        default=None,
        description="Its name after merging. Unset: Manufacturing, or failing that the sector "
        "with the smallest variance above zero.",
    )
    level: Level = Field(default=0.95, description="The other sectors' shocks, as a quantile.")


class Alam2009Config(Section):
    """Alam (2009)."""

    merge: dict[str, Annotated[list[str], Field(min_length=1)]] | None = Field(
        default=None,
        description="New sectors, each with the panel's sectors that it joins. Unset: none, but "
        "on the stand-in the paper's six industries.",
    )
    predictors: tuple[Predictor, Predictor] = Field(
        default=(-3, 3), description="The figures' lowest and highest log odds of default."
    )
    stress: SectorStressConfig = Field(default=SectorStressConfig(), description="Figure 2.")
    sample: SampleConfig = Field(default=SampleConfig(), description="The rows of Table A1.")
    chains: ChainConfig = Field(default=ChainConfig(), description="The sampler of Table A1.")
    weak_prior_scale: float = Field(
        default=0.1,
        ge=1e-4,
        lt=1,
        description="The second run's inverse-Wishart scale, as a multiple of the paper's.",
    )

    @field_validator("merge")
    @classmethod
    def _once(cls, merge: dict[str, list[str]] | None) -> dict[str, list[str]] | None:
        members = [member for group in (merge or {}).values() for member in group]
        if repeated := sorted({member for member in members if members.count(member) > 1}):
            raise ValueError(f"a sector can be merged only once: {', '.join(repeated)}")
        return merge

    @field_validator("predictors")
    @classmethod
    def _rise(cls, ends: tuple[float, float]) -> tuple[float, float]:
        if ends[0] >= ends[1]:
            raise ValueError(f"the lower end comes first: got {list(ends)}")
        return ends
