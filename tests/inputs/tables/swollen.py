"""Small files that ask their reader for far too much, and large ones. Each is a table of flooding angles."""

import io
import zipfile

from tests.inputs.samples import ANGLES, FILES
from tests.inputs.tables.files import grid, ods, repacked, xlsx


def _xlsx_with(cells):
    return repacked(xlsx({"A": grid(ANGLES)}), lambda part: part.replace(b"</sheetData>", cells + b"</sheetData>"))


def _ods_with(rows, columns, value=1):
    figure = f'office:value-type="float" office:value="{value}"'
    cell = f'<table:table-cell table:number-columns-repeated="{columns}" {figure}/>'
    row = f'<table:table-row table:number-rows-repeated="{rows}">{cell}</table:table-row></table:table>'
    return repacked(ods({"A": grid(ANGLES)}), lambda part: part.replace(b"</table:table>", row.encode()))


def _shared_string(length, uses):
    stream = io.BytesIO(_xlsx_with(b"<row>" + b'<c t="s"><v>0</v></c>' * uses + b"</row>"))
    with zipfile.ZipFile(stream, "a", zipfile.ZIP_DEFLATED) as book:
        book.writestr("xl/sharedStrings.xml", f"<sst><si><t>{'я' * length}</t></si></sst>")
    return stream.getvalue()


WORKBOOKS = {
    "zip bomb": lambda: _xlsx_with(b" " * 65 * 2**20),
    "far-away cell": lambda: _xlsx_with(b'<row r="1048576"><c r="XFD1048576"><v>1</v></c></row>'),
    "distant cell": lambda: _xlsx_with(b'<row r="20000"><c r="OA20000"><v>1</v></c></row>'),
    "repeated rows in ods": lambda: _ods_with(1_000_000, 1000),
    "huge shared string": lambda: _shared_string(5_000_000, 300),
    "shared string used often": lambda: _shared_string(30_000, 300),
}
# These take a second or more, so only the benchmark runs them.
SLOW = {
    "most cells of an ods, too many rows": lambda: _ods_with(210_000, 7),
    "most cells of an ods, all wrong": lambda: _ods_with(3_700, 400, 999),
    "text with too many cells": lambda: (FILES[ANGLES] + ("1.5," * 19 + "1.5\n") * 160_000).encode(),
    "text with too many rows": lambda: (FILES[ANGLES] + "1.5,2.5\n" * 4_000_000).encode(),
    "text with a fault in every row": lambda: (FILES[ANGLES] + "1x,2x\n" * 199_000).encode(),
}
