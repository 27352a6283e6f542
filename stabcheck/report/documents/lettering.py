"""Lines of text as PDF outlines. They need no font, so a signature that draws them keeps the file PDF/A."""

from collections.abc import Sequence

from fontTools.pens.basePen import BasePen
from fontTools.ttLib import TTFont

from stabcheck.report.documents.pdf import font_path, in_our_font
from stabcheck.report.text import printable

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


def lettering(lines: Sequence[tuple[str, float]], left: float, top: float, width: float) -> bytes:
    """Each line has its size in points. A line that is too long is set smaller."""
    operators = ["0 g"]
    with TTFont(font_path("font:regular")) as font:
        glyphs, names, units = font.getGlyphSet(), font.getBestCmap(), font["head"].unitsPerEm
        for text, size in lines:
            top -= 1.25 * size
            letters = [glyphs[names[ord(character)]] for character in in_our_font(printable(text))]
            scale = min(size / units, width / max(1, sum(letter.width for letter in letters)))
            operators.append(f"q {scale:.6f} 0 0 {scale:.6f} {left:.2f} {top:.2f} cm")
            for letter in letters:
                path: list[str] = []
                letter.draw(_PdfPen(glyphs, path))
                operators += [*path, *(["f"] if path else []), f"1 0 0 1 {letter.width} 0 cm"]
            operators.append("Q")
    return "\n".join(operators).encode()
