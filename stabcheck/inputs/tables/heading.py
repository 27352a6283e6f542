"""Finds a table's headers in a sheet, and what each column is."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from stabcheck.inputs.numbers import is_number
from stabcheck.inputs.problems import Problems, quoted
from stabcheck.inputs.tables import headers
from stabcheck.inputs.tables.grid import GridRow, Sheet, column_letters
from stabcheck.inputs.tables.spec import Layout

ROWS_SEARCHED = 40
MOST_HEADER_ROWS = 4
_STARTS_AS_A_FIGURE = re.compile(r"[-+−–]?[.,]?\d")


@dataclass(frozen=True)
class Column:
    """`at` is the heel or the trim that a column of a series is for."""

    index: int
    name: str
    unit: str
    header: str
    at: float | str | None = None
    lever: str = ""


@dataclass(frozen=True)
class Heading:
    """The headers are the rows of `sheet` from `start` up to `end`."""

    sheet: Sheet
    start: int
    end: int
    columns: tuple[Column, ...]
    missing: tuple[tuple[str, ...], ...]

    @property
    def rows(self) -> list[GridRow]:
        return self.sheet.rows[self.start : self.end]

    @property
    def rank(self) -> tuple[int, int, int]:
        return -len(self.missing), len(self.columns), self.start


def find_heading(sheet: Sheet, layout: Layout, mapping: Mapping[str, str]) -> Heading:
    """The best that there is, which may lack columns."""
    best = _heading_at(sheet, 0, layout, mapping)
    for start in range(1, min(len(sheet.rows), ROWS_SEARCHED)):
        if not best.missing and start >= best.end:
            break
        best = max(best, _heading_at(sheet, start, layout, mapping), key=lambda heading: heading.rank)
    return best


def _heading_at(sheet: Sheet, start: int, layout: Layout, mapping: Mapping[str, str]) -> Heading:
    rows = sheet.rows[start : start + MOST_HEADER_ROWS]
    if not rows or _is_data(rows[0], None, layout):
        return Heading(sheet, 0, 0, (), layout.required)
    count = next((n for n, row in enumerate(rows) if n and _is_data(row, rows[0], layout)), len(rows))
    stacks = [
        [cell for row in rows[:count] if (cell := row.cell(index)) and not re.fullmatch(r"[-=_+ ]+", cell)]
        for index in range(max(len(row.cells) for row in rows[:count]))
    ]
    mapped = _mapped(stacks, mapping, layout)
    taken = {column.index for column in mapped}
    others = [_column(index, stack, layout) for index, stack in enumerate(stacks) if stack and index not in taken]
    columns = [*mapped, *(column for column in others if column and column.name not in mapping)]
    if layout.series == "heel":
        columns = _one_form_of_cross_curves(columns)
    names = {column.name for column in columns} | (
        {"kn_m"} if sum(c.name.startswith("kn_") for c in columns) > 1 else set()
    )
    names |= {"volume_m3"} if any(column.name.startswith("volume_m3@") for column in columns) else set()
    missing = [any_of for any_of in layout.required if names.isdisjoint(any_of)]
    missing += [(name,) for name in mapping if name not in names and not any(name in any_of for any_of in missing)]
    return Heading(sheet, start, start + count, tuple(columns), tuple(missing))


def _is_data(row: GridRow, first: GridRow | None, layout: Layout) -> bool:
    figures = [bool(_STARTS_AS_A_FIGURE.match(cell)) for cell in row.cells if cell]
    if layout.series and not layout.label_column and first:
        # The angles of a table may stand in a row of their own, with nothing under its first header.
        leading = next(index for index, cell in enumerate(first.cells) if cell)
        return bool(_STARTS_AS_A_FIGURE.match(row.cell(leading))) or (any(figures) and _is_damaged(row, leading))
    return any(is_number(cell) for cell in row.cells) if first else all(figures)


def _is_damaged(row: GridRow, leading: int) -> bool:
    """A first row of figures whose first cell is blank or wrong must not pass for a row of angles."""
    angles = [found[0] for cell in row.cells[leading + 1 :] if (found := headers.angle_in(cell))]
    return any(angle != round(2 * angle) / 2 for angle in angles)


def _mapped(stacks: Sequence[list[str]], mapping: Mapping[str, str], layout: Layout) -> list[Column]:
    columns = []
    for name, wanted in mapping.items():
        for index, stack in enumerate(stacks):
            texts = {headers.folded(text) for text in (*stack, " ".join(stack), f"column {column_letters(index)}")}
            if headers.folded(wanted) in texts:
                unit = next(filter(None, (*map(headers.unit_in, stack[1:]), *map(headers.unit_of, stack))), "")
                angle = headers.angle_in(name) if layout.series == "heel" else None
                header = " ".join(stack)
                columns.append(
                    Column(index, f"kn_{angle[0]!r}" if angle else name, unit, header, angle[0] if angle else None)
                )
    return columns


def _column(index: int, stack: list[str], layout: Layout) -> Column | None:
    units = [unit for text in stack[1:] if (unit := headers.unit_in(text)) is not None]
    words = [stack[0], *(text for text in stack[1:] if headers.unit_in(text) is None)]
    header, below = " ".join(stack), next(filter(None, units), "")
    # A word above may span several columns, but a word below qualifies its own and cannot be dropped.
    for text in dict.fromkeys((" ".join(words), words[-1])):
        found = [meaning for meaning in headers.meanings(text) if meaning[0] in layout.names]
        if found:
            name, unit = min(found, key=lambda meaning: meaning[0] == "heel_deg")
            return Column(
                index, name, f"{unit} and {below}" if unit and below and unit != below else unit or below, header
            )
        if layout.series == "heel" and (angle := headers.angle_in(text)):
            unit = angle[2] or ("" if below == "deg" else below)
            return Column(index, f"kn_{angle[0]!r}", unit, header, angle[0], angle[1])
        says_trim = re.search(r"trim|keel", header.casefold()) or not layout.label_column
        if layout.series == "trim" and says_trim and headers.trim_in(text):
            return Column(index, f"volume_m3@{text}", below if below in headers.UNITS["m3"] else "", header, text)
    return None


def _one_form_of_cross_curves(columns: list[Column]) -> list[Column]:
    """Angles across the top, or one column of angles beside one of levers. A table may be on its side instead."""
    angles = [column.at for column in columns if isinstance(column.at, float)]
    long_form = {"heel_deg", "kn_m", "ms_m", "gz_m"}
    bare = all(is_number(column.header) for column in columns if column.at is not None)
    if angles and not (
        bare and (max(angles) > 180 or (max(angles) < 25 and any("\\" in c.header or "/" in c.header for c in columns)))
    ):
        return [column for column in columns if column.name not in long_form]
    has_heels = any(column.name == "heel_deg" for column in columns)
    return [column for column in columns if column.at is None and (has_heels or column.name not in long_form)]


def check_heading(heading: Heading, layout: Layout, mapping: Mapping[str, str], problems: Problems) -> None:
    rows = heading.rows or heading.sheet.rows[:1]
    place = heading.sheet.place(rows[0])
    used = {column.index for column in heading.columns}
    texts = [
        " ".join(filter(None, (row.cell(index) for row in rows)))
        for index in range(max(len(row.cells) for row in rows))
    ]
    spare = [text for index, text in enumerate(texts) if text and index not in used]
    if heading.missing:
        wanted = ", ".join(" or ".join(f"'{name}'" for name in any_of) for any_of in heading.missing)
        wanted = wanted.replace("'kn_m' or 'ms_m' or 'gz_m'", "two or more angles, such as 'KN 30'")
        to_write = ", ".join(f'{any_of[0].replace("kn_m", "kn_30")}: "its header"' for any_of in heading.missing)
        lost = "".join(f" No header is {quoted(mapping[n[0]])}." for n in heading.missing if n[0] in mapping)
        problems.add(
            place,
            f"the {layout.title} has no column for {wanted}.{lost} Its headers are "
            f"{quoted(' | '.join(filter(None, texts)), 400)}. "
            f"Beside its 'file', write  columns: {{{to_write}}}",
        )
    seen: dict[str, Column] = {}
    for column in heading.columns:
        if (first := seen.setdefault(column.name, column)) is not column:
            problems.add(
                place,
                f"has two columns that could be '{column.name.removesuffix('.0')}': {quoted(first.header)} and "
                f"{quoted(column.header)}. "
                f'Remove one, or choose with  columns: {{{column.name}: "column {column_letters(first.index)}"}}',
            )
    # Other columns are ignored, but without one of these the table would still read, and mean something else.
    for text in spare if not heading.missing else ():
        for name, near in (
            ("trim_m", r"trim\b"),
            ("tank", r"tank\b(?!.*(name|vol|cap))"),
            ("kn_30", r"(kn|ms|gz)[ _]*\d"),
        ):
            is_wanted = layout.series == "heel" if name == "kn_30" else name in layout.names and name not in seen
            if is_wanted and re.match(near, headers.folded(text)):
                problems.add(
                    place,
                    f'the column {quoted(text)} would be ignored. Rename it, or map it:  columns: {{{name}: "{text}"}}',
                )
