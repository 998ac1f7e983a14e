"""The section `panel.sectors`: how industry codes or named sectors are grouped."""

import itertools
import re
from collections import Counter

from pydantic import Field

from codefault.config.base import Section


def bare_code(code: str) -> str:
    """A code without the dots and spaces that only make it easier to read."""
    return re.sub(r"[.\s]", "", code).upper()


def code_range(entry: str) -> tuple[str, str]:
    """The first and last leading characters that "42" or "31-33" stands for."""
    ends = [bare_code(end) for end in re.split("[-–]", entry)]
    low, high = ends[0], ends[-1]
    if len(ends) > 2 or not low or len(low) != len(high) or low > high:
        raise ValueError(f'{entry!r} is neither a code nor a range with equally long ends, "01-05"')
    return low, high


class Sectors(Section):
    """Groups of the names in `columns.sector`, or else of the codes in `columns.industry_code`."""

    digits: int | None = Field(
        default=None, ge=1, description="How many leading digits of a code count. Unset: all."
    )
    groups: dict[str, list[str]] = Field(
        default={},
        description='Each sector\'s leading digits and ranges of them, such as ["31-33", "42"]. '
        "The longest match wins. Unset: the leading digits are the sector. With `columns.sector`, "
        "the names that each sector pools.",
    )
    other: str | None = Field(
        default=None,
        description="Sector of a code or name in no group, or of a code shorter than `digits`. "
        "Unset: such a code is an error, and such a name stays a sector.",
    )
    missing: str = Field(default="unknown", description="Sector of a row without a code.")
    no_code: list[str] = Field(
        default=[], description="Values that mean no code, besides an empty cell."
    )
    width: int | None = Field(
        default=None, ge=1, description="Length of a code, to restore zeros that an export dropped."
    )
    leave_out: list[str] = Field(default=[], description="Sectors whose rows are left out.")

    def check_names(self) -> None:
        if self.digits or self.width:
            raise ValueError(
                "`digits` and `width` need `columns.industry_code`, in place of `columns.sector`"
            )
        if self.other and not self.groups:
            raise ValueError("`other` needs `groups`")
        counts = Counter(name for group in self.groups.values() for name in group)
        if twice := [name for name, count in counts.items() if count > 1]:
            raise ValueError(f"the sector {twice[0]!r} stands twice in `groups`")

    def check_codes(self) -> None:
        if self.digits is None and not self.groups:
            raise ValueError("set `digits`, `groups` or both")
        ranges = self.ranges()
        if self.digits and ranges and len(ranges[-1][0]) > self.digits:
            raise ValueError(f"the code {ranges[-1][0]!r} is longer than `digits: {self.digits}`")
        for (_, high, one), (low, _, another) in itertools.pairwise(ranges):
            if len(low) == len(high) and low <= high:
                raise ValueError(f"the code {low!r} stands twice, in {one!r} and in {another!r}")

    def ranges(self) -> list[tuple[str, str, str]]:
        """The first code, last code and sector of every entry, shortest codes first."""
        found = [(*code_range(each), name) for name, group in self.groups.items() for each in group]
        return sorted(found, key=lambda entry: (len(entry[0]), entry))
