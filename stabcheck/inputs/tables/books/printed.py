"""Undoes what printing, and copying from the print, does to a table: wrapped headers, broken rows, page numbers."""

import re
from collections import Counter
from collections.abc import Iterator, Mapping
from dataclasses import replace
from itertools import islice

from stabcheck.inputs.sheets.grid import GridRow, Sheet, column_letters
from stabcheck.inputs.tables import headers
from stabcheck.inputs.tables.books.lines import PAGE_NUMBER, is_header, leading_figures
from stabcheck.inputs.texts.numbers import is_number

_HAS_NO_UNIT = re.compile(r"(?i)fill\w*|%|per ?cent|no\.?|frame|c[bmpw]")
_STARTS_AS_A_FIGURE = tuple("0123456789-+.")


def with_whole_headers(sheet: Sheet, mapping: Mapping[str, str]) -> Sheet:
    """In a text, gives each column of figures its own header and unit, where their number shows how."""
    figures = list(islice((row for row in sheet.rows[:200] if len(row.cells) > 1 and _is_figures(row)), 20))
    if not figures:
        return sheet
    widths = Counter(len(row.cells) for row in figures)
    width = max(widths, key=lambda each: (widths[each] > 1, each))
    rows: list[GridRow] = []
    for row in sheet.rows:
        cells, above = row.cells, rows[-1].cells if rows else []
        if len(cells) < width and not cells[0].startswith(_STARTS_AS_A_FIGURE):
            if (
                sum(map(bool, cells)) == 1
                and len(parts := cells[-1].strip("()[]").split("-")) == width
                and all(map(str.isalpha, parts))
            ):
                row = GridRow(row.line, parts)
            elif sheet.delimiter == " " and _is_wrapped(above := list(filter(None, above)), cells, width):
                row = GridRow(rows.pop().line, [*above, *cells])
            elif sheet.delimiter == " " and len(above) == width and all(map(headers.unit_in, cells)):
                bare = [bool(_HAS_NO_UNIT.fullmatch(header)) for header in above]
                if sum(bare) == width - len(cells):
                    units = iter(cells)
                    row = GridRow(row.line, ["" if is_bare else next(units) for is_bare in bare])
        rows.append(row)
    top = next(at for at, row in enumerate(rows) if row is figures[0])
    is_by_letter = mapping and all(re.fullmatch(r"(?i)column [a-z]{1,2}", each) for each in mapping.values())
    if is_by_letter and is_number(figures[0].cells[-1]) and all(len(row.cells) < width for row in rows[:top]):
        # What stands above is a title, and heads no column.
        titles = [GridRow(row.line, [" ".join(row.cells)]) for row in rows[:top]]
        letters = [f"column {column_letters(index)}" for index in range(width)]
        rows[:top] = [*titles, GridRow(rows[max(top - 1, 0)].line, letters)]
    return replace(sheet, rows=rows)


def _is_figures(row: GridRow) -> bool:
    return row.cells[0].startswith(_STARTS_AS_A_FIGURE) and is_number(row.cells[0]) and is_number(row.cells[1])


def _is_wrapped(above: list[str], cells: list[str], width: int) -> bool:
    if not above or len(above) + len(cells) != width or any(map(headers.unit_in, cells)):
        return False
    return is_header(" ".join(above)) and is_header(" ".join(cells))


def with_whole_rows(rows: list[GridRow], width: int) -> Iterator[GridRow]:
    """Joins a row that was broken over two lines, and a page whose last columns came out on one line below it."""
    short: list[GridRow] = []
    for row in rows:
        if len(row.cells) == width:
            yield from short
            yield row
            short = []
        elif short and (ends := _ends_of_rows(row, short, width)):
            yield from (GridRow(each.line, each.cells + end) for each, end in zip(short, ends, strict=True))
            short = []
        else:
            if short and len(short[0].cells) != len(row.cells):
                yield from short
                short = []
            short.append(row)
    yield from short


def _ends_of_rows(row: GridRow, short: list[GridRow], width: int) -> list[list[str]] | None:
    lacking, cells = width - len(short[0].cells), row.cells
    if len(short) == 1:
        return [cells] if len(cells) == lacking != len(short[0].cells) and lacking > 1 else None
    if lacking < 2 or len(cells) != len(short) * (lacking - 1) + 1 or "." not in cells[-1]:
        return None
    # The last figure of each row runs into the first of the next, and has as many decimals as the very last.
    glued = re.compile(rf"(-?\d+\.\d{{{len(cells[-1].partition('.')[2])}}})(-?\d+(?:\.\d+)?)")
    parted = []
    for at, cell in enumerate(cells):
        if at % (lacking - 1) or at in (0, len(cells) - 1):
            parted.append(cell)
        elif found := glued.fullmatch(cell):
            parted += found.groups()
        else:
            return None
    return [parted[at : at + lacking] for at in range(0, len(parted), lacking)]


def lines_without_a_level(rows: list[GridRow], width: int) -> int:
    """How many lines at the top make up the row of an empty tank that has lost its level, and nothing else.

    Its figures are then printed as those of the next row are, but for the first.
    """
    count = next((at for at, row in enumerate(rows[:3]) if len(row.cells) == width), 0)
    own = [cell for row in rows[:count] for cell in row.cells]
    decimals, (level, *others) = ([len(c.partition(".")[2]) for c in cells] for cells in (own, rows[count].cells))
    return count if count and decimals == others and decimals[0] != level and not own[0].strip("0.") else 0


def is_page_number(rows: list[GridRow], at: int, level: int) -> bool:
    """A lone whole number, unless it could be all that is left of a row: the `level` that the rows around it lack."""
    text = " ".join(filter(None, rows[at].cells))
    if len(text) > 12 or not PAGE_NUMBER.fullmatch(text):
        return False
    if not text.isdecimal() or not rows[at].cell(level):
        return not is_number(rows[at].cell(level)) or not text.replace(" ", "").isdecimal()
    before, after = (
        [figure for row in near if len(row.cells) > 1 for figure in leading_figures(f"{row.cell(level)};")]
        for near in (rows[max(at - 8, 0) : at], rows[at + 1 : at + 12])
    )
    if len(before) < 2:
        return False
    step = before[-1] - before[-2]
    if after and 0 < (after[0] - before[-1]) * step <= 1.01 * step**2:
        return True
    return not 0 < (float(text) - before[-1]) * step <= 2 * step**2
