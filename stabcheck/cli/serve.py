"""stabcheck serve"""

import gc
from contextlib import suppress
from threading import Thread
from typing import Annotated

import typer

from stabcheck.cli.new import copy_example
from stabcheck.cli.options import ArchiveOption, Signer
from stabcheck.cli.output import say


def serve(
    vessel: Annotated[
        str | None, typer.Argument(metavar="[VESSEL]", help="Her folder. Default: a copy of the example.")
    ] = None,
    port: Annotated[
        int | None, typer.Option(metavar="N", min=0, max=65535, help="Default: 8470, or any that is free.")
    ] = None,
    no_browser: Annotated[bool, typer.Option("--no-browser", help="Only print the address.")] = False,
    signer: Signer = None,
    archive: ArchiveOption = None,
) -> None:
    """Open the loading page, on which a whole departure is entered, checked and signed."""
    import webbrowser

    from stabcheck.records.files import home
    from stabcheck.records.filing.archive import Archive
    from stabcheck.web.app import Office
    from stabcheck.web.server import Server, listen
    from stabcheck.web.ship import Ship

    if vessel is None:
        if not (folder := home() / "example").exists():
            copy_example(folder)
        vessel = str(folder)
    ship = Ship(vessel)
    name = ship.empty().condition.vessel.name
    server = Server(Office(ship, Archive.at(archive), signer), listen(port))
    say(f"Serving {name} from {ship.folder}. Ctrl+C stops it. Open this address, and keep it to yourself:")
    print(server.address, flush=True)
    if not no_browser:
        Thread(target=webbrowser.open, args=(server.address,), daemon=True).start()
    # This process lives long, so it collects its garbage as usual.
    gc.freeze()
    gc.set_threshold(5_000, 10, 10)
    with suppress(KeyboardInterrupt):
        server.run()
