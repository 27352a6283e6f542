"""stabcheck criteria"""

import sys
from typing import TYPE_CHECKING, Annotated

import typer

from stabcheck import shipped
from stabcheck.cli.output import BAD_INPUT, console, plain_table, say, show_error
from stabcheck.model.errors import InputError

if TYPE_CHECKING:
    from stabcheck.inputs.texts.source import InputFile
    from stabcheck.rules.criteria import CriteriaSet

app = typer.Typer(no_args_is_help=True, help="List, show and check sets of criteria.")


def _load(reference: str) -> tuple["CriteriaSet", "InputFile"]:
    from stabcheck.inputs.criteria_sets.library import CriteriaLibrary
    from stabcheck.inputs.texts.source import FolderSource, Recorder

    recorder = Recorder(FolderSource())
    criteria_set = CriteriaLibrary(recorder.source).load(reference, None, None, recorder)
    return criteria_set, recorder.open(reference, None, "criteria")


@app.command("list")
def list_sets() -> None:
    """The shipped sets."""
    table = plain_table("Id", "Title", "Follows")
    table.columns[0].no_wrap = True
    for criteria_set, _ in map(_load, shipped.criteria_ids()):
        table.add_row(criteria_set.id, criteria_set.title, f"{criteria_set.document}, {criteria_set.edition}")
    console().print(table)


@app.command()
def show(
    reference: Annotated[str, typer.Argument(metavar="SET", help="A shipped set's id, or a file.")],
    source: Annotated[bool, typer.Option("--source", help="Print the file itself, to copy.")] = False,
) -> None:
    """A set's criteria, and the data that it needs."""
    from stabcheck.report.words.rule_text import outline

    criteria_set, file = _load(reference)
    if source:
        sys.stdout.write(file.data.decode(errors="replace"))
        return
    for line in outline(criteria_set):
        say(line, "" if line.startswith(" ") else "bold")


@app.command()
def check(files: Annotated[list[str], typer.Argument(metavar="FILE...", help="Criteria files.")]) -> None:
    """Find the mistakes in criteria files. Exits 2 if there is any."""
    is_sound = True
    for reference in files:
        try:
            criteria_set, _ = _load(reference)
        except InputError as error:
            show_error(error)
            is_sound = False
        else:
            say(f"{reference}: no mistakes found in '{criteria_set.id}'. 'criteria show' says what it asks.")
            if not criteria_set.shipped and criteria_set.id in shipped.criteria_ids():
                say("  Its id is that of a shipped set. Give it its own, so that no reader takes one for the other.")
    raise typer.Exit(0 if is_sound else BAD_INPUT)


@app.command()
def names() -> None:
    """The names and functions that an expression may use."""
    from stabcheck.rules.functions import FUNCTIONS
    from stabcheck.rules.quantities import QUANTITIES

    table = plain_table("Name", "Unit", "Meaning")
    for name, quantity in QUANTITIES.items():
        table.add_row(name, quantity.unit, quantity.title)
    for function in FUNCTIONS.values():
        table.add_row(function.usage, "", function.meaning)
    table.add_row("given(parameter)", "", "A test: whether the vessel or the condition gives it")
    console().print(table)
