"""Which DLLs a Windows program needs, read from its own tables."""

import struct
from collections.abc import Callable, Iterable
from itertools import count
from pathlib import Path

from windows import Refused

# Every Windows 10 and 11 has these. Wine has many more, so a run under Wine would not miss one that we left out.
_OF_WINDOWS = {
    f"{name}.dll"
    for name in (
        *("advapi32", "bcrypt", "bcryptprimitives", "cabinet", "crypt32", "dnsapi", "gdi32", "iphlpapi", "kernel32"),
        *("msi", "msvcrt", "ntdll", "ole32", "oleaut32", "propsys", "rpcrt4", "shell32", "shlwapi", "ucrtbase"),
        *("user32", "userenv", "version", "winmm", "ws2_32"),
    )
}


def is_of_windows(name: str) -> bool:
    return name.lower() in _OF_WINDOWS or name.lower().startswith("api-ms-win-")


class Image:
    """A 64-bit file in the Portable Executable format."""

    def __init__(self, data: bytes) -> None:
        self._data = data
        header = self._number(0x3C)
        sections, optional_size, magic = struct.unpack_from("<H12xH2xH", data, header + 6)
        if magic != 0x20B:
            raise Refused("A program or DLL is not for 64-bit Windows.")
        self._tables = header + 24 + 112
        first = header + 24 + optional_size
        self._sections = sorted(struct.unpack_from("<I4xI", data, first + 40 * n + 12) for n in range(sections))

    def _number(self, offset: int) -> int:
        return int.from_bytes(self._data[offset : offset + 4], "little")

    def _follow(self, offset: int) -> int:
        """Where in the file the address at `offset` leads."""
        address = self._number(offset)
        return next(int(address - start + raw) for start, raw in reversed(self._sections) if start <= address)

    def _name(self, offset: int) -> str:
        start = self._follow(offset)
        return self._data[start : self._data.index(0, start)].decode()

    def imports(self) -> list[str]:
        names: list[str] = []
        for entry in count(self._follow(self._tables + 8), 20) if self._number(self._tables + 8) else ():
            if not self._number(entry + 12):
                break
            names.append(self._name(entry + 12).lower())
        return names

    def exports(self) -> list[str]:
        table = self._follow(self._tables)
        return [self._name(self._follow(table + 32) + 4 * n) for n in range(self._number(table + 24))]


def needed(first: Iterable[str], read: Callable[[str], bytes | None]) -> dict[str, bytes]:
    """Those and all that they import, as far as `read` has them."""
    found: dict[str, bytes] = {}
    waiting = list(first)
    while waiting:
        if (name := waiting.pop()) not in found and (data := read(name)):
            found[name] = data
            waiting += Image(data).imports()
    return found


def require_whole(folder: Path) -> None:
    """Each DLL that is imported is shipped or is Windows' own, and none of Windows' own is shipped."""
    programs = [path for path in folder.rglob("*") if path.suffix.lower() in (".dll", ".pyd", ".exe")]
    names = {path.name.lower() for path in programs}
    if stand_ins := sorted(filter(is_of_windows, names)):
        raise Refused(f"Windows has its own {', '.join(stand_ins)}. What was added for Wine must not be shipped.")
    for path in programs:
        for name in Image(path.read_bytes()).imports():
            if name not in names and not is_of_windows(name):
                raise Refused(f"{path.relative_to(folder)} needs {name}, which a ship's computer may not have.")
