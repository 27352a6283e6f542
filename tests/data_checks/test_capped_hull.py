"""What a cap closes above her deck gives no buoyancy to a pass. She is 100 × 12 × 10 m."""

from dataclasses import replace

import numpy as np
import pytest

from stabcheck.data_checks.hull_shape import doubts_of_hull
from stabcheck.data_checks.whole_hull import faults_of_hull
from stabcheck.geometry.closing import closed_mesh
from stabcheck.geometry.cutting_down import cut_down
from stabcheck.geometry.mesh import frames, mesh_of
from stabcheck.inputs.case import CaseReader
from stabcheck.model.editions import Edition
from stabcheck.model.shape import Shape
from tests.data_checks.test_hull_shape import sheer, with_side
from tests.geometry.shapes import BoxShip, box, prism, subdivided
from tests.geometry.test_mending import without
from tests.geometry.test_shape import doubts

CAPPED = "hull-capped-above-deck"
# At this draught the plain box fails with the higher KG.
DRAUGHT, KG_TOO_HIGH, KG_LOW = 8.5, 5.1, 4.5


def with_coaming(aft, fore, half_breadth, top):
    """Her deck is drawn up to it, and it is open on top."""
    outer, inner = (
        [(a, -y, 10), (b, -y, 10), (b, y, 10), (a, y, 10)] for a, b, y in ((0, 100, 6), (aft, fore, half_breadth))
    )
    deck = np.array([(outer[n - 1], outer[n], inner[n], inner[n - 1]) for n in range(4)], dtype=float)
    walls = box((aft, fore), (-half_breadth, half_breadth), (10, top))
    parts = without(box(), lambda x, y, z: z == 10), without(walls, lambda x, y, z: (z == 10) | np.isclose(z, top))
    return np.concatenate([*parts, deck[:, [[0, 1, 2], [0, 2, 3]]].reshape(-1, 3, 3)])


HALF = [(0, 10), (46, 10), (46.1, 11.2), (96, 11.2), (96.1, 10), (100, 10)]
HALF_BULWARK = with_side(*HALF)
OPEN = {
    "a bulwark along half of her": HALF_BULWARK,
    "a bulwark inboard": with_coaming(12, 88, 5.3, 11.2),
    "an open deckhouse": with_coaming(20, 80, 5, 12.5),
}


def vessel_of(ship):
    return CaseReader().read_empty_ship(str(ship.folder)).condition.vessel


@pytest.fixture
def ship(tmp_path):
    return BoxShip(tmp_path, draughts=(3.0, DRAUGHT))


@pytest.mark.parametrize("name", OPEN)
def test_she_passes_only_if_she_would_without_it(ship, name):
    assert ship.check(DRAUGHT, KG_TOO_HIGH).verdict == "fail"
    stopped = ship.hull(OPEN[name], close=True).check(DRAUGHT, KG_TOO_HIGH)
    assert (stopped.verdict, [each.doubt.id for each in stopped.objections]) == ("incomplete", [CAPPED])
    assert ship.check(DRAUGHT, KG_LOW).verdict == "pass"
    assert list(doubts_of_hull(replace(vessel_of(ship), edition=Edition.numbered(2)))) == []
    ship.vessel(confirmed=[{"doubt": CAPPED, "reason": "A weathertight trunk"}])
    assert ship.check(DRAUGHT, KG_TOO_HIGH).verdict == "pass"


@pytest.mark.parametrize("edge", [[(5, 12.3), (95, 12.3)], [(10, 10), (50, 11.2), (90, 10)], [(95, 13)]])
def test_a_high_point_does_not_vouch_for_a_deck_far_from_it(ship, edge):
    ship.hull(with_side((0, 11.2), (100, 11.2)), close=True)
    assert CAPPED in doubts(ship.vessel(deck_edge={"points": [[x, 6, z] for x, z in edge]}).folder)


@pytest.mark.parametrize(
    ("side", "edge"),
    [
        (sheer(2), sheer(2)[::2]),
        ([(0, 10), (88, 10), (88.001, 12.3), (100, 12.3)], [(50, 10), (88, 10), (88.3, 12.3), (97, 12.3)]),
        ([(0, 10), (100, 10)], []),
    ],
    ids=["sheer", "forecastle", "flush"],
)
def test_her_deck_edge_settles_it(ship, side, edge):
    ship.hull(with_side(*side), close=True)
    assert doubts(ship.folder) == [CAPPED] * bool(edge)
    assert doubts(ship.vessel(deck_edge={"points": [[x, 6, z] for x, z in edge]} if edge else None).folder) == []


def test_a_transom_is_no_doubt_but_the_open_end_of_a_deckhouse_is(ship):
    sheered = subdivided(box(), 2)
    sheered[..., 2] *= 1 + 0.1 * (sheered[..., 0] / 50 - 1) ** 2
    assert doubts(ship.hull(without(sheered, lambda x, y, z: x == 0), close=True).folder) == []
    house = without(box((2, 40), (-5, 5), (10.01, 12.5)), lambda x, y, z: x == 2)
    assert doubts(ship.hull(np.concatenate([box(), house]), close=True).folder) == [CAPPED]


def test_a_flared_hull_is_cut_down_exactly():
    """A wedge whose breadth is its height, under a sloping line: its sections are z² / 2."""
    wedge = closed_mesh(prism([(0, 0), (6, 12), (-6, 12)]))
    cut = mesh_of(cut_down(Shape(wedge.vertices, wedge.faces), np.array([(20, 8), (50, 8), (80, 11)])))
    assert cut.volume == pytest.approx(50 * 8**2 / 2 + 10 * (11**3 - 8**3) / 6 + 20 * 11**2 / 2)
    level = cut.cut(frames(np.zeros(1), np.zeros(1)), np.array([9 - cut.origin[2]]))
    assert level.area[0] == pytest.approx(40 * 9)
    assert level.volume[0] == pytest.approx(50 * 8**2 / 2 + 10 * (9**3 - 8**3) / 6 + 40 * 9**2 / 2)


def test_the_faults_of_a_hull_that_stands_beside_tables(tmp_path):
    ship = BoxShip(tmp_path, with_tables=True)
    assert faults_of_hull(vessel_of(ship)) == ([], [])
    found, errors = faults_of_hull(vessel_of(ship.hull(HALF_BULWARK * [1, 1.05, 1], close=True)))
    assert [each.id for each in found] == ["hull-too-wide", CAPPED]
    assert "displacement_t" in [each.column for each in errors]
    assert faults_of_hull(replace(vessel_of(ship), hull=None)) == ([], [])


@pytest.mark.parametrize(
    ("side", "is_doubted"),
    [(HALF, True), (sheer(1), False), ([(0, 12.3), (10, 12.3), (20, 10), (80, 10), (90, 12.3), (100, 12.3)], False)],
    ids=["bulwark", "sheer", "poop and forecastle"],
)
def test_offsets_that_run_up_a_bulwark(ship, side, is_doubted):
    ship.offsets([[x, z, 6] for x, top in side for z in (0, top)])
    assert doubts(ship.folder) == [CAPPED] * is_doubted


def test_readings_of_her_hull_add_up(ship):
    ship.hull(HALF_BULWARK * [1, 1.05, 1] + [0, 0, 0.1], close=True)
    condition = CaseReader().read_empty_ship(str(ship.folder)).condition
    for doubt in doubts_of_hull(condition.vessel):
        condition = doubt.adverse(condition)
    assert mesh_of(condition.vessel.hull).volume == pytest.approx(100 * 12 * 10)
