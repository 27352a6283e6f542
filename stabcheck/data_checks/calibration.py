"""Rows of a tank's or a hold's table that no shape could give.

A smooth run cannot vouch for the end rows, since a tank may change its shape anywhere. These tests can,
and the last row is the one that every full tank uses.
"""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from stabcheck.data_checks.columns import DREGS_M4, areas_m2, level_of, slips_in
from stabcheck.data_checks.finding import Finding, at_row, spike, with_figure
from stabcheck.model.table import Table

# How far a centre may move with no liquid added, for rounding and for tables worked by hand.
_PLAY_M = {"lcg_m": 0.5, "tcg_m": 0.25, "vcg_m": 0.08}
# Two halves that join above a girder have four times their inertia, on the same area.
_INERTIA_RATIO = 6.0
_STEADY_AREA_RATIO = 1.1


def slips_in_calibration(table: Table, length_m: float, breadth_m: float, depth_m: float) -> tuple[Finding, ...]:
    found = list(slips_in(table))
    if not any(each.column == "volume_m3" and each.is_error for each in found):
        found += _too_full(table)
    wrong = [each.row for each in found if each.column == "volume_m3" and each.is_error and each.row is not None]
    key = level_of(table)
    height_m = 2 * depth_m if key == "volume_m3" else 1.5 * float(np.ptp(table.columns[key])) + 1
    bounds_m = {"lcg_m": (-length_m / 2, length_m / 2), "tcg_m": (-breadth_m, breadth_m), "vcg_m": (0.0, height_m)}
    rows = np.flatnonzero(table.columns["volume_m3"] > 0)
    rows = np.setdiff1d(rows, wrong) if wrong else rows
    leaps = [each for name in bounds_m if name in table.columns for each in _leaps(table, rows, name, *bounds_m[name])]
    named = {(each.column, each.row) for each in found if each.is_error}
    for each in (*leaps, *(() if wrong else _lone_inertias(table))):
        if not any((each.column, row) in named for row in each.suspects):
            found = [other for other in found if (other.column, other.row) != (each.column, each.row)] + [each]
    return tuple(found)


def _leaps(table: Table, rows: np.ndarray, name: str, low_m: float, high_m: float) -> Iterator[Finding]:
    """A layer moves the centre by its share of the volume, times its distance, which is within the bounds."""
    volumes_m3, centres_m = table.columns["volume_m3"][rows], table.columns[name][rows]
    shares, moves_m = 1 - volumes_m3[:-1] / volumes_m3[1:], centres_m[1:] - centres_m[:-1]
    excess_m = np.maximum(low_m * shares - moves_m, moves_m - high_m * shares) - _PLAY_M[name]
    steps = np.flatnonzero(excess_m * volumes_m3[1:] > DREGS_M4).tolist()
    for step in (step for step in steps if step - 1 not in steps):
        pair = (step + 1,) if step + 1 in steps else (step, step + 1)
        # Either row of one step may be wrong. The likelier is the further from the rows around.
        around_m = np.median(centres_m[max(step - 2, 0) : step + 4])
        at = max(pair, key=lambda n: abs(centres_m[n] - around_m))
        other = step if at > step else step + 1
        beside = f"line {table.origin(rows[other])[1]}"
        if name == "vcg_m":
            fault = f"is {centres_m[at]:g}, beside {centres_m[other]:g} on {beside}"
        else:
            fault = f"is {abs(moves_m[step]):.2f} m from that on {beside}"
        message = (
            f"{table.named(name)} {fault}. No layer between them could move the centre so. Check both against the "
            "booklet."
        )
        yield replace(at_row(table, int(rows[at]), name, message), suspects=tuple(int(rows[n]) for n in pair))


def _lone_inertias(table: Table) -> Iterator[Finding]:
    """Where the volumes show a steady surface, its inertia is steady too."""
    volumes_m3, inertias_m4 = table.columns["volume_m3"], table.columns.get("inertia_m4")
    # Some tables print no surface from 98%.
    rows = np.flatnonzero((volumes_m3 > 0) & (volumes_m3 < 0.97 * volumes_m3[-1]))
    if inertias_m4 is None or rows.size < 3:
        return
    own_m4 = inertias_m4[rows]
    beside_m4 = np.array([[own_m4[1], *own_m4[:-1]], [*own_m4[1:], own_m4[-2]]])
    least_m4, most_m4 = beside_m4.min(axis=0), beside_m4.max(axis=0)
    is_lone = (own_m4 * _INERTIA_RATIO < least_m4 - 1) | (own_m4 - 1 > _INERTIA_RATIO * most_m4)
    lone = np.flatnonzero(is_lone & (least_m4 > 0)).tolist()
    for at in lone:
        # An end row has one neighbour, and looks alone if that is the wrong one.
        if (at == 0 and 1 in lone) or (at == rows.size - 1 and at - 1 in lone):
            continue
        row = int(rows[at])
        around_m2 = areas_m2(table)[max(row - 2, rows[0] - 1, 0) : min(row + 2, rows[-1] + 1)]
        if around_m2.size and around_m2.max() < _STEADY_AREA_RATIO * around_m2.min():
            yield spike(table, row, "inertia_m4", float(beside_m4[:, at].mean()))


def _too_full(table: Table) -> Iterator[Finding]:
    """The last volume sets the capacity, and so every percentage. A tank that truly widens there lifts its VCG."""
    volumes_m3, steps_m2 = table.columns["volume_m3"], areas_m2(table)
    if steps_m2.size < 3 or steps_m2[-1] < 1.5 * steps_m2[:-1].max() or volumes_m3[-1] < 1.05 * volumes_m3[-2]:
        return
    is_error = False
    if "vcg_m" in table.columns and volumes_m3[-2] > volumes_m3[-3]:
        layers_m3 = np.diff(volumes_m3[-3:])
        lower_m, upper_m = np.diff(volumes_m3[-3:] * table.columns["vcg_m"][-3:]) / layers_m3
        is_error = bool(upper_m < lower_m - 0.005 * (volumes_m3[-2:] / layers_m3).sum())
    if is_error or steps_m2[-1] > 4 * steps_m2[:-1].max():
        message = (
            f"{table.named('volume_m3')} leaps from {volumes_m3[-2]:g} to {volumes_m3[-1]:g} in the last row. Check it "
            "against the "
            "booklet."
        )
        last = volumes_m3.size - 1
        likely_m3 = volumes_m3[-2] + (volumes_m3[-1] - volumes_m3[-2]) * steps_m2[-2] / steps_m2[-1]
        finding = at_row(table, last, "volume_m3", message, is_error=is_error)
        yield replace(finding, suspects=(), instead=with_figure(table, last, "volume_m3", likely_m3))
