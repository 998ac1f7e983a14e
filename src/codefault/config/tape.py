"""The section `panel.tape`: how a file with one row a loan becomes a panel."""

from typing import Literal, Self

from pydantic import Field, field_validator, model_validator

from codefault.config.base import Section


class Tape(Section):
    """A loan is at risk from the period in which it starts until it defaults or is censored."""

    start: str = Field(description="Column of the date on which a loan starts.")
    default_date: str = Field(description="Column of the date of default; empty if there is none.")
    end: str | None = Field(
        default=None, description="Column of the date of repayment; empty while a loan is open."
    )
    status: str | None = Field(
        default=None, description="Column of the loan's outcome, which overrules the dates."
    )
    defaulted: list[str] | None = Field(
        default=None,
        min_length=1,
        description="Statuses that mean default. Unset: the status is 1/0, true/false or yes/no.",
    )
    follow_years: int | None = Field(
        default=None, ge=1, le=100, description="Follow each loan for at most this many years."
    )
    first: str | None = Field(
        default=None, description="First period of the sample. Unset: that of the earliest start."
    )
    last: str | None = Field(
        default=None,
        description="Last period of the sample. Unset: that of the latest start or default.",
    )
    older_loans: Literal["enter", "drop"] = Field(
        default="enter",
        description="Whether a loan that starts before `first` enters then, at its true age, or "
        "is left out.",
    )

    @field_validator("first", "last", mode="before")
    @classmethod
    def _date_as_text(cls, period: object) -> object:
        # YAML reads 1989-01-01 as a date.
        return period.isoformat() if hasattr(period, "isoformat") else period

    @model_validator(mode="after")
    def _consistent(self) -> Self:
        if self.end is None and self.follow_years is None and self.last is None:
            raise ValueError(
                "say how long a loan that does not default is at risk: set `end`, `follow_years` "
                "or `last`"
            )
        if self.defaulted and self.status is None:
            raise ValueError("`defaulted` lists values of the column `status`, which is not set")
        return self
