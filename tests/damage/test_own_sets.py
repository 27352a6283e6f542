"""A company's set must not seem to judge the damaged ship while it judges the intact one."""

import pytest

import stabcheck
from tests.damage.boxes import space
from tests.ships import own_criteria


@pytest.mark.parametrize(
    "criteria, keys, words",
    [
        ([{"attained": "gm", "at_least": 0.05}], {}, "'gm' is that of the intact ship"),
        ([], {"include": ["is-code-2008-offshore-supply"]}, "does not reach the sets that are included"),
    ],
)
def test_an_intact_figure_is_not_taken_for_a_damaged_one(box, criteria, keys, words):
    own_criteria(box.folder / "own.yaml", *criteria, after_damage=True, **keys)
    with pytest.raises(stabcheck.InputError, match=words):
        box.vessel(criteria=["own.yaml"]).holed(space("H", (30, 70))).check()


def test_a_set_may_say_after_damage_and_only_include_a_damage_set(box):
    own_criteria(box.folder / "own.yaml", include=["marpol-damage"], after_damage=True)
    assert box.vessel(criteria=["own.yaml"]).holed(space("H", (40, 60))).check().verdict == "pass"
