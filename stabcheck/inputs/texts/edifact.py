"""An EDIFACT message → its segments. Line breaks mean nothing in one, wherever they stand."""

import re
from bisect import bisect_right
from collections.abc import Collection, Iterator
from itertools import accumulate
from typing import NamedTuple

from stabcheck.inputs.texts.decoding import decode
from stabcheck.inputs.texts.problems import Place, Problems
from stabcheck.inputs.texts.source import InputFile

MOST_SEGMENTS, LONGEST_SEGMENT = 1_000_000, 5_000
# Stands for each character that is released, and so is only text.
_RELEASED = "\0\0"


class Segment(NamedTuple):
    """`number` counts from the start of the file."""

    tag: str
    elements: list[list[str]]
    number: int
    line: int

    def at(self, element: int, component: int = 0) -> str:
        """Blank where there is none. The first element is the one after the tag."""
        own = self.elements[element] if element < len(self.elements) else ()
        return own[component].strip() if component < len(own) else ""


def segments(file: InputFile, tags: Collection[str]) -> Iterator[Segment]:
    """Those with one of these tags. What follows the last terminator is no segment."""
    text = decode(file, Problems())
    if text.count("\n") > 2 * MOST_SEGMENTS:
        raise Place(file.label).error(f"has more than the limit of {MOST_SEGMENTS} segments.")
    lines = text.split("\n")
    starts, text = [0, *accumulate(map(len, lines))], "".join(lines)
    component, element, release, terminator, at = ":", "+", "?", "'", 0
    if found := re.match(r"\s*UNA(.)(.).(.).(.)", text):
        (component, element, release, terminator), at = found.groups(), found.end()
    if release != " ":
        text = text[:at] + re.sub(f"{re.escape(release)}.", _RELEASED, text[at:])
    if text.count(terminator) > MOST_SEGMENTS:
        raise Place(file.label).error(f"has more than the limit of {MOST_SEGMENTS} segments.")
    number = 0
    for raw in text[at:].split(terminator)[:-1]:
        at, own = at + len(raw) + 1, raw.lstrip()
        number += bool(own)
        if own[:3] in tags and own[3:4] in (element, ""):
            line = bisect_right(starts, at - 1 - len(own))
            if len(own) > LONGEST_SEGMENT:
                raise Place(file.label, line).error(f"has a segment of more than {LONGEST_SEGMENT} characters.")
            parts = own.replace(_RELEASED, "?").split(element)[1:]
            yield Segment(own[:3], [part.split(component) for part in parts], number, line)
