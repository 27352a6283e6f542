"""Text tables → rows of cells."""

import csv
import io
import re
from collections.abc import Iterator
from dataclasses import dataclass

from stabcheck.inputs import limits
from stabcheck.inputs.problems import Place

# None stands for runs of spaces.
DELIMITERS = (",", ";", "\t", "|", None)


@dataclass(frozen=True, slots=True)
class GridRow:
    line: int
    cells: list[str]


def split_rows(label: str, text: str, delimiter: str | None, *, on_trial: bool = False) -> Iterator[GridRow]:
    """The rows that hold anything, other than comments, without their trailing blank cells.

    A delimiter `on_trial` may be the wrong one, so what it makes of the text is no fault of the file's.
    """
    cell_count = 0
    for count, (line, last_line, raw) in enumerate(_raw_rows(label, text, delimiter)):
        cell_count += len(raw)
        cells = [cell.strip() for cell in raw]
        while cells and not cells[-1]:
            cells.pop()
        if on_trial:
            del cells[limits.TABLE_COLUMNS :]
        elif last_line > line and delimiter and any(_holds_a_row(cell, delimiter) for cell in raw):
            raise Place(label, line).error(
                f"has a quotation mark that takes in the rows down to line {last_line}. Delete it."
            )
        elif count >= limits.TABLE_ROWS or cell_count > limits.TABLE_CELLS or len(cells) > limits.TABLE_COLUMNS:
            raise Place(label, line).error(
                f"is past the limit of {limits.TABLE_ROWS} rows, {limits.TABLE_COLUMNS} columns "
                f"and {limits.TABLE_CELLS} cells for one table."
            )
        if cells and not cells[0].startswith("# "):
            yield GridRow(line, cells)


def _holds_a_row(cell: str, delimiter: str) -> bool:
    """A remark may run over several lines, but a ditto mark or a stray quote swallows figures."""
    return re.search(rf"[0-9] *{re.escape(delimiter)} *[-0-9]", cell.partition("\n")[2]) is not None


def _lines(label: str, text: str) -> Iterator[str]:
    for number, line in enumerate(io.StringIO(text), 1):
        if len(line) > limits.TABLE_LINE_CHARACTERS:
            raise Place(label, number).error(f"is longer than the limit of {limits.TABLE_LINE_CHARACTERS} characters.")
        yield line


def _raw_rows(label: str, text: str, delimiter: str | None) -> Iterator[tuple[int, int, list[str]]]:
    """Each row's first line, last line and cells."""
    lines = _lines(label, text)
    if delimiter is None:
        yield from ((number, number, re.split(r"[ \t]+", line.strip())) for number, line in enumerate(lines, 1))
        return
    reader = csv.reader(lines, delimiter=delimiter, skipinitialspace=True)
    line = 1
    try:
        for cells in reader:
            yield line, reader.line_num, cells
            line = reader.line_num + 1
    except csv.Error:
        raise Place(label, line).error("has a quotation mark that is never closed, or an enormous cell.") from None
