"""A table's entry in a vessel or a condition → its columns, in our units and axes."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace

from stabcheck.inputs.conventions import Axes
from stabcheck.inputs.sheets.workbook import is_workbook
from stabcheck.inputs.tables.books.blocks import blocks_of
from stabcheck.inputs.tables.columns import Columns, joined
from stabcheck.inputs.tables.locate import locate
from stabcheck.inputs.tables.part import Part
from stabcheck.inputs.tables.spec import Layout, TableEntry
from stabcheck.inputs.texts.foreign_formats import foreign_format
from stabcheck.inputs.texts.problems import Place, Problems, quoted
from stabcheck.inputs.texts.schema import Entry
from stabcheck.inputs.texts.source import InputFile, Recorder
from stabcheck.model.editions import Correction
from stabcheck.model.phrases import suggestion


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

    def holds_several(self, entry: TableEntry, place: Place) -> bool:
        """Whether a file that it names has several blocks, of which each tank or hold may have its own."""
        references = filter(None, (entry.file, *(part.file for part in entry.trims)))
        files = (self.recorder.open(reference, self.file, self.role, place) for reference in references)
        return Correction.BOOK_HEADERS in self.file.edition and any(
            not foreign_format(file) and len(blocks_of(file)) > 1 for file in files
        )

    def table(
        self, entry: TableEntry, layout: Layout, owner: Sequence[str] = (), named_at: Place | None = None
    ) -> Columns:
        """`owner` is the id and name of a tank or hold, by which its sheet is found."""
        place = named_at or self.place(entry, "file")
        self._check_keys(entry, layout)
        layout = replace(layout, ignored=tuple(entry.ignore))
        sources: list[tuple[str | None, str | None, float | None]] = [
            (p.file or entry.file, p.sheet or entry.sheet, p.trim_m) for p in entry.trims
        ] or [(entry.file, entry.sheet, None)]
        problems, parts, axes = Problems(), [], self.axes.with_own(entry.conventions)
        for reference, sheet, trim_m in sources:
            with problems.gathering():
                if reference is None:
                    raise place.error("'file' is missing. Add it.")
                file = self.recorder.open(reference, self.file, self.role, place)
                for heading in locate(file, layout, entry.columns, sheet, owner, self.problems, entry.block):
                    with problems.gathering():
                        parts.append(Part(heading, layout, entry, axes, place, file.edition).read(trim_m))
        problems.raise_if_any()
        return replace(joined(parts), for_inspection=self.for_inspection)

    def _check_keys(self, entry: TableEntry, layout: Layout) -> None:
        angles = [name for name in entry.columns if layout.series == "heel" and re.fullmatch(r"kn_\d+(\.\d+)?", name)]
        groups = ["others", "levers"] if layout.series == "heel" else ["others"]
        for key, names, also in (("columns", entry.columns, angles), ("units", entry.units, groups)):
            known = [*layout.names, *also]
            for name in (name for name in names if name not in known):
                hint = suggestion(name, known) or f"Those are {', '.join(known)}."
                raise self.place(entry, key, name).error(
                    f"{quoted(name)} is not a column of the {layout.title}. {hint}"
                )
        if entry.trims and "trim_m" not in layout.names:
            raise self.place(entry, "trims").error(f"the {layout.title} does not go by trim. Remove 'trims'.")
