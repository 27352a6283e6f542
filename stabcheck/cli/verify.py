"""stabcheck verify"""

import json
from pathlib import Path
from typing import Annotated

import typer

from stabcheck.cli.options import AsJson, Trust
from stabcheck.cli.output import say, worst_exit_code


def verify(
    pdfs: Annotated[list[Path], typer.Argument(metavar="PDF...", help="Reports to verify.")],
    trust: Trust = None,
    as_json: AsJson = False,
) -> None:
    """Check reports' signatures, and recompute them from their embedded inputs.

    Exits 0 if all is well, 1 if altered, unsigned or different, 2 if unreadable, and 3 if the signer is not trusted.
    A report is recomputed by the edition of the method that made it. If today's judges it worse, that is said too.
    """
    from stabcheck.records.certificates import trusted_certificates
    from stabcheck.records.findings import facts_of, json_of
    from stabcheck.records.verification import verify_file

    trusted = trusted_certificates(trust or ())
    codes: list[int] = []
    for path in pdfs:
        found = verify_file(path, trusted)
        if as_json:
            print(json.dumps({"file": str(path), **json_of(found)}))
        else:
            if codes:
                say()
            say(str(path), "bold")
            for fact in facts_of(found):
                say(
                    f"  {fact.name:<16}{fact.text}",
                    {True: "green", False: "bold red", None: ""}[fact.is_good],
                )
        codes.append(int(found.outcome))
    raise typer.Exit(worst_exit_code(codes))
