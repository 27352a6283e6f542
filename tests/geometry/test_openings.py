"""While a box is wall-sided, her waterline turns about her centreline: tan φ = freeboard / distance out."""

from math import atan, degrees

import pytest

import stabcheck
from stabcheck.model.vessel import Side
from tests.ships import criterion


def opening(name, y, z, x=50, **keys):
    return {"name": name, "x_m": x, "y_m": y, "z_m": z, **keys}


def test_the_opening_that_floods_first_is_named(ship, cli):
    ship.vessel(downflooding={"openings": [opening("Door", 2, 6), opening("Air pipe", 5, 7)]})
    result = cli("check", ship.condition(), "--json").json
    assert result["downflooding_deg"] == pytest.approx(degrees(atan(3 / 5)), abs=1e-5)
    assert result["downflooding_opening"] == "Air pipe, starboard"
    assert ship.check().state.sides[Side.PORT].opening == "Air pipe, port"


def test_the_deck_edge_goes_under_on_both_sides(ship):
    sides = ship.vessel(deck_edge={"points": [[50, 6, 10]]}).check(draught=7).state.sides
    assert [sides[side].deck_edge_deg for side in Side] == pytest.approx([degrees(atan(3 / 6))] * 2, abs=1e-5)


@pytest.mark.parametrize("mesh", ["whole", "mirrored"])
@pytest.mark.parametrize("side", Side)
@pytest.mark.parametrize("tcg", [-0.01, 0, 0.01])
def test_an_opening_on_one_side_fails_her_whichever_way_she_lists(ship, mesh, side, tcg):
    if mesh == "mirrored":
        ship.offsets([(x, z, 6) for x in (0, 100) for z in (0, 10)])
    result = ship.vessel(downflooding={"openings": [opening("Vent", 6 * side.value, 5, both_sides=False)]}).check(
        tcg=tcg
    )
    assert result.state.sides[side].downflooding_deg == pytest.approx(degrees(atan(1 / 6)), abs=1e-5)
    assert result.state.sides[Side(-side.value)].downflooding_deg > 90
    assert result.verdict == "fail"


def test_an_opening_that_is_under_water_when_upright_fails_her(ship):
    result = ship.vessel(downflooding={"openings": [opening("Port", 6, 3.9)]}).check()
    assert [each.downflooding_deg for each in result.state.sides.values()] == [0, 0]
    assert (result.verdict, criterion(result, "area_0_30").status) == ("fail", "fail")


def test_trim_puts_an_opening_at_her_stern_under(ship):
    ship.vessel(downflooding={"openings": [opening("Stern door", 0, 4.5, x=0)]})
    assert ship.check(lcg=46).state.sides[Side.PORT].downflooding_deg == 0
    assert ship.check(lcg=54).state.sides[Side.PORT].downflooding_deg > 30


@pytest.mark.parametrize(
    ("entry", "message"),
    [
        ({"openings": [opening("Vent", 5000, 9)]}, "Vent is nowhere near her hull"),
        ({"openings": [opening("Vent", 5, 9)], "angle_deg": 40}, "give only one of"),
        ({"openings": []}, "downflooding|angle_deg"),
    ],
)
def test_openings_that_cannot_be_used_are_refused(ship, entry, message):
    with pytest.raises(stabcheck.InputError, match=message):
        ship.vessel(downflooding=entry).check()
