"""stabcheck vessel tables"""

from functools import partial
from itertools import product
from math import isfinite
from pathlib import Path
from typing import Annotated

import typer

from stabcheck.cli.options import VesselArgument
from stabcheck.cli.output import progress_bar, say


def tables(
    vessel: VesselArgument,
    output: Annotated[Path, typer.Option("--output", "-o", metavar="DIR", help="A new or empty folder.")],
    trim: Annotated[
        list[float] | None, typer.Option(metavar="M", help="A trim, positive by the stern. Default: nine.")
    ] = None,
    draught: Annotated[list[float] | None, typer.Option(metavar="M", help="A draught. Default: up to seventy.")] = None,
    confirm: Annotated[
        list[str] | None, typer.Option(metavar="ID", help="A doubt about her data that is unfounded.")
    ] = None,
) -> None:
    """Work out hydrostatics, cross curves, angles and tank tables from her hull, and write a vessel that uses them."""
    from stabcheck.data_checks.hull_shape import doubts_of_hull
    from stabcheck.inputs.case import CaseReader
    from stabcheck.inputs.tabulated_vessel import tabulated_files
    from stabcheck.inputs.texts.problems import Place
    from stabcheck.inputs.vessels.booklet import SYMMETRY_M
    from stabcheck.model.condition import as_doubt_id
    from stabcheck.records.files import write_folder
    from stabcheck.stability import tabulating
    from stabcheck.stability.state import Missing, attempt

    case = CaseReader().read_empty_ship(vessel)
    ship, place = case.condition.vessel, Place(case.ship.file.label)
    if ship.hull is None:
        raise place.error("has no 'hull' to work tables out from. Add one.")
    if not all(map(isfinite, (*(trim or ()), *(draught or ())))) or len(set(draught or ())) == 1:
        raise place.error("cannot be tabulated at these waterlines. Give figures, and two or more of '--draught'.")
    # The tables would carry no trace of a doubt about the hull.
    for doubt in doubts_of_hull(ship):
        if doubt.id not in (*case.ship.confirmed, *map(as_doubt_id, confirm or ())):
            raise place.error(f"{doubt.reason} If the hull is right as it is, add '--confirm {doubt.id}'.")
    write_folder(output, {})
    trims_m, draughts_m = (
        sorted(set(trim or tabulating.usual_trims_m(ship))),
        sorted(set(draught or tabulating.usual_draughts_m(ship))),
    )
    waterlines = []
    with progress_bar("Cutting the hull") as progress:
        for trim_m, draught_m in product(trims_m, draughts_m):
            waterlines.append(attempt(partial(tabulating.waterline, ship, draught_m, trim_m)))
            progress(len(waterlines), len(trims_m) * len(draughts_m))
    if not (found := tabulating.unbroken(waterlines, len(draughts_m))):
        reason = next(each.reason for each in waterlines if isinstance(each, Missing))
        raise place.error(f"no tables could be worked out. {reason}")
    if (tcb_m := max(abs(each.flotation.tcb_m) for each in found)) > SYMMETRY_M:
        raise place.error(
            f"her hull is not symmetric: upright, B is up to {tcb_m:.3f} m off the centreline. Tables would hide the "
            "list that this gives her. Check her from the hull itself."
        )
    files, outside = tabulated_files(case, found)
    conditions = Path(case.ship.file.key).parent / "conditions"
    files |= {f"conditions/{path.name}": path.read_bytes() for path in sorted(conditions.glob("*")) if path.is_file()}
    write_folder(output, files)
    if len(found) < len(waterlines):
        say(
            f"Left out {len(waterlines) - len(found)} waterlines at the ends of the range, at which she cannot float "
            "when heeled."
        )
    for name in outside:
        say(f"{name} lies outside her folder and was not copied. Correct its path in the new vessel file.")
    say(f"Wrote {len(found)} waterlines to {output}, with her vessel file and conditions.")
