"""A table's entry in a vessel or a condition → its columns, in our units and axes."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from stabcheck.inputs.conventions import Axes
from stabcheck.inputs.problems import Place, Problems, quoted
from stabcheck.inputs.schema import Entry
from stabcheck.inputs.source import InputFile, Recorder
from stabcheck.inputs.tables import headers, reshape
from stabcheck.inputs.tables.body import Body, read_body
from stabcheck.inputs.tables.cells import DIRECTIONS, numbers_of, split_letters
from stabcheck.inputs.tables.columns import Columns, joined
from stabcheck.inputs.tables.heading import Column, Heading, check_heading
from stabcheck.inputs.tables.locate import locate
from stabcheck.inputs.tables.spec import Layout, TableEntry
from stabcheck.inputs.tables.totals import check_totals
from stabcheck.inputs.tables.units import Units
from stabcheck.inputs.tables.workbook import is_workbook
from stabcheck.model.phrases import suggestion
from stabcheck.model.table import Array

_A_LETTER = re.compile(r"(?i)|[afpsc]|cl|fwd|aft|port|stbd")


@dataclass(frozen=True)
class TableReader:
    """Reads the tables that one YAML file names."""

    file: InputFile
    recorder: Recorder
    axes: Axes
    problems: Problems
    role: str = "table"
    for_inspection: bool = False

    def place(self, entry: Entry, *path: str | int) -> Place:
        return Place(self.file.label, entry.line(*path))

    def is_workbook(self, entry: TableEntry, place: Place) -> bool:
        return bool(entry.file) and is_workbook(self.recorder.open(entry.file or "", self.file, self.role, place))

    def table(
        self, entry: TableEntry, layout: Layout, owner: Sequence[str] = (), named_at: Place | None = None
    ) -> Columns:
        """`owner` is the id and name of a tank or hold, by which its sheet is found."""
        place = named_at or self.place(entry, "file")
        for key, names in (("columns", entry.columns), ("units", entry.units.keys() - {"others", "levers"})):
            for name in (
                n for n in names if n not in layout.names and not (layout.series == "heel" and n.startswith("kn_"))
            ):
                hint = suggestion(name, layout.names) or f"Those are {', '.join(layout.names)}."
                raise self.place(entry, key, name).error(
                    f"{quoted(name)} is not a column of the {layout.title}. {hint}"
                )
        if entry.trims and "trim_m" not in layout.names:
            raise self.place(entry, "trims").error(f"the {layout.title} does not go by trim. Remove 'trims'.")
        sources: list[tuple[str | None, str | None, float | None]] = [
            (p.file or entry.file, p.sheet or entry.sheet, p.trim_m) for p in entry.trims
        ] or [(entry.file, entry.sheet, None)]
        problems, parts = Problems(), []
        for reference, sheet, trim_m in sources:
            with problems.gathering():
                if reference is None:
                    raise place.error("'file' is missing. Add it.")
                file = self.recorder.open(reference, self.file, self.role, place)
                for heading in locate(file, layout, entry.columns, sheet, owner, self.problems):
                    with problems.gathering():
                        parts.append(
                            _Part(heading, layout, entry, self.axes.with_own(entry.conventions), place).read(trim_m)
                        )
        problems.raise_if_any()
        return replace(joined(parts), for_inspection=self.for_inspection)


class _Part:
    """One sheet or text file of a table."""

    def __init__(self, heading: Heading, layout: Layout, entry: TableEntry, axes: Axes, named_at: Place) -> None:
        self._heading, self._layout, self._entry, self._axes = heading, layout, entry, axes
        self._problems = Problems()
        check_heading(heading, layout, entry.columns, self._problems)
        self._problems.raise_if_any()
        self._place = heading.sheet.place(heading.rows[0])
        self._body: Body = read_body(heading, layout, self._problems)
        self._problems.raise_if_any()
        self._columns = {column.name: column for column in heading.columns}
        self._units = Units(entry.units, heading.columns, self._body.remarks, named_at, self._place)

    def read(self, given_trim_m: float | None) -> Columns:
        layout, rows, sheet = self._layout, self._body.rows, self._heading.sheet
        cells = {name: [row.cell(column.index) for row in rows] for name, column in self._columns.items()}
        cells = {
            name: column
            for name, column in cells.items()
            if any(column) or name not in layout.optional or name == "trim_m"
        }
        labels = cells.pop(layout.label_column or "", [])
        for row in (row for row, label in enumerate(labels) if not label):
            self._complain(layout.label_column or "", row, "is blank. Fill it in on every row.")
        signs = {}
        for name in cells.keys() & DIRECTIONS.keys():
            cells[name], signs[name] = split_letters(
                name, cells[name], self._letters_beside(self._columns[name]), self._complain
            )
        raw = numbers_of(cells, {"point": ".", "comma": ",", None: None}[self._entry.decimal_mark], self._complain)
        self._problems.raise_if_any()
        if layout.has_totals:
            check_totals(self._heading, self._body, raw["mass_t"], self._problems)
        numbers = {
            name: self._ours(name, column * self._units.factor(self._columns[name]), signs.get(name))
            for name, column in raw.items()
        }
        across = {name: self._trim_m(column.at) for name, column in self._columns.items() if isinstance(column.at, str)}
        if "trim_m" in layout.names and not across:
            numbers |= self._trims(given_trim_m, numbers.get("trim_m"))
        self._problems.raise_if_any()
        files = np.array(
            [sheet.place(row).file for row in rows] if sheet.turned_lines else [sheet.label] * len(rows), dtype=object
        )
        lines = np.array([sheet.turned_lines[0] if sheet.turned_lines else row.line for row in rows])
        levers = {column.lever for column in self._columns.values() if column.lever}
        if len(levers) > 1:
            raise self._place.error(f"has columns of both {' and '.join(sorted(levers)).upper()}. Keep one kind.")
        columns = Columns(self._place, files, lines, numbers, labels, "".join(levers))
        if "heel_deg" in numbers:
            return reshape.angles_across(columns)
        return reshape.trims_down(columns, across) if across else columns

    def _complain(self, name: str, row: int, message: str) -> None:
        sheet, at, index = self._heading.sheet, self._body.rows[row], self._columns[name].index
        self._problems.add(sheet.place(at, index), f"'{name.removesuffix('.0')}'{sheet.cell_name(at, index)} {message}")

    def _letters_beside(self, column: Column) -> list[str]:
        """The cells of the next column, if it is no other's and holds nothing but letters for direction."""
        beside = [row.cell(column.index + 1) for row in self._body.rows]
        is_free = all(other.index != column.index + 1 for other in self._columns.values())
        is_letters = is_free and 2 * sum(bool(cell and _A_LETTER.fullmatch(cell)) for cell in beside) > sum(
            map(bool, beside)
        )
        return beside if is_letters else [""] * len(beside)

    def _ours(self, name: str, column: Array, signs: Array | None) -> Array:
        axes, own = self._axes, self._entry.conventions
        if name not in DIRECTIONS:
            return column
        if signs is None:
            return {"tcg_m": axes.y, "trim_m": axes.trim}.get(name, axes.x)(column)
        if name in ("tcg_m", "trim_m"):
            return signs * column + 0.0
        if axes.conventions.x_origin != "midships" and not (own and own.x_origin):
            message = (
                f"'{name}' has the letters F and A. Say from where, beside its 'file':  conventions: "
                f"{{x_origin: midships}}"
            )
            self._problems.add(self._place, message)
        return axes.x(0.0) + signs * column

    def _trim_m(self, title: str) -> float:
        stated = headers.trim_in(title)
        if stated is None:
            raise self._place.error(f"is for the trim in {quoted(title)}, which cannot be read. Give it under 'trims'.")
        size, unit, has_direction = stated
        size *= self._units.factor(Column(0, "trim_m", unit, title)) if size else 0
        return size + 0.0 if has_direction else self._axes.trim(size)

    def _trims(self, given_m: float | None, own_m: Array | None) -> dict[str, Array]:
        """From the vessel file, the table's own column, or its titles, in that order."""
        if given_m is not None:
            trims_m = np.full(len(self._body.rows), self._axes.trim(given_m))
            if own_m is not None and not np.allclose(own_m, trims_m):
                self._problems.add(
                    self._place, f"has a column of trims, which are not all the {given_m:g} m under 'trims'."
                )
            return {"trim_m": trims_m}
        if own_m is not None or not any(self._body.trims):
            return {}
        if None in self._body.trims:
            raise self._place.error(
                "states no trim for its first rows, as it does for later ones. Add a title such as 'Trim 0'."
            )
        by_title = {title: self._trim_m(title or "") for title in dict.fromkeys(self._body.trims)}
        return {"trim_m": np.array([by_title[title] for title in self._body.trims])}
