"""stabcheck countersign"""

from pathlib import Path
from typing import Annotated

import typer

from stabcheck.cli.options import ArchiveOption, KeyFile, Replace, Signer, TimeStamp
from stabcheck.cli.output import STYLES, say


def countersign(
    pdf: Annotated[Path, typer.Argument(metavar="PDF", help="The report that the officer signed.")],
    signer: Signer = None,
    key_file: KeyFile = None,
    output: Annotated[
        Path | None, typer.Option("--output", "-o", metavar="FILE", help="Default: the same file.")
    ] = None,
    replace: Replace = False,
    archive: ArchiveOption = None,
    timestamp: TimeStamp = None,
) -> None:
    """Add the master's signature, with another key, to a report and to its copy in the archive."""
    from stabcheck.cli.signer import choose_key, hand_out, key_in_words
    from stabcheck.inputs.texts.size_limits import PDF_BYTES
    from stabcheck.inputs.texts.source import read_file
    from stabcheck.records import issuing, signing
    from stabcheck.records.destination import Destination
    from stabcheck.records.filing.archive import Archive

    data, filing = read_file(pdf, PDF_BYTES), Archive.at(archive)
    destination = Destination.checked(output, replace=replace) if output else Destination(pdf, replace=True)
    found = issuing.require_countersignable(data, str(pdf))
    verdict = found.result["verdict"]
    say(f"{found.result['vessel']}, {found.result['name']}, prepared by {found.signatures[0].signer}.")
    say(f"Its verdict is {verdict.upper()}.", STYLES[verdict])
    if found.today and found.today.is_worse:
        say(f"It is judged worse today. {found.today.in_words}", "bold red")
    key, name = choose_key(signer, key_file)
    issued = issuing.countersign(data, str(pdf), signing.Signer(key, name, timestamp), filing)
    hand_out(issued, destination)
    for line in (f"Wrote {destination.path}, countersigned by {name}.", f"Filed as {issued.path}", *key_in_words(key)):
        say(line)
