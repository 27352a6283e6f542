"""Reads a report's attachments, which are untrusted input whoever signed them."""

import json
import re
import zlib
from contextlib import suppress
from dataclasses import dataclass
from typing import Any

from pydantic import ValidationError
from pyhanko.pdf_utils.reader import PdfFileReader

from stabcheck.inputs import limits
from stabcheck.inputs.bundle import Bundle
from stabcheck.records.record import RECORD_NAME, RESULT_NAME, NotAReport, Record


@dataclass(frozen=True)
class Contents:
    record: Record
    result: dict[str, Any]
    bundle: Bundle


def read_contents(reader: PdfFileReader) -> Contents:
    """Raises `NotAReport`."""
    try:
        attachments = _attachments(reader)
    except NotAReport:
        raise
    except Exception:  # A malformed PDF can make the parser raise anything.
        raise NotAReport("It has no readable attachments, so it is not a stabcheck report.") from None
    if RECORD_NAME not in attachments or RESULT_NAME not in attachments:
        raise NotAReport(f"It has no {RECORD_NAME} and {RESULT_NAME}, so it is not a stabcheck report.")
    try:
        record = Record.model_validate_json(attachments[RECORD_NAME])
        result = json.loads(attachments[RESULT_NAME])
    except (ValidationError, ValueError, RecursionError):
        raise NotAReport("Its record or result is malformed, or is from a later version of stabcheck.") from None
    if not isinstance(result, dict):
        raise NotAReport("Its result is malformed.")
    return Contents(record, result, record.inputs.bundle(attachments))


def _attachments(reader: PdfFileReader) -> dict[str, bytes]:
    names = reader.root["/Names"]["/EmbeddedFiles"]["/Names"]
    if len(names) > 2 * (limits.FILES + 2):
        raise NotAReport(f"It has more than the limit of {limits.FILES} attachments.")
    attachments: dict[str, bytes] = {}
    room = limits.ALL_FILES_BYTES + limits.TABLE_BYTES
    for index in range(1, len(names), 2):
        specification = names[index].get_object()
        name = str(specification["/UF"])
        if name in attachments:
            raise NotAReport("It has two attachments of one name.")
        attachments[name] = _expanded(specification["/EF"]["/F"], min(room, limits.TABLE_BYTES))
        room -= len(attachments[name])
    return attachments


def _expanded(stream: Any, most_bytes: int) -> bytes:
    data: bytes = stream.encoded_data
    filters = stream.get("/Filter")
    if filters in ("/FlateDecode", ["/FlateDecode"]) and "/DecodeParms" not in stream:
        data = zlib.decompressobj().decompress(data, most_bytes + 1)
    elif filters is not None:
        raise NotAReport("An attachment is packed in a way that stabcheck does not write.")
    if len(data) > most_bytes:
        raise NotAReport("Its attachments expand beyond the limits on input.")
    return data


def expands_too_far(data: bytes) -> bool:
    """Counts what the file's streams inflate to, keeping none of it, before a parser would keep all of it."""
    room = limits.PDF_BYTES
    for start in re.finditer(rb"(?<!end)stream\r?\n", data):
        room -= 4096 + _inflated_size(memoryview(data)[start.end() :], room, 0)
        if room < 0:
            return True
    return False


def _inflated_size(packed: memoryview, most: int, depth: int) -> int:
    """A stream may be packed twice over, and is then counted as it would end up."""
    inflater, size, kept = zlib.decompressobj(), 0, bytearray()
    with suppress(zlib.error):
        for at in range(0, len(packed), 4096):
            piece = inflater.decompress(packed[at : at + 4096])
            size += len(piece)
            if len(kept) < limits.MEBIBYTE:
                kept += piece
            if size > most or inflater.eof:
                break
    return size + (_inflated_size(memoryview(kept), most, depth + 1) if kept[:1] == b"x" and depth < 4 else 0)
