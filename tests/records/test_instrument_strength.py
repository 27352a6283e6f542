"""`vessel test` on shear force and bending moment, and the seal on their tables."""

import csv
import shutil

import pytest
import yaml

from tests.ships import write_yaml
from tests.strength.barges import LIMITS, StrongBarge


def manual(barge, *points, **keys):
    """4100 t over her middle half: the shear at 25 m is −1025 t, and the moment at 50 m is −25,625 t·m."""
    file = barge.condition(barge.weight(4100, 25, 75)).name
    tested = {"file": file, "results": {"displacement_t": 6150}, "strength": list(points)}
    return barge.vessel(test_conditions={"conditions": [tested], **keys}).folder


@pytest.fixture
def barge(tmp_path):
    return StrongBarge(tmp_path / "ship", has_bonjean=True).limits((24_000, -12_000, 600_000, -300_000))


@pytest.mark.parametrize(
    ("point", "code"),
    [
        ({"x_m": 25, "shear_kn": -10_055 - 590}, 0),
        ({"x_m": 25, "shear_kn": -10_055 - 610}, 1),
        ({"x_m": 75, "shear_kn": 10_055 + 1190}, 0),
        ({"x_m": 50, "moment_tm": -25_625 + 1520}, 0),
        ({"x_m": 50, "moment_tm": -25_625 + 1540}, 1),
        ({"x_m": 50, "moment_mnm": 251.4}, 1),
    ],
)
def test_a_figure_may_differ_by_five_per_cent_of_the_limit_on_its_side(cli, barge, point, code):
    assert cli("vessel", "test", manual(barge, point)).code == code


def test_the_figures_are_in_her_manuals_signs_units_and_axes(cli, tmp_path):
    barge = StrongBarge(tmp_path, has_bonjean=True, origin="midships", way="aft").strength(
        shear_positive="buoyancy_aft"
    )
    ship = manual(barge, {"x_m": 25, "shear_t": 1025, "moment_mnm": 125.7}, moment_positive="sagging")
    figures = cli("vessel", "test", ship, "--json").json["conditions"][0]["figures"][1:]
    assert [(each["id"], each["unit"], each["computed"], each["tolerance"]) for each in figures] == [
        ("SF at x = 25 m", "t", pytest.approx(1025), pytest.approx(600 / 9.81)),
        ("BM at x = 25 m", "MN·m", pytest.approx(12.8125 * 9.81), pytest.approx(15)),
    ]


@pytest.mark.parametrize(
    ("point", "words"),
    [
        ({"shear_kn": 1}, "either 'frame' or 'x_m'"),
        ({"frame": "A", "shear_kn": 1}, "not in her table of limits"),
        ({"x_m": 500, "shear_kn": 1}, "'x_m' is"),
        ({"x_m": 50}, "gives no figure"),
        ({"x_m": 50, "moment_tm": "n/a"}, "not a number"),
    ],
)
def test_a_read_out_that_cannot_be_compared_is_refused(cli, barge, point, words):
    run = cli("vessel", "test", manual(barge, point))
    assert (run.code, words in run.err) == (2, True), run.err


def test_nothing_is_proven_by_the_tolerance_of_a_doubted_limit_or_without_the_curves(cli, barge):
    ship = manual(barge.limits((12_000, -12_000, 3e6, -3e6)), {"x_m": 50, "moment_knm": -150_000})
    assert cli("vessel", "test", ship).code == 3
    barge.table("lightship.csv", ["aft_m", "fwd_m", "mass_t"], [[0, 100, 1900]])
    run = cli("vessel", "test", ship)
    assert (run.code, "NOT COMPUTED" in run.out, "1900.0 t" in run.out) == (3, True, True)


def test_the_signed_record_recomputes(desk, cli, barge):
    ship, pdf = manual(barge, {"x_m": 25, "shear_t": -1025}), desk.folder / "record.pdf"
    assert cli("vessel", "test", ship, "-o", pdf).code == 0
    shutil.rmtree(ship)
    run = cli("verify", pdf, "--json")
    assert (run.code, run.json["verdict"]) == (0, "pass")


def test_the_seal_covers_all_four_tables(cli, barge):
    barge.table("frames.csv", ["frame", "x_m"], [[0, 0], [160, 100]])
    barge.table("limits.csv", ["frame", *(f"sea_{name}" for name in LIMITS)], [[n, *[30_000] * 4] for n in (0, 160)])
    cli("vessel", "seal", barge.strength(frames="frames.csv").folder)
    sealed = {each["path"] for each in yaml.safe_load((barge.folder / "vessel.seal").read_text())["files"]}
    assert sealed >= {"lightship.csv", "bonjean.csv", "limits.csv", "frames.csv"}
    assert barge.limits().check().verdict == "incomplete"


def test_sofia_reproduces_her_manual_by_frame(sofia, cli, tmp_path):
    ship, tests = shutil.copytree(sofia, tmp_path / "sofia", copy_function=shutil.copyfile) / "strength", []
    for name in ("lc1", "lc2"):
        rows = csv.DictReader((ship / "published" / f"{name}.csv").read_text().splitlines())
        points = [
            {"frame": frame, "shear_kn": row["shear_kn"], "moment_knm": row["moment_knm"]}
            for row, frame in zip(rows, (28, 56, 117, 156), strict=True)
        ]
        tests.append({"file": f"{name}.yaml", "results": {"list_deg": 0}, "strength": points})
    vessel = yaml.safe_load((ship / "vessel.yaml").read_text(encoding="utf-8"))
    write_yaml(ship / "vessel.yaml", vessel | {"test_conditions": {"conditions": tests}})
    run = cli("vessel", "test", ship)
    assert (run.code, run.out.count("at frame")) == (0, 16), run.out
