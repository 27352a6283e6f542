"""A vessel's tanks, from calibration tables or as boxes."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Annotated

import numpy as np

from stabcheck.inputs.columns import Columns, Layout
from stabcheck.inputs.folder import VesselFolder
from stabcheck.inputs.ordering import ordered, require_between, require_rising
from stabcheck.inputs.problems import Problems, quoted
from stabcheck.inputs.schema import Count, Entry, FileName, LiquidDensity, Number, Positive, Text, Word
from stabcheck.model.phrases import suggestion
from stabcheck.model.table import Array, Table
from stabcheck.model.tank import Box, Content, Tank

CALIBRATION = Layout(
    "tank table",
    required=(("volume_m3",), ("lcg_m",), ("tcg_m",), ("vcg_m",), ("inertia_m4",)),
    optional=("sounding_m", "ullage_m", "inertia_long_m4"),
    label_column="tank",
)


class BoxEntry(Entry):
    length_m: Positive
    breadth_m: Positive
    height_m: Positive
    lcg_m: Number
    tcg_m: Number
    bottom_m: Number
    longitudinal_bulkheads: Count = 0


class TankEntry(Entry):
    id: Text
    name: Text
    content: Annotated[Content, Word]
    density_t_m3: LiquidDensity
    table: FileName | None = None
    box: BoxEntry | None = None
    ullage_reference_m: Positive | None = None


def read_tanks(entries: Sequence[TankEntry], folder: VesselFolder) -> tuple[Tank, ...]:
    tanks = []
    first_lines: dict[str, int | None] = {}
    files: dict[str, dict[str | None, Columns] | None] = {}
    for entry in entries:
        with folder.problems.gathering():
            place = folder.place(entry)
            if entry.id in first_lines:
                raise place.error(f"tank {entry.id} is already on line {first_lines[entry.id]}. Give each its own id.")
            first_lines[entry.id] = place.line
            title, box = f"table of tank {entry.id}", None
            if entry.box and not entry.table:
                box = _box(entry.box, folder)
                calibration = box.calibration(title)
            elif entry.table and not entry.box:
                if entry.table not in files:
                    files[entry.table] = None
                    files[entry.table] = folder.read(entry.table, CALIBRATION, folder.place(entry, "table")).by_label()
                if (parts := files[entry.table]) is None:
                    continue
                calibration = Table(title, _calibration(_rows_of(entry, parts, folder), folder))
            else:
                raise place.error(f"tank {entry.id} needs either a 'table' or a 'box'.")
            if entry.ullage_reference_m:
                if "sounding_m" not in calibration.columns:
                    raise folder.place(entry, "ullage_reference_m").error(
                        f"'ullage_reference_m' needs a 'sounding_m' column in the {title}. Add that, or remove the key."
                    )
                ullages_m = entry.ullage_reference_m - calibration.columns["sounding_m"]
                calibration = replace(calibration, columns={**calibration.columns, "ullage_m": ullages_m})
            tanks.append(Tank(entry.id, entry.name, entry.content, entry.density_t_m3, calibration, box))
    for name, parts in files.items():
        if parts:
            _check_sharing(name, parts, [entry.id for entry in entries if entry.table == name], folder.problems)
    return tuple(tanks)


def _check_sharing(name: str, parts: dict[str | None, Columns], ids: list[str], problems: Problems) -> None:
    """A file may hold tanks that the vessel does not list, but one row is no tank: it is lost from another."""
    if None in parts and len(ids) > 1:
        problems.notes.append(f"{name} has no 'tank' column, so tanks {', '.join(ids)} all have the same centres.")
    for label, rows in parts.items():
        if label and rows.lines.size == 1 and label not in ids and label.casefold() not in ("total", "sum"):
            problems.add(rows.place(0), f"is the only row of tank {quoted(label)}. Correct the id, or delete the row.")


def _box(entry: BoxEntry, folder: VesselFolder) -> Box:
    if entry.bottom_m < -0.1 * folder.axes.depth_m:
        raise folder.place(entry, "bottom_m").error(
            "'bottom_m' is below the keel. It is measured up from the baseline."
        )
    lcg_m, tcg_m = folder.axes.x(entry.lcg_m), folder.axes.y(entry.tcg_m)
    if folder.axes.is_beyond_ends(lcg_m):
        raise folder.place(entry, "lcg_m").error(f"'lcg_m' is {entry.lcg_m:g}, {folder.axes.outside_the_ship}.")
    return Box(
        entry.length_m,
        entry.breadth_m,
        entry.height_m,
        lcg_m,
        tcg_m,
        entry.bottom_m,
        entry.longitudinal_bulkheads,
    )


def _rows_of(entry: TankEntry, parts: dict[str | None, Columns], folder: VesselFolder) -> Columns:
    if found := parts.get(None) or parts.get(entry.id):
        return found
    hint = suggestion(entry.id, filter(None, parts)) or "Check the id against its 'tank' column."
    raise folder.place(entry, "table").error(f"{entry.table} has no rows for tank {entry.id}. {hint}")


def _calibration(columns: Columns, folder: VesselFolder) -> dict[str, Array]:
    problems = Problems()
    key = next(name for name in ("sounding_m", "ullage_m", "volume_m3") if name in columns.numbers)
    columns = ordered(columns, key, problems, descending=key == "ullage_m")
    require_rising(columns, "volume_m3", key, problems, strictly=False)
    if key == "sounding_m" and "ullage_m" in columns.numbers and (np.diff(columns.numbers["ullage_m"]) > 0).any():
        problems.add(columns.place(0), "'ullage_m' must fall as 'sounding_m' rises. Check both columns.")
    for name in ("volume_m3", "inertia_m4", "inertia_long_m4"):
        require_between(columns, name, 0, np.inf, problems)
    require_between(columns, "vcg_m", -folder.axes.depth_m, np.inf, problems)
    lcgs_m = np.where(columns.numbers["volume_m3"] > 0, columns.numbers["lcg_m"], folder.axes.length_m / 2)
    for row in (lcgs_m.argmin(), lcgs_m.argmax()):
        if folder.axes.is_beyond_ends(lcgs_m[row]):
            problems.add(columns.place(row), f"'lcg_m' is {folder.axes.outside_the_ship}.")
    if columns.lines.size < 2 or columns.numbers["volume_m3"].max() <= 0:
        problems.add(columns.place(0), "a tank's table needs two or more rows, ending with its full volume.")
    problems.raise_if_any()
    return with_centres_when_empty(dict(columns.numbers), key)


def with_centres_when_empty(numbers: dict[str, Array], level: str) -> dict[str, Array]:
    """Tables print zeros for the centre of no liquid. Interpolating towards those would sink the dregs.

    The first wet row gives the place instead, lowered by half its depth where the soundings tell that.
    """
    wet = int(np.argmax(numbers["volume_m3"] > 0))
    for name in ("lcg_m", "tcg_m"):
        numbers[name][:wet] = numbers[name][wet]
    if wet and not numbers["vcg_m"][:wet].all():
        depth_m = 0.0 if level == "volume_m3" else abs(numbers[level][wet] - numbers[level][wet - 1])
        numbers["vcg_m"][:wet] = max(numbers["vcg_m"][wet] - depth_m / 2, min(numbers["vcg_m"][wet], 0.0))
    return numbers
