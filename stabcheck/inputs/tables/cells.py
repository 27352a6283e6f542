"""The cells of a table's columns → numbers, by one decimal mark and with any letters for direction."""

import re
from collections.abc import Callable, Mapping
from contextlib import suppress

import numpy as np

from stabcheck.inputs.numbers import LARGEST, decimal_marks, in_doubt, parse_number, reads_either_way, tidy
from stabcheck.inputs.problems import quoted
from stabcheck.inputs.tables.grid import Figure
from stabcheck.model.table import Array

# Is told the column, the row and the rest of a sentence that begins with the column's name.
Complain = Callable[[str, int, str], None]

_NEVER_IN_THOUSANDS = re.compile(r"kn_.*|.*_deg|(?!bml_|kml_).*_m")
_FORE_AND_AFT = {"f": 1, "fwd": 1, "fore": 1, "a": -1, "aft": -1}
_ATHWARTSHIPS = {"s": 1, "stbd": 1, "sb": 1, "p": -1, "port": -1, "ps": -1, "c": 0, "cl": 0}
DIRECTIONS = {
    **dict.fromkeys(("lcb_m", "lcf_m", "lcg_m"), _FORE_AND_AFT),
    "tcg_m": _ATHWARTSHIPS,
    "trim_m": {letter: -sign for letter, sign in _FORE_AND_AFT.items()},
}
_LETTERED = re.compile(r"(?:([a-z]{1,4}) ?)?([^a-z()]*?) ?(?:\(?([a-z]{1,4})\)?)?")


def split_letters(name: str, cells: list[str], beside: list[str], complain: Complain) -> tuple[list[str], Array | None]:
    """The figures without their letters, and the sign that each letter gives in our axes. None if there are none."""
    directions = DIRECTIONS.get(name)
    if directions is None or not (any(beside) or re.search(r"[a-df-zA-DF-Z]", "".join(cells))):
        return cells, None
    figures, letters = [], []
    for cell, neighbour in zip(cells, beside, strict=True):
        found = _LETTERED.fullmatch(cell.casefold()) if len(cell) < 40 else None
        own = [letter for letter in (found[1], found[3]) if letter] if found else []
        is_lettered = found is not None and len(own) == 1 and own[0] in directions and not neighbour
        letters.append(own[0] if is_lettered else neighbour.casefold())
        figures.append((found[2] or ("" if directions[own[0]] else "0")) if found and is_lettered else cell)
    if not any(letters):
        return cells, None
    for row, (figure, letter) in enumerate(zip(figures, letters, strict=True)):
        is_zero = not re.search(r"[1-9]", figure)
        if not is_zero and tidy(figure).startswith("-"):
            complain(
                name,
                row,
                f"is {quoted(cells[row])}, a minus sign in a column that has letters for direction. Use one or the "
                "other.",
            )
        elif not is_zero and not directions.get(letter):
            complain(
                name, row, f"is {quoted(cells[row])}, with no letter to say which way, although other rows have one."
            )
    return figures, np.array([directions.get(letter, 0) for letter in letters], dtype=np.float64)


def numbers_of(cells: Mapping[str, list[str]], mark: str | None, complain: Complain) -> dict[str, Array]:
    """`mark` is the decimal mark if the user has stated it."""
    # Nearly every table is plain digits and points, which numpy reads at once.
    if mark != "," and all(re.fullmatch(r"[0-9.eE+\-]*", "".join(column)) for column in cells.values()):
        with suppress(ValueError):
            numbers = {name: np.array(column, dtype=np.float64) + 0.0 for name, column in cells.items()}
            if all(np.abs(column).max() <= LARGEST for column in numbers.values()):
                return numbers
    texts = {
        name: [cell if isinstance(cell, Figure) else _bare(name, cell) for cell in column]
        for name, column in cells.items()
    }
    marks = {
        name: decimal_marks(cell for cell in column if not isinstance(cell, Figure)) for name, column in texts.items()
    }
    table_marks = {each for found in marks.values() for each in found}
    return {
        name: _column(name, column, {mark} if mark else marks[name] or table_marks, complain)
        for name, column in texts.items()
    }


def _bare(name: str, cell: str) -> str:
    """Without the apostrophe that makes a number text, or a unit that can only be the column's own."""
    own = {"displacement_t": "t", "draught_m": "m", "heel_deg": "°", "angle_deg": "°"}.get(name, "")
    return tidy(cell).removeprefix("'").removesuffix(own).strip()


def _column(name: str, column: list[str], marks: set[str], complain: Complain) -> Array:
    """`marks` are the decimal marks that this column proves, or failing that the rest of the table."""
    mark = next(iter(marks)) if len(marks) == 1 else None
    typed = [cell for cell in column if not isinstance(cell, Figure)]
    # Beside 6,915 the cell 6.860 is likelier a slip than six thousand, and no KM or draught is thousands of metres.
    mixed = len({cell[-4] for cell in typed if reads_either_way(cell)}) > 1 and not any(
        "." in c and "," in c for c in typed
    )
    is_small = _NEVER_IN_THOUSANDS.fullmatch(name) is not None
    numbers = np.zeros(len(column))
    for row, cell in enumerate(column):
        try:
            if isinstance(cell, Figure):
                numbers[row] = parse_number(cell, ".")
                continue
            if reads_either_way(cell):
                if cell[-4] != (mark or ".") and (mixed or (is_small and mark)):
                    raise ValueError(
                        f"is {quoted(cell)} in a table that mixes points and commas. Use one decimal mark."
                    )
                if len(marks) > 1 and not is_small:
                    raise ValueError(f"{in_doubt(cell)} The table mixes points and commas. Use one decimal mark.")
                if not marks and "," in cell:
                    raise ValueError(
                        f"{in_doubt(cell)} Write the one that you mean, or give the table a 'decimal_mark'."
                    )
            if cell.startswith(("#", "=", "Err:")):
                raise ValueError(f"is the error {quoted(cell)}. Mend the formula, and save the workbook again.")
            numbers[row] = parse_number(cell, mark)
        except ValueError as error:
            complain(name, row, str(error))
    return numbers
