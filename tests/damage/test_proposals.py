"""Boxes whose cases can be counted by hand. At 100 × 20 m a side hole is 7.18 m long and 4 m deep, and a bottom hole
3.33 m wide and 1.33 m high."""

import pytest
import yaml
from typer.testing import CliRunner

from stabcheck.cli.app import app
from stabcheck.damage.proposals import Standard
from stabcheck.inputs.damage_extents import extents_of
from tests.damage.boxes import CARGO_WING, HoledBox, space
from tests.strength.barges import write_box


def run(box, *options):
    return CliRunner().invoke(app, ["vessel", "damage-cases", str(box.folder), *options])


def proposed(folder, spaces, *options, box=None):
    result = run((box or HoledBox(folder)).vessel(damage={"compartments": spaces}), *options)
    assert result.exit_code == 0, result.output
    cases = [" ".join(sorted(case["floods"])) for case in yaml.safe_load(result.stdout)["cases"]]
    assert len(cases) == len(set(cases))
    return set(cases)


def in_a_row(*bulkheads):
    return [space(id_, x) for id_, *x in zip("ABCDE", bulkheads[:-1], bulkheads[1:], strict=False)]


@pytest.mark.parametrize(
    ("options", "expected"),
    [
        ("--rule ibc-1 --engine-room B", "A,B,C,D,A B,B C,C D"),
        ("--rule ibc-2 --engine-room B", "A,B,C,D,C D"),
        ("--rule ibc-3 --engine-room B", "A,C,D,C D"),
        ("--engine-room B", "A,C,D"),
        ("", "A,B,C,D"),
    ],
)
def test_each_standard(tmp_path, options, expected):
    assert proposed(tmp_path, in_a_row(0, 10, 30, 60, 100), *options.split()) == set(expected.split(","))


def test_a_bulkhead_is_no_barrier_if_the_next_is_nearer_than_the_hole_is_long(tmp_path):
    assert proposed(tmp_path, in_a_row(0, 40, 47.1, 100)) == {"A", "B", "C", "A B", "B C", "A B C"}
    assert proposed(tmp_path, in_a_row(0, 40, 47.3, 100)) == {"A", "B", "C"}
    assert proposed(tmp_path, in_a_row(0, 40, 47.3, 100), "--rule", "ibc-1") == {"A", "B", "C", "A B", "B C"}


@pytest.mark.parametrize(("wing", "floor"), [(3.9, 1.3), (4.1, 1.3), (3.9, 1.4), (4.1, 1.4)])
def test_a_double_hull_with_its_lesser_damages(tmp_path, wing, floor):
    x = (40, 60)
    spaces = [
        space("C", x, (wing - 10, 10 - wing), (floor, 10)),
        space("S", x, (0, 10)) | {"without": ["C"]},
        space("P", x, (-10, 0)) | {"without": ["C"]},
    ]
    expected = {"S", "P", "P S"} | ({"C S", "C P"} if wing < 4 or floor < 4 / 3 else set())
    assert proposed(tmp_path, spaces) == expected | ({"C P S"} if floor < 4 / 3 else set())


def test_a_hole_may_spare_the_double_bottom(tmp_path):
    spaces = [space("DB", (40, 60), z=(0, 2)), space("HOLD", (40, 60), z=(2, 10))]
    assert proposed(tmp_path, spaces) == {"DB", "HOLD", "DB HOLD"}


def test_raking_opens_only_her_outer_bottom_and_only_forward(tmp_path):
    box = HoledBox(tmp_path).vessel(breadth_m=50)
    write_box(tmp_path / "hull.obj", (0, -25, 0), (100, 25, 10))
    rows = zip("ABCD", (40, 59, 70, 85), (59, 70, 85, 100), strict=True)
    spaces = [space(id_, x, (-5, 5), (0, 4)) for id_, *x in rows]
    assert proposed(tmp_path, spaces, box=box) == {"A", "B", "C", "D", "B C", "C D", "B C D"}
    assert proposed(tmp_path, spaces, box=box.loaded(total=16_000)) == {"A", "B", "C", "D"}


def test_the_list_can_be_pasted_and_says_what_her_file_lacks(tmp_path):
    spaces = [space("No. 1, port", (60, 80), (-10, -5)), space("MID", (20, 30), (-1, 1), (4, 5))]
    box = HoledBox(tmp_path).vessel(tanks=[CARGO_WING]).holed(*spaces, floods=[["COT"], ["MID"]])
    assert "lacks 1 of them" in run(box, "-o", str(tmp_path / "cases.yaml")).output
    text = (tmp_path / "cases.yaml").read_text()
    assert [line.partition("  # ")[2] for line in text.splitlines()[-3:]] == [
        "",
        "not in her file",
        "in her file, but not proposed",
    ]
    box.vessel(damage={"compartments": spaces} | yaml.safe_load(text))
    assert [case["id"] for case in box.cases()] == ["C1", "P1", "C2"]
    assert "lacks none" in run(box).output


def test_the_extents_by_length():
    side, bottom, fore, raking = extents_of("marpol", 343, 66, 75_000).holes
    assert (side.length_m, side.depth_m, bottom.length_m, bottom.across_m, fore.across_m) == (14.5, 11.5, 5, 5, 10)
    assert (bottom.depth_m, raking.length_m, raking.across_m) == pytest.approx((4.4, 205.8, 22))
    assert [extents_of("marpol", length, 30, 0).standard for length in (150, 225, 226)] == [
        Standard(True, "spared"),
        Standard(False, "alone"),
        Standard(),
    ]
    supply = [extents_of("offshore-supply", length, 20, 0).holes[0] for length in (40, 60, 125)]
    assert [hole.length_m for hole in supply] == pytest.approx([4, 4.8, 25 / 3])
    assert [hole.depth_m for hole in supply] == [0.76, 0.76, 1]
    for rule in ("igc-1g", "igc-2g", "igc-2pg", "igc-3g"):
        gas = extents_of(rule, 216, 45, 0)
        assert (gas.holes[1].length_m, gas.holes[1].depth_m) == pytest.approx((12, 2))
        assert gas.standard == Standard(between_bulkheads=rule in ("igc-2pg", "igc-3g"))
