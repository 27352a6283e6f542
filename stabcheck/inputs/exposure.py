"""What wind, waves and ice act on: windage, bilge and exposed decks."""

from typing import Annotated, Literal

import numpy as np
from pydantic import Field

from stabcheck.geometry.polygon import crosses_itself, region_of
from stabcheck.inputs.columns import Layout
from stabcheck.inputs.folder import VesselFolder
from stabcheck.inputs.ordering import by_trim, require_between
from stabcheck.inputs.problems import Problems
from stabcheck.inputs.schema import Entry, FileName, NotNegative, Number, Positive, Text, Word
from stabcheck.model.table import Table
from stabcheck.model.vessel import Profile

WINDAGE = Layout(
    "windage table", (("draught_m",), ("area_m2",), ("area_centre_m",)), optional=("underwater_centre_m", "lwl_m")
)
Corner = Annotated[list[Number], Field(min_length=2, max_length=2)]


class WindageEntry(Entry):
    file: FileName | None = None
    profile: Annotated[list[Corner], Field(min_length=3, max_length=1000)] | None = None


class BilgeEntry(Entry):
    form: Annotated[Literal["round", "sharp"], Word]
    keel_area_m2: NotNegative | None = None


class ExposedDeckEntry(Entry):
    name: Text
    area_m2: Positive
    lcg_m: Number
    vcg_m: Positive


def read_windage(entry: WindageEntry, folder: VesselFolder) -> Table | Profile:
    if entry.profile and not entry.file:
        corners = np.array([(folder.axes.x(x_m), z_m) for x_m, z_m in entry.profile])
        if crosses_itself(corners) or region_of(corners).area == 0:
            raise folder.place(entry, "profile").error(
                "'profile' crosses itself. List its corners in order round her side."
            )
        return tuple((x_m, z_m) for x_m, z_m in corners.tolist())
    if entry.profile or not entry.file:
        raise folder.place(entry).error("give 'windage' either a 'file' or a 'profile'.")
    columns, problems = folder.read(entry.file, WINDAGE, folder.place(entry, "file")), Problems()
    for name in ("area_m2", "lwl_m"):
        require_between(columns, name, 1e-9, np.inf, problems)
    draughts_m = columns.numbers["draught_m"]
    for row in np.flatnonzero(columns.numbers["area_centre_m"] <= draughts_m)[:1]:
        problems.add(
            columns.place(row), "'area_centre_m' is not above the waterline. It is measured up from the baseline."
        )
    for row in np.flatnonzero(columns.numbers.get("underwater_centre_m", draughts_m) > draughts_m)[:1]:
        problems.add(
            columns.place(row), "'underwater_centre_m' is above the waterline. It is measured up from the baseline."
        )
    table = by_trim(columns, WINDAGE.title, ("draught_m",), problems)
    problems.raise_if_any()
    return table.tables[0]
