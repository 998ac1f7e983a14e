"""The one table writer: CSV for diffs, LaTeX for the paper."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from itertools import groupby
from numbers import Real
from typing import Any

import pandas as pd

from codefault.report.exhibit import Exhibit, exhibit_key
from codefault.report.latex import Tex, escape
from codefault.report.numbers import number

LINES_ON_A_PAGE = 52
SHRINK_TO_FIT = r"\resizebox{\ifdim\width>\linewidth\linewidth\else\width\fi}{!}"


@dataclass(frozen=True)
class Column:
    """How a column is typeset.

    `scale=100` prints fractions as per cent. Neighbours with the same `group` share a heading.
    `width`, a share of the line, wraps text. Text is set left in the first column and where it
    wraps, and right elsewhere, unless `align` is "l", "c" or "r". A newline breaks the header.
    """

    header: str | Tex
    decimals: int | None = None
    scale: float = 1
    group: str | Tex = ""
    width: float | None = None
    align: str | None = None

    def cell(self, value: Any) -> str:
        if isinstance(value, Real) and not isinstance(value, bool):
            return escape(number(float(value) * self.scale, self.decimals))
        return "" if pd.isna(value) else escape(value)

    def alignment(self, first: bool) -> str:
        if self.width:
            return f">{{\\raggedright\\arraybackslash}}p{{{self.width}\\linewidth}}"
        return self.align or ("l" if first else "r")

    def heading(self, first: bool) -> str:
        if isinstance(self.header, Tex) or "\n" not in self.header:
            return escape(self.header)
        lines = r"\\".join(map(escape, self.header.split("\n")))
        side = "l" if self.width else self.alignment(first)
        return f"\\begin{{tabular}}[b]{{@{{}}{side}@{{}}}}{lines}\\end{{tabular}}"


@dataclass(frozen=True)
class Part:
    """One block of a typeset table. `section` names a column whose values head runs of rows."""

    frame: pd.DataFrame
    columns: Mapping[Any, Column] = field(default_factory=dict)
    title: str | Tex = ""
    section: str | None = None

    def shown(self) -> Mapping[Any, Column]:
        names = [name for name in self.frame if name != self.section]
        return self.columns or {name: Column(str(name)) for name in names}

    def alignment(self) -> str:
        columns = enumerate(self.shown().values())
        return "@{}" + "".join(column.alignment(place == 0) for place, column in columns) + "@{}"

    def head(self) -> list[str]:
        columns = list(self.shown().values())
        lines = [r"\toprule"]
        if any(column.group for column in columns):
            cells, rules, start = [], [], 1
            for group, members in groupby(column.group for column in columns):
                span = len(list(members))
                cells.append(f"\\multicolumn{{{span}}}{{c}}{{{escape(group)}}}")
                if group:
                    rules.append(f"\\cmidrule(lr){{{start}-{start + span - 1}}}")
                start += span
            lines += [row(cells), "".join(rules)]
        headings = [column.heading(place == 0) for place, column in enumerate(columns)]
        return [*lines, row(headings), r"\midrule"]

    def body(self) -> list[str]:
        columns, lines, section = self.shown(), [], None
        for record in self.frame.to_dict("records"):
            if self.section and record[self.section] != section:
                space = "" if section is None else r"\addlinespace "
                section = record[self.section]
                title = f"\\multicolumn{{{len(columns)}}}{{@{{}}l}}{{\\emph{{{escape(section)}}}}}"
                lines.append(space + title + r" \\*")
            lines.append(row([column.cell(record[name]) for name, column in columns.items()]))
        return lines

    def title_latex(self) -> list[str]:
        return [f"{escape(self.title)}\\par\\nopagebreak\\smallskip"] if self.title else []

    def tabular(self) -> str:
        begin = f"{SHRINK_TO_FIT}{{\\begin{{tabular}}{{{self.alignment()}}}"
        end = [r"\bottomrule", r"\end{tabular}}\par"]
        return "\n".join([*self.title_latex(), begin, *self.head(), *self.body(), *end])

    def longtable(self, caption: str) -> str:
        title = f"\\multicolumn{{{len(self.shown())}}}{{c}}{{{escape(self.title)}}} \\\\"
        head = [title, *self.head()] if self.title else self.head()
        first = [caption + r"\\"] if caption else []
        lines = [f"\\begin{{longtable}}{{{self.alignment()}}}", *first, *head, r"\endfirsthead"]
        lines += [*head, r"\endhead", r"\bottomrule", r"\endfoot", *self.body(), r"\end{longtable}"]
        return "\n".join(lines)


def row(cells: Sequence[str]) -> str:
    return " & ".join(cells) + r" \\"


@dataclass(frozen=True, kw_only=True)
class Table(Exhibit):
    """A table. `columns` picks and formats columns of `data`; `parts` typesets other frames.

    A table too wide for the page is shrunk. One too long, or marked `long`, runs over pages and
    cannot shrink, so give its text columns a `width`.
    """

    columns: Mapping[Any, Column] = field(default_factory=dict)
    section: str | None = None
    parts: Sequence[Part] = ()
    long: bool = False

    def latex(self, key: str) -> str:
        data = self.data.reset_index(drop=not any(self.data.index.names))
        parts = self.parts or [Part(data, self.columns, section=self.section)]
        if self.long or sum(len(part.body()) + 4 for part in parts) > LINES_ON_A_PAGE:
            captions = [self.caption_latex(key)] + [""] * (len(parts) - 1)
            blocks = "\n".join(map(Part.longtable, parts, captions))
            note = self.note_latex().replace(r"\parbox", r"\noindent\parbox", 1)
            return f"{{\\footnotesize\\setlength{{\\tabcolsep}}{{4pt}}\n{blocks}\n{note}\\par\\bigskip}}\n"
        blocks = "\n\\medskip\n".join(part.tabular() for part in parts)
        return (
            "\\begin{table}[!htbp]\n\\centering\\small\\setlength{\\tabcolsep}{4pt}\n"
            f"{self.caption_latex(key)}\n{blocks}\n{self.note_latex()}\\end{{table}}\n"
        )

    def render(self, paper: str, stem: str) -> dict[str, Any]:
        key = exhibit_key(paper, stem)
        latex = self.latex(key)
        return self.files(key, latex, latex)
