"""Read a table, whatever its format."""

import bz2
import csv
import gzip
import io
import lzma
import os
import zipfile
import zlib
from collections import Counter
from collections.abc import Collection, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import pandas as pd
import pyarrow as pa
import pyarrow.csv as arrow_csv
import pyarrow.parquet as parquet
from python_calamine import CalamineError, CalamineWorkbook

from codefault.data.labels import TEXT
from codefault.data.numbers import infer_numbers
from codefault.data.problems import DataError, listed, suggest

PARQUET = {".parquet", ".pq"}
EXCEL = {".xlsx", ".xlsm", ".xlsb", ".xls", ".ods"}
DELIMITERS = ",\t;|"
DAMAGE = (
    *(OSError, EOFError, ValueError, csv.Error, pa.ArrowException, CalamineError),
    *(lzma.LZMAError, zipfile.BadZipFile, zlib.error),
)


def read_table(
    path: str | os.PathLike[str],
    *,
    columns: Collection[str] | None = None,
    infer: bool = True,
    sheet: str | int | None = None,
) -> pd.DataFrame:
    """Read delimited text (plain, .gz, .bz2, .xz or .zip), Parquet, or a workbook's sheet.

    Only an empty cell is missing: "NA" and "NR" are values. A column of a text file becomes
    numeric if every cell is a number and none has a leading zero; with `infer=False` it stays
    as written. `columns` limits the reading to those columns.
    `sheet` is a name, or a position from 0.
    """
    path = Path(path)
    with _reading(path):
        written = _written_header(path, sheet)
        header = _tidy(written)
        wanted = header if columns is None else list(columns)
        counts = Counter(header)
        if absent := [f"{name!r}{suggest(name, header)}" for name in wanted if not counts[name]]:
            raise DataError(f"{path} has no column {', '.join(absent)}")
        if twice := sorted({name for name in wanted if counts[name] > 1}):
            raise DataError(f"{path} has more than one column named {listed(map(repr, twice))}")
        places = [header.index(name) for name in wanted]
        if path.suffix.lower() in PARQUET:
            table = parquet.read_table(path, columns=[written[place] for place in places])
            frame = table.to_pandas(ignore_metadata=True, date_as_object=False)
        elif path.suffix.lower() in EXCEL:
            frame = _sheet(path, sheet).iloc[1:, places].reset_index(drop=True).infer_objects()
        else:
            frame = _delimited(path, len(header), places)
            if infer:
                frame = pd.DataFrame({name: infer_numbers(frame[name]) for name in frame})
    return frame.set_axis(wanted, axis="columns")


def read_header(path: Path, *, sheet: str | int | None = None) -> list[str]:
    """The names of a table's columns, as `read_table` gives them."""
    with _reading(path):
        return _tidy(_written_header(path, sheet))


def sheet_names(path: str | os.PathLike[str]) -> list[str]:
    """A workbook's sheets, in order. Any other file has none."""
    path = Path(path)
    with _reading(path):
        return CalamineWorkbook.from_path(path).sheet_names if path.suffix.lower() in EXCEL else []


def read_cells(path: str | os.PathLike[str], *, sheet: str | int | None = None) -> pd.DataFrame:
    """A sheet's cells as they stand, from A1, with no header. An empty cell is NaN."""
    with _reading(Path(path)):
        return _sheet(Path(path), sheet)


def _tidy(names: list[str]) -> list[str]:
    return [name.strip() or f"column_{place}" for place, name in enumerate(names, 1)]


@contextmanager
def _reading(path: Path) -> Iterator[None]:
    if not path.is_file():
        beside = sorted(other.name for other in path.parent.glob("*"))
        raise DataError(f"there is no file {path}{suggest(path.name, beside)}")
    try:
        yield
    except DataError:
        raise
    except UnicodeError:
        raise DataError(f"{path} is not UTF-8 text: save it as UTF-8 CSV or Parquet") from None
    except DAMAGE as error:
        raise DataError(f"{path} cannot be read, and may be damaged or cut off: {error}") from None


def _written_header(path: Path, sheet: str | int | None) -> list[str]:
    if path.suffix.lower() in PARQUET:
        return parquet.read_schema(path).names
    if path.suffix.lower() in EXCEL:
        names = [
            "" if pd.isna(cell) else str(cell) for cell in _sheet(path, sheet, 1).to_numpy().flat
        ]
    else:
        line = _first_line(path)
        names = next(csv.reader([line], delimiter=_delimiter(line)))
    if not names:
        raise DataError(f"{path} has no header in its first row")
    return names


def _sheet(path: Path, sheet: str | int | None, rows: int | None = None) -> pd.DataFrame:
    if isinstance(sheet, str) and sheet not in (names := sheet_names(path)):
        raise DataError(f"{path} has no sheet {sheet!r}{suggest(sheet, names)}")
    return pd.read_excel(
        path,
        sheet_name=sheet or 0,
        engine="calamine",
        header=None,
        nrows=rows,
        dtype=object,
        keep_default_na=False,
        na_values=[""],
    )


def _open(path: Path) -> Any:
    suffix = path.suffix.lower()
    if suffix != ".zip":
        openers: dict[str, Any] = {".gz": gzip.open, ".bz2": bz2.open, ".xz": lzma.open}
        return openers.get(suffix, open)(path, "rb")
    with zipfile.ZipFile(path) as archive:
        files = [name for name in archive.namelist() if not name.endswith("/")]
        files = [name for name in files if not name.startswith("__MACOSX/")]
        if len(files) != 1:
            raise DataError(f"{path} must hold one file, not {len(files)}: {listed(files)}")
        return archive.open(files[0])


def _first_line(path: Path) -> str:
    with io.TextIOWrapper(_open(path), encoding="utf-8-sig") as text:
        return text.readline()


def _delimiter(line: str) -> str:
    unquoted = "".join(line.split('"')[::2])
    return "\t" if "\t" in unquoted else max(DELIMITERS, key=unquoted.count)


def _delimited(path: Path, width: int, places: list[int]) -> pd.DataFrame:
    names = [str(place) for place in range(width)]
    with _open(path) as stream:
        table = arrow_csv.read_csv(
            stream,
            read_options=arrow_csv.ReadOptions(
                column_names=names, skip_rows_after_names=1, use_threads=False
            ),
            parse_options=arrow_csv.ParseOptions(
                delimiter=_delimiter(_first_line(path)), newlines_in_values=True
            ),
            convert_options=arrow_csv.ConvertOptions(
                column_types=dict.fromkeys(names, pa.large_string()),
                include_columns=[names[place] for place in places],
                null_values=[""],
                strings_can_be_null=True,
            ),
        )
    return table.to_pandas(types_mapper={pa.large_string(): TEXT}.get)
