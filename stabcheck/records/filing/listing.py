"""The archive's entries, filtered, and as rows that are safe in a spreadsheet."""

import csv
import io
import re
from collections.abc import Iterable, Sequence
from dataclasses import asdict, dataclass
from datetime import date
from typing import Any

from stabcheck.records.filing.archive import Archive
from stabcheck.records.filing.index import Entry
from stabcheck.report.text import printable

COLUMNS = (
    *("ship", "vessel", "imo", "number", "report_id", "kind", "time", "name", "voyage", "from_port", "to_port"),
    *("verdict", "gm_m", "signer", "countersigner", "supersedes", "superseded_by", "missing", "path"),
)


@dataclass(frozen=True)
class Filter:
    """Text matches any part, in any case. Dates are those of signing, in UTC, and both ends count."""

    ship: str | None = None
    port: str | None = None
    verdict: str | None = None
    since: date | None = None
    until: date | None = None

    def takes(self, entry: Entry) -> bool:
        day = entry.time[:10]
        return (
            _in_any(self.ship, (entry.ship, entry.vessel, f"IMO {entry.imo}"))
            and _in_any(self.port, (entry.from_port, entry.to_port))
            and self.verdict in (None, entry.verdict)
            and str(self.since or day) <= day <= str(self.until or day)
        )


def _in_any(wanted: str | None, texts: Iterable[str]) -> bool:
    return wanted is None or any(wanted.casefold() in text.casefold() for text in texts)


def listed(archive: Archive, wanted: Filter) -> list[dict[str, Any]]:
    entries, present = archive.entries(), set(archive.pdfs())
    superseded = {(entry.ship, entry.supersedes): entry.number for entry in entries}
    rows = (
        asdict(entry)
        | {"superseded_by": superseded.get((entry.ship, entry.number)), "missing": entry.path not in present}
        for entry in entries
        if wanted.takes(entry)
    )
    return [{name: row[name] for name in COLUMNS} for row in rows]


def as_csv(rows: Sequence[dict[str, Any]]) -> str:
    text = io.StringIO()
    writer = csv.writer(text, quoting=csv.QUOTE_NONNUMERIC, lineterminator="\n")
    writer.writerows([COLUMNS, *([_inert(row[name]) for name in COLUMNS] for row in rows)])
    return text.getvalue()


def _inert(value: object) -> object:
    """An apostrophe keeps text from being a formula, also where a spreadsheet splits it at a semicolon."""
    return re.sub(r"(^|;)(?=[\s\"]*[=+\-@＝＋－＠])", r"\1'", printable(value)) if isinstance(value, str) else value
