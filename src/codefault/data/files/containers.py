"""Unpack a file, and tell its format from its first bytes, since names mislead."""

import bz2
import gzip
import io
import lzma
import zipfile
from pathlib import Path
from typing import Any, BinaryIO

import pyarrow as pa

from codefault.data.problems import DataError, listed

COMPRESSED: dict[bytes, Any] = {
    b"\x1f\x8b": gzip.open,
    b"\xfd7zXZ": lzma.open,
    **dict.fromkeys((b"BZh%d1AY" % level for level in range(1, 10)), bz2.open),
    b"\x28\xb5\x2f\xfd": lambda path: io.BufferedReader(pa.input_stream(path, "zstd")),
}
SIGNATURES = {
    b"PAR1": "parquet",
    b"PK\x03\x04": "workbook",
    b"\xd0\xcf\x11\xe0": "workbook",
    b"<stata_dta>": "stata",
    bytes(12) + b"\xc2\xea\x81\x60": "sas7bdat",
    b"HEADER RECORD*******LIB": "xport",
}
# Text under one of these names is a failed export. Many systems do save text as .xls.
BINARY_SUFFIXES = {
    ".parquet",
    ".pq",
    ".xlsx",
    ".xlsm",
    ".xlsb",
    ".ods",
    ".dta",
    ".sas7bdat",
    ".xpt",
}
FOREIGN = {
    b"%PDF": "a PDF",
    b"$FL2": "an SPSS file",
    b"**COMPRESSED**": "a SAS CPORT file",
    b"<!doctype": "a web page",
    b"<html": "a web page",
    b"<table": "a web page",
    b"<?xml": "XML",
    b'{"': "JSON",
    b"[{": "JSON",
}


def open_bytes(path: Path) -> BinaryIO:
    """The file's content, out of its compression or its archive."""
    with path.open("rb") as stream:
        start = stream.read(8)
    for signature, opener in COMPRESSED.items():
        if start.startswith(signature):
            return opener(path)
    if start.startswith(b"PK\x03\x04"):
        with zipfile.ZipFile(path) as archive:
            files = [name for name in archive.namelist() if not name.endswith("/")]
            files = [name for name in files if not name.startswith("__MACOSX/")]
            if not any(name.startswith("xl/") or name == "mimetype" for name in files):
                if len(files) != 1:
                    raise DataError(f"must hold one file, not {len(files)}: {listed(files)}")
                if archive.getinfo(files[0]).flag_bits & 1:
                    raise DataError("is protected by a password: unpack it first")
                return archive.open(files[0])  # type: ignore[return-value]
    return path.open("rb")


def kind_of(path: Path) -> str:
    with open_bytes(path) as stream:
        start = stream.read(64)
    for signature, kind in SIGNATURES.items():
        if start.startswith(signature):
            return kind
    # Before version 13, a Stata file starts with its version and its byte order.
    if len(start) > 3 and 102 <= start[0] <= 115 and start[1:3] in (b"\1\1", b"\2\1"):
        return "stata"
    for signature, what in FOREIGN.items():
        if start.lstrip(b"\xef\xbb\xbf \r\n").lower().startswith(signature.lower()):
            raise DataError(f"is {what}: save the table as CSV, Excel or Parquet")
    if (suffix := path.suffix.lower()) in BINARY_SUFFIXES:
        raise DataError(f"is no {suffix} file: it is damaged, or has the wrong extension")
    return "text"
