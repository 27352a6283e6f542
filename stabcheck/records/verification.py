"""What a PDF proves by itself. Unaltered, trusted, recomputes and the ship's verdict are separate facts."""

import io
from collections.abc import Sequence
from dataclasses import dataclass, field
from enum import IntEnum
from typing import Any

from pyhanko.pdf_utils.reader import PdfFileReader

from stabcheck.records.destination import looks_signed
from stabcheck.records.embedded import read_contents
from stabcheck.records.recompute import differences
from stabcheck.records.record import NotAReport, Record
from stabcheck.records.signatures import Signature, check_signatures


class Outcome(IntEnum):
    """The values are the exit codes."""

    VERIFIED = 0
    NOT_VERIFIED = 1
    UNREADABLE = 2
    NOT_TRUSTED = 3


@dataclass(frozen=True)
class Verification:
    """A fact that could not be examined is None. Nothing is reported from inside an altered file."""

    readable: bool
    unaltered: bool | None = None
    recomputes: bool | None = None
    signatures: Sequence[Signature] = ()
    problems: Sequence[str] = ()
    record: Record | None = None
    result: dict[str, Any] = field(default_factory=dict)

    @property
    def trusted(self) -> bool:
        return bool(self.unaltered) and all(signature.trusted for signature in self.signatures)

    @property
    def outcome(self) -> Outcome:
        if not self.readable:
            return Outcome.UNREADABLE
        if not (self.unaltered and self.recomputes):
            return Outcome.NOT_VERIFIED
        return Outcome.VERIFIED if self.trusted else Outcome.NOT_TRUSTED


def verify(data: bytes, trusted: Sequence[bytes]) -> Verification:
    """`trusted` holds DER certificates."""
    try:
        reader = PdfFileReader(io.BytesIO(data))
        signatures, alterations = check_signatures(data, reader, trusted)
    except Exception:  # A damaged PDF or signature can make the parsers raise anything.
        if looks_signed(data):
            return Verification(True, False, problems=["It was signed, but has been damaged or altered since."])
        return Verification(False, problems=["It is not a PDF that can be read."])
    if alterations:
        return Verification(True, False, problems=alterations)
    try:
        contents = read_contents(reader)
    except NotAReport as error:
        return Verification(True, True, False, signatures, [str(error)])
    found = differences(contents)
    return Verification(True, True, not found, signatures, found, contents.record, contents.result)
