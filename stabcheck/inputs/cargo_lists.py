"""A list of cargo from ashore, as a table."""

from collections.abc import Iterator, Sequence
from typing import Annotated

import numpy as np

from stabcheck.inputs.schema import Word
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


class CargoListEntry(TableEntry):
    kind: Annotated[WeightKind, Word] = WeightKind.CARGO


def read_cargo_lists(entries: Sequence[CargoListEntry], reader: TableReader) -> tuple[Weight, ...]:
    weights: list[Weight] = []
    for entry in entries:
        with reader.problems.gathering():
            weights += _weights(entry, reader)
    return tuple(weights)


def _weights(entry: CargoListEntry, reader: TableReader) -> Iterator[Weight]:
    columns = reader.table(entry, CARGO_LIST)
    for name in ("mass_t", "fsm_tm"):
        require_between(columns, name, 0, np.inf, reader.problems)
    numbers = {name: column.tolist() for name, column in columns.numbers.items()}
    for row, name in enumerate(columns.labels):
        figures = {key: column[row] for key, column in numbers.items()}
        weight = Weight(name, **figures, kind=entry.kind, is_on_deck=entry.kind is WeightKind.TIMBER_ON_DECK)
        for key, cause in reader.axes.misplacements(weight, reader.problems):
            reader.problems.add(columns.place(row), f"'{key}' of {name} is {cause}.")
        yield weight
