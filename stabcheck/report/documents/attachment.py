"""A file embedded in a PDF."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Attachment:
    name: str
    data: bytes
    description: str
    is_input: bool
