"""Text for LaTeX. Everything is escaped unless it is wrapped in `Tex`."""

import re
import unicodedata
from dataclasses import dataclass


@dataclass(frozen=True)
class Tex:
    """LaTeX source, to be typeset as it is. Never wrap text that comes from a user's file."""

    source: str


GREEK = dict(
    zip(
        "αβγδεζηθικλμνξπρστυφχψωΓΔΘΛΞΠΣΦΨΩ",
        "alpha beta gamma delta varepsilon zeta eta theta iota kappa lambda mu nu xi pi rho sigma "  # noqa: SIM905
        "tau upsilon phi chi psi omega Gamma Delta Theta Lambda Xi Pi Sigma Phi Psi Omega".split(),
        strict=True,
    )
)
REPLACEMENTS = {
    **{character: "\\" + character for character in "&%$#_{}"},
    **{letter: f"$\\{name}$" for letter, name in GREEK.items()},
    "\\": r"\textbackslash{}",
    "~": r"\textasciitilde{}",
    "^": r"\textasciicircum{}",
    "<": r"\textless{}",
    ">": r"\textgreater{}",
    "`": r"\textasciigrave{}",
    '"': r"\textquotedbl{}",
    # After a line break, a bracket or a star would be read as its argument.
    "[": "{[}",
    "*": "{*}",
    "\n": " ",
    "\r": " ",
    "\t": " ",
    "−": "$-$",
    "±": r"$\pm$",
    "×": r"$\times$",
    "≤": r"$\le$",
    "≥": r"$\ge$",
    "≈": r"$\approx$",
    "∞": r"$\infty$",
    "→": r"$\to$",
    "²": "$^2$",
    "–": "--",
    "—": "---",
    "‘": "`",
    "’": "'",
    "“": "``",
    "”": "''",
    "…": r"\dots{}",
    "€": r"\texteuro{}",
}
# The letters of Latin Extended-A that the T1 font encoding lacks.
NOT_IN_T1 = set("ĦħĸĿŀŉŦŧſ")
LIGATURE = re.compile(r"([-,'])(?=\1)")


def escape_character(character: str) -> str:
    if character in REPLACEMENTS:
        return REPLACEMENTS[character]
    if " " <= character <= "~" or ("\xa0" <= character <= "ž" and character not in NOT_IN_T1):
        return character
    return f"{{[}}U+{ord(character):04X}]"


def escape(text: object) -> str:
    """LaTeX that prints `text` as typed. A character that the fonts lack prints as its code."""
    if isinstance(text, Tex):
        return text.source
    pieces = LIGATURE.sub("\\1\0", unicodedata.normalize("NFC", str(text))).split("\0")
    return "{}".join("".join(map(escape_character, piece)) for piece in pieces)
