"""Finds what the workbook's reader takes for a blank or a zero: errors, and formulas that were never computed.

It runs within workbook_process.py, so it too imports nothing of stabcheck.
"""

import re
import struct
from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import product
from xml.parsers import expat

UNSAVED = "=formula with no saved value"


@dataclass
class Marks:
    """Of one sheet, counted from 0. `texts` replace cells, and each of `merges` is a top row, last row and column."""

    texts: dict[tuple[int, int], str] = field(default_factory=dict)
    merges: list[tuple[int, int, int]] = field(default_factory=list)


# ECMA-376, calcPr and sheetCalcPr: the ways in which a writer says that it has not computed its formulas.
_NOT_COMPUTED = re.compile(
    rb"<(?:\w+:)?(?:sheetC|c)alcPr\b[^<>]{0,400}?"
    rb"\b(?:fullCalcOnLoad=[\"'](?:1|true)|(?:calcCompleted|calcOnSave|calcId)=[\"'](?:0|false))[\"']"
)
_FORMULA_CELL = re.compile(
    rb"<(?P<ns>(?:\w+:)?)c\b(?P<keys>[^<>]{0,400})(?<!/)>\s*<(?P=ns)f\b[^<>]{0,400}?(?:/>|>[^<]*</(?P=ns)f>)\s*"
    rb"(?P<result><(?P=ns)v\b[^<>]{0,40}?(?:/>|>(?P<value>[^<]*)</(?P=ns)v>))?\s*</(?P=ns)c>"
)
_TYPE = re.compile(rb"\st=[\"'](\w+)[\"']")


def asks_to_be_computed(xlsx_part: bytes) -> bool:
    return b"alcPr" in xlsx_part and _NOT_COMPUTED.search(xlsx_part) is not None


def with_placeholders_as_text(xlsx_part: bytes, is_computed: bool) -> bytes:
    """A writer that computes nothing stores no result, or else 0 or empty text, and asks the next program to."""

    def marked(cell: re.Match[bytes]) -> bytes:
        value, kind = (cell["value"] or b"").strip(), b"".join(_TYPE.findall(cell["keys"]))
        is_saved = bool(value or (cell["result"] and kind == b"str"))
        if is_saved and (is_computed or kind == b"s" or value.strip(b"-0.")):
            return cell[0]
        ns, keys = cell["ns"], _TYPE.sub(b"", cell["keys"])
        return b'<%bc%b t="str"><%bv>%b</%bv></%bc>' % (ns, keys, ns, UNSAVED.encode(), ns, ns)

    return _FORMULA_CELL.sub(marked, xlsx_part) if re.search(rb"[<:]f[ >/]", xlsx_part) else xlsx_part


class _OdsWalk:
    """A program that computes a formula also writes the paragraph that shows its result."""

    def __init__(self) -> None:
        self.sheets: dict[str, Marks] = {}
        self._marks = Marks()
        self._row = self._rows = self._column = self._depth = 0
        self._cell: dict[str, str] = {}
        self._shown: list[str] = []
        self._is_shown = False

    def start(self, tag: str, keys: dict[str, str]) -> None:
        if self._depth:
            self._depth += 1
            if self._depth == 2:
                self._is_shown = tag == "text:p"
                self._shown += [""] * self._is_shown
        elif tag == "table:table":
            self._marks, self._row = self.sheets.setdefault(keys.get("table:name", ""), Marks()), 0
        elif tag == "table:table-row":
            self._rows, self._column = int(keys.get("table:number-rows-repeated", 1)), 0
        elif tag in ("table:table-cell", "table:covered-table-cell"):
            self._cell, self._shown, self._depth = keys, [], 1

    def text(self, text: str) -> None:
        if self._depth > 1 and self._is_shown:
            self._shown.append(text)

    def end(self, tag: str) -> None:
        if self._depth == 1:
            columns = range(self._column, self._column + int(self._cell.get("table:number-columns-repeated", 1)))
            if fault := self._fault():
                self._marks.texts |= dict.fromkeys(product(range(self._row, self._row + self._rows), columns), fault)
            if (height := int(self._cell.get("table:number-rows-spanned", 1))) > 1:
                self._marks.merges += [(self._row, self._row + height - 1, column) for column in columns]
            self._column = columns.stop
        if self._depth:
            self._depth -= 1
        elif tag == "table:table-row":
            self._row += self._rows

    def _fault(self) -> str | None:
        cell, shown = self._cell, "".join(self._shown).strip()
        if "table:formula" not in cell and cell.get("calcext:value-type") != "error":
            return None
        # OpenOffice stores an error as the number 0.
        if re.match(r"#[^\W\d]|Err:\d", shown) or cell.get("calcext:value-type") == "error":
            return shown if shown.startswith(("#", "Err:")) else "#VALUE!"
        if self._shown:
            return UNSAVED if shown and "office:value-type" not in cell else None
        values = (value for key, value in cell.items() if re.fullmatch(r"office:(\w+-)?value", key))
        return None if any(value.strip("-0.") for value in values) else UNSAVED


def marks_of_ods(content: bytes) -> dict[str, Marks]:
    walk = _OdsWalk()
    if re.search(rb'table:formula|rows-spanned|value-type="error"', content):
        parser = expat.ParserCreate()
        parser.StartElementHandler, parser.EndElementHandler = walk.start, walk.end
        parser.CharacterDataHandler = walk.text
        parser.Parse(content, True)
    return walk.sheets


# The records and the errors of [MS-XLS].
_FORMULA, _EOF, _UNCALCED, _BOUND_SHEET, _RECALC_ID, _BOOL_ERR, _BOF = 0x06, 0x0A, 0x5E, 0x85, 0x1C1, 0x205, 0x809
_ERRORS = {0: "#NULL!", 7: "#DIV/0!", 15: "#VALUE!", 23: "#REF!", 29: "#NAME?", 36: "#NUM!"}


def marks_of_xls(data: bytes) -> list[Marks]:
    """In the order of the sheets. A program that computes formulas leaves its mark, the record RecalcId."""
    stream = _workbook_stream(data)
    whole = list(_records(stream, 0))
    is_computed = any(kind == _RECALC_ID and any(body[4:]) for kind, body in whole)
    starts = [int.from_bytes(body[:4], "little") for kind, body in whole if kind == _BOUND_SHEET]
    return [Marks(dict(_faults_of_xls_sheet(stream, start, is_computed))) for start in starts]


def _faults_of_xls_sheet(stream: bytes, start: int, is_computed: bool) -> Iterator[tuple[tuple[int, int], str]]:
    is_stale = False
    for kind, body in _records(stream, start):
        is_stale |= kind == _UNCALCED
        if kind == _BOOL_ERR and body[7]:
            yield struct.unpack_from("<HH", body), _ERRORS.get(body[6], "#N/A")
        elif kind == _FORMULA:
            # A result that is no number begins with its kind: 2 for an error, and 3 for empty text.
            other = body[6] if body[12:14] == b"\xff\xff" else None
            is_zero, asks_to_be = not any(body[6:14]), body[14] & 3
            if other == 2:
                yield struct.unpack_from("<HH", body), _ERRORS.get(body[8], "#N/A")
            elif (other == 3 or (is_zero and (asks_to_be or is_stale))) and (is_stale or not is_computed):
                yield struct.unpack_from("<HH", body), UNSAVED


def _records(stream: bytes, at: int) -> Iterator[tuple[int, bytes]]:
    """Those of the part that begins here, without those of any chart within it."""
    depth = 0
    while at + 4 <= len(stream):
        kind, size = struct.unpack_from("<HH", stream, at)
        depth += (kind == _BOF) - (kind == _EOF)
        if depth <= 0:
            return
        if depth == 1:
            yield kind, stream[at + 4 : at + 4 + size]
        at += 4 + size


def _workbook_stream(data: bytes) -> bytes:
    """An xls is a compound file, [MS-CFB]: streams in chains of sectors, and short ones in sectors of 64 bytes."""
    size = 1 << data[30]
    directory, _, least_long, short_links, _, more_index, more_count = struct.unpack_from("<7I", data, 48)
    sectors = data[size:]

    def numbers(raw: bytes) -> list[int]:
        return list(struct.unpack_from(f"<{len(raw) // 4}I", raw))

    def chain(store: bytes, step: int, links: list[int], at: int) -> bytes:
        visited: dict[int, bytes] = {}
        while at < len(links) and at not in visited:
            visited[at], at = store[at * step : (at + 1) * step], links[at]
        return b"".join(visited.values())

    index = numbers(data[76:512])
    for _ in range(min(more_count, len(data) // size)):
        *more, more_index = numbers(sectors[more_index * size : (more_index + 1) * size]) or [more_index]
        index += more
    links = numbers(b"".join(sectors[at * size : (at + 1) * size] for at in index))
    listing = chain(sectors, size, links, directory)
    entries = [listing[at : at + 128] for at in range(0, len(listing), 128)]
    named = {each[:64].decode("utf-16-le", "replace").partition("\0")[0].lower(): each for each in entries[::-1]}
    first, length = struct.unpack_from("<II", named.get("workbook") or named["book"], 116)
    if length >= least_long:
        return chain(sectors, size, links, first)[:length]
    short = chain(sectors, size, links, struct.unpack_from("<I", entries[0], 116)[0])
    return chain(short, 64, numbers(chain(sectors, size, links, short_links)), first)[:length]
