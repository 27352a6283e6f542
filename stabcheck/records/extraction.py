"""A report's embedded inputs as a folder that `check` runs on."""

import os
import posixpath
import re

from stabcheck.inputs.bundle import Bundle
from stabcheck.inputs.source import VESSEL_FILE
from stabcheck.records.record import NotAReport

_NEVER = re.compile(r"\.{0,2}|.*[\\\x00-\x1f\ud800-\udfff].*|[A-Za-z]:.*", re.DOTALL)
_NOT_ON_WINDOWS = re.compile(r"(?i)(con|prn|aux|nul|com\d|lpt\d)(\..*)?|.*[<>:\"|?*].*|.*[. ]")


def folder_of(bundle: Bundle) -> tuple[dict[str, bytes], list[str]]:
    """The files by relative path, and notes on any that had to be changed. Raises `NotAReport`.

    A file that names another by an absolute path would lead `check` out of the folder. It is pointed at the
    extracted copy instead, and its signed bytes are kept beside it.
    """
    files = {file.key: file.data for file in bundle.files}
    for path in files:
        parts = path.split("/")
        if len(path) > 1000 or any(
            _NEVER.fullmatch(p) or (os.name == "nt" and _NOT_ON_WINDOWS.fullmatch(p)) for p in parts
        ):
            raise NotAReport(f"It names an input '{path[:80]}', which is not a safe path inside a folder.")
    notes = []
    for link, file in bundle.links.items():
        if link.referrer not in files or link.referrer is None or file.shipped:
            continue
        folder = posixpath.dirname(link.referrer)
        leads_to = posixpath.normpath(posixpath.join(folder, link.reference.replace("\\", "/")))
        if file.key not in (leads_to, posixpath.normpath(f"{leads_to}/{VESSEL_FILE}")):
            nearby = posixpath.relpath(f"/{file.key}", f"/{folder}")
            text = files[link.referrer]
            spelt = next(
                (s for s in (link.reference, link.reference.replace("\\", "\\\\")) if s.encode() in text), None
            )
            if spelt is None:
                notes.append(f"{link.referrer} names '{link.reference}'. Change that to '{nearby}' before you run it.")
                continue
            files.setdefault(f"{link.referrer}.as-signed", text)
            files[link.referrer] = text.replace(spelt.encode(), nearby.encode())
            notes.append(f"{link.referrer} now names '{nearby}'. Its signed bytes are in {link.referrer}.as-signed.")
    return files, notes
