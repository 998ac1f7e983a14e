"""Read the formats that know their columns' types: Parquet, Stata and SAS."""

import io
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.parquet as parquet

from codefault.config.format import Format
from codefault.data.files.containers import open_bytes
from codefault.data.files.encodings import WESTERN, check_western
from codefault.data.files.size import check_bytes, check_shape
from codefault.data.files.source import Source
from codefault.data.files.xport import read_xport
from codefault.data.labels import TEXT
from codefault.data.periods import period_label
from codefault.data.problems import DataError
from codefault.limits import MAX_FILE_BYTES


def _content(path: Path) -> bytes:
    check_bytes(path, MAX_FILE_BYTES)
    with open_bytes(path) as stream:
        return stream.read()


class Parquet(Source):
    def __init__(self, path: Path, format: Format) -> None:
        super().__init__(path, format)
        with path.open("rb") as stream:
            packed = stream.read(4) != b"PAR1"
        self.content = pa.py_buffer(_content(path)) if packed else path
        self.names = parquet.read_schema(self.content).names

    def read(self, places: list[int]) -> pd.DataFrame:
        with parquet.ParquetFile(self.content, page_checksum_verification=True) as file:
            check_shape(file.metadata.num_rows, len(places))
            table = file.read([self.names[place] for place in places])
        # Through text, a decimal becomes the float that a CSV of it would give.
        columns = [
            c.cast(pa.string()).cast(pa.float64()) if pa.types.is_decimal(c.type) else c
            for c in table.columns
        ]
        table = pa.table(columns, names=table.column_names)
        return table.to_pandas(date_as_object=False).set_axis(places, axis="columns")


class Stata(Source):
    def __init__(self, path: Path, format: Format) -> None:
        super().__init__(path, format)
        self.content = _content(path)
        if self.content.startswith(b"<") and not self.content.rstrip().endswith(b"</stata_dta>"):
            raise DataError("is cut off: it lacks Stata's closing tag")
        with pd.read_stata(io.BytesIO(self.content), iterator=True) as reader:
            self.names = list(reader.variable_labels())

    def read(self, places: list[int]) -> pd.DataFrame:
        names = [self.names[place] for place in places]
        with pd.read_stata(io.BytesIO(self.content), iterator=True) as reader:
            stored = reader.read(columns=names, convert_dates=False, convert_categoricals=False)
        shown = pd.read_stata(io.BytesIO(self.content), columns=names, order_categoricals=False)
        columns = {
            p: _stata_column(stored[n], shown[n]) for p, n in zip(places, names, strict=True)
        }
        return pd.DataFrame(columns)


def _stata_column(stored: pd.Series, shown: pd.Series) -> pd.Series:
    if isinstance(shown.dtype, pd.CategoricalDtype):
        # Labels on some values only, such as on 99 for "refused", leave it a column of numbers.
        labelled = all(isinstance(label, str) for label in shown.cat.categories)
        return shown.astype(object).astype(TEXT) if labelled else stored
    if pd.api.types.is_datetime64_any_dtype(shown):
        month = 12 * shown.dt.year + shown.dt.month - 1
        if (stored == shown.dt.year)[stored.notna()].all():
            return stored
        # %tq and %tm count periods from 1960, and pandas turns them into their first days.
        for frequency, months in (("quarter", 3), ("month", 1)):
            ordinal = month // months
            if (stored == ordinal - 1960 * 12 // months)[stored.notna()].all():
                labels = {each: period_label(each, frequency) for each in ordinal.dropna().unique()}
                return ordinal.map(labels).astype(TEXT)
        return shown
    if stored.dtype == np.float32:
        # Stata's float holds 0.1 as 0.10000000149; its shortest spelling is what was typed.
        return pa.array(stored).cast(pa.string()).cast(pa.float64()).to_pandas()
    return stored if pd.api.types.is_numeric_dtype(stored) else stored.mask(stored == "")


class Sas(Source):
    def __init__(self, path: Path, format: Format) -> None:
        super().__init__(path, format)
        content = _content(path)
        self.encoding = format.encoding
        self.frame = (
            read_xport(content) if content.startswith(b"HEADER") else self._dataset(content)
        )
        self.names = list(self.frame)

    def _dataset(self, content: bytes) -> pd.DataFrame:
        reader: Any = pd.read_sas(
            io.BytesIO(content), format="sas7bdat", encoding=None, iterator=True
        )
        with reader:
            if not reader.inferred_encoding.startswith("unknown"):
                self.encoding = self.encoding or reader.inferred_encoding
            frame = reader.read() if reader.row_count else pd.DataFrame(columns=reader.column_names)
            if len(frame) != reader.row_count:
                raise DataError(f"is cut off: it has {len(frame):,} of {reader.row_count:,} rows")
        if "" in frame:
            raise DataError("has a column whose name cannot be read: save it as .xpt or CSV")
        return frame

    def read(self, places: list[int]) -> pd.DataFrame:
        return pd.DataFrame({place: self._decoded(self.frame.iloc[:, place]) for place in places})

    def _decoded(self, column: pd.Series) -> pd.Series:
        if column.dtype != object:
            return column
        try:
            text = column.str.decode(self.encoding or "utf-8")
        except UnicodeDecodeError:
            if self.encoding:
                raise DataError(
                    f"is not {self.encoding} throughout; set `format.encoding`"
                ) from None
            text = column.str.decode(WESTERN, "replace")
            check_western(text.dropna().unique(), f"column {column.name!r}")
        return text.mask(text == "").astype(TEXT)
