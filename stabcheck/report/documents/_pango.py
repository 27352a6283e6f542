"""Where Pango's libraries and files are. On Windows they open a path rightly only if it is all ASCII."""

import atexit
import os
import shutil
import sys
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from html import escape
from importlib.util import find_spec
from pathlib import Path

# Folders that Windows lets any user write in, and that bear no user's name.
_COMMON_FOLDERS = ("PUBLIC", "PROGRAMDATA")


def _in_ascii(folder: str) -> str | None:
    """Its own name, or the short one that Windows keeps on most disks."""
    if sys.platform == "win32" and not folder.isascii():
        import ctypes

        short = ctypes.create_unicode_buffer(32768)
        ctypes.windll.kernel32.GetShortPathNameW(folder, short, len(short))
        folder = short.value
    return folder if folder and folder.isascii() else None


def new_folder() -> Path:
    """A temporary one that Pango can read, though the user be called Иван or Jörg. The caller removes it."""
    places = (tempfile.gettempdir(), *(os.environ.get(name, "") for name in _COMMON_FOLDERS))
    for place in filter(None, map(_in_ascii, places)):
        with suppress(OSError):
            # Where it has no right to write, mkdtemp on Windows tries other names almost for ever.
            (folder := Path(place, f"stabcheck-{os.urandom(8).hex()}")).mkdir(0o700)
            return folder
    return Path(tempfile.mkdtemp(prefix="stabcheck-"))


@contextmanager
def libraries_in_reach() -> Iterator[None]:
    """While WeasyPrint is first imported, it sees the DLLs of our wheel and no other program's."""
    folder = None if "weasyprint" in sys.modules else _dll_folder()
    if folder is None:
        yield
        return
    if "FONTCONFIG_FILE" not in os.environ:
        os.environ["FONTCONFIG_FILE"] = str(_font_settings())
    path = os.environ.get("PATH", "")
    os.environ["PATH"] = os.environ["WEASYPRINT_DLL_DIRECTORIES"] = str(folder)
    try:
        yield
    finally:
        os.environ["PATH"] = path
        del os.environ["WEASYPRINT_DLL_DIRECTORIES"]


def cause(error: Exception) -> str:
    """WeasyPrint tries several names for a library and tells only of the first, which on Windows is never ours."""
    if sys.platform == "win32" and (folder := _dll_folder()):
        import ctypes

        try:
            ctypes.CDLL(str(folder / "pangoft2-1.0-0.dll"))
        except OSError as true_error:
            error = true_error
    return " ".join(str(error).split()).partition(" Additionally, ")[0].rstrip(".")


def _dll_folder() -> Path | None:
    """Found without importing the wheel. Whoever has named a Pango of her own keeps it."""
    if sys.platform != "win32" or "WEASYPRINT_DLL_DIRECTORIES" in os.environ:
        return None
    wheel = find_spec("gstreamer_libs")
    return next((Path(each, "bin") for each in wheel.submodule_search_locations or ()), None) if wheel else None


def _font_settings() -> Path:
    """Fontconfig's own file may lie where it cannot read, and names the user's folders in a way that it cannot."""
    folder = new_folder()
    atexit.register(shutil.rmtree, folder, ignore_errors=True)
    own = _in_ascii(os.environ.get("LOCALAPPDATA", ""))
    fonts = ["WINDOWSFONTDIR", *([f"{own}/Microsoft/Windows/Fonts"] if own else [])]
    caches = [*([f"{own}/fontconfig/cache"] if own else []), str(folder / "cache")]
    lines = [
        *(f"<dir>{escape(each)}</dir>" for each in fonts),
        *(f"<cachedir>{escape(each)}</cachedir>" for each in caches),
        "<alias><family>sans-serif</family><prefer><family>Segoe UI</family></prefer></alias>",
    ]
    (settings := folder / "fonts.conf").write_text(f"<fontconfig>{''.join(lines)}</fontconfig>", encoding="utf-8")
    return settings
