"""Parts a file into the pieces that may each be a table: its sheets, and the titled blocks of a book."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from pathlib import PurePosixPath

from stabcheck.inputs.sheets.workbook import is_workbook, read_workbook
from stabcheck.inputs.tables.books.blocks import Block, blocks_of
from stabcheck.inputs.tables.books.title import Title, named_for
from stabcheck.inputs.tables.heading import Heading
from stabcheck.inputs.tables.locate import locate
from stabcheck.inputs.tables.reader import TableReader
from stabcheck.inputs.tables.spec import Layout
from stabcheck.inputs.texts.problems import Place, Problems
from stabcheck.inputs.texts.source import InputFile

_UNNAMED_SHEET = re.compile(r"(?i)((sheet|tabelle|feuil|hoja|лист) ?(?P<number>\d*))?")
_NAME_AND_ID = re.compile(r"(.+?) ?\(([^()]*\d[^()]*)\)")


@dataclass
class Book:
    """What the blocks of one file share. Most are headed like the one before, which spares the search."""

    headings: dict[object, Heading] = field(default_factory=dict)
    reader: TableReader | None = None


@dataclass(frozen=True)
class Piece:
    file: InputFile
    place: Place
    sheet: str | None = None
    block: str | None = None
    title: Title = field(default_factory=Title)
    book: Book = field(default_factory=Book, compare=False)

    @property
    def entry(self) -> dict[str, object]:
        keys = {"file": self.file.label, "sheet": self.sheet, "block": self.block}
        return {key: value for key, value in keys.items() if value}

    @property
    def id_and_name(self) -> tuple[str, str]:
        """As the title gives them, or else the name of the sheet or of the file."""
        if self.block or self.title.is_keyed:
            id_ = self.title.id or self.title.name or self.block or ""
            return id_, self.title.name or id_
        own = self.sheet or ""
        if unnamed := _UNNAMED_SHEET.fullmatch(own):
            stem = PurePosixPath(self.file.name).stem
            own = stem if unnamed["number"] in (None, "", "1") else f"{stem} {own}"
        if named := _NAME_AND_ID.fullmatch(own):
            return named[2], named[1]
        return own, own if self.sheet or not self.title.name else str(self.title)

    def heading(self, layout: Layout, mapping: dict[str, str]) -> Heading:
        key = (layout, self.sheet, *mapping.items())
        like = self.book.headings.get(key)
        found = locate(self.file, layout, mapping, self.sheet, (), Problems(), self.block, like)[0]
        if found.block and not found.missing and not found.sheet.turned_lines:
            self.book.headings[key] = found
        return found


def pieces_of(file: InputFile) -> Iterator[Piece]:
    sheets: list[str | None] = (
        [name for name, sheet in read_workbook(file).items() if sheet.rows] if is_workbook(file) else []
    )
    book = Book()
    for sheet in sheets or [None]:
        blocks = [each for each in blocks_of(file) if (each.sheet.name if each.sheet else None) == sheet]
        firsts = {each.title.words: each for each in reversed(blocks)}
        if len(firsts) < 2 or all(each.is_for_a_trim and not each.title.is_keyed for each in blocks):
            place = Place(f"{file.label}[{sheet}]" if sheet else file.label)
            yield Piece(file, place, sheet, title=blocks[0].title if blocks else Title())
        else:
            for first in (each for each in blocks if firsts[each.title.words] is each):
                yield Piece(file, first.place, sheet, _own_title(first, blocks), first.title, book)


def _own_title(block: Block, blocks: list[Block]) -> str:
    """The shortest words that find this block, and none of another title."""
    title, names = block.title, [each.names for each in blocks]
    texts = [text for text in (title.id, title.name, *title.words) if text] or [f"line {block.place.line}"]
    own = (text for text in texts if {blocks[at].title.words for at in named_for(names, (text, text))} == {title.words})
    return next(own, texts[0])
