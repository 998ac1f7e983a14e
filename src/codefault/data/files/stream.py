"""Feed a text file to Arrow as UTF-8, and keep what shows whether it arrived whole."""

import io
import re
from pathlib import Path

from codefault.data.files.containers import open_bytes
from codefault.data.files.size import read_line
from codefault.data.problems import DataError

CHUNK = 1 << 20
TAIL = 1 << 16


def open_text(path: Path, encoding: str, *, strict: bool = True) -> io.TextIOWrapper:
    encoding = "utf-8-sig" if encoding == "utf-8" else encoding
    return io.TextIOWrapper(open_bytes(path), encoding, "strict" if strict else "replace", "")


class Body(io.RawIOBase):
    """The rest of a text, with counts of its lines and quotes, and its last characters.

    Spaces between the delimiter `spaced` and a quote are dropped, as Arrow would keep both.
    """

    def __init__(self, text: io.TextIOWrapper, spaced: str = "") -> None:
        self._text, self._pending, self._spaced = text, b"", re.escape(spaced)
        self.lines, self.quotes, self.tail = 0, 0, ""

    def readable(self) -> bool:
        return True

    def read(self, size: int = CHUNK) -> bytes:
        if not self._pending:
            self._pending = self._next().encode()
        data, self._pending = self._pending[:size], self._pending[size:]
        return data

    def _next(self) -> str:
        # DOS programs end a file with Ctrl-Z.
        chunk = (self._text.read(CHUNK - TAIL) + read_line(self._text)).removesuffix("\x1a")
        if "\0" in chunk:
            raise DataError("holds NUL bytes: it is damaged, or not text")
        if '"' in chunk:
            self.quotes += chunk.count('"')
            if self._spaced:
                chunk = re.sub(rf'("[^"]*")|(?<={self._spaced}) +(?=")', r"\1", chunk)
        self.lines += chunk.count("\n") or chunk.count("\r")
        self.tail = (self.tail + chunk[-TAIL:])[-TAIL:]
        return chunk
