"""Read CSV and its kin."""

import csv
import io
import itertools
import logging
import re
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.compute as compute
import pyarrow.csv as arrow_csv

from codefault.config.format import Format
from codefault.data.files.containers import open_bytes
from codefault.data.files.dialect import declared_delimiter, find_delimiter, split_rows
from codefault.data.files.encodings import WESTERN, check_western, marked_encoding
from codefault.data.files.layout import check_last_cell, filled
from codefault.data.files.size import read_line, within_limits
from codefault.data.files.source import Source
from codefault.data.files.stream import TAIL, Body, open_text
from codefault.data.labels import TEXT
from codefault.data.problems import DataError, DataWarning

log = logging.getLogger(__name__)
HEAD_LINES = 300
MOST_RAGGED = 100


class Delimited(Source):
    loose = True

    def __init__(self, path: Path, format: Format) -> None:
        super().__init__(path, format)
        with open_bytes(path) as stream:
            self.stated = marked_encoding(stream.read(200)) or format.encoding
        self.encoding, self.guessed = self.stated or "utf-8", False
        try:
            self._read_head()
        except UnicodeDecodeError as error:
            self._fall_back(error)

    def _fall_back(self, error: UnicodeDecodeError) -> None:
        if self.stated:
            raise DataError(
                f"is not {self.stated} throughout ({error.reason}): it is damaged or cut off, or "
                "`format.encoding` is wrong"
            )
        self.encoding, self.guessed = WESTERN, True
        self._read_head()

    def _open(self) -> io.TextIOWrapper:
        return open_text(self.path, self.encoding, strict=not self.guessed)

    def _read_head(self) -> None:
        with self._open() as text:
            count = HEAD_LINES + (self.format.header_row or 0)
            lines = list(itertools.islice(iter(lambda: read_line(text), ""), count))
        declared = declared_delimiter(lines[0]) if lines else None
        if declared:
            lines[0] = "\n"
        if any("\0" in line for line in lines):
            raise DataError("holds NUL bytes: it is damaged, or not text")
        self.delimiter = self.format.delimiter or declared or find_delimiter(lines) or "\t"
        self.plain_points = self.delimiter == ","
        mark = re.escape(self.delimiter)
        self.spaced = bool(re.search(rf'{mark} +"[^"{mark}\r\n]', "".join(lines)))
        self.rows, self.ends = split_rows(lines, self.delimiter)

    def find_table(self) -> None:
        self.skipped = self.ends[self.lay_out(self.rows) - 1]
        # A delimiter may end the header but not the rows, or the rows but not the header.
        widths = {len(row) for row in self.sample[:3]}
        if len(widths) == 1 and (width := widths.pop()) != len(self.names):
            extra = [row[len(self.names) :] for row in self.sample] + [self.names[width:]]
            if not any(map(filled, extra)):
                self.names = (self.names + [""] * width)[:width]

    def read(self, places: list[int]) -> pd.DataFrame:
        try:
            table = self._table(places)
        except UnicodeDecodeError as error:
            self._fall_back(error)
            self.find_table()
            table = self._table(places)
        if self.guessed:
            for place, column in zip(places, table.columns, strict=True):
                foreign = column.filter(compute.invert(compute.string_is_ascii(column)))
                texts = [self.names[place], *foreign.unique().to_pylist()]
                check_western(texts, f"column {self.names[place].strip()!r}")
            log.info(f"{self.path.name} is not UTF-8, and is read as Windows-1252.")
        return table.to_pandas(types_mapper={pa.large_string(): TEXT}.get).set_axis(places, axis=1)

    def _table(self, places: list[int]) -> pa.Table:
        with self._batches(places) as (batches, body, ragged):
            schema = pa.schema([(str(place), pa.large_string()) for place in places])
            table = pa.Table.from_batches(within_limits(batches, self.path), schema)
        if body.quotes and (body.quotes % 2 or body.lines > len(table) + len(ragged)):
            self._check_quotes()
        if _blank(table).any():
            # Only the columns that were not asked for can tell a blank row from an incomplete one.
            with self._batches(list(range(len(self.names)))) as (batches, _, _):
                table = table.filter(~np.concatenate([_blank(batch) for batch in batches]))
        lines = io.StringIO(body.tail, newline="").readlines()[len(body.tail) == TAIL :]
        tail = [row for row in split_rows(lines[-HEAD_LINES:], self.delimiter)[0] if filled(row)]
        self.check_ends(tail)
        footer = tail[-self.format.footer_rows :] if self.format.footer_rows else []
        whole = sum(len(row) == len(self.names) for row in footer)
        if len(ragged) > len(footer) - whole:
            raise self._ragged_error(ragged[0])
        if (
            tail
            and lines[-1].strip()
            and lines[-1][-1] not in "\r\n"
            and self.format.footer_rows is None
        ):
            check_last_cell(self.sample, tail[-1])
            warnings.warn(
                f"{self.path} ends without a line break, as a file that was cut off does. Its last "
                "row looks whole and is read; `format.footer_rows: 0` confirms that.",
                DataWarning,
                stacklevel=2,
            )
        return table.slice(0, max(len(table) - whole, 0))

    @contextmanager
    def _batches(
        self, places: list[int]
    ) -> Iterator[tuple[Iterator[pa.RecordBatch], Body, list[arrow_csv.InvalidRow]]]:
        """The rows of the right width; the others, unless blank, gather in the list."""
        ragged: list[arrow_csv.InvalidRow] = []

        def set_aside(row: arrow_csv.InvalidRow) -> str:
            if row.text.strip(f'{self.delimiter} \t"') and len(ragged) < MOST_RAGGED:
                ragged.append(row)
            return "skip" if len(ragged) < MOST_RAGGED else "error"

        def batches(body: Body) -> Iterator[pa.RecordBatch]:
            names = [str(place) for place in range(len(self.names))]
            try:
                yield from arrow_csv.open_csv(
                    body,
                    arrow_csv.ReadOptions(column_names=names, use_threads=False),
                    arrow_csv.ParseOptions(
                        delimiter=self.delimiter,
                        newlines_in_values=True,
                        invalid_row_handler=set_aside,
                    ),
                    arrow_csv.ConvertOptions(
                        check_utf8=False,
                        column_types=dict.fromkeys(names, pa.large_string()),
                        include_columns=[names[place] for place in places],
                        null_values=[""],
                        strings_can_be_null=True,
                    ),
                )
            except pa.ArrowInvalid:
                if ragged:
                    raise self._ragged_error(ragged[0]) from None
                if body.tail.strip():
                    self._check_quotes()
                    raise

        with self._open() as text:
            for _ in range(self.skipped):
                text.readline()
            body = Body(text, self.delimiter if self.spaced else "")
            yield batches(body), body, ragged

    def _ragged_error(self, row: arrow_csv.InvalidRow) -> DataError:
        cause = (
            "it may be cut off; if the row is a note at the end, set `format.footer_rows`"
            if row.actual_columns < row.expected_columns
            else f"a cell that holds {self.delimiter!r} needs quotes"
        )
        return DataError(
            f"has a header of {row.expected_columns} cells, but {row.actual_columns} in row "
            f"{row.number} ({row.text[:60]!r}): {cause}. If the table was misjudged, set "
            "`format.delimiter` or `format.header_row`"
        )

    def _check_quotes(self) -> None:
        """Arrow lets a quote that is never closed swallow the rows after it."""
        with self._open() as text:
            lines = itertools.islice(text, self.skipped, None)
            reader = csv.reader(
                lines, delimiter=self.delimiter, skipinitialspace=self.spaced, strict=True
            )
            while True:
                start = reader.line_num + 1
                try:
                    if next(reader, None) is None:
                        return
                except csv.Error as error:
                    if reader.line_num > start or "end of data" in str(error):
                        raise DataError(
                            f"opens a quote in line {self.skipped + start} and does not close it: "
                            "it is damaged or cut off"
                        ) from None


def _blank(table: pa.Table | pa.RecordBatch) -> np.ndarray:
    blank = np.ones(len(table), dtype=bool)
    for column in table.columns:
        if blank.any():
            blank &= compute.utf8_is_space(column).fill_null(True).to_numpy(zero_copy_only=False)
    return blank
