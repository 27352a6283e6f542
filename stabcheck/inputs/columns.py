"""The one reader of tables: a file → named columns of numbers, with the line of each row."""

import re
from collections.abc import Mapping
from contextlib import suppress
from dataclasses import dataclass, field
from itertools import islice

import numpy as np
from numpy.typing import NDArray

from stabcheck.inputs.grid import DELIMITERS, GridRow, split_rows
from stabcheck.inputs.numbers import LARGEST, decimal_marks, in_doubt, is_number, parse_number, reads_either_way, tidy
from stabcheck.inputs.problems import Place, Problems, quoted
from stabcheck.inputs.source import InputFile
from stabcheck.inputs.text import decode
from stabcheck.model.phrases import suggestion
from stabcheck.model.table import Array

ROWS_SEARCHED_FOR_HEADER = 40
_NEVER_IN_THOUSANDS = re.compile(r"kn_.*|.*_deg|(?!bml_|kml_).*_m")
# Other columns are ignored, but without one of these the table would still read, and mean something else.
_NEAR_MISSES = {
    "trim_m": re.compile(r"trim[_,]*[\[(]?(m|cm|mm|ft)?[\])]?"),
    "tank": re.compile(r"tank[_.]*(id|no|nr|number|#)\.?"),
}
_NEAR_AN_ANGLE = re.compile(r"(?:[a-z]{1,2}[-_(]*)?([0-9]+(?:[.,][0-9]+)?)_?(?:°|deg)?\)?")


@dataclass(frozen=True)
class Layout:
    """The columns of a kind of table. Each entry of `required` lists columns of which one will do."""

    title: str
    required: tuple[tuple[str, ...], ...]
    optional: tuple[str, ...] = ()
    label_column: str | None = None
    prefix: str | None = None

    def takes(self, name: str) -> bool:
        named = name in self.optional or name == self.label_column or any(name in any_of for any_of in self.required)
        return named or (self.prefix is not None and name.startswith(self.prefix))


@dataclass(frozen=True, eq=False)
class Columns:
    """`labels` holds the text column, such as the tank that each row belongs to."""

    file: str
    header_line: int
    lines: NDArray[np.int64]
    numbers: Mapping[str, Array]
    labels: list[str] = field(default_factory=list)

    def place(self, row: int | np.integer) -> Place:
        return Place(self.file, int(self.lines[row]))

    @property
    def header(self) -> Place:
        return Place(self.file, self.header_line)

    def rows(self, chosen: NDArray[np.int64] | NDArray[np.bool_]) -> "Columns":
        numbers = {name: column[chosen] for name, column in self.numbers.items()}
        return Columns(self.file, self.header_line, self.lines[chosen], numbers)

    def by_label(self) -> "dict[str | None, Columns]":
        """The rows of each tank or part. Without a column of labels, all are under None."""
        rows: dict[str | None, list[int]] = {}
        for row, label in enumerate(self.labels):
            rows.setdefault(label, []).append(row)
        return {label: self.rows(np.array(chosen)) for label, chosen in rows.items()} or {None: self}

    def with_numbers(self, numbers: Mapping[str, Array]) -> "Columns":
        return Columns(self.file, self.header_line, self.lines, numbers, self.labels)


def read_columns(file: InputFile, layout: Layout, notes_to: Problems) -> Columns:
    text = decode(file, notes_to)
    delimiter, header = _find_header(file.label, text, layout)
    names = [_canonical(cell) for cell in header.cells]
    rows = [row for row in split_rows(file.label, text, delimiter) if row.line > header.line]
    rows = _data_rows(rows, names)
    problems = Problems()
    if not rows:
        raise Place(file.label, header.line).error(f"the {layout.title} has no rows under its headers.")
    if len(rows[0].cells) > 1 and not any(is_number(cell) for cell in rows[0].cells):
        message = "holds no figures. If it gives units, see that they are those in the headers, and delete it."
        problems.add(Place(file.label, rows[0].line), message)
    _check_widths(file.label, rows, len(names), problems)
    if delimiter == "," and not layout.takes(names[-1]):
        _check_spills(file.label, rows, len(names), problems)
    cells: dict[str, list[str]] = {}
    for index, name in enumerate(names):
        if name in cells:
            problems.add(Place(file.label, header.line), f"has two columns named '{name}'. Keep one.")
        elif layout.takes(name):
            column = [row.cells[index] if index < len(row.cells) else "" for row in rows]
            if any(column) or name not in layout.optional or name == "trim_m":
                cells[name] = column
    problems.raise_if_any()
    lines = [row.line for row in rows]
    labels = cells.pop(layout.label_column, []) if layout.label_column else []
    for line in (line for line, label in zip(lines, labels, strict=False) if not label):
        problems.add(Place(file.label, line), f"'{layout.label_column}' is blank. Fill it in on every row.")
    numbers = _numbers(file.label, cells, lines, problems)
    problems.raise_if_any()
    return Columns(file.label, header.line, np.array(lines), numbers, labels)


def _canonical(header: str) -> str:
    return re.sub(r"\s+", "_", tidy(header).casefold())


def _find_header(label: str, text: str, layout: Layout) -> tuple[str | None, GridRow]:
    """The row, and the delimiter, that give the most of the table's columns."""
    start = "\n".join(line[:20_000] for line in text.split("\n", ROWS_SEARCHED_FOR_HEADER)[:ROWS_SEARCHED_FOR_HEADER])
    candidates = [
        (sum(layout.takes(_canonical(cell)) for cell in row.cells), delimiter, row)
        for delimiter in DELIMITERS
        for row in islice(split_rows(label, start, delimiter, on_trial=True), ROWS_SEARCHED_FOR_HEADER)
    ]
    if not candidates:
        raise Place(label).error(f"is empty, but should hold the {layout.title}.")
    _, delimiter, header = max(candidates, key=lambda candidate: candidate[0])
    names = [_canonical(cell) for cell in header.cells]
    problems = Problems()
    for any_of in layout.required:
        if not any(name in names for name in any_of):
            near = suggestion(any_of[0], [name for name in names if not layout.takes(name)])
            hint = near.replace("Did you mean", "Is it") or f"Its headers are {quoted(', '.join(header.cells), 200)}."
            wanted = " or ".join(f"'{name}'" for name in any_of)
            problems.add(Place(label, header.line), f"the {layout.title} needs a column headed {wanted}. {hint}")
    for name, cell in zip(names, header.cells, strict=True):
        if (meant := _meant_by(name, layout)) and meant not in names:
            message = f"the column {quoted(cell)} would be ignored. If it is '{meant}', head it so; if not, rename it."
            problems.add(Place(label, header.line), message)
    problems.raise_if_any()
    return delimiter, header


def _meant_by(name: str, layout: Layout) -> str | None:
    if layout.takes(name):
        return None
    if layout.prefix and (angle := _NEAR_AN_ANGLE.fullmatch(name)):
        return layout.prefix + angle[1]
    return next((meant for meant, near in _NEAR_MISSES.items() if layout.takes(meant) and near.fullmatch(name)), None)


def _data_rows(rows: list[GridRow], names: list[str]) -> list[GridRow]:
    """Without repeats of the header, and without a note below the table."""
    first = names[-1]
    rows = [r for r in rows if _canonical(r.cells[-1]) != first or [_canonical(cell) for cell in r.cells] != names]
    while rows and sum(map(bool, rows[-1].cells)) == 1 and _is_note(rows[-1].cells[-1]):
        rows.pop()
    return rows


def _is_note(cell: str) -> bool:
    """Mostly words. A row typed with the wrong separator is one cell too, but mostly figures."""
    parts = re.findall(r"[^\s;,|]+", cell)
    return len(parts) > 1 and sum(map(is_number, parts)) < max(2, len(parts) / 2) and not is_number(cell)


def _check_widths(label: str, rows: list[GridRow], width: int, problems: Problems) -> None:
    """A cell too many or too few moves the figures after it into the wrong columns."""
    full = [row for row in rows if len(row.cells) == width]
    ends_in_figures = 2 * len(full) > len(rows) and all(is_number(row.cells[-1]) for row in full[:20])
    for row in rows:
        if len(row.cells) > width:
            remedy = "Look for a stray separator, or a decimal comma in a comma-separated file."
        elif len(row.cells) < width and ends_in_figures:
            remedy = "A figure or a separator is missing, and a blank is not zero."
        else:
            continue
        problems.add(
            Place(label, row.line),
            f"has {len(row.cells)} cell{'s' * (len(row.cells) > 1)} under {width} headers. {remedy}",
        )


def _check_spills(label: str, rows: list[GridRow], width: int, problems: Problems) -> None:
    """Between commas, 49,3 is two cells, and an empty column of remarks has room for the one too many."""
    ending_in_figures = [row for row in rows if len(row.cells) == width and is_number(row.cells[-1])]
    if 2 * len(ending_in_figures) < len(rows):
        for row in ending_in_figures:
            if split := re.search(r"(?:^|,)(-?[0-9]+,[0-9]+)(?:,|$)", ",".join(row.cells)):
                problems.add(
                    Place(label, row.line),
                    f"has a figure in the last column, where other rows have none. If {quoted(split[1])} is one "
                    "number, write it with a point. If not, clear the last cell or put a word in it.",
                )


def _numbers(label: str, cells: Mapping[str, list[str]], lines: list[int], problems: Problems) -> dict[str, Array]:
    # Nearly every table is plain digits and points, which numpy reads at once.
    if all(re.fullmatch(r"[0-9.eE+\-]*", "".join(column)) for column in cells.values()):
        with suppress(ValueError):
            numbers = {name: np.array(column, dtype=np.float64) + 0.0 for name, column in cells.items()}
            if all(np.abs(column).max() <= LARGEST for column in numbers.values()):
                return numbers
    cells = {name: [tidy(cell) for cell in column] for name, column in cells.items()}
    marks = {name: decimal_marks(column) for name, column in cells.items()}
    table_marks = {mark for found in marks.values() for mark in found}
    return {
        name: _column(label, name, column, marks[name] or table_marks, lines, problems)
        for name, column in cells.items()
    }


def _column(label: str, name: str, column: list[str], marks: set[str], lines: list[int], problems: Problems) -> Array:
    """`marks` are the decimal marks that this column proves, or failing that the rest of the table."""
    mark = next(iter(marks)) if len(marks) == 1 else None
    # Beside 6,915 the cell 6.860 is likelier a slip than six thousand, and no KM or draught is thousands of metres.
    mixed = len({cell[-4] for cell in column if reads_either_way(cell)}) > 1 and not _has_grouped_decimals(column)
    is_small = _NEVER_IN_THOUSANDS.fullmatch(name) is not None
    numbers = np.zeros(len(column))
    for row, cell in enumerate(column):
        try:
            if reads_either_way(cell):
                is_odd_one = cell[-4] != (mark or ".")
                if is_odd_one and (mixed or (is_small and mark)):
                    raise ValueError(
                        f"is {quoted(cell)} in a table that mixes points and commas. Use one decimal mark."
                    )
                if len(marks) > 1 and not is_small:
                    raise ValueError(f"{in_doubt(cell)} The table mixes points and commas. Use one decimal mark.")
            numbers[row] = parse_number(cell, mark)
        except ValueError as error:
            problems.add(Place(label, lines[row]), f"'{name}' {error}")
    return numbers


def _has_grouped_decimals(column: list[str]) -> bool:
    return any("." in cell and "," in cell for cell in column)
