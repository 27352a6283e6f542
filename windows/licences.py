"""The licence texts of Pango's DLLs, which their wheel lacks, and the list of what the zip holds."""

import re
import shutil
from dataclasses import dataclass
from hashlib import sha256
from pathlib import Path
from zipfile import ZipFile

from windows import Refused
from windows.wheels import metadata


@dataclass(frozen=True)
class Library:
    """`package` is Debian's of the same library, whose copyright file is shipped. The LGPL asks for a `source`."""

    licence: str
    package: str | None
    source: str = ""


_LIBRARIES = {
    "bzip2": Library("bzip2-1.0.6", "libbz2-1.0"),
    "expat": Library("MIT", "libexpat1"),
    "fontconfig": Library("HPND-sell-variant", "libfontconfig1"),
    "freetype": Library("FTL", "libfreetype6"),
    "fribidi": Library("LGPL-2.1-or-later", "libfribidi0", "https://github.com/fribidi/fribidi"),
    "glib": Library("LGPL-2.1-or-later", "libglib2.0-0*", "https://gitlab.gnome.org/GNOME/glib"),
    "harfbuzz": Library("MIT-Modern-Variant", "libharfbuzz0b"),
    "libffi": Library("MIT", "libffi[0-9]"),
    "libpng": Library("libpng-2.0", "libpng16-16*"),
    "pango": Library("LGPL-2.0-or-later", "libpango-1.0-0", "https://gitlab.gnome.org/GNOME/pango"),
    "pcre2": Library("BSD-3-Clause", "libpcre2-8-0"),
    "proxy-libintl": Library("LGPL-2.0-or-later", None, "https://github.com/frida/proxy-libintl"),
    "zlib": Library("Zlib", "zlib1g"),
}
_BUILT_FROM = re.compile(rb"\\sources\\msvc_x86_64\\([\w-]+?)-(\d[\d.]*)\\")
_COMMON = re.compile(r"/usr/share/common-licenses/([\w.-]*\w)")
_LICENCE_FILE = re.compile(r"licen[cs]e|copying", re.IGNORECASE)


def library_of(name: str, data: bytes) -> tuple[str, str]:
    """Its name and version, from the folder that the DLL says it was built in."""
    found = _BUILT_FROM.search(data)
    if not found or found[1].decode() not in _LIBRARIES:
        raise Refused(f"The licence of {name} is not known. Look it up, and add it to windows/licences.py.")
    return found[1].decode(), found[2].decode()


def copy_texts(dlls: dict[str, bytes], folder: Path, share: Path = Path("/usr/share")) -> None:
    folder.mkdir()
    common = {"LGPL-2", "LGPL-2.1"}
    for name in {library_of(*dll)[0] for dll in dlls.items()}:
        if package := _LIBRARIES[name].package:
            if not (text := next(share.glob(f"doc/{package}/copyright"), None)):
                raise Refused(f"The licence of {name} is read from {share}/doc/{package}. Build on Debian or Ubuntu.")
            shutil.copyfile(text, folder / f"{name}.txt")
            common.update(_COMMON.findall(text.read_text(encoding="utf-8")))
    for text in (share / "common-licenses").iterdir():
        if text.name in common or f"{text.name}.0" in common:
            shutil.copyfile(text, folder / f"{text.name}.txt")


def _wheel_line(wheel: Path) -> str:
    with ZipFile(wheel) as files:
        if not any(map(_LICENCE_FILE.search, files.namelist())):
            raise Refused(f"{wheel.name} carries no licence text, so it cannot be shipped as it is.")
    about = metadata(wheel)
    return f"{about['Name']} {about['Version']}: {_hashed(wheel)}"


def _dll_line(name: str, data: bytes) -> str:
    project, version = library_of(name, data)
    library = _LIBRARIES[project]
    return f"{name}: {project} {version}, {library.licence}" + (f", source at {library.source}" * bool(library.source))


def _hashed(path: Path) -> str:
    return f"{path.name}, SHA-256 {sha256(path.read_bytes()).hexdigest()}"


def contents(python: Path, wheels: list[Path], pango: Path, dlls: dict[str, bytes]) -> str:
    lines = [
        "What this folder was made from. SHA256SUMS.txt has the hash of each of its files.",
        "",
        "PYTHON, in python\\. Its licences are in python\\LICENSE.txt.",
        _hashed(python),
        "",
        "WHEELS, in lib\\, less their tests and unused data. Each one's licences are in its .dist-info folder.",
        *map(_wheel_line, wheels),
        "",
        "PANGO, in lib\\gstreamer_libs\\bin\\. Its licences are in licences\\, as Debian has them for each library.",
        f"The DLLs are unchanged from {_hashed(pango)}",
        *(_dll_line(*dll) for dll in sorted(dlls.items())),
        "",
        "You may replace those under the LGPL with builds of your own. The recipes and patches that made them are at",
        f"https://gitlab.freedesktop.org/gstreamer/cerbero, version {metadata(pango)['Version']}.",
        "This software is based in part on the work of the FreeType Team (https://freetype.org).",
    ]
    return "\n".join([*lines, ""])
