"""Each fault is planted in a sound box, whose tables come from formulae."""

import json
import shutil

import numpy as np
import pytest

import stabcheck
from tests.conftest import ROOT, run_cli
from tests.pdfs import pages_of
from tests.ships import OUR_AXES, SEA, Barge, box_tank, write_csv

DRAUGHTS = tuple(np.arange(2, 6.1, 0.5).tolist())
TANK_COLUMNS = ["sounding_m", "volume_m3", "lcg_m", "tcg_m", "vcg_m", "inertia_m4"]


def tank_table(ship, breadth_at=lambda z: 4 + 0 * z, rows=11, height=2.0, length=10.0):
    """A tank against the starboard side, integrated in thin layers."""
    edges = np.linspace(0, height, 2001)
    z, table = (edges[1:] + edges[:-1]) / 2, [[0, 0, 0, 0, 0, 0]]
    for level in np.linspace(0, height, rows)[1:]:
        wet = breadth_at(z) * (z < level)
        centre = [np.average(6 - wet / 2, weights=wet), np.average(z, weights=wet)]
        inertia = length * breadth_at(np.array(level)) ** 3 / 12 * (level < height)
        table.append(np.round([level, length * wet.mean() * height, 50, *centre, inertia], 3))
    write_csv(ship.folder / "tank.csv", TANK_COLUMNS, table)
    ship.vessel(tanks=[{"id": "T", "name": "Wing", "content": "ballast", "density_t_m3": SEA, "table": "tank.csv"}])


@pytest.fixture
def ship(tmp_path):
    ship = Barge(tmp_path / "ship", draughts=DRAUGHTS, heels=(5, 10, 15, 20, 25, 30, 40, 50, 60))
    write_csv(ship.folder / "flooding.csv", ["draught_m", "angle_deg"], [[d, 78 - 5 * d] for d in DRAUGHTS])
    tank_table(ship.vessel(downflooding={"file": "flooding.csv"}))
    return ship


def retype(path, line, column, change):
    rows = [row.split(",") for row in path.read_text().splitlines()]
    place = rows[0].index(column)
    for row in rows[1:] if line is None else [rows[line - 1]]:
        row[place] = f"{change(float(row[place])):.10g}"
    write_csv(path, rows[0], rows[1:])


def add_column(path, name, figure):
    header, *rows = (row.split(",") for row in path.read_text().splitlines())
    write_csv(path, [*header, name], [[*row, figure] for row in rows])


def by_trim(ship, lcb_per_metre):
    """The even-keel rows again for 1 m by the stern."""
    path = ship.folder / "hydrostatics.csv"
    header, *rows = (row.split(",") for row in path.read_text().splitlines())
    trimmed = [[*row[:5], float(row[5]) + lcb_per_metre(float(row[0])), *row[6:], 1] for row in rows]
    write_csv(path, [*header, "trim_m"], [*([*row, 0] for row in rows), *trimmed])


def found(folder):
    run = run_cli("vessel", "check", folder, "--json")
    assert run.code == bool(run.json["errors"])
    return run.json["errors"], run.json["warnings"]


def places(findings):
    return [(each["file"].replace("\\", "/").rpartition("/")[2], each["line"]) for each in findings]


def test_sound_ships_have_nothing_to_mend(ship):
    assert found(ship.folder) == found(ROOT / "vessels" / "barge") == ([], [])


@pytest.mark.parametrize("path", sorted(ROOT.glob("vessels/*/vessel.yaml")), ids=lambda path: path.parent.name)
def test_the_shipped_vessels_have_no_errors(path):
    assert found(path.parent)[0] == []


@pytest.mark.parametrize(
    ("file", "line", "column", "change"),
    [
        ("hydrostatics.csv", 5, "displacement_t", lambda x: x / 10),
        ("hydrostatics.csv", 9, "displacement_t", lambda x: x * 10),
        ("hydrostatics.csv", 6, "displacement_t", lambda x: x + 180),
        ("hydrostatics.csv", 7, "km_m", lambda x: x + 0.18),
        ("hydrostatics.csv", 2, "km_m", lambda x: x + 0.9),
        ("hydrostatics.csv", 10, "km_m", lambda x: x * 10),
        ("hydrostatics.csv", 6, "lcb_m", lambda x: x + 0.9),
        ("hydrostatics.csv", 6, "mtc_tm_cm", lambda x: x * 10),
        ("cross_curves.csv", 6, "kn_30", lambda x: x + 0.27),
        ("cross_curves.csv", 2, "kn_10", lambda x: -x),
        ("cross_curves.csv", 10, "kn_40", lambda x: x + 0.9),
        ("flooding.csv", 5, "angle_deg", lambda x: x / 10),
        ("flooding.csv", 10, "angle_deg", lambda x: 84),
        ("tank.csv", 6, "volume_m3", lambda x: x * 10),
        ("tank.csv", 12, "volume_m3", lambda x: x + 27),
        ("tank.csv", 7, "vcg_m", lambda x: x * 10),
        ("tank.csv", 12, "vcg_m", lambda x: x / 10),
        ("tank.csv", 11, "tcg_m", lambda x: -x),
        ("tank.csv", 12, "lcg_m", lambda x: x / 10),
        ("tank.csv", 7, "inertia_m4", lambda x: x / 10),
        ("tank.csv", 11, "inertia_m4", lambda x: x / 10),
    ],
)
def test_one_mistyped_figure_is_named_by_its_row_and_column(ship, file, line, column, change):
    retype(ship.folder / file, line, column, change)
    errors, _ = found(ship.folder)
    assert places(errors) == [(file, line)]
    assert f"'{column}'" in errors[0]["message"]


def test_a_spike_shows_the_figure_and_what_was_expected(ship, cli):
    retype(ship.folder / "hydrostatics.csv", 6, "km_m", lambda x: 5.5)
    run = cli("vessel", "check", ship.folder)
    # At 4 m, KM = 4/2 + 12²/(12·4).
    assert "hydrostatics.csv:6: 'km_m' is 5.5, but the rows around it point to about 5." in " ".join(run.out.split())
    assert (run.code, "Errors: 1. Warnings: 0." in run.out) == (1, True)


@pytest.mark.parametrize("rows", [5, 8, 21])
@pytest.mark.parametrize(
    "breadth_at",
    [
        lambda z: 2 * z,
        lambda z: np.minimum(1 + 4 * z, 5),
        lambda z: np.where(z < 0.9, 6, 1),
        lambda z: np.where(z < 1.8, 1, 6),
        lambda z: np.where(abs(z - 1) < 0.2, 6, 1.5),
        lambda z: np.where(abs(z - 1) < 0.2, 1.5, 6),
    ],
    ids=["vee", "knuckle", "trunk", "mushroom", "bulge", "waist"],
)
def test_a_tanks_true_shape_is_no_error(ship, breadth_at, rows):
    tank_table(ship, breadth_at, rows)
    assert found(ship.folder)[0] == []


@pytest.mark.parametrize(("breadth", "depth"), [(8, 7), (24, 7), (30, 12)])
def test_coarse_tables_of_other_boxes_have_no_errors(tmp_path, breadth, depth):
    ship = Barge(tmp_path, breadth=breadth, depth=depth, draughts=(1, 2.5, 4, 5.5, 6.5), heels=(10, 20, 30, 45, 60, 75))
    assert found(ship.folder)[0] == []


def test_trims_that_move_lcb_aft_are_sound(ship):
    by_trim(ship, lambda draught: -100 / 12 / draught)
    assert found(ship.folder)[0] == []


def with_keys(**keys):
    return lambda ship: ship.vessel(**keys)


def with_tank(name="Wing", **keys):
    return with_keys(tanks=[box_tank("T", 10, 2, **keys) | {"name": name}])


@pytest.mark.parametrize(
    ("spoil", "words", "file"),
    [
        (lambda ship: by_trim(ship, lambda draught: 0), "a copy of", "hydrostatics.csv"),
        (lambda ship: by_trim(ship, lambda draught: 100 / 12 / draught), "'trim_positive'", "vessel.yaml"),
        (lambda ship: retype(ship.folder / "hydrostatics.csv", None, "lcb_m", lambda x: 0), "x_origin", None),
        (with_keys(conventions=OUR_AXES | {"x_origin": "midships"}, tanks=None), "x_origin", None),
        (with_keys(cross_curves={"file": "cross_curves.csv", "assumed_kg_m": 0.5}), "0.50 m more", "cross_curves.csv"),
        (lambda ship: retype(ship.folder / "hydrostatics.csv", None, "km_m", lambda x: x + 1), "m less", None),
        (lambda ship: add_column(ship.folder / "hydrostatics.csv", "tpc_t_cm", 24.6), "0.50 times", "hydrostatics.csv"),
        (with_tank(tcg=7), "outside her breadth", "vessel.yaml"),
        (with_tank(bottom=40), "far above her deck", "vessel.yaml"),
        (with_tank("Wing 1P", tcg=4), "port tank but lies to starboard", "vessel.yaml"),
        (with_tank(density=1025), "kg/m³", "vessel.yaml"),
        (with_keys(criteria=["is-code-2008-weather"]), "windage", "vessel.yaml"),
        (with_keys(downflooding=None), "downflooding", "vessel.yaml"),
    ],
)
def test_data_that_contradicts_itself_is_an_error(ship, spoil, words, file):
    spoil(ship)
    errors = [each for each in found(ship.folder)[0] if words in each["message"]]
    assert errors
    assert file in (None, places(errors)[0][0])


@pytest.mark.parametrize(
    ("spoil", "words"),
    [(with_tank(density=0.9), "is usual"), (with_keys(summer_draught_m=None), "overloading")],
)
def test_a_doubt_is_only_a_warning(ship, spoil, words):
    spoil(ship)
    errors, warnings = found(ship.folder)
    assert (errors, [words in each["message"] for each in warnings]) == ([], [True])


def verdict(ship, draught, *tanks, **keys):
    return stabcheck.check(ship.condition(draught, 3.5, tanks=list(tanks), **keys)).verdict


@pytest.mark.parametrize(
    ("file", "column"), [("hydrostatics.csv", "km_m"), ("cross_curves.csv", "kn_30"), ("flooding.csv", "angle_deg")]
)
def test_only_the_draughts_that_use_a_wrong_row_cannot_pass(ship, file, column):
    retype(ship.folder / file, 6, column, lambda x: 1.3 * x)
    verdicts = [verdict(ship, draught) for draught in (3.5, 3.51, 4.0, 4.49, 4.5)]
    assert verdicts == ["pass", "incomplete", "incomplete", "incomplete", "pass"]


def test_a_wrong_row_is_found_by_displacement_where_trim_changes_the_draught(ship):
    by_trim(ship, lambda draught: -100 / 12 / draught)
    for line in range(11, 20):
        retype(ship.folder / "hydrostatics.csv", line, "draught_m", lambda x: x + 0.1)
    retype(ship.folder / "hydrostatics.csv", 6, "km_m", lambda x: x + 1)
    # She floats deeper than the next row of 4.5 m, but is lighter than it.
    assert "km_m" in run_cli("check", ship.condition(4.49, 3.5, lcg=49.6)).out
    assert verdict(ship, 4.49, lcg=49.6) == "incomplete"
    assert verdict(ship, 4.6, lcg=49.6) == "pass"


@pytest.mark.parametrize(
    ("line", "column", "spoilt", "clear"),
    [
        (6, "volume_m3", {"sounding_m": 0.7}, {"sounding_m": 1.5}),
        (12, "vcg_m", {"percent": 100}, {"percent": 50}),
        (7, "inertia_m4", {"percent": 20}, {"percent": 100}),
        (7, "inertia_m4", {"percent": 0, "free_surface": "maximum"}, {"percent": 0}),
    ],
)
def test_only_the_fillings_that_use_a_wrong_row_cannot_pass(ship, line, column, spoilt, clear):
    retype(ship.folder / "tank.csv", line, column, lambda x: x / 10)
    assert [verdict(ship, 4, {"id": "T"} | fill) for fill in (spoilt, clear)] == ["incomplete", "pass"]


def test_the_report_and_the_curves_name_the_wrong_row(ship, cli, pango, tmp_path):
    retype(ship.folder / "hydrostatics.csv", 6, "km_m", lambda x: x + 1)
    assert cli("report", ship.condition(4, 3.5), "-o", tmp_path / "report.pdf", "--signer", "Master").code == 3
    assert cli("vessel", "check", ship.folder, "-o", tmp_path / "curves.pdf").code == 1
    for name in ("report.pdf", "curves.pdf"):
        assert "hydrostatics.csv:6" in "".join(pages_of(tmp_path / name)).replace(" ", "")


def test_clean_sofia_has_no_errors(sofia):
    assert found(sofia)[0] == []


def test_the_three_typing_errors_of_tank_305_are_found_by_row(sofia, tmp_path):
    folder = shutil.copytree(sofia, tmp_path / "sofia", copy_function=shutil.copyfile)
    path = folder / "vessel.yaml"
    lines = path.read_text(encoding="utf-8").splitlines(keepends=True)
    own = (line.replace("tanks.csv", "as-delivered/tank_305.csv") if "id: 305" in line else line for line in lines)
    path.write_text("".join(own), encoding="utf-8")
    assert places(found(folder)[0]) == [("tank_305.csv", line) for line in (6, 7, 9)]
    # The tank is nearly full, far above the wrong rows.
    assert json.loads(run_cli("check", folder / "conditions" / "lc1.yaml", "--json").out)["verdict"] == "pass"
