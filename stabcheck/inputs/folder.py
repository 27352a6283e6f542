"""The tables that a vessel file names, read into our axes."""

from dataclasses import dataclass

from stabcheck.inputs.columns import Columns, Layout, read_columns
from stabcheck.inputs.conventions import Axes
from stabcheck.inputs.problems import Place, Problems
from stabcheck.inputs.schema import Entry, FileName
from stabcheck.inputs.source import InputFile, Recorder


class TableEntry(Entry):
    file: FileName


@dataclass(frozen=True)
class VesselFolder:
    vessel_file: InputFile
    recorder: Recorder
    axes: Axes
    problems: Problems

    def place(self, entry: Entry, *path: str | int) -> Place:
        return Place(self.vessel_file.label, entry.line(*path))

    def read(self, reference: str, layout: Layout, place: Place) -> Columns:
        columns = read_columns(self.recorder.open(reference, self.vessel_file, "table", place), layout, self.problems)
        axes = self.axes
        converters = {"lcb_m": axes.x, "lcf_m": axes.x, "lcg_m": axes.x, "tcg_m": axes.y, "trim_m": axes.trim}
        return columns.with_numbers(
            {
                name: converters[name](column) if name in converters else column
                for name, column in columns.numbers.items()
            }
        )

    def table(self, entry: TableEntry, layout: Layout) -> Columns:
        return self.read(entry.file, layout, self.place(entry, "file"))
