"""Parts a book into its blocks, one for each table, without reading their figures.

A block ends where words interrupt the figures, and either those words name another tank or the figures start afresh.
"""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property, lru_cache
from itertools import groupby, pairwise

from stabcheck.inputs.sheets.grid import GridRow, Sheet
from stabcheck.inputs.sheets.workbook import is_workbook, read_workbook
from stabcheck.inputs.tables.books import lines as kinds
from stabcheck.inputs.tables.books.between import footnotes, lost_pages
from stabcheck.inputs.tables.books.title import Title, closed_up, read_title
from stabcheck.inputs.tables.headers import folded
from stabcheck.inputs.tables.titles import states_a_trim
from stabcheck.inputs.tables.units import speaks_of_units
from stabcheck.inputs.texts import size_limits as most
from stabcheck.inputs.texts.decoding import decode
from stabcheck.inputs.texts.problems import Place, Problems
from stabcheck.inputs.texts.source import InputFile
from stabcheck.model.editions import Correction, Edition

# The lines above a table's figures that are kept as its title and headers.
TITLE_LINES = 60


@dataclass(frozen=True, eq=False)
class Block:
    """One table, whose title is at `place`. `rows` index the `lines` of a text, or the rows of a `sheet`.

    `runs_into` is the title of the next block, if that has another name and yet its figures carry on from these.
    `lost_pages` says why the book seems to lack the pages after it.
    """

    title: Title
    place: Place
    rows: list[int]
    lines: Sequence[str]
    sheet: Sheet | None = None
    is_for_a_trim: bool = False
    runs_into: Title | None = None
    lost_pages: str = ""

    @cached_property
    def whole_names(self) -> list[str]:
        """Without an id that is only the first word of a line."""
        return [folded(text) for text in (*self.title.words, self.title.name) if text]

    @cached_property
    def names(self) -> list[str]:
        title = self.title
        return [folded(text) for text in (*title.words, *(filter(None, (title.id, title.name)))) if text]

    @property
    def text(self) -> str:
        return "\n".join([self.lines[at] for at in self.rows])

    def grid_rows(self) -> list[GridRow]:
        return [self.sheet.rows[at] for at in self.rows] if self.sheet else []


@dataclass
class _Page:
    """Words, and the figures under them as far as the next words."""

    words: dict[int, str]
    figures: list[int]


@lru_cache(maxsize=8)
def blocks_of(file: InputFile) -> tuple[Block, ...]:
    """In the order of the file. A tank may have several, as for several trims, and a plain table is one block.

    A sheet whose cells give no id or name has its own name for a title.
    """
    if is_workbook(file):
        return tuple(
            block
            for sheet in read_workbook(file).values()
            for block in _blocks(sheet.label, ["\t".join(row.cells) for row in sheet.rows], sheet, file.edition)
        )
    text = decode(file, Problems())
    # Whatever is past the limits is refused as one table.
    if text.count("\n") > 2 * most.TABLE_ROWS or max(map(text.count, ",;\t|")) > most.TABLE_CELLS:
        return ()
    lines = text.split("\n")
    if max(map(len, lines)) > most.TABLE_LINE_CHARACTERS or sum(len(each.split()) for each in lines) > most.TABLE_CELLS:
        return ()
    return tuple(_blocks(file.label, lines, None, file.edition))


def _pages(lines: Sequence[str]) -> Iterator[_Page]:
    page = _Page({}, [])
    filled = (at for at, line in enumerate(lines) if line.strip(" \t,;|\f"))
    for is_figures, group in groupby(filled, lambda at: kinds.is_figures(lines[at])):
        run = list(group)
        if is_figures:
            page.figures += run
            continue
        # A lone number is a page's, or part of a broken row. Either way, the table's reader will judge it.
        lone = next((n for n, at in enumerate(run) if not _is_lone_or_ruled(lines[at])), len(run))
        if page.figures:
            page.figures, run = page.figures + run[:lone], run[lone:]
        if run:
            yield from [page] if page.figures else ()
            page = _Page({at: kinds.words_of(lines[at]) for at in run[-most.BOOK_WORD_LINES :]}, [])
    yield page


def _is_lone_or_ruled(line: str) -> bool:
    return not any(map(str.isalpha, line[: kinds.LONGEST_TITLE]))


def _blocks(label: str, lines: Sequence[str], sheet: Sheet | None, edition: Edition) -> Iterator[Block]:
    pages, count = [], 0
    for page in _pages(lines):
        pages.append(page)
        if (count := count + len(page.words)) > most.BOOK_WORD_LINES or len(pages) > most.BOOK_PAGES:
            return
    if not pages[0].figures:
        return
    if any(map(kinds.heads_labels, list(pages[0].words.values())[-4:])) and not _title_of(pages[0]).is_keyed:
        # Each row names its own tank, so the titles need not.
        yield Block(Title(), Place(label), list(range(len(lines))), lines, sheet)
        return
    on_pages = Counter(text for page in pages for text in set(map(kinds.unpaged, page.words.values())))
    front = set(map(kinds.unpaged, pages[0].words.values()))
    groups = [[pages[0]]]
    for page in pages[1:]:
        if not page.figures or _goes_on(groups[-1], page, lines):
            groups[-1].append(page)
        else:
            groups.append([page])
    heads = [_head(group[0], lines) for group in groups]
    feet: list[list[int]] = [[] for _ in groups]
    numbers = [row.line for row in sheet.rows] if sheet else range(len(lines))
    for at in range(1, len(groups) if Correction.TANK_TABLES in edition else 0):
        for row, is_sure in footnotes(heads[at], groups[at - 1][-1].figures[-1], lines, numbers).items():
            # What stands over the block above as well is the head of a page.
            if heads[at][row] not in heads[at - 1].values():
                feet[at - 1].append(row)
                heads[at] = {each: text for each, text in heads[at].items() if each != row or not is_sure}
    spans = [(group[0].figures[0], [at for page in group for at in page.figures][-1]) for group in groups]
    lost = lost_pages({at: text for page in pages for at, text in page.words.items()}, spans)
    over_blocks = Counter(text for head in heads for text in set(map(kinds.unpaged, head.values())))
    title, seen, headers, notes = Title(), set[str](), list[int](), list[int]()
    blocks = []
    for group, head, foot, lost_after in zip(groups, heads, feet, lost, strict=True):
        texts = [text for text in head.values() if text and not kinds.is_header(text)]
        own = _own(texts, over_blocks, len(groups))
        found = read_title(texts, own)
        if sheet and not found.is_keyed and (len(groups) == 1 or not (found.words or title.words)):
            named = read_title(texts, [sheet.name or ""])
            found = replace(named, words=(*named.words, *found.words))
        has_trim = any(map(states_a_trim, texts))
        # Page heads, or words that name nothing in a book whose titles do, leave the rows with the title above.
        is_new = any(kinds.unpaged(text) not in seen and not (has_trim and kinds.has_page_number(text)) for text in own)
        if not title.words or found.is_keyed or (found.words and is_new and not title.is_keyed):
            title, seen = found, set()
        seen |= {kinds.unpaged(text) for page in group for text in page.words.values()}
        # What the front of the book says of units or trim holds for all, and so do headers that are given once.
        rows = [*(at for at in notes if not (has_trim and states_a_trim(lines[at]))), *head]
        if group is groups[0]:
            notes = [
                at for at, text in head.items() if text in texts and (speaks_of_units(text) or states_a_trim(text))
            ]
        own_headers = [at for at, text in head.items() if kinds.is_header(text)]
        rows += [] if own_headers else headers
        headers = own_headers or headers
        rows += group[0].figures
        above = front | {closed_up(kinds.unpaged(text)) for text in texts}
        for page in group[1:]:
            rows += (at for at, text in page.words.items() if not _is_furniture(text, above, on_pages))
            rows += page.figures
        first = next((at for at, text in head.items() if any(each in text for each in found.words)), rows[0])
        place = Place(label, sheet.rows[first].line if sheet else first + 1)
        blocks.append(Block(title, place, rows + foot, lines, sheet, has_trim, lost_pages=lost_after))
    for at, (group, after) in enumerate(pairwise(groups)):
        if blocks[at].title != blocks[at + 1].title and _is_next_row(group, after[0], lines):
            blocks[at] = replace(blocks[at], runs_into=blocks[at + 1].title)
    yield from blocks


def _is_next_row(group: list[_Page], page: _Page, lines: Sequence[str]) -> bool:
    """Whether the page starts about one step on from the last rows, in both of its first columns."""
    before = [at for each in group for at in each.figures][-8:]
    last, then = (
        [each for at in rows if len(each := kinds.leading_figures(lines[at])) == 2]
        for rows in (before, page.figures[:3])
    )
    if len(last) < 2 or not then:
        return False
    return all(0 < (c - b) * (b - a) <= 3 * (b - a) ** 2 for a, b, c in zip(*last[-2:], then[0], strict=True))


def _head(page: _Page, lines: Sequence[str]) -> dict[int, str]:
    places = list(page.words)[-10 * TITLE_LINES :]
    places = places[kinds.after_contents([lines[at] for at in places]) :]
    return {at: page.words[at] for at in places[-TITLE_LINES:]}


def _own(texts: list[str], over_blocks: Counter[str], count: int) -> list[str]:
    """The lines of a title that tell it from the others: those that stand over the fewest blocks."""
    texts = [text for text in texts if any(map(str.isalpha, kinds.unpaged(text))) and not _is_only_a_trim(text)]
    fewest = min((over_blocks[kinds.unpaged(text)] for text in texts), default=0)
    if fewest == count > 1:
        return texts
    return [text for text in texts if over_blocks[kinds.unpaged(text)] == fewest]


def _is_only_a_trim(text: str) -> bool:
    return states_a_trim(text) and folded(text).startswith(("trim", "even", "level", "at ", *"+-0123456789"))


def _title_of(page: _Page) -> Title:
    return _keyed_title(tuple(page.words.values())[-TITLE_LINES:])


@lru_cache(maxsize=16)
def _keyed_title(texts: tuple[str, ...]) -> Title:
    return read_title(texts, ())


def _goes_on(group: list[_Page], page: _Page, lines: Sequence[str]) -> bool:
    """Whether the figures under these words are more of the same table."""
    own, other = _title_of(group[0]), _title_of(page)
    if other.is_keyed and not set(map(closed_up, other.words)) <= set(map(closed_up, own.words)):
        return False
    ends = (group[0].figures[:6], group[-1].figures[::-1][:6], page.figures[:3])
    found = [
        [each for at in rows if len(each := kinds.leading_figures(lines[at])) > 0 and kinds.is_figures(lines[at])]
        for rows in ends
    ]
    if len(group) == 1 and len(group[0].figures) == 1:
        # A row of trims may stand between the names of the columns and their units.
        return all(map(kinds.is_header, filter(None, page.words.values())))
    if not all(found):
        return not any(found)
    first, last, then = found[0][min(1, len(found[0]) - 2)], found[1][0], found[2][0]
    return all((c - b) * (b - a) >= -0.02 * (b - a) ** 2 for a, b, c in zip(first, last, then, strict=False))


def _is_furniture(text: str, above: set[str], on_pages: Counter[str]) -> bool:
    """The head or foot of a page. Whatever might change the meaning of the figures below it is left for the reader."""
    if not any(map(str.isalpha, text)) or kinds.is_header(text) or states_a_trim(text) or speaks_of_units(text):
        return False
    same = kinds.unpaged(text)
    return kinds.has_page_number(text) or same in above or closed_up(same) in above or on_pages[same] > 1
