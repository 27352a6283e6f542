"""Windage, ice, absorbed water and limit curves, on a box 100 × 12 × 10 m that floats at 4 m."""

import pytest
from pytest import approx

from stabcheck.model.errors import InputError
from tests.ships import OUR_AXES, Barge, criterion, write_csv

SIDE = [[0, 0], [100, 0], [100, 10], [0, 10]]
WITH_HOUSE = [[0, 0], [100, 0], [100, 10], [20, 10], [20, 15], [0, 15]]
WIND = ["draught_m", "area_m2", "area_centre_m"]
HATCH = {"id": "D", "name": "Hatch", "lcg_m": 50, "tcg_m": 0, "deck_m": 11}


@pytest.fixture
def barge(tmp_path):
    return Barge(tmp_path).vessel(windage={"profile": SIDE}, spaces=[HATCH])


def with_table(barge, key, header, rows, **keys):
    write_csv(barge.folder / "table.csv", header, rows)
    return barge.vessel(**{key: {"file": "table.csv"} | keys})


def with_deck_cargo(barge, **keys):
    load = barge.load()
    load["mass_t"] -= 100
    return barge.check(weights=[load, {"name": "Logs", "mass_t": 100, "space": "D", "height_m": 4} | keys])


def wind(assessment):
    windage = assessment.state.windage
    return approx((windage.area_m2, windage.centre_m, windage.arm_m))


def test_a_windage_table_is_read_at_the_draught(barge):
    assert wind(with_table(barge, "windage", WIND, [[6, 400, 8], [2, 800, 6]]).check()) == (600, 7, 5)
    rows = [[2, 800, 6, 1.2], [6, 400, 8, 3.2]]
    assert wind(with_table(barge, "windage", [*WIND, "underwater_centre_m"], rows).check()) == (600, 7, 4.8)


def test_a_profile_is_cut_at_the_waterline_in_the_vessels_axes(barge):
    centre = (600 * 7 + 100 * 12.5) / 700
    assert wind(barge.vessel(windage={"profile": WITH_HOUSE}).check()) == (700, centre, centre - 2)
    barge.vessel(conventions=OUR_AXES | {"x_origin": "forward_perpendicular", "x_positive": "aft"})
    assert barge.check().state.windage.lcg_m == approx((600 * 50 + 100 * 90) / 700)


@pytest.mark.parametrize(("keys", "height"), [({}, 13), ({"vcg_m": 11.5, "windage_centre_m": 14}, 14)])
def test_deck_cargo_adds_its_side(barge, keys, height):
    centre = (600 * 7 + 200 * height) / 800
    assert wind(with_deck_cargo(barge, windage_area_m2=200, **keys)) == (800, centre, centre - 2)


@pytest.mark.parametrize(
    ("keys", "words"),
    [
        ({"windage_area_m2": 200, "vcg_m": 11.5}, "no 'windage_centre_m'"),
        ({"windage_area_m2": 200, "windage_centre_m": 2}, "below the deck at 11 m"),
        ({"windage_centre_m": 13}, "no 'windage_area_m2'"),
    ],
)
def test_deck_cargo_whose_side_is_in_doubt_is_refused(barge, keys, words):
    with pytest.raises(InputError, match=words):
        with_deck_cargo(barge, **keys)


@pytest.mark.parametrize(
    ("windage", "words"),
    [
        ({"profile": [[0, 0], [100, 10], [100, 0], [0, 12]]}, "crosses itself"),
        ({"profile": [[x, max(z, 3)] for x, z in SIDE]}, "whole side"),
        ({"profile": [[x, z - 4] for x, z in WITH_HOUSE]}, "whole side"),
        ({"profile": [[z, x] for x, z in SIDE]}, "whole side"),
        ({"profile": [[x - 50, z] for x, z in SIDE]}, "outside the ship"),
        ({"profile": SIDE, "file": "table.csv"}, "either"),
    ],
)
def test_a_profile_that_is_not_her_side_is_refused(barge, windage, words):
    with pytest.raises(InputError, match=words):
        barge.vessel(windage=windage).check()


@pytest.mark.parametrize(
    ("rows", "words"),
    [
        ([[2, 800, 4], [6, 400, 2]], "not above the waterline"),
        ([[2, 1800, 9], [6, 1400, 7]], "cannot fall"),
        ([[2, 80, 6], [6, 400, 8]], "cannot grow"),
        ([[2, 800, 6], [6, 0, 8]], "'area_m2' is 0"),
    ],
)
def test_a_windage_table_that_cannot_be_true_is_refused(barge, rows, words):
    with pytest.raises(InputError, match=words):
        with_table(barge, "windage", WIND, rows).check()


def test_timber_on_deck_gains_a_tenth_at_its_own_centre(barge):
    dry, wet = with_deck_cargo(barge), with_deck_cargo(barge, kind="timber_on_deck")
    assert wet.displacement_t == approx(4920 + 10)
    assert wet.kg_m * wet.displacement_t - dry.kg_m * 4920 == approx(10 * 13)


def test_ice_lies_on_the_decks_and_the_side(barge):
    with pytest.raises(InputError, match="'exposed_decks'"):
        barge.check(icing_factor=1)
    barge.vessel(exposed_decks=[{"name": "Deck", "area_m2": 1200, "lcg_m": 50, "vcg_m": 10}])
    iced, on_deck, on_side = barge.check(icing_factor=2), 2 * 0.030 * 1200, 2 * 0.015 * 600
    assert iced.displacement_t == approx(4920 + on_deck + 1.05 * on_side)
    assert iced.kg_m * iced.displacement_t == approx(4920 * 4 + on_deck * 10 + 1.10 * on_side * 7)


def test_ice_and_absorbed_water_are_listed_as_weights(barge):
    barge.vessel(exposed_decks=[{"name": "Deck", "area_m2": 1200, "lcg_m": 50, "vcg_m": 10}])
    logs = {"name": "Logs", "mass_t": 100, "space": "D", "height_m": 4, "kind": "timber_on_deck"}
    loading = barge.check(weights=[barge.load(), logs | {"windage_area_m2": 80}], icing_factor=1).state.loading
    names = " | ".join(weight.name for group in loading.groups for weight in group.items)
    assert all(words in names for words in ("Water absorbed by Logs", "Ice on Deck", "Ice on sides"))


def against_curve(barge, header, rows, lcg=None, **keys):
    with_table(barge, "limit_curve", header, rows, **keys).vessel(criteria=["limit-curve-intact"])
    return criterion(barge.check(lcg=lcg), "limit_curve_intact_gm")


@pytest.mark.parametrize(
    ("header", "rows", "least_gm"),
    [
        (["minimum_gm_m"], [[3, 1.0], [5, 0.6]], 0.8),
        (["maximum_kg_m"], [[3, 4.0], [4, 4.3], [5, 4.4]], 5 - 4.3),
        (["minimum_gm_m", "maximum_kg_m"], [[4, 0.5, 3.8], [5, 0.5, 4]], 5 - 3.8),
        (["trim_m", "minimum_gm_m"], [[3, -1, 1], [5, -1, 1], [3, 3, 2], [5, 3, 2]], 1.25),
    ],
)
def test_a_limit_curve_gives_the_least_gm(barge, header, rows, least_gm):
    assert against_curve(barge, ["draught_m", *header], rows).required == approx(least_gm)


def test_a_limit_curve_proves_nothing_outside_its_draughts_and_trims(barge):
    header, rows = ["draught_m", "minimum_gm_m"], [[3, 0.2], [5, 0.2]]
    assert against_curve(barge, header, [[4.5, 0.2], [5, 0.2]]).status == "incomplete"
    # G is 0.6 m aft of B, and GML is about 208 m: some 0.29 m by the stern.
    assert against_curve(barge, header, rows, lcg=49.4, most_trim_by_head_m=0).status == "pass"
    assert against_curve(barge, header, rows, lcg=49.4, most_trim_by_stern_m=0.2).status == "incomplete"
    assert against_curve(barge, header, rows, lcg=48.8).status == "incomplete"


@pytest.mark.parametrize(
    ("column", "figure", "words"), [("maximum_kg_m", 43, "far above her metacentre"), ("minimum_gm_m", -1, "less than")]
)
def test_a_limit_that_cannot_be_true_is_refused(barge, column, figure, words):
    with pytest.raises(InputError, match=words):
        against_curve(barge, ["draught_m", column], [[3, 4], [5, figure]])
