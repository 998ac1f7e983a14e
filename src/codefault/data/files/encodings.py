"""Tell a text's encoding. A code page leaves no mark, so Windows-1252 must prove plausible."""

import codecs
import re
from collections.abc import Iterable

from codefault.data.problems import AmbiguityError

WESTERN = "cp1252"
MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF8: "utf-8",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}
# German, Nordic, French and Dutch, Spanish, Portuguese, Italian and Catalan.
ALPHABETS = ["äöüßé", "åäöéü", "æøåéü", "àâçéèêëîïôöùûüœ", "áéíóúüñ", "áâãàçéêíóôõú", "àçèéìíïòóùú"]
SYMBOLS = "€£¥§°±²³µ·×©®™«»¡¿ªº½¼¾‰…•–—‘’“”„´\u00a0"
# These stand beside letters in Western text; other symbols there are another page's letters.
BESIDE_LETTERS = "€°²µ·®™«»…–—‘’“”´\u00a0"


def marked_encoding(start: bytes) -> str | None:
    """The encoding that a byte-order mark, or the zeros of UTF-16, give away."""
    for mark, encoding in MARKS.items():
        if start.startswith(mark):
            return encoding
    even, odd = (start[first:200:2] for first in (0, 1))
    for high, low, encoding in ((odd, even, "utf-16-le"), (even, odd, "utf-16-be")):
        if high.count(0) > len(high) / 2 > 2 * low.count(0):
            return encoding
    return None


def check_western(texts: Iterable[str], subject: str) -> None:
    """Refuse text that Windows-1252 has turned into words of no Western language."""
    for text in texts:
        for word in re.findall(r"[A-Za-z\x80-\U0010ffff]+", text):
            if not word.isascii() and not _is_western(word):
                raise AmbiguityError(
                    f"is not UTF-8, and as Windows-1252 {subject} would hold {word[:40]!r}; set "
                    "`format.encoding`: cp1252 if that is right, or such as cp1250 (Central "
                    "European), cp1251 (Cyrillic), cp1254 (Turkish), cp850, mac_roman or gbk"
                )


def _is_western(text: str) -> bool:
    if re.search("[ÂÃ][^A-Za-zÇÕ]", text):
        return False  # UTF-8's own two-byte letters, in a file that mixes encodings
    for word in re.split(f"[{BESIDE_LETTERS}]", text):
        foreign = [letter for letter in word.lower() if not letter.isascii()]
        if not foreign or (len(word) == 1 and word in SYMBOLS):
            continue
        dense = len(foreign) == len(word) > 1 or re.search(r"[^A-Za-z]{4}", word)
        if dense or not any(set(foreign) <= set(alphabet) for alphabet in ALPHABETS):
            return False
    return True
