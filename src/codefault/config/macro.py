"""The `macro` section: one entry for each series that is joined to the panel."""

from typing import Literal, Self

from pydantic import Field, model_validator

from codefault.config.base import Section
from codefault.config.format import Format
from codefault.config.panel import PanelConfig, check_term_names


class MacroSeries(Section):
    """A macro series. It is aggregated to the panel's periods, transformed, then lagged."""

    file: str | None = Field(
        default=None, description="File relative to raw_dir. Unset: the stand-in's macro file."
    )
    format: Format = Field(default=Format(), description="How the file was saved.")
    column: str | None = Field(
        default=None,
        description="A column, or an expression such as `GS10 - TB3MS`. Unset: the name.",
    )
    period: str | None = Field(
        default=None, description="Column of periods or dates. Unset: the first."
    )
    aggregate: Literal["mean", "sum", "last"] = Field(
        default="mean",
        description="How months or quarters combine into one of the panel's periods.",
    )
    transform: Literal["level", "growth", "change", "gap"] = Field(
        default="level",
        description="growth: per cent on the previous period. change: difference from it. "
        "gap: 100 times the log distance from a Hodrick-Prescott trend.",
    )
    trend: Literal["one_sided", "two_sided"] = Field(
        default="one_sided",
        description="Whether a gap's trend uses the past alone, or later data too.",
    )
    smoothing: float | None = Field(
        default=None,
        gt=0,
        le=1e10,
        description="The trend's lambda. Unset: 1600 for quarters, times (periods a year / 4)^4.",
    )
    lag: int = Field(default=0, ge=0, le=120, description="Delay, in the panel's periods.")
    label: str | None = Field(default=None, description="Name in tables and figures.")

    @model_validator(mode="after")
    def _trend_needs_gap(self) -> Self:
        if self.transform != "gap" and (self.smoothing or self.trend != "one_sided"):
            raise ValueError("`trend` and `smoothing` apply only to `transform: gap`")
        return self


def check_macro(macro: dict[str, MacroSeries], panel: PanelConfig) -> None:
    """Refuse series that cannot be joined to this panel, before any file is read."""
    for name, series in macro.items():
        try:
            check_term_names([name])
        except ValueError as error:
            raise ValueError(f"macro.{name}: {error}") from None
        if name in panel.covariates:
            raise ValueError(f"macro.{name}: a covariate has the same name")
        if series.file is None and not panel.standin:
            raise ValueError(
                f"macro.{name}.file is required: simulated series are never joined to real loans"
            )
