"""record.json: the attachment that says what a report is, and how its embedded files fit together."""

import re
import secrets
from collections.abc import Mapping
from datetime import datetime
from hashlib import sha256
from typing import Literal

from pydantic import AwareDatetime, BaseModel, ConfigDict, Field

from stabcheck.inputs import limits
from stabcheck.inputs.bundle import Bundle
from stabcheck.inputs.source import InputFile, Link
from stabcheck.records.files import file_stem
from stabcheck.report.attachment import Attachment

RECORD_NAME = "record.json"
RESULT_NAME = "result.json"
SHIP_KEY = r"(?:IMO[0-9]{7}|[a-z0-9-]{1,60})"
Kind = Literal["stability_report", "instrument_check"]


class NotAReport(Exception):
    """Why a PDF's attachments are not those of a report."""


class _Part(BaseModel):
    model_config = ConfigDict(frozen=True, defer_build=True)


class FileRecord(_Part):
    path: str
    attachment: str
    sha256: str
    shipped: bool


class LinkRecord(_Part):
    referrer: str | None
    reference: str
    role: str
    path: str


class InputsRecord(_Part):
    root: str
    criteria: tuple[str, ...] | None
    files: tuple[FileRecord, ...] = Field(max_length=limits.FILES)
    links: tuple[LinkRecord, ...]

    def bundle(self, attachments: Mapping[str, bytes]) -> Bundle:
        files = {}
        for file in self.files:
            data = attachments.get(file.attachment)
            if data is None or sha256(data).hexdigest() != file.sha256:
                raise NotAReport(f"The embedded input {file.path} is missing, or is not the one recorded.")
            files[file.path] = InputFile(file.path, file.path, data, file.shipped)
        if any(link.path not in files for link in self.links):
            raise NotAReport("The record names an input that is not embedded.")
        links = {Link(link.referrer, link.reference, link.role): files[link.path] for link in self.links}
        return Bundle(self.root, self.criteria, links)


class Record(_Part):
    """`previous_sha256` is that of the ship's report before this one, as it was when first signed."""

    format: Literal[1]
    kind: Kind
    report_id: str
    time: AwareDatetime
    program_version: str
    signer: str
    ship: str = Field(pattern=f"^{SHIP_KEY}$")
    number: int = Field(ge=1, lt=10**9)
    previous_sha256: str | None
    supersedes: int | None
    inputs: InputsRecord

    def attachment(self) -> Attachment:
        return Attachment(RECORD_NAME, self.model_dump_json(indent=1).encode(), "What this report is", False)


def embedded_inputs(bundle: Bundle) -> tuple[InputsRecord, list[Attachment]]:
    """Attachments get plain, distinct names, which every PDF reader can save. The record has the paths."""
    attachments, files = [], []
    taken = {RECORD_NAME, RESULT_NAME}
    for file in bundle.files:
        name = plain = re.sub(r"[^A-Za-z0-9._-]", "_", file.name)[-100:]
        number = 1
        while name.lower() in taken:
            number += 1
            name = f"{number}-{plain}"
        taken.add(name.lower())
        attachments.append(Attachment(name, file.data, f"Input: {file.key}", True))
        files.append(FileRecord(path=file.key, attachment=name, sha256=file.sha256, shipped=file.shipped))
    links = tuple(
        LinkRecord(referrer=link.referrer, reference=link.reference, role=link.role, path=file.key)
        for link, file in bundle.links.items()
    )
    return InputsRecord(root=bundle.root, criteria=bundle.criteria, files=tuple(files), links=links), attachments


def new_report_id(time: datetime) -> str:
    return f"{time:%Y%m%d}-{secrets.token_hex(4).upper()}"


def ship_key(name: str, imo: str | None) -> str:
    """What a ship's chain of reports goes by: her IMO number, which outlasts her names, or else her name."""
    return f"IMO{imo}" if imo and re.fullmatch(r"[0-9]{7}", imo) else file_stem(name)
