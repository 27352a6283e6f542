"""The font that we ship: its files, and how wide its characters are."""

from functools import cache
from pathlib import Path

_FONTS = {"font:regular": "SourceSansPro-Regular.ttf", "font:bold": "SourceSansPro-Semibold.ttf"}


def font_path(url: str) -> Path:
    import font_source_sans_pro

    return Path(font_source_sans_pro.__file__).parent / "files" / _FONTS[url]


@cache
def widths() -> dict[str, float]:
    """Of each character that it has, as a share of the font's size."""
    from fontTools.ttLib import TTFont

    with TTFont(font_path("font:regular"), lazy=True) as font:
        advances, units = font["hmtx"], font["head"].unitsPerEm
        return {chr(code): advances[name][0] / units for code, name in font.getBestCmap().items()}
