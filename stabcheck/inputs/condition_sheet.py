"""A condition as one sheet: keys beside their values, then a table of tanks and one of weights.

It is turned into the same nested text as a YAML file, and is then read in the same way.
"""

import re
from collections.abc import Sequence
from contextlib import suppress

from stabcheck.inputs.numbers import decimal_marks, in_doubt, parse_number, reads_either_way, tidy
from stabcheck.inputs.problems import Place, Problems, quoted
from stabcheck.inputs.source import InputFile
from stabcheck.inputs.tables import headers
from stabcheck.inputs.tables.grid import Figure, GridRow, Sheet, split_rows
from stabcheck.inputs.tables.workbook import is_workbook, read_workbook
from stabcheck.inputs.text import decode
from stabcheck.inputs.yaml_text import Keyed, Listed

SECTIONS = ("tanks", "weights")
# The unit that a tank's quantity is given in, and the key that it stands for.
MEASURES = {"t": "mass_t", "m3": "volume_m3", "%": "percent", "sounding m": "sounding_m", "ullage m": "ullage_m"}
_FOR_THE_EYE = ("capacity_m3", "content", "note")
_LISTS = ("criteria", "omit_criteria", "cargo_lists")
_NUMERIC = re.compile(r".*_(t|m|m2|m3|tm|deg|s|factor)|percent")


def is_sheet(file: InputFile) -> bool:
    return is_workbook(file) or file.name.lower().endswith((".csv", ".tsv"))


def read_sheet(file: InputFile, problems: Problems) -> Keyed:
    sheet = _the_sheet(file, problems)
    cells = (tidy(cell) for row in sheet.rows for cell in row.cells if not isinstance(cell, Figure))
    builder = _Builder(file.label, decimal_marks(cells), problems)
    section: str | None = None
    columns: list[str] = []
    for row in sheet.rows:
        if sum(map(bool, row.cells)) == 1 and _key(row.cell(0)) in SECTIONS:
            section, columns = _key(row.cell(0)), []
            builder.begin(section, row)
        elif section is None:
            builder.setting(row)
        elif not columns:
            columns = [_key(cell) for cell in row.cells]
        else:
            builder.item(section, columns, row)
    return builder.root


def _key(cell: str) -> str:
    return re.sub(r"\s+", "_", headers.folded(cell).rstrip(":"))


def _the_sheet(file: InputFile, problems: Problems) -> Sheet:
    if is_workbook(file):
        sheets: Sequence[Sheet] = list(read_workbook(file).values())
    else:
        text = decode(file, problems)
        begun = re.search(r'(?im)^"?format"? *([,;\t])', text)
        sheets = [Sheet(file.label, list(split_rows(file.label, text, begun[1])))] if begun else []
    forms = [sheet for sheet in sheets if any(_key(row.cell(0)) == "format" for row in sheet.rows[:20])]
    if len(forms) != 1:
        count = "several sheets" if forms else "no sheet"
        raise Place(file.label).error(
            f"has {count} with the row 'format'. Start from 'stabcheck new condition', one to a file."
        )
    return forms[0]


class _Builder:
    def __init__(self, label: str, marks: set[str], problems: Problems) -> None:
        self._label, self._marks, self._problems = label, marks, problems
        self.root = Keyed(1)

    def _fault(self, row: GridRow, message: str) -> None:
        self._problems.add(Place(self._label, row.line), message)

    def begin(self, section: str, row: GridRow) -> None:
        self._put(self.root, section, Listed(row.line), row)

    def setting(self, row: GridRow) -> None:
        """A key such as voyage.from lies within another. Cells after the second are notes."""
        *outer, key = _key(row.cell(0)).split(".")
        value = row.cell(1).removeprefix("'")
        if not value:
            return None
        within = self.root
        for name in outer[:4]:
            inner = within.setdefault(name, Keyed(row.line))
            within.lines.setdefault(name, row.line)
            if not isinstance(inner, Keyed):
                return self._fault(row, f"'{name}' is given twice. Keep one.")
            within = inner
        if key not in _LISTS:
            return self._put(within, key, self._text(key, row.cell(1), row), row)
        listed = Listed(row.line)
        listed += filter(None, (part.strip() for part in re.split(r"[,;\n]", value)))
        listed.lines = dict.fromkeys(range(len(listed)), row.line)
        return self._put(within, key, listed, row)

    def item(self, section: str, columns: list[str], row: GridRow) -> None:
        if any(cell and (index >= len(columns) or not columns[index]) for index, cell in enumerate(row.cells)):
            return self._fault(row, "has a cell under no header. Clear it, or look for a stray separator.")
        pairs = [(key, cell) for key, cell in zip(columns, row.cells, strict=False) if cell and key not in _FOR_THE_EYE]
        given = dict(pairs)
        if len(given) < len(pairs):
            return self._fault(row, "has figures in two columns with one header. Keep one.")
        if section == "tanks" and "unit" in columns:
            unit = headers.folded(given.pop("unit", ""))
            if unit not in MEASURES:
                return self._fault(row, f"'unit' is {quoted(unit)}, but must be one of {', '.join(MEASURES)}.")
            given[MEASURES[unit]] = given.pop("quantity", "")
        if isinstance(percent := given.get("percent"), Figure) and 0 < float(percent) <= 1.01:
            return self._fault(
                row,
                f"is {percent}%, or {100 * float(percent):g}% in a cell formatted as a percentage. Format the cell as "
                "a plain number; for so little, use m3.",
            )
        # The form lists every hold and deck, and one that carries nothing needs no height or stowage factor.
        if not given or (
            section == "weights" and "space" in given and re.fullmatch(r"0([.,]0*)?", given.get("mass_t", ""))
        ):
            return None
        keyed, listed = Keyed(row.line), self.root[section]
        for key, cell in given.items():
            self._put(keyed, key, self._text(key, cell, row), row)
        if isinstance(listed, Listed):
            listed.lines[len(listed)] = row.line
            listed.append(keyed)
        return None

    def _put(self, within: Keyed, key: str, value: "str | Listed", row: GridRow) -> None:
        if key in within:
            self._fault(row, f"{quoted(key)} is given twice; the first is on row {within.lines[key]}. Keep one.")
        else:
            within[key], within.lines[key] = value, row.line

    def _text(self, key: str, cell: str, row: GridRow) -> str:
        """A figure such as 1,234 is settled here, by the decimal mark that the rest of the sheet uses."""
        if re.fullmatch(r"#[A-Z/0]+[!?]?|Err:\d+|=formula with no saved value", cell):
            self._fault(row, f"'{key}' is the error {quoted(cell)}. Mend the formula, and save the file again.")
        text = cell.removeprefix("'")
        if (
            isinstance(cell, Figure)
            or not _NUMERIC.fullmatch(key)
            or not reads_either_way(tidy(text))
            or not self._marks
        ):
            return text
        if self._marks != {tidy(text)[-4]} and (len(self._marks) > 1 or key.endswith(("_m", "_t_m3", "_m3_t"))):
            if not key.endswith("_t_m3"):
                self._fault(row, f"'{key}' {in_doubt(text)} The sheet mixes points and commas. Use one decimal mark.")
            return text
        with suppress(ValueError):
            return text if key.endswith("_t_m3") else repr(parse_number(text, *self._marks))
        return text
