"""The sample's tables in other forms."""

import io
import re
import zipfile

import numpy as np
import openpyxl
import pytest
import xlwt
from odf import opendocument, table, text

from tests.inputs.samples import FILES, VESSEL


def grid(name):
    return [line.split(",") for line in FILES[name].splitlines()]


def body(name):
    return grid(name)[1:]


def turned(rows):
    return [list(column) for column in zip(*rows, strict=True)]


def scaled(rows, *factors):
    return [[c if f == 1 else f"{float(c) * f:.12g}" for c, f in zip(row, factors, strict=True)] for row in rows]


def rows_of(*parts):
    """Each part is rows, or one row with its cells parted by |."""
    return [row for part in parts for row in ([part.split("|")] if isinstance(part, str) else part)]


def as_text(rows, delimiter=";"):
    return "".join(delimiter.join(row) + "\n" for row in rows)


def _value(cell):
    return float(cell) if re.fullmatch(r"-?(0|[1-9]\d*)(\.\d+)?", cell) else cell or None


def _saved(save):
    save(stream := io.BytesIO())
    return stream.getvalue()


def xlsx(sheets, value=_value, merged=()):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append([value(cell) for cell in row])
        for cells in merged:
            sheet.merge_cells(cells)
    return _saved(book.save)


def xls(sheets):
    book = xlwt.Workbook()
    for name, rows in sheets.items():
        sheet = book.add_sheet(name)
        for line, row in enumerate(rows):
            for index, cell in enumerate(row):
                sheet.write(line, index, _value(cell))
    return _saved(book.save)


def ods(sheets):
    book = opendocument.OpenDocumentSpreadsheet()
    for name, rows in sheets.items():
        book.spreadsheet.addElement(sheet := table.Table(name=name))
        for row in rows:
            sheet.addElement(line := table.TableRow())
            for cell in row:
                kind = (
                    {"valuetype": "float", "value": cell}
                    if isinstance(_value(cell), float)
                    else {"valuetype": "string"}
                )
                line.addElement(element := table.TableCell(**kind))
                element.addElement(text.P(text=cell))
    return _saved(book.write)


def repacked(data, change):
    """A zipped workbook with `change` made to the bytes of each part."""
    with (
        zipfile.ZipFile(io.BytesIO(data)) as old,
        zipfile.ZipFile(stream := io.BytesIO(), "w", 8, compresslevel=1) as new,
    ):
        for name in old.namelist():
            new.writestr(name, change(old.read(name)))
    return stream.getvalue()


def give(ship, name, content, keys=""):
    """Replace a table, and put `keys` beside its 'file'. A workbook is known by its bytes, so it keeps the name."""
    vessel = (ship.folder / VESSEL).read_text().replace(f"table: {name}", f"table: {{file: {name}}}")
    ship.write(VESSEL, vessel.replace(f"file: {name}", f"file: {name}, {keys}") if keys else vessel)
    return ship.write(name, as_text(content) if isinstance(content, list) else content)


def figures(ship):
    """Every figure of the sample's tables as read."""
    vessel = ship.read().vessel
    trimmed = (vessel.booklet.hydrostatics, vessel.booklet.cross_curves.table, vessel.downflooding)
    tables = [pair for each in trimmed for pair in zip(each.trims_m, each.tables, strict=True)]
    tables += [(tank.id, tank.calibration) for tank in vessel.tanks]
    return {
        (table.title, which, name, row): value
        for which, table in tables
        for name, column in table.columns.items()
        for row, value in enumerate(np.asarray(column).tolist())
    }


def assert_reads_as_clean(ship, name, content, keys=""):
    clean = figures(ship)
    assert figures(give(ship, name, content, keys)) == pytest.approx(clean, rel=1e-9, abs=1e-9)
