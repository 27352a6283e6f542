"""The seal beside a vessel file: the hashes of her fixed data as it was approved."""

from collections.abc import Iterable
from pathlib import Path

import yaml

from stabcheck.data_checks.whole_vessel import tanks_in_error
from stabcheck.inputs.texts.problems import Problems
from stabcheck.inputs.texts.schema import Entry, FileName, Format, Text, validate
from stabcheck.inputs.texts.source import Absent, FolderSource, InputFile, Recorder
from stabcheck.inputs.texts.yaml_text import read_yaml
from stabcheck.model.vessel import Seal, Vessel
from stabcheck.system import way_to


class SealedFileEntry(Entry):
    path: FileName
    sha256: Text


class SealEntry(Entry):
    format: Format
    time: Text
    by: Text
    vessel_sha256: Text
    files: list[SealedFileEntry]


def seal_name(vessel_file_name: str) -> str:
    return f"{vessel_file_name.rpartition('.')[0]}.seal"


def read_seal(vessel_file: InputFile, recorder: Recorder) -> Seal | None:
    file = recorder.open_if_present(seal_name(vessel_file.name), vessel_file, "seal")
    if file is None:
        return None
    problems = Problems()
    entry = validate(SealEntry, read_yaml(file, problems), file.label, problems)
    problems.raise_if_any()
    # A file that is added to her data changes the vessel file, which names it.
    changed = [vessel_file.name] if vessel_file.sha256 != entry.vessel_sha256 else []
    for sealed in entry.files:
        now = recorder.open_if_present(sealed.path, vessel_file, "sealed")
        changed += [sealed.path] if now is None or now.sha256 != sealed.sha256 else []
    return Seal(entry.time, entry.by, tuple(changed))


def seal_text(vessel_file: InputFile, files: Iterable[InputFile], time: str, by: str) -> bytes:
    folder = Path(vessel_file.key).parent
    listed = {way_to(Path(file.key), folder): file.sha256 for file in files if file != vessel_file}
    seal = {"format": 1, "time": time, "by": by, "vessel_sha256": vessel_file.sha256}
    seal["files"] = [{"path": path, "sha256": digest} for path, digest in sorted(listed.items())]
    return (
        f"# Written by 'stabcheck vessel seal'.\n{yaml.safe_dump(seal, sort_keys=False, allow_unicode=True)}".encode()
    )


def faults_sealed(vessel: Vessel) -> list[str]:
    """A fault in a tank stops only what rests on it, so she can be sealed with one. Whoever does that should know."""
    return [
        f"The data of tank {tank.id}, {tank.name}, has an error, and is sealed with it. {error.located_by_name}"
        for tank, error in tanks_in_error(vessel).items()
    ]


class UnsealedFolder(FolderSource):
    """For sealing again, which a damaged seal must not prevent."""

    def fetch(self, reference: str, beside: InputFile | None, role: str) -> InputFile:
        if role == "seal":
            raise Absent
        return super().fetch(reference, beside, role)
