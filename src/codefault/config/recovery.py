"""Settings of the recovery study."""

from typing import Any

from pydantic import Field, model_validator

from codefault.config.base import Section


def samples(default: int, design: str) -> Any:
    return Field(default=default, ge=2, description=f"Samples simulated {design}.")


class Replications(Section):
    """Samples for each design. One number in place of the section sets them all."""

    hazard: int = samples(300, "from the duration model")
    sid: int = samples(250, "with shocks of one variance")
    nic: int = samples(100, "with a variance for each industry")
    gis: int = samples(120, "with correlated shocks")
    ar1: int = samples(150, "with persistent shocks")
    bayes: int = samples(16, "for the Bayesian model of correlated shocks")
    factors: int = samples(100, "from the factor model")
    vecmx: int = samples(300, "from one region's model, with exogenous regressors")
    gvar: int = samples(300, "from the global VAR")
    returns: int = samples(200, "of firms' returns")
    generator: int = samples(200, "of rating histories")

    @model_validator(mode="before")
    @classmethod
    def spread(cls, value: Any) -> Any:
        return dict.fromkeys(cls.model_fields, value) if isinstance(value, int) else value


class RecoveryConfig(Section):
    """The section `recovery`."""

    replications: Replications = Field(
        default=Replications(), description="Samples for each design, or one number for all."
    )
    batches: int = Field(
        default=2, ge=1, description="Jobs that share a design's samples. It changes no result."
    )
