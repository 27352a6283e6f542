"""Lets a second start find the server of the first, without calling any port."""

import sqlite3
import time
from contextlib import suppress
from hashlib import sha256
from typing import Self

from stabcheck.inputs.texts.source import Unreadable, read_bytes
from stabcheck.model.errors import InputError
from stabcheck.records.files import home, write_whole

_PATIENCE_S = 10
_TRY_S = 0.5


class Running:
    """One for each set of options. It is SQLite's lock, as in the archive, so it dies with its process.

    Where the lock cannot be had at all, each start has its own server.
    """

    def __init__(self, options: object) -> None:
        self._file = home() / ".serving" / f"{sha256(ascii(options).encode()).hexdigest()[:16]}.txt"
        self._lock: sqlite3.Connection | None = None

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        if self._lock:
            with suppress(OSError):
                self._file.unlink()
            self._lock.close()

    def claim(self) -> str | None:
        """The address of the server that is running. If there is none, this process is now the one."""
        deadline = time.monotonic() + _PATIENCE_S
        with suppress(OSError, sqlite3.Error):
            self._file.parent.mkdir(parents=True, exist_ok=True)
            while time.monotonic() < deadline:
                if self._locked():
                    self._file.unlink(missing_ok=True)
                    break
                with suppress(Unreadable):
                    return read_bytes(self._file, 1000).decode(errors="replace")
        return None

    def publish(self, address: str) -> None:
        if self._lock:
            with suppress(InputError):
                write_whole(self._file, address.encode(), replace=True, private=True)

    def _locked(self) -> bool:
        lock = sqlite3.connect(self._file.with_suffix(".lock"), timeout=_TRY_S, isolation_level=None)
        try:
            lock.execute("PRAGMA journal_mode = OFF")
            lock.execute("BEGIN EXCLUSIVE")
        except sqlite3.Error as error:
            lock.close()
            if error.sqlite_errorcode != sqlite3.SQLITE_BUSY:
                raise
            return False
        self._lock = lock
        return True
