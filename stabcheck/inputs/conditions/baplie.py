"""A BAPLIE bay plan, of SMDG version 1.5 to 2.2 → its boxes."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import islice

from stabcheck.containers.stacking import HIGH_CUBE_M
from stabcheck.inputs.texts.edifact import Segment, segments
from stabcheck.inputs.texts.foreign_formats import refuse_foreign_format
from stabcheck.inputs.texts.problems import Place, Problems, quoted
from stabcheck.inputs.texts.size_limits import FAULTY_CELLS
from stabcheck.inputs.texts.source import InputFile
from stabcheck.model.containers import Box, Cell

MOST_BOXES, MOST_READ, MOST_OVER_LENGTH = 40_000, 240_000, 1_000
TONNES = {"KGM": 0.001, "LBR": 0.00045359237, "TNE": 1.0}
METRES = {"CMT": 0.01, "CM": 0.01, "INH": 0.0254}
# By the first and the second character of the size code (ISO 6346, and its edition of 1984).
LENGTHS_M = {"1": 2.991, "2": 6.058, "3": 9.125, "4": 12.192, "L": 13.716, "9": 13.716, "M": 14.630, "P": 16.154}
HEIGHTS_M = {
    **dict.fromkeys("01", 2.438),
    **dict.fromkeys("23CL", 2.591),
    **dict.fromkeys("4DM", 2.743),
    **dict.fromkeys("5EN", HIGH_CUBE_M),
    **dict.fromkeys("89", 1.295),
}
# For the codes that say only that it is higher than a high cube.
HIGHEST_M = 3.2
_FIGURE = re.compile(r"[0-9]{1,9}([.,][0-9]{0,6})?")


@dataclass(frozen=True)
class Baplie:
    """`ship` is the call sign or IMO number that it names, if any. An amendment may not have all that is on board."""

    boxes: tuple[Box, ...]
    ship: str
    is_amendment: bool = False


def read_baplie(file: InputFile, notes: list[str]) -> Baplie:
    refuse_foreign_format(file, "Ask the terminal for the BAPLIE file.")
    tagged = segments(file, {"UNH", "BGM", "TDT", "LOC", "MEA", "EQD", "EQA", "DIM", "UNT"})
    found = list(islice((each for each in tagged if each.tag != "LOC" or each.at(0) == "147"), MOST_READ + 1))
    if len(found) > MOST_READ:
        raise Place(file.label).error(f"has more than the limit of {MOST_READ} segments about its boxes.")
    body, problems = _message(found, file, notes), Problems()
    starts = [n for n, each in enumerate(body) if each.tag == "LOC"]
    if not 0 < len(starts) <= MOST_BOXES:
        raise Place(file.label).error(f"has {len(starts)} stowage cells (LOC+147). A plan has from 1 to {MOST_BOXES}.")
    for stray in (each for each in body[: starts[0]] if each.tag in ("MEA", "EQD")):
        raise Place(file.label, stray.line).error("has a box before the first cell. The file is mangled: get it again.")
    boxes = []
    for start, end in zip(starts, [*starts[1:], len(body)], strict=True):
        try:
            boxes.append(_box(body[start], body[start + 1 : end]))
        except ValueError as fault:
            problems.add(Place(file.label, body[start].line), str(fault))
        if len(problems) > FAULTY_CELLS:
            break
    # The cells that breakbulk covers repeat it with no weight.
    weighed = {box.number for box in boxes if box.is_breakbulk and box.mass_t}
    for box in (box for box in boxes if not box.mass_t and box.number not in weighed):
        problems.add(Place(file.label, box.line), f"{box.name} has no weight in any cell. Get it from the terminal.")
    if sum(any(box.over_m[:2]) for box in boxes) > MOST_OVER_LENGTH:
        problems.add(Place(file.label), f"has more than the limit of {MOST_OVER_LENGTH} boxes that are over length.")
    problems.raise_if_any()
    ship = next((each.at(7) or each.at(3) for each in body[: starts[0]] if each.tag == "TDT"), "")
    # Its function is to cancel, add to, delete from or change another.
    is_amendment = any(each.tag == "BGM" and each.at(2) in ("1", "2", "3", "4") for each in body[: starts[0]])
    return Baplie(tuple(box for box in boxes if box.mass_t), ship, is_amendment)


def _message(found: list[Segment], file: InputFile, notes: list[str]) -> list[Segment]:
    """The segments between its header and its trailer, which show that it is a whole plan."""
    heads, tails = ([each for each in found if each.tag == tag] for tag in ("UNH", "UNT"))
    if not heads:
        raise Place(file.label).error("is not a BAPLIE bay plan: it has no header (UNH). Ask the terminal for one.")
    head, place = heads[0], Place(file.label, heads[0].line)
    if (kind := head.at(1).upper()) != "BAPLIE":
        raise place.error(f"is a {quoted(kind)} message, which does not say what is on board. Ask for the BAPLIE.")
    version = head.at(1, 4).upper()
    if not re.fullmatch(r"SMDG(15|2[0-2])\d?", version) and (version or head.at(1, 2).upper() not in ("911", "95B")):
        named = re.sub(r"^SMDG(\d)(\d).*", r"\1.\2", version) or head.at(1, 2)
        raise place.error(f"is BAPLIE version {quoted(named)}, which is not read. Ask for one from 1.5 to 2.2.")
    if len(heads) > 1:
        raise Place(file.label, heads[1].line).error(
            "starts a second message. Keep the one plan of all that is on board."
        )
    if len(tails) != 1 or found[-1] is not tails[0] or found[0] is not head:
        raise Place(file.label, found[-1].line).error("is cut off or mangled: it does not end in UNT. Get it again.")
    stated, count = tails[0].at(0), tails[0].number - head.number + 1
    if not re.fullmatch(r"[0-9]{1,9}", stated) or int(stated) > count:
        raise Place(file.label, tails[0].line).error(
            f"says that it has {quoted(stated)} segments, but has {count}. Part of it is lost: get it again."
        )
    if int(stated) < count:
        notes.append(f"{file.name} has {count - int(stated)} more segments than it says. All of them are read.")
    return found[1:-1]


def _box(location: Segment, own: Sequence[Segment]) -> Box:
    if not re.fullmatch(r"[0-9]{6,7}", text := location.at(1)) or location.at(1, 2) == "87":
        raise ValueError(f"the cell {quoted(text)} is not a bay, row and tier (BBBRRTT).")
    cell = Cell(int(text[:-4]), int(text[-4:-2]), int(text[-2:]))
    kinds = [each for each in own if each.tag == "EQD"]
    if len(kinds) > 1:
        raise ValueError(f"cell {cell} has two boxes, {quoted(kinds[0].at(1))} and {quoted(kinds[1].at(1))}.")
    kind, number, code = (kinds[0].at(n) if kinds else "" for n in range(3))
    length_m, height_m, is_known = _size_m(code.upper(), cell)
    box = Box(
        cell, number[:20], 0.0, code[:8], length_m, height_m, is_known, is_breakbulk=kind == "BB", line=location.line
    )
    if not (mass_t := _mass_t(own, box)) and not box.is_breakbulk:
        raise ValueError(f"{box.name} has no weight. Get it from the terminal.")
    over_m = dict(sorted((each.at(0), _excess_m(each, box)) for each in own if each.tag == "DIM"))
    return box._replace(
        mass_t=mass_t,
        over_m=(over_m.get("5", 0.0), over_m.get("6", 0.0), over_m.get("9", 0.0)),
        bundled=sum(each.tag == "EQA" and each.at(0) == "CN" for each in own),
    )


def _size_m(code: str, cell: Cell) -> tuple[float, float, bool]:
    """An unknown size is a high cube, and the longest that is usual in its bay."""
    # A trade name such as 40HC or 20GP has the length in feet, which would read as a low box.
    is_unknown = code.endswith("999") or len(code) < 2 or (code[1] in "0189" and not code[3:4].isdigit())
    length_m = None if code == "9999" else LENGTHS_M.get(code[:1])
    height_m = None if is_unknown else HEIGHTS_M.get(code[1])
    if code[1:2] == "4" and code.isdigit() and height_m:
        # In the old codes that is any height over 8 ft 6 in.
        height_m = HIGH_CUBE_M
    highest_m = HIGHEST_M if code[1:2] in ("6", "F", "P") else HIGH_CUBE_M
    return length_m or LENGTHS_M["2" if cell.bay % 2 else "L"], height_m or highest_m, bool(length_m and height_m)


def _mass_t(own: Sequence[Segment], box: Box) -> float:
    """A verified gross mass that has a value, or else the gross weight."""
    given: dict[str, float] = {}
    for each in (each for each in own if each.tag == "MEA"):
        kind, unit, text = "VGM" if each.at(1) == "VGM" else each.at(0), each.at(2), each.at(2, 1)
        if kind not in ("VGM", "WT") or not text:
            continue
        if unit not in TONNES or not _FIGURE.fullmatch(text) or re.fullmatch(r"[0-9]{1,3},[0-9]{3}", text):
            raise ValueError(f"{box.name} has the weight {quoted(f'{text} {unit}')}, which cannot be read.")
        mass_t = TONNES[unit] * float(text.replace(",", "."))
        if mass_t and given.setdefault(kind, mass_t) != mass_t:
            raise ValueError(f"{box.name} has two different weights. The file is mangled: get it again.")
    return given.get("VGM") or given.get("WT", 0.0)


def _excess_m(dimensions: Segment, box: Box) -> float:
    unit, figures = dimensions.at(1), [text for n in (1, 2, 3) if (text := dimensions.at(1, n))]
    if figures and (unit not in METRES or not all(map(_FIGURE.fullmatch, figures))):
        raise ValueError(f"{box.name} is out of gauge by {quoted(' '.join([*figures, unit]))}, which cannot be read.")
    return max((METRES[unit] * float(text.replace(",", ".")) for text in figures), default=0.0)
