"""Settings of the simulated loss distributions."""

from typing import Self

from pydantic import Field, model_validator

from codefault.config.base import Draws, Level, Section


class LossConfig(Section):
    """How many draws make a loss distribution, and which percentiles are reported."""

    draws: Draws = Field(default=10_000, ge=100, description="Simulated losses for each period.")
    levels: tuple[Level, ...] = Field(
        default=(0.90, 0.95, 0.99),
        min_length=1,
        description="Levels of VaR and expected shortfall, as fractions in rising order.",
    )

    @model_validator(mode="after")
    def _check_levels(self) -> Self:
        if list(self.levels) != sorted(set(self.levels)):
            raise ValueError(f"levels must rise, without repeats: got {list(self.levels)}")
        needed = round(1 / (1 - self.levels[-1]))
        if self.draws < needed:
            raise ValueError(
                f"draws is {self.draws}, which leaves no draw beyond the level "
                f"{self.levels[-1]}: use {needed} at the very least"
            )
        return self
