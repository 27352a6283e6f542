"""Tank tables that may be cut short, scaled or another's. Tank 010 is a box 20 m by 10 m by 3 m.

Slack, it costs the sample 1667 / 5000 = 0.33 m of GM. Her limit is set so that she passes only without that.
"""

from dataclasses import replace

import numpy as np
import pytest

from stabcheck.assessment.stage import assess_stage
from stabcheck.data_checks.inertia import runs_of_inertia
from stabcheck.inputs.case import CaseReader
from stabcheck.inputs.texts.source import FolderSource
from stabcheck.model.editions import Edition
from stabcheck.model.table import Table
from tests.inputs.samples import CONDITION, RULES, TANKS, VESSEL
from tests.inputs.tables.files import give, xlsx
from tests.inputs.tables.test_book_faults import INERTIA_M4, page, tanks_of

CUT = range(4)


class SecondEdition(FolderSource):
    def fetch(self, *arguments):
        return replace(super().fetch(*arguments), edition=Edition.numbered(2))


def judged(ship, filling="percent: 100", margin_m=0.1, source=FolderSource):
    """The ids of the doubts that bar a pass, with her limit of GM so far below what she has."""
    ship.edit(CONDITION, "sounding_m: 1}\n  - {id: NO, mass_t: 9", filling)
    ship.edit(VESSEL, "criteria:", "trim_allowance_m: 2\ncriteria:")
    gm_m = assess_stage((case := CaseReader(source()).read(CONDITION)).condition, case.criteria_sets).state.gm_m
    ship.edit(RULES, "at_least: 0.15", f"at_least: {gm_m - margin_m:.3f}")
    stage = assess_stage((case := CaseReader(source()).read(CONDITION)).condition, case.criteria_sets)
    ids = [each.doubt.id for each in stage.objections]
    assert (stage.verdict == "pass") == (not ids)
    return ids


def book(ship, own, keys="", others=page):
    give(ship, TANKS, [*others("Tank: AFT1"), *own, *others("Tank: NO")])
    return ship.edit(VESSEL, "name: Bilge,", f"name: Bilge, {keys}")


def with_column(rows, header, figures):
    start = len(rows) - len(figures)
    return [
        *rows[: start - 1],
        [*rows[start - 1], header],
        *([*r, f"{x:g}"] for r, x in zip(rows[start:], figures, strict=True)),
    ]


def closed(*title):
    *rows, last = page(*title)
    return [*rows, [*last[:5], "0"]]


def with_ullages(rows, reference_m):
    return with_column(page("Tank: 010", rows=rows), "Ullage (m)", [reference_m - 0.3 * n for n in rows])


def at_trims(rows):
    head, *figures = with_column(page(rows=rows), "Trim -1", [min(60 * n + 5, 600) for n in rows])
    return [["Tank: 010"], [head[0], "Trim 0", *head[2:]], *figures]


@pytest.mark.parametrize(
    "own",
    [
        with_ullages(CUT, 3),
        at_trims(CUT),
        [*page("Tank: 010", rows=CUT), ["Continued on next page"]],
        [*page("Page 4", "Tank: 010", rows=CUT), ["Page 6"]],
        [*page("Tank: 010", "Page 1 of 3", rows=CUT), ["Page 1 of 1"]],
        page("Tank: 010", "Capacity: 640 m3"),
    ],
)
def test_a_table_that_seems_cut_short_is_not_pressed_full(ship, own):
    assert judged(book(ship, own)) == ["tank-top:010"]


@pytest.mark.parametrize(
    "own",
    [
        page("Tank: 010"),
        with_ullages(range(11), 3.7),
        with_ullages(CUT, 10.5),
        at_trims(range(11)),
        [*page("Page 4", "Tank: 010"), ["Page 5"]],
        [*page("Page 4", "Tank: 010", fill=True), ["Page 6"]],
        [*closed("Page 4", "Tank: 010"), ["Page 6"]],
        [*page("Tank: 010", "Page 1 of 2", rows=CUT), *page("Tank: 010", "Page 2 of 2", rows=range(4, 11))],
    ],
)
def test_a_whole_table_is(ship, own):
    assert judged(book(ship, own)) == []


def with_third(ship, tank_id):
    ship.write(VESSEL, (text := (ship.folder / VESSEL).read_text()) + text.splitlines()[-1].replace("NO", tank_id))
    return ship


@pytest.mark.parametrize(("keys", "ids"), [("", ["tank-top:010"]), ("capacity_m3: 181,", [])])
def test_one_open_table_among_closed_ones_is_doubted_until_its_capacity_is_given(ship, keys, ids):
    assert judged(with_third(book(ship, page("Tank: 010", rows=CUT), keys, closed), "AFT1")) == ids


def test_a_mirror_image_tells_the_top(ship):
    def at(tcg, rows):
        return [[*row[:3], tcg, *row[4:]] if row[3:4] == ["0"] else row for row in rows]

    own = at("0.5", page("Tank: 010", rows=CUT)) + at("-0.5", page("Tank: X1"))
    assert judged(with_third(book(ship, own), "X1"), "volume_m3: 180") == ["tank-top:010"]


def test_a_capacity_that_the_table_does_not_reach_is_an_error(ship):
    (problem,) = book(ship, page("Tank: 010", rows=CUT), "capacity_m3: 600,").problems()
    assert "tank 010 has 'capacity_m3: 600', but its table ends at 180 m³" in problem


@pytest.mark.parametrize(("filling", "margin_m"), [("percent: 0", 0.1), ("sounding_m: 0.5", 0.1), ("mass_t: 180", 0.5)])
def test_a_cut_that_cannot_matter_stops_nothing(ship, filling, margin_m):
    assert judged(book(ship, with_ullages(CUT, 3)), filling, margin_m) == []


@pytest.mark.parametrize(
    ("share", "keys", "ids"),
    [
        (1 / 100, "", ["tank-inertia:010"]),
        (1 / 10, "aft_m: 20, fwd_m: 40,", ["tank-inertia:010"]),
        (1 / 4, "aft_m: 20, fwd_m: 40,", []),
        (1 / 4, "", []),
    ],
)
def test_an_inertia_too_small_for_its_surface_is_doubted_but_not_that_of_a_parted_tank(ship, share, keys, ids):
    assert judged(book(ship, page("Tank: 010", inertia_m4=share * INERTIA_M4), keys), "percent: 50") == ids


def test_inertias_that_are_both_scaled_are_doubted(ship):
    own = with_column(page("Tank: 010", inertia_m4=INERTIA_M4 / 10), "inertia_long_m4", [10 * 20**3 / 120] * 11)
    assert judged(book(ship, own), "percent: 50") == ["tank-inertia:010"]


@pytest.mark.parametrize(("factor", "rows"), [(1, []), (0.95, [(8, 9, 10, 11)])])
def test_a_run_of_low_inertias_shows_against_the_volumes(factor, rows):
    """A tank 20 m long, whose breadth grows from 8 m by 1 m in each of its height."""
    levels_m = np.arange(21) / 10
    true_m4 = 20 * (8 + levels_m) ** 3 / 12
    typed_m4 = np.where((levels_m > 0.75) & (levels_m < 1.15), factor, 1) * true_m4
    columns = {"sounding_m": levels_m, "volume_m3": 160 * levels_m + 10 * levels_m**2, "inertia_m4": typed_m4}
    table = Table("table", columns, (["tanks.csv"] * 21, range(21)))
    found = list(runs_of_inertia(table))
    assert [each.suspects for each in found] == rows
    assert all(each.instead[table]["inertia_m4"] == pytest.approx(true_m4, rel=0.01) for each in found)


@pytest.mark.parametrize(
    ("between", "faulty"),
    [
        ([["* Inertia x 1000"]], ["010"]),
        ([["Inertia x 1000"], [""]], ["010"]),
        ([["Inertia x 1000"]], ["010", "NO"]),
        ([[""], ["Inertia x 1000"]], ["NO"]),
        ([["Note: inertias below are x 1000 m4"]], ["NO"]),
        ([["Note: see the capacity plan"]], []),
    ],
)
def test_a_scale_between_blocks_goes_to_each_that_it_may_be_about(ship, between, faulty):
    assert [id_ for id_, tank in tanks_of(ship, page("Tank: 010") + between).items() if tank.faults] == faulty


@pytest.mark.parametrize(
    ("sheet", "keys", "filling", "ids"),
    [
        ("010 overflow", "", "percent: 50", ["tank-sheet:010"]),
        ("010 overflow", "sheet: 010 overflow", "percent: 50", []),
        ("010 overflow", "", "percent: 0", []),
        ("010 Bilge", "", "percent: 50", []),
    ],
)
def test_a_sheet_that_may_be_anothers_is_doubted_where_it_is_used(ship, sheet, keys, filling, ids):
    give(ship, TANKS, xlsx({sheet: page(), "NO": page()}), keys)
    assert judged(ship, filling) == ids


def test_a_doubt_of_a_table_can_be_confirmed(ship):
    give(ship, TANKS, xlsx({"010 overflow": page(), "NO": page()}))
    ship.edit(CONDITION, "weights:", "confirmed: [{doubt: 'tank-sheet:010', reason: Its own}]\nweights:")
    assert judged(ship) == []


def test_a_filed_report_replays_without_these_doubts(ship):
    own = [*with_ullages(CUT, 3), ["* Inertia x 1000"], [""]]
    assert judged(book(ship, own), source=SecondEdition) == []


def test_sealing_names_the_faulty_tanks_alone(ship, cli):
    assert "error" not in cli("vessel", "seal", ship.folder).out
    said = cli("vessel", "seal", ship.edit(TANKS, "NO,1,10", "NO,1,x").folder).out
    assert "tank 010" not in said
    assert "tank NO, Sludge" in said
    assert "tanks.csv:6" in said
