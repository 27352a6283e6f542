"""Books that would give a tank too little free surface. Each tank is a box 20 m by 10 m by 3 m."""

import pytest

from stabcheck.inputs.tables.books.title import closed_up, named_for
from stabcheck.inputs.tables.titles import states_a_scale
from stabcheck.inputs.vessel_check import inspect
from tests.inputs.samples import TANKS, VESSEL
from tests.inputs.tables.files import give

INERTIA_M4 = 20 * 10**3 / 12


def page(*title, rows=range(11), fill=False, inertia_m4=INERTIA_M4):
    head = ["Sounding (m)", "Volume (m3)", "LCG (m)", "TCG (m)", "VCG (m)", "It (m4)", "FILL (%)"]
    figures = [[f"{x:g}" for x in (0.3 * n, 60 * n, 30, 0, 0.15 * n, inertia_m4, 10 * n)] for n in rows]
    return [*([line] for line in title), *(row[: 6 + fill] for row in (head, *figures))]


def tanks_of(ship, own, front=(), fill=False):
    give(ship, TANKS, [*page(*front, "Tank: AFT1", fill=fill), *own, *page("Tank: NO", fill=fill)])
    return {tank.id: tank for tank in inspect(str(ship.folder))[0].tanks}


@pytest.mark.parametrize(
    ("own", "words"),
    [
        (page("Tank: 010", rows=range(3), fill=True), "is 20%"),
        (page("Tank: 010", "Capacity: 600 m3", rows=range(3)), "its title gives 600"),
        (page("Tank: 010", rows=range(3)) + page("Tank: Bilge well (contd.)", rows=range(3, 11)), "carry on"),
        (page("Tank: 010 overflow"), "block:"),
        (page("Tank: 010", "Inertia x 1000"), "no scale is applied"),
        # 200³ / (12 × 100²) / 9 = 7.41
        (page("Tank: 010", inertia_m4=7.3), "as long as the ship"),
    ],
)
def test_the_fault_stays_with_its_tank(ship, own, words):
    tanks = tanks_of(ship, own)
    assert [id_ for id_, tank in tanks.items() if tank.faults] == ["010"]
    assert words in tanks["010"].faults[0].message


@pytest.mark.parametrize(
    "own",
    [
        page("Tank: 010", fill=True),
        page("Tank: 010", "Capacity: 612 m3"),
        page("Capacity: 9000 m3", "Tank: 010"),
        page("Tank: 010", rows=range(3)) + page("Tank: 010 (contd.)", rows=range(3, 11)),
        page("Tank: 010 overflow", rows=range(3)) + page("Tank: 010 Bilge tank"),
        page("Tank: 010", "Volume of a box 20 x 10 x 3 m"),
        page("Tank: 010", inertia_m4=7.5),
    ],
)
def test_a_sound_twin_is_read_whole(ship, own):
    tanks = tanks_of(ship, own)
    assert not any(tank.faults for tank in tanks.values())
    assert tanks["010"].capacity_m3 == 600


def test_an_id_may_be_spaced_otherwise(ship):
    own = page("Tank: DB1 overflow", rows=range(2)) + page("Tank: DB 1", rows=range(3))
    give(ship, TANKS, own + page("Tank: DB-1 (contd.)", rows=range(3, 11)) + page("Tank: NO"))
    ship.edit(VESSEL, "id: DB1", "id: X").edit(VESSEL, "id: 010", "id: DB1")
    assert inspect(str(ship.folder))[0].tanks[1].capacity_m3 == 600
    assert closed_up("R2.1") != closed_up("R21")


def test_block_names_a_title_with_other_words(ship):
    give(ship, TANKS, page("Tank: AFT1") + page("Tank: 010") + page("Tank: NO overflow"))
    ship.edit(VESSEL, "0.9, table: {file: tanks.csv", "0.9, table: {block: NO overflow, file: tanks.csv")
    assert ship.read().vessel.tanks[2].capacity_m3 == 600


def test_a_scale_at_the_front_holds_for_every_block(ship):
    assert tanks_of(ship, page("Tank: 010"), ["Inertia in 1000 m4"])["010"].faults


@pytest.mark.parametrize(
    ("sheet", "is_own"), [("db1 overflow", False), ("db1 trim 1.0", True), ("db1 double b.", True)]
)
def test_a_sheet_is_named_as_a_block_is(sheet, is_own):
    assert bool(named_for([[sheet]], ("DB1", "Double bottom 1"), is_strict=True)) == is_own


@pytest.mark.parametrize(
    "title", ["Inertia (x10³)", "It / 1000", "Volumes in thousands", "FSM in 100 tm", "I: 10^3 m4"]
)
def test_a_scale_is_seen(title):
    assert states_a_scale(title)


@pytest.mark.parametrize(
    "title",
    ["Capacity: 1000 m3", "Capacity of 1000 m3", "Volume in 10 cm steps", "Volumes of 100% full", "Scale 1/100"],
)
def test_other_figures_are_no_scale(title):
    assert not states_a_scale(title)
