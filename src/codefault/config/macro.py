"""The `macro` section: one entry for each series that is joined to the panel."""

from typing import Literal, Self

from pydantic import Field, model_validator

from codefault.config.base import Section


class MacroSeries(Section):
    """A macro series. It is aggregated to the panel's periods, transformed, then lagged."""

    file: str | None = Field(
        None, description="File relative to raw_dir. Unset: the stand-in's macro file."
    )
    column: str | None = Field(
        None, description="A column, or an expression such as `GS10 - TB3MS`. Unset: the name."
    )
    period: str | None = Field(None, description="Column of periods or dates. Unset: the first.")
    aggregate: Literal["mean", "sum", "last"] = Field(
        "mean", description="How months or quarters combine into one of the panel's periods."
    )
    transform: Literal["level", "growth", "change", "gap"] = Field(
        "level",
        description="growth: per cent on the previous period. change: difference from it. "
        "gap: 100 times the log distance from a Hodrick-Prescott trend.",
    )
    trend: Literal["one_sided", "two_sided"] = Field(
        "one_sided", description="Whether a gap's trend uses the past alone, or later data too."
    )
    smoothing: float | None = Field(
        None,
        gt=0,
        le=1e10,
        description="The trend's lambda. Unset: 1600 for quarters, times (periods a year / 4)^4.",
    )
    lag: int = Field(0, ge=0, le=120, description="Delay, in the panel's periods.")
    label: str | None = Field(None, description="Name in tables and figures.")

    @model_validator(mode="after")
    def _trend_needs_gap(self) -> Self:
        if self.transform != "gap" and (self.smoothing or self.trend != "one_sided"):
            raise ValueError("`trend` and `smoothing` apply only to `transform: gap`")
        return self
