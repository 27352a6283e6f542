"""stabcheck extract"""

import shlex
from pathlib import Path
from typing import Annotated

import typer

from stabcheck import shipped
from stabcheck.cli.output import complain, say
from stabcheck.model.editions import TODAY


def extract(
    pdf: Annotated[Path, typer.Argument(metavar="PDF", help="A signed report.")],
    folder: Annotated[Path, typer.Argument(metavar="DIR", help="A new or empty folder.")],
) -> None:
    """Write a report's embedded inputs into a folder that check runs on. Exits 1 if it is altered or unsigned."""
    from stabcheck.inputs.texts.problems import Place
    from stabcheck.records.extraction import folder_of
    from stabcheck.records.files import write_folder
    from stabcheck.records.record import NotAReport
    from stabcheck.records.verification import verify_file

    found = verify_file(pdf, [], recompute=False)
    if found.bundle is None or found.record is None:
        complain(f"{pdf}: nothing was extracted. {' '.join(found.problems)}")
        raise typer.Exit(int(found.outcome))
    try:
        files, notes = folder_of(found.bundle)
    except NotAReport as error:
        raise Place(str(pdf)).error(f"nothing was extracted. {error}") from None
    write_folder(folder, files)
    for file in (file for file in found.bundle.files if file.shipped):
        today = shipped.CRITERIA / file.name
        if not today.is_file() or today.read_bytes() != file.data:
            notes.append(f"This version ships another {file.name} than the report's own, which is {folder / file.key}.")
    if (edition := found.record.edition) != TODAY.number:
        notes.append(
            f"The report was made by edition {edition} of the method, and the command below uses edition "
            f"{TODAY.number}, so its result may differ. Only 'stabcheck verify' replays a report's own edition."
        )
    command = ["check"] if found.record.kind == "stability_report" else ["vessel", "test"]
    command.append(str(folder / found.bundle.root))
    for reference in found.bundle.criteria or ():
        command += ["--criteria", str(folder / reference) if reference in files else reference]
    for line in (
        *notes,
        f"Wrote {len(files)} files to {folder}. To compute it again:",
        f"  stabcheck {shlex.join(command)}",
    ):
        say(line)
