"""stabcheck report"""

from pathlib import Path
from typing import Annotated

import typer

from stabcheck.cli.options import ArchiveOption, ConditionArgument, Criteria, KeyFile, Replace, Signer, TimeStamp
from stabcheck.cli.output import EXIT_CODES, say


def report(
    condition: ConditionArgument,
    output: Annotated[Path, typer.Option("--output", "-o", metavar="FILE", help="The PDF to write.")],
    criteria: Criteria = None,
    signer: Signer = None,
    key_file: KeyFile = None,
    replace: Replace = False,
    archive: ArchiveOption = None,
    timestamp: TimeStamp = None,
    supersedes: Annotated[
        str | None, typer.Option(metavar="NUMBER", help="The number or id of her report that this one corrects.")
    ] = None,
    draft: Annotated[bool, typer.Option("--draft", help="An unsigned, watermarked plan, which is not filed.")] = False,
) -> None:
    """Write the signed PDF report and file it, for a failing ship too. Exit codes are as for check."""
    from stabcheck.inputs.case import CaseReader
    from stabcheck.inputs.texts.problems import Place
    from stabcheck.records.destination import Destination

    case = CaseReader().read(condition, criteria or None)
    destination = Destination.checked(output, case.links.values(), replace=replace)
    assessment = case.assess()

    from stabcheck.cli.terminal import show_assessment
    from stabcheck.records.issuing import draft_of, stability_report

    subject = stability_report(assessment, case.bundle)
    if draft:
        if key_file or timestamp or supersedes:
            raise Place("--draft").error("is neither signed nor filed. Leave out --key, --timestamp and --supersedes.")
        destination.write(draft_of(subject))
        lines = [f"Wrote {output}: a draft, which is not signed and not filed."]
    else:
        from stabcheck.cli.signer import sign_and_file

        lines = sign_and_file(subject, destination, signer, key_file, timestamp, archive, supersedes)
    show_assessment(assessment)
    for line in ("", *lines):
        say(line)
    raise typer.Exit(EXIT_CODES[assessment.verdict])
