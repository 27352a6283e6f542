"""One ordinary slip at a time, in conditions that fail. docs/validation.md gives the shares over more seeds."""

import pytest

from tests.assessment.slips import Ship

# Each of these gives another believable loading, which only her draughts or her roll period can tell from the true one.
SHOWN_BY_DRAUGHTS = {("mass_t", "point moved left"), ("mass_t", "digits swapped")}
HIDDEN = {("vcg_m", "digits swapped"), ("vcg_m", "wrong origin")}


@pytest.mark.parametrize(("name", "seed"), [("coaster", 0), ("barge", 0), ("barge", 1), ("barge", 2)])
def test_a_slip_passes_only_where_it_leaves_a_believable_loading(name, seed):
    ship = Ship(name)
    planted = list(ship.planted(seed))
    passing = [each for each in planted if ship.passes(each.data)]
    assert len(planted) > 50
    assert {(each.field, each.slip) for each in passing} <= SHOWN_BY_DRAUGHTS | HIDDEN
    assert {(each.field, each.slip) for each in passing if ship.passes(each.data | each.draughts)} <= HIDDEN
