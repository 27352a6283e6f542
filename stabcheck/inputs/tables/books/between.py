"""What stands between two blocks of a book, and tells of the one above: its footnotes, and pages that are lost."""

import re
from bisect import bisect
from collections.abc import Mapping, Sequence

from stabcheck.inputs.tables.books import lines as kinds
from stabcheck.inputs.tables.books.title import read_title
from stabcheck.inputs.tables.headers import folded
from stabcheck.inputs.tables.units import speaks_of_units

_MARKED = re.compile(r'[\s,;|"]*([*†¹]|\(?\d\)|(foot)?notes?\b|n\.?b\b|remarks?\b)|.*\babove\b')
_OF_WHAT_FOLLOWS = re.compile(r"\b(below|following|next|all t(ank|able)s)\b")
_GOES_ON = re.compile(r"\W*(table )?(to be )?(continue[ds]|cont'?d|cont\.)( on( the)? next page| overleaf)?\W*")
_PAGE = re.compile(r"\b(?:page|pg|sheet|seite|стр)\b[.: ]*(?:no\.? ?)?(\d{1,5})(?: ?(?:of|/) ?(\d{1,5}))?")


def footnotes(head: Mapping[int, str], end: int, lines: Sequence[str], numbers: Sequence[int]) -> dict[int, bool]:
    """The lines over a title that may give the units of the figures above, and whether they surely do.

    Those figures stop at `end`. `numbers` are the lines' own, by which a gap shows.
    """
    words = {at: text for at, text in head.items() if text and not kinds.is_header(text)}
    notes = [at for at, text in words.items() if speaks_of_units(text)]
    if not notes:
        return {}
    keyed = (at for at, text in words.items() if read_title([text], ()).is_keyed)
    free = (at for at, text in words.items() if at not in notes and not kinds.has_page_number(text))
    title, found = next(keyed, next(free, 0)), {}
    for at in (at for at in notes if at < title and not _OF_WHAT_FOLLOWS.search(folded(words[at]))):
        gap_above = numbers[at] - numbers[end] - 1 - sum(each < at for each in head)
        gap_below = numbers[title] - numbers[at] - sum(at <= each < title for each in head)
        is_marked = _MARKED.match(folded(lines[at][: kinds.LONGEST_TITLE])) is not None
        if is_marked or gap_below or not gap_above:
            found[at] = is_marked or (gap_below > 0 and not gap_above)
    return found


def lost_pages(words: Mapping[int, str], spans: Sequence[tuple[int, int]]) -> list[str]:
    """For each block, by its first and last line of figures: why pages seem to be lost after it, if they do."""
    pages = {at: page for at, text in words.items() if (page := _PAGE.search(folded(text)))}
    marks, going_on = list(pages), [at for at, text in words.items() if _GOES_ON.fullmatch(folded(text))]
    are_feet = bool(marks) and marks[-1] > spans[-1][1] and marks[0] > spans[0][0]
    found = []
    for (_, end), start in zip(spans, [*(first for first, _ in spans[1:]), None], strict=True):
        own, why = bisect(marks, end) - (not are_feet), ""
        after = bisect(going_on, end)
        if after < len(going_on) and (start is None or going_on[after] < start):
            why = f"the words after it are '{words[going_on[after]]}'"
        elif 0 <= own < len(marks):
            number, count = int(pages[marks[own]][1]), int(pages[marks[own]][2] or 0)
            then = int(pages[marks[own + 1]][1]) if own + 1 < len(marks) else 0
            turn = own + (not are_feet)
            is_last_on_page = start is None or (turn < len(marks) and marks[turn] < start)
            if is_last_on_page and then > number + 1:
                why = f"page {then} follows its page {number}"
            elif is_last_on_page and then < number + 1 <= count and (then != number or number == 1):
                why = f"nothing follows its page {number} of {count}"
        found.append(why)
    return found
