"""Text in the scripts that our own font lacks, as Pango sets it in the fonts of this computer."""

import io
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from typing import Any

_EMPTY, _UNKNOWN = 0x0FFFFFFF, 0x10000000
_SIZE = 1000 * 1024


@dataclass(frozen=True)
class Glyph:
    """`font` is a fontTools font. Its place and width are shares of the font's size."""

    font: Any
    name: str
    x: float
    y: float
    width: float


class _Setter:
    """Looks for fonts afresh, so that one which has just been installed is found."""

    def __init__(self) -> None:
        from weasyprint.text import ffi, fonts

        self._ffi, self._pango, self._fonts = ffi.ffi, ffi.pango, fonts.FontConfiguration()
        context = ffi.ffi.gc(ffi.pango.pango_font_map_create_context(self._fonts.font_map), ffi.gobject.g_object_unref)
        self._layout = ffi.ffi.gc(ffi.pango.pango_layout_new(context), ffi.gobject.g_object_unref)
        font = ffi.ffi.gc(ffi.pango.pango_font_description_new(), ffi.pango.pango_font_description_free)
        ffi.pango.pango_font_description_set_family(font, b"sans-serif")
        ffi.pango.pango_font_description_set_absolute_size(font, _SIZE)
        ffi.pango.pango_layout_set_font_description(self._layout, font)
        ffi.pango.pango_layout_set_auto_dir(self._layout, False)

    def glyphs(self, text: str) -> Iterator[tuple[Any, Any]]:
        """Pango's font and glyph, from left to right."""
        self._pango.pango_layout_set_text(self._layout, text.encode(), -1)
        run = self._pango.pango_layout_get_line_readonly(self._layout, 0).runs
        while run != self._ffi.NULL:
            string = run.data.glyphs
            yield from ((run.data.item.analysis.font, string.glyphs[n]) for n in range(string.num_glyphs))
            run = run.next


def lacking(characters: Iterable[str]) -> set[str]:
    """Those that no font of this computer has."""
    setter = _Setter()
    return {each for each in characters if any(not i.glyph or i.glyph & _UNKNOWN for _, i in setter.glyphs(each))}


def shaped(text: str) -> list[Glyph]:
    """One line, with its letters joined and ordered as its script demands."""
    from fontTools.ttLib import TTFont
    from weasyprint.text import ffi, fonts

    setter, opened, glyphs, x = _Setter(), {}, [], 0
    for font, info in setter.glyphs(text):
        at = info.geometry
        if info.glyph != _EMPTY and not info.glyph & _UNKNOWN:
            if font not in opened:
                face = fonts.get_pango_font_hb_face(font)
                number = ffi.harfbuzz.hb_face_get_index(face) & 0xFFFF
                opened[font] = TTFont(io.BytesIO(fonts.get_hb_object_data(face)), fontNumber=number)
            name = opened[font].getGlyphName(info.glyph)
            glyphs.append(Glyph(opened[font], name, (x + at.x_offset) / _SIZE, -at.y_offset / _SIZE, at.width / _SIZE))
        x += at.width
    return glyphs
