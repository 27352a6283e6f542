"""The archive's SQLite index. The PDFs are the truth, and this can always be made again from them."""

import sqlite3
import zlib
from collections.abc import Iterator
from contextlib import closing, contextmanager, suppress
from dataclasses import astuple, dataclass, fields
from datetime import UTC
from math import isfinite
from pathlib import Path
from typing import Any

from stabcheck.records.verification import Verification

INDEX_NAME = "index.sqlite"
# The index gives this kind to a stability report on harbour limits, so that nothing takes it for a departure.
HARBOUR_REPORT = "harbour_report"


@dataclass(frozen=True, slots=True)
class Entry:
    """One filed PDF. `path` is relative to the archive, and `sha256` is of the file as first signed."""

    path: str
    size: int
    ship: str
    number: int
    sha256: str
    previous_sha256: str | None
    supersedes: int | None
    report_id: str
    kind: str
    time: str
    vessel: str
    imo: str
    name: str
    voyage: str
    from_port: str
    to_port: str
    verdict: str
    gm_m: float | None
    signer: str
    countersigner: str

    @staticmethod
    def of(path: str, size: int, found: Verification) -> "Entry | None":
        record, result = found.record, found.result
        if record is None or found.signed_sha256 is None:
            return None
        voyage = result["voyage"] if isinstance(result.get("voyage"), dict) else {}
        names = [signature.signer for signature in found.signatures]
        return Entry(
            path=path,
            size=size,
            ship=record.ship,
            number=record.number,
            sha256=found.signed_sha256,
            previous_sha256=record.previous_sha256,
            supersedes=record.supersedes,
            report_id=_text(record.report_id),
            kind=HARBOUR_REPORT if found.is_for_harbour else record.kind,
            time=f"{record.time.astimezone(UTC):%Y-%m-%dT%H:%M:%SZ}",
            vessel=_text(result.get("vessel")),
            imo=_text(result.get("imo")),
            name=_text(result.get("name")),
            voyage=_text(voyage.get("number")),
            from_port=_text(voyage.get("from")),
            to_port=_text(voyage.get("to")),
            verdict=_text(result.get("verdict")),
            gm_m=gm_m if isinstance(gm_m := result.get("gm_m"), float) and isfinite(gm_m) else None,
            signer=_text(names[0]),
            countersigner=_text(names[1]) if len(names) > 1 else "",
        )


def _text(value: Any) -> str:
    return "" if value is None else str(value)[:500].encode(errors="replace").decode()


_COLUMNS = [field.name for field in fields(Entry)]
_NO_FAULT_OF_THE_FILE = {
    *(sqlite3.SQLITE_BUSY, sqlite3.SQLITE_LOCKED, sqlite3.SQLITE_FULL, sqlite3.SQLITE_IOERR, sqlite3.SQLITE_NOMEM),
    *(sqlite3.SQLITE_READONLY, sqlite3.SQLITE_CANTOPEN, sqlite3.SQLITE_PERM),
}


class Index:
    """An index that is damaged reads as empty, and is made afresh by the next write.

    Each row has a checksum: SQLite would not notice a damaged hash, and the next report would follow it.
    """

    def __init__(self, folder: Path) -> None:
        self._path = folder / INDEX_NAME

    def entries(self, ship: str | None = None) -> list[Entry]:
        where = "" if ship is None else "WHERE ship = :ship"
        with suppress(sqlite3.Error, OSError, UnicodeError):
            if self._path.exists():
                with closing(sqlite3.connect(self._path, timeout=60)) as database:
                    query = f"SELECT {', '.join(_COLUMNS)}, checksum FROM reports_1 {where} ORDER BY ship, number, path"
                    rows = database.execute(query, {"ship": ship})
                    return [Entry(*row[:-1]) for row in rows if row[-1] == _checksum(row[:-1])]
        return []

    def put(self, entries: list[Entry], *, afresh: bool = False) -> bool:
        """False if it could not be written, which loses nothing."""
        for is_last_try in (False, True):
            try:
                with self._writing() as database:
                    if afresh:
                        database.execute("DELETE FROM reports_1")
                    database.executemany(
                        f"INSERT OR REPLACE INTO reports_1 ({', '.join(_COLUMNS)}, checksum) "
                        f"VALUES ({'?, ' * len(_COLUMNS)}?)",
                        ((*row, _checksum(row)) for row in map(astuple, entries)),
                    )
                return True
            except (sqlite3.Error, UnicodeError) as error:
                if is_last_try or getattr(error, "sqlite_errorcode", 0) & 0xFF in _NO_FAULT_OF_THE_FILE:
                    break
                with suppress(OSError):
                    self._path.unlink()
        return False

    @contextmanager
    def _writing(self) -> Iterator[sqlite3.Connection]:
        with closing(sqlite3.connect(self._path, timeout=60)) as database, database:
            database.execute(
                f"CREATE TABLE IF NOT EXISTS reports_1 ({', '.join(_COLUMNS)}, checksum, PRIMARY KEY (path))"
            )
            database.execute("CREATE INDEX IF NOT EXISTS by_ship ON reports_1 (ship, number)")
            yield database


def _checksum(row: tuple[Any, ...]) -> int:
    return zlib.crc32(ascii(row).encode())
