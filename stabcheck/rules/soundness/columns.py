"""Single mistyped figures, in any table."""

from functools import lru_cache

import numpy as np

from stabcheck.model.slips import rows_out_of_order, spikes
from stabcheck.model.table import Table
from stabcheck.rules.soundness.finding import Finding, at_row

# A spike is an error from this size: an amount, plus a share of the figure. From a third of it, a warning.
_SIZES = {
    "displacement_t": (1.0, 0.005),
    "km_m": (0.03, 0.004),
    "kn": (0.06, 0.005),
    "kb_m": (0.06, 0.01),
    "lcb_m": (0.3, 0.0),
    "lcf_m": (1.5, 0.0),
    "mtc_tm_cm": (0.2, 0.06),
    "tpc_t_cm": (0.05, 0.06),
    "angle_deg": (3.0, 0.0),
    "area_m2": (2.0, 0.05),
    "area_centre_m": (0.3, 0.0),
    "volume_m3": (0.5, 0.05),
    "lcg_m": (1.5, 0.0),
    "tcg_m": (0.6, 0.0),
    "vcg_m": (0.2, 0.0),
    "inertia_m4": (1.0, 0.0),
    "inertia_long_m4": (1.0, 0.0),
}
# A tank's surface can truly widen for one row, at a step in its side. A slipped decimal is much more.
_INERTIA_RATIO = 4.0
# A wrong centre that moves less moment than this, in the dregs of a tank, is only a warning.
_MOMENT_M4 = 1.0
_RISING = {"displacement_t": True, "volume_m3": False}


def level_of(table: Table) -> str:
    """The column that the rows go by."""
    return next(
        n
        for n in ("draught_m", "sounding_m", "ullage_m", "depth_m", "displacement_t", "volume_m3")
        if n in table.columns
    )


@lru_cache(maxsize=512)
def slips_in(table: Table) -> tuple[Finding, ...]:
    key, is_tank = level_of(table), "volume_m3" in table.columns
    found = [
        at_row(
            table,
            row,
            key,
            name,
            f"'{name}' is {table.columns[name][row]:g}, but it must rise with the level. Correct it.",
        )
        for name, strictly in _RISING.items()
        if name in table.columns and name != key
        for row in rows_out_of_order(table.columns[name], strictly=strictly)
    ]
    found += _too_full(table, key) if is_tank and key != "volume_m3" else []
    # An empty and a pressed-up tank have no surface, and print zeros that belong to no curve.
    rows = np.flatnonzero(table.columns["volume_m3"] > 0)[:-1] if is_tank else np.arange(table.columns[key].size)
    names = [name for name in table.columns if name != key and (name in _SIZES or name.startswith("kn_"))]
    if rows.size < 4 or not names:
        return tuple(found)
    figures = np.column_stack([table.columns[name][rows] for name in names])
    expected, leeway = spikes(table.columns[key][rows], figures)
    amounts, shares = np.array([_SIZES.get(name, _SIZES["kn"]) for name in names]).T
    sizes = (np.abs(figures - expected) - leeway) / (amounts + shares * np.abs(expected))
    if is_tank:
        sizes[[0, -1]] = 0
    known = {(finding.row, finding.column) for finding in found}
    for at, place in np.argwhere(sizes > 1 / 3).tolist():
        name, figure, likely = names[place], float(figures[at, place]), float(expected[at, place])
        if (rows[at], name) in known:
            continue
        neighbours = figures[max(at - 1, 0) : at + 2 : 2, place]
        is_gross = (
            not name.startswith("inertia")
            or not neighbours.min() / _INERTIA_RATIO < figure < _INERTIA_RATIO * neighbours.max()
        )
        if is_tank:
            is_gross &= (
                not name.endswith("cg_m") or abs(figure - likely) * table.columns["volume_m3"][rows[at]] > _MOMENT_M4
            )
            likely = float(np.clip(likely, neighbours.min(), neighbours.max()))
        message = (
            f"'{name.removesuffix('.0')}' stands {abs(figure - likely):.4g} away from the run of the rows around it. "
            "Check it against the booklet."
        )
        found.append(at_row(table, int(rows[at]), key, name, message, is_error=bool(sizes[at, place] > 1 and is_gross)))
    return tuple(found)


def _too_full(table: Table, key: str) -> list[Finding]:
    """The last row has no neighbour above to contradict it, yet it sets the capacity and so every percentage."""
    volumes_m3 = table.columns["volume_m3"]
    areas_m2 = np.diff(volumes_m3) / np.abs(np.diff(table.columns[key]))
    if areas_m2.size < 4 or areas_m2[-1] < 4 * areas_m2[:-1].max() or volumes_m3[-1] < 1.2 * volumes_m3[-2]:
        return []
    message = (
        f"'volume_m3' leaps from {volumes_m3[-2]:g} to {volumes_m3[-1]:g} in the last row. Check it against the "
        "booklet."
    )
    return [Finding(True, *table.origin(-1), message, table, "volume_m3", volumes_m3.size - 1)]
