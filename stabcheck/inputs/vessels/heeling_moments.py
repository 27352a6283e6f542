"""A tank's table of heeling moments: the true shift of its liquid, by filling and heel."""

import re

import numpy as np

from stabcheck.inputs.tables.ordering import ordered, require_between, require_stated
from stabcheck.inputs.tables.reader import TableReader
from stabcheck.inputs.tables.shared import SharedTables
from stabcheck.inputs.tables.spec import Layout, TableEntry
from stabcheck.inputs.tables.titles import densities_in
from stabcheck.inputs.texts.problems import Place, Problems
from stabcheck.inputs.texts.schema import LiquidDensity, YesOrNo
from stabcheck.model.table import Array
from stabcheck.model.tank import HeelingMoments, Tank

_FILLINGS = ("percent", "volume_m3", "sounding_m", "ullage_m")
HEELING_MOMENTS = Layout(
    "table of heeling moments",
    required=(_FILLINGS, ("kn_m",)),
    label_column="tank",
    series="heel",
    own_headers=(("percent", r"%|(fill(ing)?|percent(age)?)(ratio|level)?%?"),),
)
# At a small heel a tank's moment is its inertia times tan φ, until the liquid meets its top or bottom.
LEAST_SHARE_OF_INERTIA, MOST_SHARE_OF_INERTIA = 0.25, 2.0


class HeelingMomentsEntry(TableEntry):
    """The moments are in t·m for a liquid of `density_t_m3`, or else `volumetric`, in m⁴."""

    density_t_m3: LiquidDensity | None = None
    volumetric: YesOrNo = False


class HeelingMomentTables:
    def __init__(self, reader: TableReader) -> None:
        self._tables = SharedTables(reader, HEELING_MOMENTS)

    def of(self, entry: HeelingMomentsEntry, tank: Tank, place: Place) -> HeelingMoments:
        if entry.volumetric == bool(entry.density_t_m3):
            raise place.error(
                f"the heeling moments of tank {tank.id} need either the 'density_t_m3' that they are for, if they are "
                "in t·m, or 'volumetric: yes', if they are in m⁴."
            )
        # The entry states the unit, so the reader is told to convert neither moments nor percentages.
        as_they_stand = entry.model_copy(update={"units": {**entry.units, "levers": "m", "percent": "deg"}})
        shared, problems = self._tables.of(as_they_stand, tank.id, tank.name, place), Problems()
        if (rows := shared.parts.get(None) or shared.parts.get(tank.id)) is None:
            raise place.error(f"{shared.name} has no heeling moments for tank {tank.id}. Check its 'tank' column.")
        other_unit = r"\bt[ .·*-]?m\b" if entry.volumetric else r"\bm[4⁴]"
        if found := re.search(rf"(?i){other_unit}|\b(ft|lt)\b|\bkn[ .·]?m\b", " ".join(rows.words)):
            raise rows.header.error(f"speaks of '{found[0]}', which is not the unit that tank {tank.id} gives for it.")
        if entry.density_t_m3:
            require_stated(rows, densities_in(rows.words), "density_t_m3", entry.density_t_m3)
        key = next(name for name in _FILLINGS if name in rows.numbers)
        rows = ordered(rows, key, problems, descending=key == "ullage_m")
        names = sorted((float(n[3:]), n) for n in rows.numbers if n.startswith("kn_") and 0 < float(n[3:]) <= 180)
        for _, name in names:
            require_between(rows, name, 0, np.inf, problems)
        problems.raise_if_any()
        if len(names) < 2 or rows.lines.size < 2:
            raise rows.header.error(f"the heeling moments of tank {tank.id} need two or more fillings and heels.")
        moments_m4 = np.column_stack([rows.numbers[name] for _, name in names]) / (entry.density_t_m3 or 1.0)
        volumes_m3 = _volumes_m3(tank, key, rows.numbers[key], rows.header)
        table = HeelingMoments(volumes_m3, np.array([heel for heel, _ in names]), moments_m4)
        _require_its_own(table, tank, rows.header)
        return table


def _volumes_m3(tank: Tank, key: str, fillings: Array, place: Place) -> Array:
    levels, sign = tank.column(key), -1 if key == "ullage_m" else 1
    if key == "percent":
        volumes_m3 = fillings * tank.capacity_m3 / 100
    elif key == "volume_m3":
        volumes_m3 = fillings
    elif levels is None:
        raise place.error(
            f"goes by a level that the table of tank {tank.id} does not have. Give volumes or percentages."
        )
    else:
        volumes_m3 = np.interp(sign * fillings, sign * levels, tank.calibration.columns["volume_m3"])
    if not 0.5 * tank.capacity_m3 <= volumes_m3[-1] <= 1.01 * tank.capacity_m3 or np.diff(volumes_m3).min() <= 0:
        raise place.error(
            f"its fillings run to {volumes_m3[-1]:.4g} m³, but tank {tank.id} holds {tank.capacity_m3:.1f} m³. "
            "They must "
            "rise, within the tank, to at least half of it. Check their unit, and the tank."
        )
    return volumes_m3


def _require_its_own(table: HeelingMoments, tank: Tank, place: Place) -> None:
    """Moments in the wrong unit, or of another tank, would take most of her free surface away."""
    by_inertia_m4 = tank.calibration.columns["inertia_m4"].max() * np.tan(np.radians(min(table.heels_deg[0], 45.0)))
    greatest_m4 = float(table.moments_m4[:, 0].max())
    # No liquid runs further than across its tank, which a low tank lets it do at once.
    height_m = 2 * float(np.ptp(tank.calibration.columns["vcg_m"]))
    breadth_m = np.sqrt(12 * tank.calibration.columns["inertia_m4"].max() * height_m / tank.capacity_m3)
    expected_m4 = min(by_inertia_m4, tank.capacity_m3 * breadth_m / 8)
    if not LEAST_SHARE_OF_INERTIA * expected_m4 <= greatest_m4 <= MOST_SHARE_OF_INERTIA * by_inertia_m4:
        raise place.error(
            f"the greatest moment of tank {tank.id} at {table.heels_deg[0]:g}° is {greatest_m4:.4g} m⁴, but its "
            "inertia "
            f"points to about {expected_m4:.4g} m⁴. Check the unit, the density and the tank."
        )
