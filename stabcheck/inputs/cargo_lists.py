"""A list of cargo from ashore, as a table."""

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from typing import Annotated

import numpy as np

from stabcheck.inputs.problems import Problems, quoted
from stabcheck.inputs.schema import Word
from stabcheck.inputs.tables.columns import Columns
from stabcheck.inputs.tables.locate import locate
from stabcheck.inputs.tables.ordering import require_between
from stabcheck.inputs.tables.reader import TableReader
from stabcheck.inputs.tables.spec import Layout, TableEntry
from stabcheck.model.weight import Weight, WeightKind

CARGO_LIST = Layout(
    "cargo list",
    required=(("name",), ("mass_t",), ("lcg_m",), ("tcg_m",), ("vcg_m",)),
    optional=("fsm_tm",),
    label_column="name",
    has_totals=True,
)
NAMES_A_TOTAL = re.compile(
    r"(?i)^\W*((sub|grand)\W?)?(totals?|sum)\W*$|^\W*(sub\W?|grand )total"
    r"|\w (sub\W?)?total\W*$|^total (cargo|weight|mass)"
)
_COUNTS = re.compile(r"(?i)\W*(qty|quantity|pcs|pieces|units|count|n(o|r|umber)\.? of \w+)\b.*")
# How near a row's centre must be to that of the rows beside it, to be taken for their total.
_SAME_CENTRE_M = 0.06


class CargoListEntry(TableEntry):
    kind: Annotated[WeightKind, Word] = WeightKind.CARGO


def read_cargo_lists(entries: Sequence[CargoListEntry], reader: TableReader) -> tuple[Weight, ...]:
    weights: list[Weight] = []
    seen = set()
    for entry in entries:
        with reader.problems.gathering():
            own = tuple(_weights(entry, reader))
            if own in seen:
                raise reader.place(entry).error(f"the cargo in {entry.file} is already in an earlier list. Keep one.")
            seen.add(own)
            weights += own
    if twice := [weight.name for weight, count in Counter(weights).items() if count > 1 and weight.mass_t]:
        reader.problems.notes.append(
            f"The cargo lists repeat these rows exactly, and each is counted: {'; '.join(twice[:5])}."
        )
    return tuple(weights)


def _weights(entry: CargoListEntry, reader: TableReader) -> Iterator[Weight]:
    columns = reader.table(entry, CARGO_LIST)
    for name in ("mass_t", "fsm_tm"):
        require_between(columns, name, 0, np.inf, reader.problems)
    _refuse_totals(columns, reader.problems)
    _note_counts(entry, reader)
    numbers = {name: column.tolist() for name, column in columns.numbers.items()}
    for row, name in enumerate(columns.labels):
        figures = {key: column[row] for key, column in numbers.items()}
        weight = Weight(
            " ".join(name.split()), **figures, kind=entry.kind, is_on_deck=entry.kind is WeightKind.TIMBER_ON_DECK
        )
        for key, cause in reader.axes.misplacements(weight, reader.problems):
            reader.problems.add(columns.place(row), f"'{key}' of {name} is {cause}.")
        yield weight


def _refuse_totals(columns: Columns, problems: Problems) -> None:
    """A total may have any name, in any language. It is known by the mass and the centre of the rows beside it."""
    masses_t = columns.numbers["mass_t"]
    if (masses_t < 0).any():
        return
    centres_m = np.column_stack([columns.numbers[name] for name in ("lcg_m", "tcg_m", "vcg_m")])
    sums_t = np.concatenate([[0.0], masses_t.cumsum()])
    moments_tm = np.vstack([np.zeros(3), (masses_t[:, None] * centres_m).cumsum(axis=0)])
    for row in np.flatnonzero(masses_t > 0).tolist():
        mass_t, name = float(masses_t[row]), columns.labels[row]
        rounding_t = min(0.5, 0.002 * mass_t)
        above = (int(np.searchsorted(sums_t, sums_t[row] - mass_t - rounding_t)), row)
        below = (row + 1, int(np.searchsorted(sums_t, sums_t[row + 1] + mass_t + rounding_t, "right")) - 1)
        for start, end in (above, below):
            run_t = sums_t[end] - sums_t[start]
            if np.count_nonzero(masses_t[start:end]) < 2 or abs(run_t - mass_t) > rounding_t:
                continue
            off_m = np.abs((moments_tm[end] - moments_tm[start]) / run_t - centres_m[row]).max()
            lines = f"lines {columns.lines[start]} to {columns.lines[end - 1]}"
            if off_m <= _SAME_CENTRE_M or not centres_m[row].any() or NAMES_A_TOTAL.search(name):
                problems.add(
                    columns.place(row),
                    f"{quoted(name)} looks like the total of {lines}. If it is, delete it or name it 'Total'. "
                    "If it is cargo, split it into two rows.",
                )
                break
            if end - start == masses_t.size - 1:
                problems.notes.append(
                    f"{quoted(name)} weighs as much as all the rest of its cargo list. It is counted as cargo, "
                    "not as a total."
                )


def _note_counts(entry: CargoListEntry, reader: TableReader) -> None:
    """A list that counts its pieces may give the mass of one."""
    file = reader.recorder.open(entry.file or "", reader.file, reader.role, reader.place(entry, "file"))
    for heading in locate(file, CARGO_LIST, entry.columns, entry.sheet, (), Problems()):
        for header in (cell for row in heading.rows for cell in row.cells if _COUNTS.fullmatch(cell)):
            reader.problems.notes.append(
                f"{file.name} has a column {quoted(header)}, which is not used. Each mass is taken to be that of "
                "its whole row, not of one piece."
            )
