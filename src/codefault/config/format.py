"""The `format` section of a file: what reading it cannot work out, or must not guess."""

import codecs
from typing import Any, Literal

from pydantic import Field, field_validator

from codefault.config.base import Section


class Format(Section):
    """How a file was saved. Whatever is unset is detected; `read_table` takes the same keys."""

    sheet: str | int | None = Field(
        default=None,
        description="A sheet's name, or its position from 0. Unset: the first with a table.",
    )
    encoding: str | None = Field(default=None, description="Such as cp1250 or mac_roman.")
    delimiter: str | None = Field(default=None, description="One character, or `tab`.")
    decimal: Literal[".", ","] | None = Field(
        default=None, description="The decimal mark. The other of the two separates thousands."
    )
    date_order: Literal["dmy", "mdy", "ymd"] | None = Field(
        default=None, description="The order of day, month and year in dates such as 03/04/2001."
    )
    first_year: int | None = Field(
        default=None, ge=1600, le=2100, description="Earliest year that two digits can stand for."
    )
    missing: list[str] = Field(default=[], description="Further values that mean an empty cell.")
    header_row: int | None = Field(
        default=None, ge=1, description="The row of column names, from 1 as in a spreadsheet."
    )
    subheader_rows: int | None = Field(
        default=None, ge=0, le=50, description="Rows under the header, such as units, to leave out."
    )
    footer_rows: int | None = Field(
        default=None,
        ge=0,
        le=50,
        description="Last rows, such as totals, to leave out. 0 says that all are whole data rows.",
    )

    @field_validator("encoding")
    @classmethod
    def _known_encoding(cls, name: str | None) -> str | None:
        try:
            "".encode(name or "utf-8")
        except LookupError:
            raise ValueError(f"{name!r} is not an encoding, such as utf-8 or cp1250") from None
        return name and codecs.lookup(name).name

    @field_validator("delimiter")
    @classmethod
    def _one_character(cls, mark: str | None) -> str | None:
        mark = "\t" if mark in ("tab", r"\t") else mark
        if mark is not None and (len(mark) != 1 or not mark.isascii() or mark in '"\r\n'):
            raise ValueError(f"must be one character, such as ';', or tab, not {mark!r}")
        return mark

    def options(self) -> dict[str, Any]:
        """The keys that are set, as `read_table` takes them."""
        return self.model_dump(include=set(Format.model_fields), exclude_defaults=True)

    def updated(self, own: "Format") -> "Format":
        """A section's format, with the keys that one of its files sets for itself."""
        return Format(**self.options() | own.options())


class SharedFormat(Format):
    """The format of a section's files. A subclass has a key for each file's own settings."""

    def of(self, file: str) -> Format:
        return self.updated(getattr(self, file))
