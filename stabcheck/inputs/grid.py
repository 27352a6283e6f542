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


def split_rows(label: str, text: str, delimiter: str | None) -> Iterator[GridRow]:
    """The rows that hold anything, other than comments, without their trailing blank cells."""
    cell_count = 0
    for count, (line, cells) in enumerate(_raw_rows(label, text, delimiter)):
        cell_count += len(cells)
        cells = [cell.strip() for cell in cells]
        while cells and not cells[-1]:
            cells.pop()
        if count >= limits.TABLE_ROWS or cell_count > limits.TABLE_CELLS or len(cells) > limits.TABLE_COLUMNS:
            raise Place(label, line).error(
                f"is past the limit of {limits.TABLE_ROWS} rows, {limits.TABLE_COLUMNS} columns "
                f"and {limits.TABLE_CELLS} cells for one table."
            )
        if cells and not cells[0].startswith("# "):
            yield GridRow(line, cells)


def _raw_rows(label: str, text: str, delimiter: str | None) -> Iterator[tuple[int, list[str]]]:
    lines = io.StringIO(text)
    if delimiter is None:
        yield from ((number, re.split(r"[ \t]+", line.strip())) for number, line in enumerate(lines, 1))
        return
    reader = csv.reader(lines, delimiter=delimiter, skipinitialspace=True)
    line = 1
    try:
        for cells in reader:
            yield line, cells
            line = reader.line_num + 1
    except csv.Error:
        raise Place(label, line).error("has a quotation mark that is never closed, or an enormous cell.") from None
