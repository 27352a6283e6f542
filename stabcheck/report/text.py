"""Keeps users' text as text."""

import unicodedata

# Controls, and the marks that reverse or hide the text around them.
_UNPRINTABLE = {"Cc", "Cf", "Cs", "Co", "Cn", "Zl", "Zp"}


def spelled_out(character: str) -> str:
    return f"[U+{ord(character):04X}]"


def printable(text: str) -> str:
    """Text that cannot move a terminal's cursor, recolour it, or start a line of its own."""
    if text.isprintable():
        return text
    return "".join(spelled_out(c) if unicodedata.category(c) in _UNPRINTABLE else c for c in text)
