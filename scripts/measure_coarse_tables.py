"""How far the greatest KG from coarse tables lies from that of the hull they were made from. See docs/validation.md."""

import sys
from collections.abc import Iterator
from dataclasses import replace
from functools import cache
from pathlib import Path

import numpy as np

from stabcheck.assessment.kg_curve import state_at
from stabcheck.assessment.stage import assess_stage
from stabcheck.geometry.mesh import box_mesh
from stabcheck.inputs.case import CaseReader
from stabcheck.model.condition import SEA_WATER_T_M3, Condition
from stabcheck.model.editions import Edition
from stabcheck.model.shape import Shape
from stabcheck.model.table import Table, TrimmedTable
from stabcheck.model.vessel import Booklet, CrossCurves, Vessel
from stabcheck.stability.tabulating import heeled_from, worse_kn_m

VESSELS = Path(__file__).resolve().parents[1] / "vessels"
SETS = ("is-code-2008-general", "is-code-2008-weather", "grain-code")
STEPS_DEG = (5, 10, 15)
BOXES = ((12.0, 6.0), (12.0, 9.0), (16.0, 7.0))
ROWS = 17


@cache
def hulls() -> dict[str, Vessel]:
    found = {
        name: CaseReader().read_empty_ship(str(VESSELS / name)).condition.vessel for name in ("coaster", "trawler")
    }
    for breadth_m, depth_m in BOXES:
        box = box_mesh((0.0, -breadth_m / 2, 0.0), (86.0, breadth_m / 2, depth_m))
        shape = Shape(box.vertices, box.faces)
        found[f"box {breadth_m:g} × {depth_m:g}"] = replace(
            found["coaster"], hull=shape, breadth_m=breadth_m, depth_m=depth_m
        )
    # The same angles for the hull and its tables, so that only the levers differ.
    return {
        name: replace(each, downflooding=55.0, deck_edge=20.0, summer_draught_m=None) for name, each in found.items()
    }


def tabulated(vessel: Vessel, step_deg: int) -> Vessel:
    heels_deg = np.arange(0.0, 61, step_deg)
    rows = [
        heeled_from(vessel, draught_m, 0.0, heels_deg) for draught_m in np.linspace(0.2, 0.9, ROWS) * vessel.depth_m
    ]
    keys = {"displacement_t": np.array([SEA_WATER_T_M3 * upright.volume_m3 for upright, _ in rows])}
    names = {"draught_m": "draught_mid_m"} | {n: n for n in ("km_m", "kb_m", "lcb_m", "lcf_m", "mtc_tm_cm", "lwl_m")}
    upright = {name: np.array([getattr(row, own) for row, _ in rows]) for name, own in names.items()}
    kn_m = np.array([worse_kn_m(heeled) for _, heeled in rows]).T
    levers = {CrossCurves.column(float(heel)): column for heel, column in zip(heels_deg[1:], kn_m[1:], strict=True)}
    hydrostatics, curves = (TrimmedTable((0.0,), (Table("table", keys | each),)) for each in (upright, levers))
    cross_curves = CrossCurves(curves, tuple(heels_deg[1:].tolist()), 0.0, SEA_WATER_T_M3)
    return replace(vessel, hull=None, booklet=Booklet(hydrostatics, SEA_WATER_T_M3, cross_curves))


def excesses_m(name: str, step_deg: int, count: int) -> Iterator[tuple[float, float]]:
    """The greatest KG from the tables less that from the hull: read as they stand, and with the adverse readings."""
    hull, tables = hulls()[name], tabulated(hulls()[name], step_deg)
    sets = CaseReader().read_empty_ship(str(VESSELS / "coaster"), SETS).criteria_sets
    for draught_m in np.random.default_rng(step_deg).uniform(0.3, 0.8, count) * hull.depth_m:
        ship = state_at(Condition(hull, "", SEA_WATER_T_M3), draught_m, 0.0).condition
        for rules in sets:
            grain_tm = 0.015 * hull.breadth_m * ship.vessel.lightship.mass_t if "grain" in rules.covers else None
            true_m, plain_m, ours_m = (
                assess_stage(
                    replace(
                        ship, vessel=replace(each, lightship=ship.vessel.lightship), grain_heeling_moment_tm=grain_tm
                    ),
                    [rules],
                ).max_kg_m
                for each in (hull, replace(tables, edition=Edition.numbered(1)), tables)
            )
            if true_m and plain_m and ours_m:
                yield plain_m - true_m, ours_m - true_m


if __name__ == "__main__":
    count = int(sys.argv[1]) if len(sys.argv) > 1 else 12
    print(
        "Step  Limits  As read: over 1 cm too high, worst   Judged: over 1 cm too high, worst   Median and worst cost"
    )
    for step_deg in STEPS_DEG:
        plain_m, ours_m = np.array([pair for name in hulls() for pair in excesses_m(name, step_deg, count)]).T
        figures = [f"{(each > 0.01).sum():>20}{each.max():>12.3f} m" for each in (plain_m, ours_m)]
        print(f"{step_deg:>3}°{plain_m.size:>8}{''.join(figures)}{-np.median(ours_m):>14.3f} m{-ours_m.min():>8.3f} m")
