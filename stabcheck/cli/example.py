"""stabcheck example"""

from pathlib import Path
from typing import Annotated

import typer

from stabcheck import shipped
from stabcheck.cli.output import say

EXAMPLE = "coaster"


def copy_example(folder: Path) -> None:
    from stabcheck.records.files import write_folder

    source = shipped.VESSELS / EXAMPLE
    paths = (path for path in source.rglob("*") if path.is_file() and not path.parent.name.startswith("."))
    write_folder(folder, {str(path.relative_to(source)): path.read_bytes() for path in paths})


def example(folder: Annotated[Path, typer.Argument(metavar="DIR", help="A new or empty folder.")]) -> None:
    """Copy the example vessel and her conditions into a folder. She is fictional, and not for navigation."""
    copy_example(folder)
    say(f"Copied the example to {folder}. She is fictional, and not for navigation. Now try:")
    say(f"  stabcheck report {folder / 'conditions' / 'departure.yaml'} -o report.pdf")
    say("  stabcheck verify report.pdf")
    say(f"  stabcheck serve {folder}")
