"""Half-breadths in a grid, with stations down and waterlines across or the other way round → sections."""

import re
from dataclasses import dataclass
from itertools import islice

import numpy as np

from stabcheck.inputs.conventions import Axes
from stabcheck.inputs.sheets.grid import DELIMITERS, Figure, GridRow, Sheet, is_ruled, split_rows
from stabcheck.inputs.sheets.workbook import is_workbook, read_workbook
from stabcheck.inputs.tables.cells import numbers_of
from stabcheck.inputs.tables.headers import UNITS, folded, unit_in
from stabcheck.inputs.texts.decoding import decode
from stabcheck.inputs.texts.numbers import tidy
from stabcheck.inputs.texts.problems import Place, Problems, quoted
from stabcheck.inputs.texts.source import InputFile
from stabcheck.inputs.vessels.mesh_schema import MeshEntry
from stabcheck.model.table import Array

MOST_OFFSETS = 50_000
ROWS_SEARCHED = 30
X, Z, Y = "x_m", "z_m", "half_breadth_m"
_MISSES = re.compile(r"[-–—−]*")
# A figure, perhaps with a word before it and a unit or a word after: 1.5, WL 1500, z = 1.5 m, 2 m WL.
_LABEL = re.compile(
    r"(?i)'?(?P<word>[xz]|w\.?l|waterline|st[an]?|station|fr|frame|ord)?[ .=_]{0,3}?(?P<figure>[-+]?[.,]?\d[\d.,' "
    r"]{0,20}?(e[-+]?\d+)?)"
    r" ?[(\[]?(?P<unit>mm|cm|m|ft|in)?[)\]]? ?(?P<after>w\.?l\.?)?"
)
_SAYS = {X: re.compile(r"x(?![a-z])|st[an]?\b|station|frame|ord|dist"), Z: re.compile(r"z(?![a-z])|w\.?l|water|height")}
_NUMBERED = re.compile(r"(?i)st|fr|ord|w\.?l|water")
_UNIT = re.compile(r"(?i)(?<![a-z])(mm|cm|m|ft|feet|inch(es)?|(milli|centi)?met(re|er)s?)(?![a-z])")


@dataclass(frozen=True)
class _Grid:
    """`side` is the column that places each row, and `across` are those of half-breadths."""

    sheet: Sheet
    titles: str
    corner: str
    header: GridRow
    side: int
    across: list[int]
    rows: list[GridRow]


def wide_sections(file: InputFile, entry: MeshEntry, axes: Axes) -> list[Array]:
    """Each is its points (x, half-breadth, z) from the keel up. There are none if the file holds no such grid."""
    if (grid := _find(file, entry)) is None:
        return []
    place, problems = grid.sheet.place(grid.header), Problems()
    if len(grid.rows) < 2 or len(grid.rows) * len(grid.across) > MOST_OFFSETS:
        raise place.error(f"needs two or more stations and waterlines, and at most {MOST_OFFSETS} offsets.")
    _check_layout(grid, problems)
    spots = {
        "top_m": [(grid.header, index) for index in grid.across],
        "side_m": [(row, grid.side) for row in grid.rows],
        Y: [(row, index) for row in grid.rows for index in grid.across],
    }
    cells = {name: [row.cell(index) for row, index in each] for name, each in spots.items()}
    misses = np.array([bool(_MISSES.fullmatch(cell)) for cell in cells[Y]])
    figures = {name: [_figure(cell) for cell in cells[name]] for name in ("top_m", "side_m")}
    figures[Y] = [Figure("0") if miss else cell for cell, miss in zip(cells[Y], misses, strict=True)]

    def complain(name: str, at: int, message: str) -> None:
        row, index = spots[name][at]
        what = f"the half-breadth under {quoted(grid.header.cell(index))}" if name == Y else "a station or waterline"
        problems.add(grid.sheet.place(row), f"{what}{grid.sheet.cell_name(row, index)} {message}")

    mark = {"point": ".", "comma": ",", None: None}[entry.decimal_mark]
    numbers = numbers_of(figures, dict.fromkeys(figures, 1.0), mark, complain)
    problems.raise_if_any()
    for at in np.flatnonzero(numbers[Y] < 0).tolist():
        complain(Y, at, "is less than zero. Correct it.")
    is_turned = _has_waterlines_down(grid, numbers["side_m"], numbers["top_m"])
    placed = {}
    for name, key in zip((Z, X) if is_turned else (X, Z), ("side_m", "top_m"), strict=True):
        corner = grid.corner if key == "side_m" else ""
        placed[name] = _in_metres(name, numbers[key], cells[key], corner, grid, entry, axes)
        steps = np.diff(placed[name])
        for at in np.flatnonzero(steps * np.sign(np.median(steps)) <= 0)[:1].tolist():
            complain(key, at + 1, f"is {quoted(cells[key][at + 1])}, which is repeated or out of order. Correct it.")
    problems.raise_if_any()
    cell_at = np.arange(misses.size).reshape(len(grid.rows), -1)
    cell_at = (cell_at.T if is_turned else cell_at)[np.ix_(placed[X].argsort(), placed[Z].argsort())]
    breadths = (numbers[Y] * _factor(Y, "", grid, entry))[cell_at]
    # Between two figures a waterline can miss her only as it does above a bulb: from there to her end.
    is_out, is_given = breadths == 0, ~misses[cell_at]
    is_within, is_open = _is_between(is_given, 1), ~_is_between(~is_out, 0)
    for at in cell_at[~is_given & ~is_open & (is_within | ~is_given.any(axis=1, keepdims=True))].tolist():
        complain(Y, at, "is missing, though she has a breadth all round it. Give the figure, or 0.")
    problems.raise_if_any()
    heights = np.sort(placed[Z])
    sections = [
        np.column_stack([np.full(kept.sum(), x), row[kept], heights[kept]])
        for x, row, kept in zip(np.sort(placed[X]), breadths, is_within, strict=True)
        if kept.any()
    ]
    if len(sections) < 2:
        raise place.error("needs half-breadths at two or more stations.")
    return sections


def _is_between(marks: np.ndarray, axis: int) -> np.ndarray:
    """From the first mark to the last, along one axis."""
    return np.asarray((marks.cumsum(axis) > 0) & np.flip(np.flip(marks, axis).cumsum(axis) > 0, axis))


def _label(cell: str) -> re.Match[str] | None:
    return _LABEL.fullmatch(tidy(cell))


def _figure(cell: str) -> str:
    if re.fullmatch(r"(?i)base ?(line)?|b\.?l\.?", cell):
        return Figure("0")
    return found["figure"] if not isinstance(cell, Figure) and (found := _label(cell)) else cell


def _is_placed(cell: str) -> bool:
    return isinstance(figure := _figure(cell), Figure) or _label(figure) is not None


def _find(file: InputFile, entry: MeshEntry) -> _Grid | None:
    if is_workbook(file):
        sheets = [each for name, each in read_workbook(file).items() if folded(entry.sheet or name) == folded(name)]
        grids = [grid for sheet in sheets if (grid := _grid(sheet, entry))]
        if len(grids) > 1:
            raise Place(file.label).error("has several sheets that could be the offsets. Name one with 'sheet'.")
        return next(iter(grids), None)
    text = decode(file, Problems())
    # A comma may mark decimals, so it is tried after the marks that cannot.
    for delimiter in sorted(DELIMITERS, key=lambda each: (" " in each, each == ",")):
        sample = list(islice(split_rows(file.label, text[:200_000], delimiter, on_trial=True), ROWS_SEARCHED))
        if _grid(Sheet(file.label, sample), entry):
            return _grid(Sheet(file.label, list(split_rows(file.label, text, delimiter)), delimiter=delimiter), entry)
    return None


def _grid(sheet: Sheet, entry: MeshEntry) -> _Grid | None:
    """The header is the first row with two figures, and has none in its corner."""
    rows = [row for row in sheet.rows if not all(is_ruled(cell) or not cell for cell in row.cells)]
    at = next((n for n, row in enumerate(rows[:ROWS_SEARCHED]) if sum(map(_is_placed, row.cells)) > 1), None)
    if at is None or at + 1 == len(rows):
        return None
    titles = rows[:at]
    if _NUMBERED.match(rows[at].cell(0)) and _SAYS[X].match(folded(rows[at + 1].cell(0))):
        at += not _is_placed(rows[at + 1].cell(0))
    header, ignored = rows[at], {folded(each) for each in entry.ignore}
    first = next((index for index, cell in enumerate(header.cells) if _is_placed(cell)), 0)
    body = [row for row in rows[at + 1 :] if folded(row.cell(0)) not in ignored]
    # Under a full row of words lies a table with a row for each offset.
    if not first or not body or (titles and sum(map(bool, titles[-1].cells)) >= len(header.cells) and header.cell(0)):
        return None
    corners = [header.cell(index) or (titles[-1].cell(index) if titles else "") for index in range(first)]
    side = max(
        range(first),
        key=lambda n: (any(_is_placed(row.cell(n)) for row in body[:5]), not _NUMBERED.match(corners[n]), n),
    )
    across = [index for index in range(first, len(header.cells)) if folded(header.cell(index)) not in ignored]
    # A remark below the table has no figure beside it.
    remarks = [row for row in body if len(row.cells) <= first and not _is_placed(row.cell(side))]
    words = " ".join(cell for row in (*titles, *remarks) for cell in row.cells)
    body = [row for row in body if len(row.cells) > first or _is_placed(row.cell(side))]
    return _Grid(sheet, words, corners[side], header, side, across, body)


def _check_layout(grid: _Grid, problems: Problems) -> None:
    width = len(grid.header.cells)
    for row, index in [*((grid.header, index) for index in grid.across), *((row, grid.side) for row in grid.rows)]:
        if not _is_placed(cell := row.cell(index)):
            problems.add(
                grid.sheet.place(row),
                f"{quoted(cell)} is no station's x or waterline's height. Give that figure, or list it under 'ignore'. "
                "A deck or a chine whose height varies needs a row for each offset.",
            )
    for row in grid.rows:
        if len(row.cells) > width:
            problems.add(grid.sheet.place(row), "has more cells than the header. Check its separators.")
        elif len(row.cells) < width and " " in (grid.sheet.delimiter or ""):
            problems.add(grid.sheet.place(row), "has too few figures. Write a dash where a waterline misses her.")
    problems.raise_if_any()


def _has_waterlines_down(grid: _Grid, side: Array, top: Array) -> bool:
    """By the words of the labels, or else because she is longer than she is deep. A corner may name both."""
    says = {name: bool(words.search(folded(grid.corner))) for name, words in _SAYS.items()}
    for cell, name in ((grid.header.cell(grid.across[-1]), X), (grid.rows[-1].cell(grid.side), Z)):
        if (label := _label(cell)) and (word := label["word"] or label["after"]):
            return bool(_SAYS[name].match(folded(word)))
    return says[Z] if says[X] != says[Z] and not re.search(r"[/\\]", grid.corner) else bool(np.ptp(side) < np.ptp(top))


def _factor(name: str, own_words: str, grid: _Grid, entry: MeshEntry) -> float:
    """From `units`, or from the figure's own label. A unit that is only mentioned may be that of anything."""
    system = {"metric": "m", "imperial": "ft"}.get(entry.units.get("others", "").casefold())
    own = next((found[0] for found in _UNIT.finditer(own_words)), None)
    if (stated := entry.units.get(name) or own or system) is None:
        words = " ".join([grid.titles, *grid.header.cells, grid.rows[0].cell(grid.side)])
        if entry.scale == 1 and (other := next((m[0] for m in _UNIT.finditer(words) if unit_in(m[0]) != "m"), None)):
            raise grid.sheet.place(grid.header).error(
                f"mentions {quoted(other)}, so the unit of '{name}' is in doubt. Beside its 'file', write each unit, "
                f"as in  units: {{{X}: m, {Z}: m, {Y}: mm}}"
            )
        return 1.0
    if (unit := unit_in(stated)) not in UNITS["m"]:
        raise grid.sheet.place(grid.header).error(f"'{name}' cannot be in {quoted(stated)}. Give m, cm, mm, ft or in.")
    return UNITS["m"][unit or ""]


def _in_metres(
    name: str, figures: Array, cells: list[str], corner: str, grid: _Grid, entry: MeshEntry, axes: Axes
) -> Array:
    """Stations and waterlines are often numbered. Such numbers pass for metres only if they add up to her size."""
    units = {found[0].lower() for cell in cells if (found := _UNIT.search(cell))}
    if len(units) > 1:
        raise grid.sheet.place(grid.header).error(f"gives '{name}' in {' and '.join(sorted(units))}. Use one unit.")
    words = " ".join([*units, corner])
    steps, size_m = np.abs(np.diff(figures)), axes.length_m if name == X else axes.depth_m
    is_named = any(_NUMBERED.search(text) and _SAYS[name].search(folded(text)) for text in (corner, cells[-1]))
    is_counted = is_named and steps.max() == 1 and not _UNIT.search(words) and name not in entry.units
    if is_counted and abs(np.ptp(figures) * entry.scale - size_m) > 0.02 * size_m:
        raise grid.sheet.place(grid.header).error(
            f"seems to number its {'stations' if name == X else 'waterlines'}. Give the "
            f"{'x' if name == X else 'height'} "
            f"of each. If these are metres, write beside its 'file':  units: {{{name}: m}}"
        )
    return figures * _factor(name, words, grid, entry)
