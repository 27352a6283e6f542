"""Single mistyped figures, in any table."""

from collections.abc import Iterator

import numpy as np

from stabcheck.data_checks.finding import Finding, at_row, spike
from stabcheck.model.slips import SPIKE_RATIO, rows_out_of_order, spikes
from stabcheck.model.table import Array, Table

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
    "grain_moment_m4": (5.0, 0.0),
}
# A tank's surface can truly widen for one row, at a step in its side. A slipped decimal is much more.
_INERTIA_RATIO = 4.0
# A wrong centre that moves less moment than this, in the dregs of a tank, is only a warning.
DREGS_M4 = 1.0
_RISING = {"displacement_t": True, "volume_m3": False}
# With free trim, an opening can come a little out of the water as she sinks.
_ANGLE_PLAY_DEG = 1.0


def level_of(table: Table) -> str:
    """The column that the rows go by."""
    return next(
        n
        for n in ("draught_m", "sounding_m", "ullage_m", "depth_m", "displacement_t", "volume_m3")
        if n in table.columns
    )


def size_of_error(name: str, figures: Array) -> Array:
    amount, share = _SIZES.get(name, _SIZES["kn"])
    return amount + share * np.abs(figures)


def km_spikes(table: Table) -> tuple[Array, Array]:
    """KM soars at light draughts, but KM times the draught is nearly a parabola, on which a slip stands out."""
    draughts_m, kms_m = table.columns["draught_m"], table.columns["km_m"]
    scale = draughts_m if draughts_m[0] > 0 else np.ones(kms_m.size)
    likely, spread = spikes(draughts_m, (kms_m * scale)[:, None])
    return likely[:, 0] / scale, spread[:, 0] / scale


def slips_in(table: Table) -> tuple[Finding, ...]:
    found = list(_out_of_order(table))
    known = {(finding.row, finding.column) for finding in found}
    return (*found, *(each for each in _spikes(table) if (each.row, each.column) not in known))


def gaps_in(table: Table) -> tuple[Finding, ...]:
    return tuple(
        at_row(table, row, name, f"{table.named(name)} is missing for this row. Give the figure.")
        for row, name in table.gaps
    )


def _out_of_order(table: Table) -> Iterator[Finding]:
    for name, strictly in _RISING.items():
        if name in table.columns and name != level_of(table):
            column = table.columns[name]
            for row in rows_out_of_order(column, strictly=strictly):
                yield at_row(
                    table,
                    row,
                    name,
                    f"{table.named(name)} is {column[row]:g}, but it must rise with the level. Correct it.",
                )
    if "angle_deg" in table.columns:
        angles_deg = np.minimum(table.columns["angle_deg"], 90)
        for row in rows_out_of_order(_ANGLE_PLAY_DEG * np.arange(angles_deg.size) - angles_deg, strictly=False):
            message = (
                f"{table.named('angle_deg')} is {table.columns['angle_deg'][row]:g}, but it must fall as she sinks. "
                "Correct it."
            )
            yield at_row(table, row, "angle_deg", message)


def _spikes(table: Table) -> Iterator[Finding]:
    key, is_tank = level_of(table), "volume_m3" in table.columns
    # An empty and a pressed-up tank have no surface, and print zeros that belong to no curve.
    rows = np.flatnonzero(table.columns["volume_m3"] > 0)[:-1] if is_tank else np.arange(table.columns[key].size)
    names = [name for name in table.columns if name != key and (name in _SIZES or name.startswith("kn_"))]
    # A table by volume alone may repeat one.
    if rows.size < 4 or not names or not np.diff(table.columns[key][rows]).all():
        return
    figures = np.column_stack([table.columns[name][rows] for name in names])
    expected, spread = spikes(table.columns[key][rows], figures)
    if "km_m" in names:
        place, (likely_m, spread_m) = names.index("km_m"), km_spikes(table)
        is_closer = spread_m < spread[:, place]
        expected[is_closer, place], spread[is_closer, place] = likely_m[is_closer], spread_m[is_closer]
    least_errors = np.column_stack([size_of_error(name, expected[:, place]) for place, name in enumerate(names)])
    sizes = (np.abs(figures - expected) - SPIKE_RATIO * spread) / least_errors
    if is_tank:
        sizes[[0, -1]] = 0
    for at, place in np.argwhere(sizes > 1 / 3).tolist():
        name, figure, likely = names[place], float(figures[at, place]), float(expected[at, place])
        is_error = bool(sizes[at, place] > 1)
        row = int(rows[at])
        if is_tank:
            least, most = sorted(figures[[at - 1, at + 1], place].tolist())
            if name.endswith("_m4"):
                is_error &= not least / _INERTIA_RATIO < figure < _INERTIA_RATIO * most
            elif name.endswith("cg_m"):
                is_error &= bool(abs(figure - likely) * table.columns["volume_m3"][row] > DREGS_M4)
            is_error = is_error and not _is_tanks_shape(table, row, name, is_high=figure > likely)
            likely = min(max(likely, least), most)
        elif "mtc_tm_cm" in table.columns:
            is_error = is_error and not is_hulls_shape(table, row, name, likely)
        yield spike(table, row, name, likely, is_error=is_error)


def areas_m2(table: Table) -> Array:
    """The mean surface between each row of a tank and the next. Empty if the table has no levels."""
    key = level_of(table)
    if key == "volume_m3":
        return np.ones(0)
    return np.diff(table.columns["volume_m3"]) / np.abs(np.diff(table.columns[key]))


def _is_tanks_shape(table: Table, row: int, name: str, *, is_high: bool) -> bool:
    """A bulge or a waist one row high shows in the volumes. A mistyped volume instead makes one of each."""
    around_m2 = areas_m2(table)[max(row - 2, 0) : row + 2]
    if around_m2.size < 4 or around_m2.min() <= 0:
        return False
    inner_m2, outer_m2 = around_m2[1:3], around_m2[[0, 3]]
    is_bulge, is_waist = inner_m2.max() > 1.1 * outer_m2.max(), 1.1 * inner_m2.min() < outer_m2.min()
    if name == "volume_m3":
        return bool(inner_m2.min() >= 0.98 * outer_m2.min() or inner_m2.max() <= 1.02 * outer_m2.max())
    return name.endswith("_m4") and bool(is_bulge if is_high else is_waist)


def is_hulls_shape(table: Table, row: int, name: str, likely: float) -> bool:
    """A knuckle changes her waterplane, so it shows in MTC too. A slip shows in one column only."""
    columns = table.columns
    figure, is_end = float(columns[name][row]), row in (0, columns[name].size - 1)
    if name in ("mtc_tm_cm", "tpc_t_cm", "lcf_m"):
        return is_end and likely / 2 < figure < 2 * likely
    mtcs = columns["mtc_tm_cm"]
    share = 1 - float(spikes(columns["draught_m"], mtcs[:, None])[0][row, 0] / mtcs[row])
    if name == "km_m":
        # BM goes with the cube of her breadth.
        return 0 < (figure - likely) * share < 6 * share**2 * likely
    step = float(np.median(np.abs(np.diff(columns[name]))))
    return name in ("displacement_t", "kb_m") and abs(figure - likely) < 4 * abs(share) * step
