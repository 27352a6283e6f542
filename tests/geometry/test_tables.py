"""`vessel tables`, and `vessel check` on a box that has both a hull and tables from closed forms."""

import csv
from math import atan, degrees

import pytest

import stabcheck
from tests.geometry.shapes import BoxShip, box
from tests.ships import SEA, box_kn


def rows_of(path):
    with path.open(encoding="utf-8") as file:
        return list(csv.DictReader(file))


def tabulate(cli, ship, *options):
    draughts = (f"--draught={draught}" for draught in (3, 3.5, 4, 4.5, 5))
    return cli("vessel", "tables", ship.folder, "-o", ship.folder.with_name("out"), *(options or draughts))


def test_the_tables_of_a_box(ship, cli):
    ship.vessel(downflooding={"openings": [{"name": "Vent", "x_m": 50, "y_m": -5, "z_m": 7, "both_sides": False}]})
    assert tabulate(cli, ship, "--trim=0", "--draught=4", "--draught=5").code == 0
    hydrostatics, levers, angles = (
        {name: float(cell) for name, cell in rows_of(ship.folder.with_name("out") / f"{table}.csv")[0].items()}
        for table in ("hydrostatics", "cross_curves", "downflooding")
    )
    expected = {"displacement_t": 4800 * SEA, "km_m": 5, "lcf_m": 50, "mtc_tm_cm": 100 * SEA, "tpc_t_cm": 12 * SEA}
    assert {name: hydrostatics[name] for name in expected} == pytest.approx(expected, abs=1e-5)
    for heel in (2.5, 30, 60, 90):
        assert levers[f"kn_{heel}"] == pytest.approx(box_kn(12, 10, 4, heel), abs=1e-5)
    assert angles["angle_deg"] == pytest.approx(degrees(atan(3 / 5)), abs=1e-5)


def test_tables_of_a_ship_in_other_axes_give_what_her_hull_gives(ship, cli):
    ship.hull(box((-50, 50))).axes(x_origin="midships", x_positive="aft", y_positive="port", trim_positive="bow")
    ship.mesh_tank(box((10, 30), (1, 4), (0, 4)), ullage_reference_m=5)
    ship.vessel(lightship={"mass_t": 4800, "lcg_m": 1, "tcg_m": 0, "vcg_m": 4})
    (ship.folder / "conditions").mkdir()
    condition = ship.condition(file="conditions/a.yaml", vessel="..", weights=[], tanks=[{"id": "T", "ullage_m": 3}])
    assert tabulate(cli, ship).code == 0
    cut, read = (
        stabcheck.check(path).state for path in (condition, ship.folder.with_name("out") / "conditions/a.yaml")
    )
    assert cut.flotation.trim_m > 0.5
    assert cut.heel_deg < -1
    assert (read.flotation.trim_m, read.gm_m) == pytest.approx((cut.flotation.trim_m, cut.gm_m), abs=0.01)
    assert read.heel_deg == pytest.approx(cut.heel_deg, abs=0.05)


def test_tables_that_would_hide_a_list_are_not_written(ship, cli):
    run = tabulate(cli, ship.hull(box(y=(-5.9, 6.1))), "--trim=0", "--draught=4", "--draught=5")
    assert run.code == 2
    assert "0.100 m off the centreline" in " ".join(run.err.split())
    assert not (ship.folder.with_name("out") / "vessel.yaml").exists()


@pytest.mark.parametrize("options", [["--draught=4"], ["--trim=nan"], ["--draught=20", "--draught=30"]])
def test_waterlines_that_make_no_table_are_refused(ship, cli, options):
    assert tabulate(cli, ship, *options).code == 2


@pytest.fixture
def both(tmp_path):
    draughts = tuple(3 + n / 10 for n in range(31))
    return BoxShip(tmp_path / "ship", draughts=draughts, heels=(10, 20, 30, 40, 60), with_tables=True)


def misses(cli, ship):
    errors = cli("vessel", "check", ship.folder, "--json").json["errors"]
    return [(each["line"], each["message"]) for each in errors if "hull's" in each["message"]]


def test_true_tables_agree_with_the_hull(both, cli):
    assert cli("vessel", "check", both.folder).code == 0


@pytest.mark.parametrize(
    ("table", "column", "tolerance"),
    [
        ("hydrostatics", "displacement_t", 0.02 * 4920),
        ("hydrostatics", "km_m", 0.05),
        ("hydrostatics", "kb_m", 0.02),
        ("hydrostatics", "lcb_m", 0.5),
        ("hydrostatics", "lcf_m", 0.5),
        ("hydrostatics", "mtc_tm_cm", 2 * SEA),
        ("cross_curves", "kn_30", 0.05),
    ],
)
@pytest.mark.parametrize("times", [-1.1, 0.9, 1.1])
def test_one_figure_is_found_only_beyond_its_tolerance(both, cli, table, column, tolerance, times):
    """The tolerances are those of MSC.1/Circ.1229 §4.6, at 4 m of draught, which is on line 12."""
    path = both.folder / f"{table}.csv"
    rows = rows_of(path)
    rows[10][column] = str(float(rows[10][column]) + times * tolerance)
    path.write_text("".join(",".join(row) + "\n" for row in (rows[0], *(row.values() for row in rows))))
    name = "KN at 30°" if column == "kn_30" else f"'{column}'"
    found = [line for line, message in misses(cli, both) if message.startswith(name)]
    assert found == ([12] if abs(times) > 1 else [])


def test_a_hull_off_the_centreline_does_not_agree_with_symmetric_tables(both, cli):
    assert any("off the centreline" in message for _, message in misses(cli, both.hull(box(y=(-5.9, 6.1)))))


def test_levers_that_could_not_be_compared_are_told(both, cli):
    path = both.folder / "hydrostatics.csv"
    path.write_text("".join(path.read_text().splitlines(keepends=True)[:-3]))
    warnings = cli("vessel", "check", both.folder, "--json").json["warnings"]
    assert any("could not be compared with the hull" in each["message"] for each in warnings)
