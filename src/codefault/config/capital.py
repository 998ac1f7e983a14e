"""Settings of the rating classes and of the capital charges that rest on them."""

from typing import Annotated, Literal

from pydantic import AfterValidator, Field, PositiveInt

from codefault.config.base import Section


def _rising(values: tuple[int, ...]) -> tuple[int, ...]:
    if list(values) != sorted(set(values)):
        raise ValueError(f"must rise, without repeats: got {list(values)}")
    return values


Lengths = Annotated[tuple[PositiveInt, ...], AfterValidator(_rising)]
Names = Annotated[tuple[str, ...], Field(min_length=1)]


class ClassConfig(Section):
    """How firms fall into classes, and how the classes are grouped and followed."""

    bands: int = Field(
        default=10,
        ge=2,
        le=30,
        description="Number of bands of model PD that serve as classes where the panel has no "
        "ratings. Each holds the same share of the rows.",
    )
    groups: Names | None = Field(
        default=None,
        description="The worst class of each group in the losses by group, best first. "
        "Unset: three groups of neighbouring classes, as even as possible.",
    )
    merged: Names | None = Field(
        default=None,
        description="The worst class of each class of the coarse rating scale, best first. "
        "Unset: five classes (fewer on a scale of under ten), as even as possible.",
    )
    featured: Names | None = Field(
        default=None,
        description="The classes that are profiled and whose PDs are plotted. "
        "Unset: four across the scale; 1, 6, 9 and 14 on a scale of 14.",
    )
    horizons: Annotated[Lengths, Field(min_length=3, max_length=3)] | None = Field(
        default=None,
        description="The three horizons of rating migration, in periods. "
        "Unset: 1, 4 and 8 quarters; 1, 2 and 3 years; 3, 12 and 24 months.",
    )
    min_firms: PositiveInt = Field(
        default=10,
        description="A class is plotted only in the periods in which it has this many firms.",
    )


class CapitalConfig(Section):
    """How a class's PD is estimated and turned into a capital charge."""

    classes: ClassConfig = Field(default=ClassConfig(), description="The rating classes.")
    rule: Literal["proposal2001", "basel2", "basel3"] = Field(
        default="proposal2001",
        description="The risk-weight function of the exhibits that show only one.",
    )
    windows: Annotated[Lengths, Field(min_length=1, max_length=4)] | None = Field(
        default=None,
        description="Lengths of the moving averages of a class's PD, in periods. "
        "Unset: 1, 4 and 12 quarters; 1, 3 and 5 years; 3, 12 and 36 months.",
    )
    annualize: bool = Field(
        default=True,
        description="Compound each PD to one year, as the Basel rules expect. "
        "If false, the risk weights receive the PD of one period.",
    )
    pd_floor: float | None = Field(
        default=None,
        ge=0,
        lt=1,
        description="The lowest PD that a risk weight receives; 0 for no floor. "
        "Unset: the rule's own, 0.0003 (0.0005 under Basel III).",
    )
    maturity: float = Field(
        default=2.5, ge=1, le=5, description="Effective maturity in years, for Basel II and III."
    )
    basel2_scalar: float = Field(
        default=1.06, gt=0, description="The factor on risk-weighted assets under Basel II."
    )
