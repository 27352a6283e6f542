"""stabcheck report"""

from pathlib import Path
from typing import Annotated

import typer

from stabcheck.cli.options import Criteria, KeyFile, Replace, Signer
from stabcheck.cli.output import EXIT_CODES, say


def report(
    condition: Annotated[str, typer.Argument(metavar="CONDITION", help="The loading condition file.")],
    output: Annotated[Path, typer.Option("--output", "-o", metavar="FILE", help="The PDF to write.")],
    criteria: Criteria = None,
    signer: Signer = None,
    key_file: KeyFile = None,
    replace: Replace = False,
) -> None:
    """Write the signed PDF report, for a failing ship too. Exit codes are as for check."""
    from stabcheck.inputs.case import CaseReader
    from stabcheck.records.destination import Destination

    case = CaseReader().read(condition, criteria or None)
    destination = Destination.checked(output, case.links.values(), replace=replace)
    assessment = case.assess()

    from stabcheck.cli.signer import choose_key, describe_key
    from stabcheck.cli.terminal import show_assessment
    from stabcheck.records.issuing import issue_report
    from stabcheck.report.pdf import require_renderer

    require_renderer()
    key, name = choose_key(signer, key_file)
    issued = issue_report(assessment, case.bundle, key, name)
    destination.write(issued.pdf)
    show_assessment(assessment)
    say()
    say(f"Wrote {output}: report {issued.record.report_id}, signed by {name}.")
    describe_key(key)
    raise typer.Exit(EXIT_CODES[assessment.verdict])
