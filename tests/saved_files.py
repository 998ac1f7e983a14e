"""A workbook writer for tests, as the project depends on none."""

import datetime
import zipfile
from xml.sax.saxutils import escape

import pandas as pd

KINDS = "http://schemas.openxmlformats.org/officeDocument/2006/relationships"
STYLES = '<styleSheet><cellXfs><xf numFmtId="0"/><xf numFmtId="14"/></cellXfs></styleSheet>'


def cell(value):
    if isinstance(value, str):
        return f'<c t="inlineStr"><is><t xml:space="preserve">{escape(value)}</t></is></c>'
    if pd.isna(value):
        return "<c/>"
    if isinstance(value, datetime.date):
        return f'<c s="1"><v>{(pd.Timestamp(value) - pd.Timestamp("1899-12-30")).days}</v></c>'
    if isinstance(value, bool):
        return f'<c t="b"><v>{value:d}</v></c>'
    return f"<c><v>{value}</v></c>"


def links(kind, targets):
    each = (
        f'<Relationship Id="r{n}" Type="{KINDS}/{kind}" Target="{target}"/>'
        for n, target in enumerate(targets)
    )
    return f"<Relationships>{''.join(each)}</Relationships>"


def rows_of(frame):
    return [list(frame), *frame.itertuples(index=False)]


def write_workbook(path, sheets):
    """`sheets` maps each name to its rows."""
    parts = [f"worksheets/{n}.xml" for n in range(len(sheets))]
    listing = "".join(
        f'<sheet name="{name}" sheetId="{n + 1}" r:id="r{n}"/>' for n, name in enumerate(sheets)
    )
    with zipfile.ZipFile(path, "w") as book:
        book.writestr("_rels/.rels", links("officeDocument", ["xl/workbook.xml"]))
        book.writestr(
            "xl/workbook.xml", f'<workbook xmlns:r="{KINDS}"><sheets>{listing}</sheets></workbook>'
        )
        book.writestr("xl/_rels/workbook.xml.rels", links("worksheet", parts))
        book.writestr("xl/styles.xml", STYLES)
        for part, rows in zip(parts, sheets.values(), strict=True):
            data = "".join(f"<row>{''.join(map(cell, row))}</row>" for row in rows)
            book.writestr(f"xl/{part}", f"<worksheet><sheetData>{data}</sheetData></worksheet>")
