"""Hulls that contradict their vessel file, their sound twins, and the lofting of offsets."""

import csv
import shutil

import numpy as np
import pytest

import stabcheck
from stabcheck.geometry.closing import closed_mesh
from stabcheck.geometry.lofting import lofted
from stabcheck.inputs.case import CaseReader
from tests.conftest import shared
from tests.data_checks.test_runs_and_doubts import as_first_edition
from tests.geometry.shapes import ROOT, box, prism

FLARED = prism([(-2, 0), (2, 0), (6, 10), (-6, 10)])


def doubts(folder):
    return [each.id for each in CaseReader().read_empty_ship(str(folder)).ship.doubts]


def upside_down(triangles):
    return triangles * [1, 1, -1] + [0, 0, triangles[..., 2].max()]


@pytest.mark.parametrize(
    "triangles",
    [
        box(),
        FLARED,
        np.concatenate([box(y=(-6, -3)), box(y=(3, 6))]),
        prism([(-6, 0), (6, 0), (6, 5), (4.5, 10), (-4.5, 10), (-6, 5)]),
        prism([(0, 0), (6, 0), (6, 10), (0, 10.3), (-6, 10), (-6, 0)]),
        np.concatenate([box(), box((10, 90), (-4, 4), (10, 12))]),
        np.concatenate([box(), box((70, 100), z=(10, 12.5)), box((0, 25), z=(10, 12.5))]),
    ],
    ids=["box", "flare", "catamaran", "tumblehome", "camber", "trunk", "forecastle"],
)
def test_sound_forms_raise_no_doubt(ship, triangles):
    assert doubts(ship.hull(triangles).vessel(deck_edge={"points": [[50, 6, 10], [90, 6, 10]]}).folder) == []


def test_a_hull_upside_down_gives_no_pass_no_limit_and_no_tables(ship, cli, tmp_path):
    path = ship.hull(upside_down(FLARED)).condition(3, 2.5)
    assert (stabcheck.check(path).verdict, as_first_edition(path).verdict) == ("incomplete", "pass")
    assert "hull-upside-down" in cli("vessel", "check", ship.folder, "--json").out
    assert [cli("limits", ship.folder, *more).code for more in ((), ("--confirm", "hull-upside-down"))] == [3, 0]
    tables = ("vessel", "tables", ship.folder, "-o", tmp_path / "tables", "--trim", 0, "--draught", 3, "--draught", 4)
    assert [cli(*tables, *more).code for more in ((), ("--confirm", "hull-upside-down"))] == [2, 0]


@pytest.mark.parametrize("name", ["coaster", "trawler"])
def test_the_shipped_hulls_are_doubted_only_when_upside_down(name, tmp_path):
    folder = shutil.copytree(ROOT / "vessels" / name, tmp_path / name)
    assert doubts(folder) == []
    header, *rows = csv.reader((folder / "offsets.csv").read_text().splitlines())
    top = max(float(row[1]) for row in rows)
    (folder / "offsets.csv").write_text(
        "\n".join([",".join(header), *(f"{x},{top - float(z)},{y}" for x, z, y in rows)])
    )
    assert "hull-upside-down" in doubts(folder)


@pytest.mark.parametrize("depth", [10.97, 12.5])
def test_dtmb_5415_raises_no_doubt(ship, depth):
    shutil.copyfile(shared("hulls/dtmb5415.stl"), ship.folder / "dtmb.stl")
    ship.vessel(hull={"file": "dtmb.stl"}, length_bp_m=142, breadth_m=20.5, depth_m=depth)
    assert doubts(ship.folder) == []


@pytest.mark.parametrize(("deck_edge", "verdict"), [(None, "incomplete"), (10, "incomplete"), (11, "pass")])
def test_a_side_above_her_depth_and_her_deck_edge_bars_a_pass(ship, deck_edge, verdict):
    ship.hull(box(z=(0, 11))).vessel(deck_edge=deck_edge and {"points": [[50, 6, deck_edge]]})
    assert (ship.check().verdict, as_first_edition(ship.condition()).verdict) == (verdict, "pass")


@pytest.mark.parametrize("triangles", [box(y=(-6.4, 6.4)), box(z=(0.15, 10.15))], ids=["wide", "raised"])
def test_a_flattering_hull_bars_a_pass_only_if_the_true_one_fails(ship, triangles):
    # The true box has a KM of 5 m, and needs a GM of 0.15 m.
    assert ship.check(4, 4.9).verdict == "fail"
    assert [ship.hull(triangles).check(4, kg).verdict for kg in (4.9, 4)] == ["incomplete", "pass"]


def test_offsets_alike_at_both_ends_give_no_trim(ship):
    breadths = {0: (0, 0, 0), 25: (1, 4, 5), 50: (3, 6, 6), 75: (1, 4, 5), 100: (0, 0, 0)}
    ship.offsets([(x, z, y) for x, ys in breadths.items() for z, y in zip((0, 4, 10), ys, strict=True)])
    path = ship.condition(2, 3)
    assert stabcheck.check(path).trim_m == pytest.approx(0, abs=1e-6)
    assert abs(as_first_edition(path).trim_m) > 0.1


@pytest.mark.parametrize("seed", range(10))
def test_offsets_turned_end_for_end_give_the_mirror_image(seed):
    random = np.random.default_rng(seed)
    heights = (np.sort(random.choice(12, random.integers(2, 8), replace=False)) for _ in range(6))
    sections = [np.column_stack([0 * zs + 10 * n, random.uniform(1, 6, zs.size), zs]) for n, zs in enumerate(heights)]
    one, other = (lofted(each) for each in (sections, [section * [-1, 1, 1] for section in sections[::-1]]))
    hulls = [closed_mesh(each, is_half=True) for each in (one, other * [-1, 1, 1])]
    one, other = (hull.cut(np.eye(3)[None], np.zeros(1)) for hull in hulls)
    assert (one.volume, one.moments) == (pytest.approx(other.volume), pytest.approx(other.moments, abs=1e-6))
