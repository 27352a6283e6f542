"""Puts a table's rows in order, and refuses rows that contradict each other."""

from collections.abc import Iterable, Sequence
from dataclasses import replace

import numpy as np

from stabcheck.inputs.tables.columns import Columns
from stabcheck.inputs.texts.problems import Problems, quoted
from stabcheck.model.slips import rows_out_of_order
from stabcheck.model.table import Table, TrimmedTable

# Of missing levers in one table.
MOST_GAPS = 200


def ordered(columns: Columns, key: str, problems: Problems, *, descending: bool = False) -> Columns:
    """Sorted by `key`. A row that repeats another exactly is dropped."""
    keys = columns.numbers[key]
    columns = columns.rows(np.argsort(-keys if descending else keys, kind="stable"))
    keys = columns.numbers[key]
    repeats = np.flatnonzero(np.diff(keys) == 0) + 1
    for row in repeats:
        if any(column[row] != column[row - 1] for column in columns.numbers.values()):
            problems.add(
                columns.place(row),
                f"{columns.named(key)} is {keys[row]:g} as on line {columns.lines[row - 1]}, but the other figures "
                "differ. "
                "Correct one of the rows. Tables for several trims need a column headed 'Trim'.",
            )
    return columns.rows(np.delete(np.arange(keys.size), repeats)) if repeats.size else columns


def require_rising(columns: Columns, name: str, key: str, problems: Problems, *, strictly: bool) -> None:
    column = columns.numbers[name]
    for row in () if columns.for_inspection else rows_out_of_order(column, strictly=strictly):
        beside = " and ".join(
            f"{column[n]:g} on line {columns.lines[n]}" for n in (row - 1, row + 1) if 0 <= n < column.size
        )
        problems.add(
            columns.place(row),
            f"{columns.named(name)} is {column[row]:g} beside {beside}, but it must rise with the level in "
            f"{columns.named(key)}. Correct the "
            "one that is mistyped.",
        )


def require_stated(columns: Columns, stated: Iterable[tuple[str, float]], key: str, *values: float) -> None:
    """If the table's own words give a figure for `key`, one of them must be the vessel file's, in some unit."""
    found = list(stated)
    if found and not any(abs(figure - value) < 0.002 * max(1, value) for _, figure in found for value in values):
        raise columns.header.error(f"says {quoted(found[0][0])}, but '{key}' is {values[0]:g}. Make them agree.")


def require_between(columns: Columns, name: str, low: float, high: float, problems: Problems) -> None:
    if name in columns.numbers:
        column = columns.numbers[name]
        for row in np.flatnonzero((column < low) | (column > high)):
            bound = f"less than {low:.6g}" if column[row] < low else f"more than {high:.6g}"
            message = (
                f"{columns.named(name)} is {column[row]:g}, and cannot be {bound} on this ship. Check the figure and "
                "its unit."
            )
            problems.add(columns.place(row), message)


def _with_gaps(columns: Columns, title: str, key: str, problems: Problems) -> Table:
    """A lever that is missing spoils only what is read from its row. A curve through the nearest stands in for it."""
    keys, numbers, gaps = columns.numbers[key], dict(columns.numbers), list[tuple[int, str]]()
    for name in (name for name in numbers if name.startswith("kn_") and np.isnan(numbers[name]).any()):
        column = numbers[name] = numbers[name].copy()
        lacking, known = np.flatnonzero(np.isnan(column)), np.flatnonzero(~np.isnan(column))
        if known.size < max(2, lacking.size) or len(gaps) + lacking.size > MOST_GAPS:
            message = f"{columns.named(name)} is missing in {lacking.size} of {keys.size} rows. Give the figures."
            problems.add(columns.place(lacking[0]), message)
            continue
        for row in lacking.tolist():
            near = known[np.argsort(np.abs(known - row), kind="stable")[:4]]
            column[row] = np.polyfit(keys[near] - keys[row], column[near], near.size - 1)[-1]
            gaps.append((row, name))
    return replace(columns.with_numbers(numbers).table(title), gaps=tuple(gaps))


def by_trim(columns: Columns, title: str, keys: Sequence[str], problems: Problems) -> TrimmedTable:
    """One table for each trim, sorted by the first of `keys` that it has. The others must rise with it."""
    trims_m = columns.numbers.get("trim_m", np.zeros(columns.lines.size))
    key, *rising = (key for key in keys if key in columns.numbers)
    tables = {}
    for trim_m in sorted(set(trims_m.tolist())):
        part = ordered(columns.at_trim(trim_m), key, problems)
        for name in rising:
            require_rising(part, name, key, problems, strictly=True)
        tables[trim_m] = _with_gaps(part, title, key, problems)
    return TrimmedTable(tuple(tables), tuple(tables.values()))
