"""A tank's table that stops short of the top, as when pages are lost. Its last row would count as a full tank."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import replace
from math import inf

from stabcheck.inputs.sheets.grid import GridRow
from stabcheck.inputs.tables.headers import folded
from stabcheck.inputs.tables.heading import Heading
from stabcheck.inputs.texts.problems import Problems, quoted
from stabcheck.model.table import Array
from stabcheck.model.tank import Clues

# A tank is nominally full from 98%, which may have been rounded.
LEAST_FILL_PERCENT = 97.5
# The capacity in a title may be the gross one.
LEAST_OF_CAPACITY = 0.9
_FILL = re.compile(r"\W*(fill(ing|ed)?( ratio| level)?|full|per ?cent(age)?( full)?|vol(ume)?\W*%|%)\W*")
_CAPACITY = re.compile(
    r"(?:capacity|volume)(?:\W*(?:at )?100 ?%)?[ :=)]*"
    r"(?:(?P<before>[\d.,]+) ?(?:m3|cbm|cu\.? ?m)\b(?!/)|[(\[]m3[)\]][ :=]*(?P<after>[\d.,]+))"
)
_OF_MANY = re.compile(r"\b(total \w+ (capacity|volume)|tanks|all)\b")
_REMEDY = "Its last row would count as a full tank. Add the rows that are missing, up to the top."


def check_ends(
    heading: Heading, rows: Sequence[GridRow], labels: Sequence[str], numbers: Mapping[str, Array], problems: Problems
) -> Clues:
    """By its own column of percentages, and the capacity in its title. At a trim, the pipe may fill before the tank."""
    volumes = [column for name, column in numbers.items() if name.startswith("volume_m3")]
    if not volumes or ("trim_m" in numbers and numbers["trim_m"].all()):
        return heading.clues
    fills = [index for index, text in heading.spare.items() if _FILL.fullmatch(folded(text))]
    capacity_m3 = None if len(set(labels)) > 1 else _capacity_m3(heading)
    tanks: dict[str, list[int]] = {}
    whole = []
    for at in range(len(rows)):
        tanks.setdefault(labels[at] if labels else "", []).append(at)
    for own in (own for own in tanks.values() if len(own) > 1):
        top_m3, top = max((float(column[at]), at) for column in volumes for at in own)
        place = heading.sheet.place(rows[top])
        whole.append(any(_figure(rows[top].cell(index)) for index in fills))
        whole[-1] |= top_m3 >= LEAST_FILL_PERCENT / 100 * (capacity_m3 or inf)
        for index in fills:
            most = max((each for at in own if (each := _figure(rows[at].cell(index))) is not None), default=0.0)
            # A spreadsheet keeps 100% as 1.
            percent = 100 * most if most <= 1.01 else most
            if _figure(rows[top].cell(index)) and percent < LEAST_FILL_PERCENT:
                problems.add(place, f"the table ends where {quoted(heading.texts[index])} is {percent:g}%. {_REMEDY}")
        if capacity_m3 and top_m3 < LEAST_OF_CAPACITY * capacity_m3:
            problems.add(place, f"the table ends at {top_m3:g} m³, but its title gives {capacity_m3:g} m³. {_REMEDY}")
    return replace(heading.clues, is_whole=all(whole), capacity_m3=capacity_m3)


def _capacity_m3(heading: Heading) -> float | None:
    """In a book, what stands above the title may be the foot of another tank's table."""
    first = (heading.block.line or 0) if heading.block else 0
    texts = [folded(" ".join(row.cells)[:400]) for row in heading.sheet.rows[: heading.start] if row.line >= first]
    found = (each for text in texts if not _OF_MANY.search(text) for each in _CAPACITY.finditer(text))
    return min(filter(None, (_figure(each["before"] or each["after"]) for each in found)), default=None)


def _figure(text: str) -> float | None:
    """The last mark is taken for the decimal one, which gives the least that it can mean."""
    found = re.fullmatch(r"([\d.,]*?\d)(?:[.,](\d+))?", text[:40].strip(" %"))
    return float(f"{re.sub('[.,]', '', found[1])}.{found[2] or 0}") if found else None
