"""stabcheck example"""

import shutil
from pathlib import Path
from typing import Annotated

import typer

from stabcheck import shipped
from stabcheck.cli.output import say

EXAMPLE = "barge"


def example(folder: Annotated[Path, typer.Argument(metavar="DIR", help="A new or empty folder.")]) -> None:
    """Copy the example vessel and her conditions into a folder. She is fictional, and not for navigation."""
    from stabcheck.inputs.problems import Place
    from stabcheck.records.files import writing

    with writing(folder):
        if folder.exists() and (not folder.is_dir() or any(folder.iterdir())):
            raise Place(str(folder)).error("exists and is not an empty folder. Name a new one.")
        for source in (path for path in (shipped.VESSELS / EXAMPLE).rglob("*") if path.is_file()):
            target = folder / source.relative_to(shipped.VESSELS / EXAMPLE)
            target.parent.mkdir(parents=True, exist_ok=True)
            shutil.copyfile(source, target)
    say(f"Copied the example to {folder}. She is fictional, and not for navigation. Now try:")
    say(f"  stabcheck report {folder / 'conditions' / 'departure.yaml'} -o report.pdf")
    say("  stabcheck verify report.pdf")
