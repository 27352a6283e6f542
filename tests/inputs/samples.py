"""A small ship as typed text, so that tests can spoil one line and know its number."""

import pytest

from stabcheck.inputs.case import CaseReader
from stabcheck.model.errors import InputError
from tests.ships import box_kn

CONDITION, VESSEL, RULES = "departure.yaml", "vessel.yaml", "rules.yaml"
HYDROSTATICS, CURVES, ANGLES, TANKS = "hydrostatics.csv", "curves.csv", "angles.csv", "tanks.csv"

FILES = {
    CONDITION: """\
format: 1
vessel: .
name: Departure
voyage: {to: Málaga, time: 2026-03-14 06:30}
water_density_t_m3: 1.025
tanks:
  - {id: DB1, percent: 100}
  - {id: 010, sounding_m: 1}
  - {id: NO, mass_t: 9}
weights:
  - {name: Steel, mass_t: 3500, lcg_m: 50, tcg_m: 0, vcg_m: 3.5}
""",
    VESSEL: """\
format: 1
name: Box
length_bp_m: 100
breadth_m: 12
depth_m: 10
summer_draught_m: 6
conventions:
  x_origin: aft_perpendicular
  x_positive: forward
  y_positive: starboard
  trim_positive: stern
lightship: {mass_t: 1000, lcg_m: 50, tcg_m: 0, vcg_m: 4.5}
hydrostatics: {file: hydrostatics.csv, water_density_t_m3: 1.025}
cross_curves: {file: curves.csv, assumed_kg_m: 0}
downflooding: {file: angles.csv}
criteria: [rules.yaml]
tanks:
  - id: DB1
    name: Double bottom
    content: ballast
    density_t_m3: 1.025
    box: {length_m: 10, breadth_m: 5, height_m: 2, lcg_m: 50, tcg_m: 0, bottom_m: 0}
  - {id: 010, name: Bilge, content: other, density_t_m3: 1, table: tanks.csv}
  - {id: NO, name: Sludge, content: other, density_t_m3: 0.9, table: tanks.csv}
""",
    RULES: """\
format: 1
id: own
title: Own rules
source: {document: Manual, edition: 1}
criteria:
  - {id: gm, clause: 1, title: GM at 0°, attained: gm, at_least: 0.15, unit: m}
""",
    HYDROSTATICS: """\
draught_m,displacement_t,km_m,lcb_m,lcf_m,mtc_tm_cm
3,3690,5.5,50,50,102.5
4,4920,5,50,50,102.5
5,6150,4.9,50,50,102.5
""",
    CURVES: "displacement_t,kn_10,kn_20,kn_40\n"
    + "".join(f"{1230 * d}," + ",".join(f"{box_kn(12, 10, d, a):.3f}" for a in (10, 20, 40)) + "\n" for d in (3, 4, 5)),
    ANGLES: """\
draught_m,angle_deg
3,52.5
4,45.5
5,39.5
""",
    TANKS: """\
tank,sounding_m,volume_m3,lcg_m,tcg_m,vcg_m,inertia_m4
010,0,0,0,0,0,0
010,0.5,12.125,40,-1.5,1.25,18
010,1.5,36.375,40,-1.5,1.75,18
NO,0,0,0,0,0,0
NO,1,10,60,2.5,1.5,8.25
NO,2,20,60,2.5,2,8.25
""",
}


class Sample:
    def __init__(self, folder):
        self.folder = folder
        for name, text in FILES.items():
            self.write(name, text)

    def write(self, name, content):
        (self.folder / name).write_bytes(content if isinstance(content, bytes) else content.encode())
        return self

    def edit(self, name, old, new):
        text = (self.folder / name).read_text(encoding="utf-8")
        assert old in text
        return self.write(name, text.replace(old, new, 1))

    def read(self):
        return CaseReader().read(CONDITION).condition

    def fill(self, tank_id):
        return next(fill for fill in self.read().fills if fill.tank.id == tank_id)

    def problems(self):
        with pytest.raises(InputError) as refused:
            self.read()
        return [str(problem) for problem in refused.value.problems]

    def contents(self):
        """All that was read, in a form that can be compared."""
        case = CaseReader().read(CONDITION)
        condition, vessel = case.condition, case.condition.vessel
        trimmed = (vessel.booklet.hydrostatics, vessel.booklet.cross_curves.table, vessel.downflooding)
        tables = [table for each in trimmed for table in each.tables] + [tank.calibration for tank in vessel.tanks]
        return (
            [{name: column.tolist() for name, column in table.columns.items()} for table in tables],
            [vessel.lightship, *condition.weights, *(fill.weight for fill in condition.fills)],
            (vessel.name, condition.name, condition.voyage, condition.water_density_t_m3),
            [criterion.title for each in case.criteria_sets for criterion in each.criteria],
        )
