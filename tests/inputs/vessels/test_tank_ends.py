"""A tank's ends and its flooded permeability, on a ship 100 m long."""

import pytest

from tests.inputs.samples import VESSEL


def with_keys(ship, keys):
    return ship.edit(VESSEL, "name: Bilge,", f"name: Bilge, {keys},")


def test_a_box_knows_its_ends_and_a_table_is_told(ship):
    tanks = with_keys(ship, "aft_m: 37, fwd_m: 43, flooded_permeability: 0").read().vessel.tanks
    assert [tank.ends_m for tank in tanks] == [(45, 55), (37, 43), None]
    assert [tank.flooded_permeability for tank in tanks] == [0.95, 0, 0.95]


def test_ends_are_in_her_own_convention(ship):
    ship.edit(VESSEL, "x_origin: aft_perpendicular", "x_origin: forward_perpendicular")
    with_keys(ship.edit(VESSEL, "x_positive: forward", "x_positive: aft"), "aft_m: 43, fwd_m: 37")
    assert ship.read().vessel.tanks[1].ends_m == (57, 63)


@pytest.mark.parametrize("keys", ["aft_m: 37", "aft_m: 43, fwd_m: 37", "aft_m: 37, fwd_m: 37", "aft_m: 37, fwd_m: 430"])
def test_impossible_ends_name_the_tank(ship, keys):
    (problem,) = with_keys(ship, keys).problems()
    assert "tank 010" in problem
    assert "'fwd_m" in problem
