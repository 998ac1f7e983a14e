"""What stands in for a letter that a font lacks."""

import unicodedata
from collections.abc import Callable

# Russian, then the further letters of Ukrainian, Belarusian, Serbian, Macedonian and Kazakh.
CYRILLIC = dict(
    zip(
        "абвгдеёжзийклмнопрстуфхцчшщъыьэюяґєіїўђјљњћџѓќѕәғқңөұүһ",
        "a b v g d e ë zh z i y k l m n o p r s t u f kh ts ch sh shch ” y ’ e yu ya "  # noqa: SIM905
        "g ye i yi ŭ đ j lj nj ć dž gj kj dz ä gh q ng ö ū ü h".split(),
        strict=True,
    )
)
LOOKALIKES = dict(
    zip("ΑΒΕΖΗΙΚΜΝΟΡΤΧοĦħĸŦŧƏə‐‑‒―„‚′⁄", "ABEZHIKMNOPTXoHhqTtÄä----“‘'/", strict=True)
)


def printable(text: str, available: Callable[[str], bool]) -> str:
    """`text` in the characters that are `available`.

    Cyrillic goes into Latin letters, and another letter sheds the accents that the font cannot
    set. What is still lacking prints as its code, [U+4E2D], so that two names stay apart.
    """
    if text.isascii() and text.isprintable():
        return text
    return "".join(
        character if available(character) else _stand_in(character, available)
        for character in unicodedata.normalize("NFC", text)
    )


def _stand_in(character: str, available: Callable[[str], bool]) -> str:
    if unicodedata.category(character) in ("Cf", "Mn"):
        return ""
    if character.isspace():
        return " "
    latin = CYRILLIC.get(character.lower(), "")
    parts = unicodedata.normalize("NFKD", character)
    options = [latin.capitalize() if character.isupper() else latin]
    for kept in range(len(parts), 0, -1):
        options.append(unicodedata.normalize("NFC", parts[:kept]))
        if not unicodedata.combining(parts[kept - 1]):
            break
    for option in options:
        option = "".join(c if available(c) else LOOKALIKES.get(c, c) for c in option)
        if option and all(map(available, option)):
            return option
    return f"[U+{ord(character):04X}]"
