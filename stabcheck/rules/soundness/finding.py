"""One thing that is wrong, or doubtful, in a ship's data."""

from dataclasses import dataclass, replace
from math import inf

from stabcheck.model.table import Table


@dataclass(frozen=True)
class Finding:
    """It spoils what is read from `table` between the two ends of `reach`, or with no table, everything."""

    is_error: bool
    file: str
    line: int | None
    message: str
    table: Table | None = None
    column: str = ""
    row: int | None = None
    reach: tuple[float, float] = (-inf, inf)

    @property
    def located_by_name(self) -> str:
        """Without the folders, which differ from one computer to the next."""
        return str(replace(self, file=self.file.replace("\\", "/").rpartition("/")[2]))

    def __str__(self) -> str:
        return f"{self.file}{'' if self.line is None else f':{self.line}'}: {self.message}"


def at_row(table: Table, row: int, key: str, column: str, message: str, *, is_error: bool = True) -> Finding:
    keys = table.columns[key]
    around = keys[max(row - 1, 0) : row + 2]
    return Finding(
        is_error, *table.origin(row), message, table, column, row, (float(around.min()), float(around.max()))
    )


def of_table(table: Table, message: str, *, is_error: bool = True) -> Finding:
    return Finding(is_error, *table.origin(0), message, table)
