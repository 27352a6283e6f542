"""A ship's tables against her hull, under the tolerances of MSC.1/Circ.1229 §4.6. Of two, the smaller governs."""

from collections.abc import Iterator
from functools import partial

import numpy as np

from stabcheck.model.condition import SEA_WATER_T_M3
from stabcheck.model.table import Table
from stabcheck.model.vessel import Booklet, CrossCurves, Vessel
from stabcheck.rules.soundness.finding import Finding
from stabcheck.stability.state import Missing, attempt
from stabcheck.stability.tabulating import waterline

# Each column's tolerance as a share of the table's figure, and as an amount.
TOLERANCES = {
    "displacement_t": (0.02, np.inf),
    "lcb_m": (0.01, 0.50),
    "kb_m": (0.01, 0.05),
    "lcf_m": (0.01, 0.50),
    "mtc_tm_cm": (0.02, np.inf),
    "km_m": (0.01, 0.05),
    "kml_m": (0.01, 0.50),
}
KN_TOLERANCE_M = 0.05
ROUNDING_M = 0.005
ROWS_COMPARED = 12


def against_hull(vessel: Vessel, booklet: Booklet) -> Iterator[Finding]:
    """One finding for each column and trim that is out, at its worst row."""
    for trim_m, table in zip(booklet.hydrostatics.trims_m, booklet.hydrostatics.tables, strict=True):
        misses = [miss for row in _rows(table) for miss in _hydrostatics(vessel, booklet, table, row, trim_m)]
        yield from _worst(table, misses)
    curves = booklet.cross_curves
    for trim_m, table in zip(curves.table.trims_m, curves.table.tables, strict=True):
        yield from _worst(
            table, [miss for row in _rows(table) for miss in _levers(vessel, booklet, table, row, trim_m)]
        )


Miss = tuple[str, float, int, str, str]


def _rows(table: Table) -> list[int]:
    size = next(iter(table.columns.values())).size
    return sorted({round(row) for row in np.linspace(0, size - 1, ROWS_COMPARED).tolist()})


def _worst(table: Table, misses: list[Miss]) -> Iterator[Finding]:
    for kind in dict.fromkeys(miss[0] for miss in misses):
        alike = [miss for miss in misses if miss[0] == kind]
        _, _, row, column, message = max(alike, key=lambda miss: miss[1])
        others = f" {len(alike) - 1} more of the figures compared are out too." if len(alike) > 1 else ""
        yield Finding(True, *table.origin(row), message + others, table, column, row)


def _hydrostatics(vessel: Vessel, booklet: Booklet, table: Table, row: int, trim_m: float) -> Iterator[Miss]:
    found = attempt(partial(waterline, vessel, float(table.columns["draught_m"][row]), trim_m, np.array([0.0, 1.0])))
    if isinstance(found, Missing):
        yield "afloat", 1.0, row, "km_m", f"The hull has no such waterline. {found.reason}"
        return
    flotation = found.flotation
    in_its_water = {
        "displacement_t": flotation.volume_m3 * booklet.water_density_t_m3,
        "mtc_tm_cm": flotation.mtc_tm_cm * booklet.water_density_t_m3 / SEA_WATER_T_M3,
    }
    for name, (share, amount) in ((name, limits) for name, limits in TOLERANCES.items() if name in table.columns):
        figure, computed = float(table.columns[name][row]), in_its_water.get(name) or getattr(flotation, name)
        allowed = max(min(share * abs(figure), amount), ROUNDING_M)
        if (off := abs(figure - computed)) > allowed:
            yield (
                name,
                off / allowed,
                row,
                name,
                f"'{name}' differs from the hull's by {off:.3f}; {allowed:.3f} is allowed.",
            )


def _levers(vessel: Vessel, booklet: Booklet, table: Table, row: int, trim_m: float) -> Iterator[Miss]:
    curves, heels_deg = booklet.cross_curves, np.array([0.0, *booklet.cross_curves.heels_deg])
    key = "displacement_t" if "displacement_t" in table.columns else "draught_m"
    level = float(table.columns[key][row]) * (
        1 if key == "draught_m" else booklet.water_density_t_m3 / curves.water_density_t_m3
    )
    upright = attempt(lambda: booklet.hydrostatics.at(key, level, trim_m))
    found = (
        upright
        if isinstance(upright, Missing)
        else attempt(lambda: waterline(vessel, upright["draught_m"], trim_m, heels_deg))
    )
    if isinstance(found, Missing) or isinstance(upright, Missing):
        return
    pole_m = upright["km_m"] if curves.is_residuary else curves.assumed_kg_m
    for heel_deg, kn_m in zip(curves.heels_deg, found.kn_m[1:].tolist(), strict=True):
        column = CrossCurves.column(heel_deg)
        if (
            off := abs(float(table.columns[column][row] + pole_m * np.sin(np.radians(heel_deg))) - kn_m)
        ) > KN_TOLERANCE_M:
            yield (
                "kn",
                off,
                row,
                column,
                f"KN at {heel_deg:g}° differs from the hull's by {off:.3f} m; {KN_TOLERANCE_M} m is allowed.",
            )
