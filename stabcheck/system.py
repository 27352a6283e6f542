"""Where Windows differs: its drives, its refusals, its command line and its console."""

import glob
import ntpath
import os
import posixpath
import re
import shlex
from collections.abc import Iterable
from pathlib import PurePath, PureWindowsPath
from typing import TextIO

IS_WINDOWS = os.name == "nt"
# Unless an administrator has lifted the limit. A new folder must leave room for a short name within it.
_LONGEST_PATH, _LONGEST_FOLDER = 259, 247
# ERROR_SHARING_VIOLATION, ERROR_LOCK_VIOLATION and ERROR_USER_MAPPED_FILE
_IN_USE = (32, 33, 1224)


def way_to(target: PurePath, folder: PurePath) -> str:
    """How a file in the folder names the target. No relative path leads to another drive."""
    if target.anchor.lower() != folder.anchor.lower():
        return target.as_posix()
    paths = ntpath if isinstance(target, PureWindowsPath) else posixpath
    return type(target)(paths.relpath(str(target), str(folder))).as_posix()


def hindrance(error: OSError) -> str | None:
    """Why Windows refused a file, and what to do, where its own words would mislead."""
    if not IS_WINDOWS:
        return None
    if getattr(error, "winerror", None) in _IN_USE:
        return "it is open in another program. Close it there, and try again."
    if isinstance(error, PermissionError):
        # Windows gives one answer for all of these.
        return (
            "it may be open in another program, such as a PDF viewer or Excel. Close it there, and try again. "
            "Otherwise it is read-only, or you have no right to it or to its folder."
        )
    length = max(len(ntpath.abspath(str(name or ""))) for name in (error.filename, error.filename2))
    longest = _LONGEST_FOLDER if getattr(error, "winerror", None) == 206 else _LONGEST_PATH
    if isinstance(error, FileNotFoundError) and length > longest:
        return f"it needs a path of {length} characters, and Windows allows {longest}. Use a shorter one."
    return None


def command_line(*words: str | PurePath) -> str:
    """As it must be typed on this system."""
    return " ".join(map(_for_cmd if IS_WINDOWS else shlex.quote, map(str, words)))


def _for_cmd(word: str) -> str:
    if re.fullmatch(r"[\w:./\\+-]+", word):
        return word
    # Backslashes are doubled only before a quote, the closing one too.
    return '"' + re.sub(r'(\\+)(?="|\Z)', r"\1\1", word).replace('"', '""') + '"'


def with_wildcards_filled(words: Iterable[str]) -> list[str]:
    """Windows leaves * and ? to the program. Brackets and % stand for themselves, as in "departure[1].xlsx"."""
    filled = []
    for word in words:
        found = glob.glob(word.replace("[", "[[]")) if {"*", "?"} & set(word) else []  # noqa: PTH207
        filled += sorted(found) or [word]
    return filled


def is_terminal(stream: TextIO | None) -> bool:
    """Windows calls NUL a terminal too, and gives a program that has no window no stream at all."""
    if stream is None or not stream.isatty():
        return False
    return not IS_WINDOWS or type(getattr(stream.buffer, "raw", stream.buffer)).__name__ == "_WindowsConsoleIO"
