"""Lines of text as PDF outlines. They need no font, so a signature that draws them keeps the file PDF/A."""

import io
from collections.abc import Sequence

from fontTools.pens.basePen import BasePen
from fontTools.ttLib import TTFont

from stabcheck.report.documents.pdf import in_our_font, require_fonts, without_font
from stabcheck.report.documents.system_fonts import Glyph, shaped
from stabcheck.report.text import printable
from stabcheck.report.typeface import font_path, widths

Point = tuple[float, float]


class _PdfPen(BasePen):  # type: ignore[misc]
    def __init__(self, glyphs: object, path: list[str]) -> None:
        super().__init__(glyphs)
        self._path = path

    def _add(self, operator: str, *points: Point) -> None:
        self._path.append(" ".join([*(f"{x:.0f} {y:.0f}" for x, y in points), operator]))

    def _moveTo(self, point: Point) -> None:
        self._add("m", point)

    def _lineTo(self, point: Point) -> None:
        self._add("l", point)

    def _curveToOne(self, *points: Point) -> None:
        self._add("c", *points)

    def _closePath(self) -> None:
        self._add("h")


def _in_our_own(text: str) -> list[Glyph]:
    font = TTFont(io.BytesIO(font_path("font:regular").read_bytes()))
    names, glyphs, x = font.getBestCmap(), [], 0.0
    for character in text:
        glyphs.append(Glyph(font, names[ord(character)], x, 0.0, widths()[character]))
        x += widths()[character]
    return glyphs


def lettering(lines: Sequence[tuple[str, float]], left: float, top: float, width: float) -> bytes:
    """Each line has its size in points. A line that is too long is set smaller."""
    operators = ["0 g"]
    for text, size in lines:
        top -= 1.25 * size
        require_fonts(without_font(printable(text)))
        text = in_our_font(printable(text))
        glyphs = _in_our_own(text) if set(text) <= widths().keys() else shaped(text)
        size = min(size, width / max([1.0, *(glyph.x + glyph.width for glyph in glyphs)]))
        for glyph in glyphs:
            path: list[str] = []
            outlines, scale = glyph.font.getGlyphSet(), size / glyph.font["head"].unitsPerEm
            outlines[glyph.name].draw(_PdfPen(outlines, path))
            if path:
                place = f"{left + size * glyph.x:.2f} {top + size * glyph.y:.2f}"
                operators += [f"q {scale:.6f} 0 0 {scale:.6f} {place} cm", *path, "f Q"]
    return "\n".join(operators).encode()
