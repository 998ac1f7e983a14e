"""A config in the making: values with their reasons, written out as commented YAML."""

import json
import re
import textwrap
from dataclasses import dataclass, field
from typing import Any

import yaml

WIDTH = 100
MARK = "GUESS"


@dataclass
class Entry:
    """An entry that is `off` is written as a comment, for the user to switch on."""

    value: Any
    comment: str = ""
    off: bool = False


@dataclass
class Draft:
    """Entries by their path, such as ("panel", "columns", "firm")."""

    entries: dict[tuple[str, ...], Entry] = field(default_factory=dict)

    def set(self, key: str, value: Any, comment: str = "") -> None:
        self.entries[tuple(key.split("."))] = Entry(value, comment)

    def guess(self, key: str, value: Any, reason: str) -> None:
        self.set(key, value, f"{MARK}: {reason}")

    def offer(self, key: str, value: Any, comment: str) -> None:
        self.entries[tuple(key.split("."))] = Entry(value, comment, off=True)

    def get(self, key: str) -> Any:
        entry = self.entries.get(tuple(key.split(".")))
        return None if entry is None or entry.off else entry.value

    def settings(self) -> dict[str, Any]:
        return yaml.safe_load(self.text())

    def text(self) -> str:
        return "\n".join(_lines(self.entries, 0)).strip() + "\n"


def _lines(entries: dict[tuple[str, ...], Entry], depth: int) -> list[str]:
    lines, indent = [], "  " * depth
    for key in dict.fromkeys(path[0] for path in entries):
        lines += [""] * (depth == 0)
        below = {path[1:]: entry for path, entry in entries.items() if path[0] == key}
        if () not in below:
            off = all(entry.off for entry in below.values())
            lines += [f"{indent}{'# ' * off}{key}:", *_lines(below, depth + 1)]
            continue
        entry = below[()]
        line = f"{indent}{'# ' * entry.off}{key}: {flow(entry.value)}"
        remark = comment(entry.comment, indent)
        if len(remark) == 1 and len(line) + len(remark[0].strip()) < WIDTH:
            lines.append(f"{line} {remark[0].strip()}")
        else:
            lines += [*remark, line]
    return lines


def comment(text: str, indent: str = "") -> list[str]:
    start = f"{indent}# "
    printable = "".join(c if c.isprintable() else " " for c in text)
    return textwrap.wrap(printable, WIDTH, initial_indent=start, subsequent_indent=start)


def flow(value: Any) -> str:
    """YAML on one line, in which `no`, `007` and `1:2` stay text."""
    if isinstance(value, dict):
        return "{" + ", ".join(f"{flow(key)}: {flow(each)}" for key, each in value.items()) + "}"
    if isinstance(value, list):
        return "[" + ", ".join(map(flow, value)) + "]"
    plain = isinstance(value, str) and re.fullmatch(r"[^\W\d][\w ()/.+-]*", value)
    if plain and yaml.safe_load(value) == value:
        return value
    return json.dumps(value, ensure_ascii=not str(value).isprintable())
