"""The archive: a folder of signed PDFs, in one chain for each ship."""

import re
import sqlite3
from collections.abc import Iterator
from contextlib import closing, contextmanager, suppress
from dataclasses import dataclass
from hashlib import sha256
from pathlib import Path

from stabcheck.inputs.limits import PDF_BYTES
from stabcheck.inputs.problems import Place
from stabcheck.inputs.source import read_file
from stabcheck.records.files import home, write_whole, writing
from stabcheck.records.index import Entry, Index
from stabcheck.records.record import SHIP_KEY
from stabcheck.records.verification import Verification, verify_file

LOCK_NAME = "lock.sqlite"
LOCK_SECONDS = 600
FILED_NAME = re.compile(rf"(?P<ship>{SHIP_KEY})_(?P<number>[0-9]{{6,9}})(_[0-9a-f]{{8}})?\.pdf")


@dataclass(frozen=True)
class Turn:
    """The place of a ship's next report in her chain."""

    ship: str
    number: int
    previous_sha256: str | None
    supersedes: int | None = None


@dataclass(frozen=True)
class Archive:
    folder: Path

    @staticmethod
    def at(folder: Path | None) -> "Archive":
        return Archive(folder or home() / "archive")

    @staticmethod
    def existing(folder: Path | None) -> "Archive":
        archive = Archive.at(folder)
        if not archive.folder.is_dir():
            raise Place(str(archive.folder)).error("is not a folder, so no archive is there. Check the path.")
        return archive

    @property
    def index(self) -> Index:
        return Index(self.folder)

    def pdfs(self, ship: str = "") -> list[str]:
        """Paths relative to the archive."""
        found = (
            path for path in (self.folder / ship).rglob("*") if path.suffix.lower() == ".pdf" and not path.is_dir()
        )
        return sorted(path.relative_to(self.folder).as_posix() for path in found)

    def refuse_as_output(self, path: Path) -> None:
        if FILED_NAME.fullmatch(path.name) and self.folder.resolve() in path.resolve().parents:
            raise Place(str(path)).error("is the place of a filed report. Write the copy somewhere else.")

    @contextmanager
    def locked(self) -> Iterator[None]:
        """SQLite's own lock, which works on every system and dies with its process."""
        with writing(self.folder):
            self.folder.mkdir(parents=True, exist_ok=True)
        try:
            lock = sqlite3.connect(self.folder / LOCK_NAME, timeout=LOCK_SECONDS, isolation_level=None)
            lock.execute("PRAGMA journal_mode = OFF")
            lock.execute("BEGIN EXCLUSIVE")
        except sqlite3.Error as error:
            raise Place(str(self.folder / LOCK_NAME)).error(
                f"cannot be locked: {error}. Check the folder. If nothing is filing, delete this file."
            ) from None
        with closing(lock):
            yield

    @contextmanager
    def next_turn(self, ship: str, supersedes: str | None = None) -> Iterator[Turn]:
        """Holds the lock, so that the number stays free until the report is filed."""
        with self.locked():
            for leftover in (self.folder / ship).glob(".*.part"):
                with suppress(OSError):
                    leftover.unlink()
            entries = self.entries(ship)
            # The index remembers a report whose file has gone. Following it keeps that gap in view for ever.
            heads = [(entry.number, entry.sha256) for entry in entries]
            indexed = {entry.path for entry in entries}
            for path in (path for path in self.pdfs(ship) if path not in indexed):
                if (named := FILED_NAME.fullmatch(Path(path).name)) and named["ship"] == ship:
                    heads.append((int(named["number"]), sha256(read_file(self.folder / path, PDF_BYTES)).hexdigest()))
            number, digest = max(heads, key=lambda head: head[0], default=(0, None))
            yield Turn(ship, number + 1, digest, self._number_of(supersedes, entries) if supersedes else None)

    def entries(self, ship: str | None = None, *, afresh: bool = False) -> list[Entry]:
        """The index, brought up to date with the files. It keeps entries whose files have gone or changed."""
        known = {} if afresh else {entry.path: entry for entry in self.index.entries(ship)}
        new = []
        for path in self.pdfs(ship or ""):
            with suppress(OSError):
                size, old = (self.folder / path).stat().st_size, known.get(path)
                if old is None or size > old.size:
                    entry = Entry.of(path, size, verify_file(self.folder / path, [], recompute=False))
                    if entry and (old is None or old.sha256 == entry.sha256):
                        new.append(entry)
        if new or afresh:
            self.index.put(new, afresh=afresh)
        entries = (known | {entry.path: entry for entry in new}).values()
        return sorted((e for e in entries if ship in (None, e.ship)), key=lambda e: (e.ship, e.number, e.path))

    def file(self, pdf: bytes, found: Verification) -> Path:
        """Call with the lock held. Nothing is ever erased: a file gives way only to itself countersigned."""
        assert found.record is not None
        stem = f"{found.record.ship}/{found.record.ship}_{found.record.number:06d}"
        with writing(self.folder):
            (self.folder / found.record.ship).mkdir(exist_ok=True)
        indexed = {entry.path: entry.sha256 for entry in self.index.entries(found.record.ship)}
        rivals = sorted(path.name for path in (self.folder / found.record.ship).glob(f"{Path(stem).name}_*.pdf"))
        names = [
            f"{stem}.pdf",
            *(f"{found.record.ship}/{name}" for name in rivals),
            f"{stem}_{sha256(pdf).hexdigest()[:8]}.pdf",
        ]
        for name in names:
            path = self.folder / name
            there = read_file(path, PDF_BYTES) if path.exists() else None
            if there is not None and there.startswith(pdf) and verify_file(path, [], recompute=False).unaltered:
                return path
            is_free = there is None and indexed.get(name, found.signed_sha256) == found.signed_sha256
            if (is_free or (there and pdf.startswith(there))) and write_whole(path, pdf, replace=there is not None):
                self.index.put([entry for entry in [Entry.of(name, len(pdf), found)] if entry])
                return path
        raise Place(str(path)).error("is taken by another file. Run 'stabcheck archive verify'.")

    def _number_of(self, reference: str, entries: list[Entry]) -> int:
        for entry in entries:
            if reference.strip().upper() in (str(entry.number), entry.report_id):
                return entry.number
        raise Place(str(self.folder)).error(
            f"holds no report '{reference}' of this ship to supersede. 'stabcheck archive list' shows the numbers."
        )
