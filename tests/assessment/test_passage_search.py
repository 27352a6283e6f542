"""The short search along a passage, against whole checks of a ship that is truly loaded so."""

import random
from dataclasses import replace

import pytest

from stabcheck.assessment.stage import assess_stage
from tests.ships import Barge, box_tank, own_criteria

TANKS = [box_tank("F", 25, 4, content="fuel_oil", density=1.0)]
PASSAGE = {"days": 5, "consumption": [{"t_per_day": 36, "tanks": ["F"]}]}


@pytest.mark.parametrize("seed", range(6))
def test_each_margin_is_true_and_no_failure_of_a_dense_sweep_is_missed(tmp_path, seed):
    # Two limits cross on the way, and the second has a step, so the criterion that governs changes.
    rng = random.Random(seed)
    ship = Barge(tmp_path, draughts=(3.9, 4.0, 4.05, 4.1, 4.2)).vessel(tanks=TANKS)
    keys = {"tanks": [{"id": "F", "percent": 100}], "passage": PASSAGE, "criteria": ["own.yaml"]}
    own_criteria(tmp_path / "own.yaml", {"attained": "gm", "at_least": 0.1})
    middle = ship.check(**keys).passage.moments[4].assessment
    area = middle.heeling.curve.area_m_rad(0, 30) - rng.uniform(0, 0.02)
    step = f"{middle.gm_m - rng.uniform(-0.03, 0.06)} if draught > {rng.uniform(4.04, 4.14)} else 0.2"
    rules = {"attained": "area(0, 30)", "at_least": area}, {"attained": "gm", "at_least": step}
    own_criteria(tmp_path / "own.yaml", *rules)
    whole = ship.check(**keys)

    def passes(condition):
        return assess_stage(condition, whole.criteria_sets).verdict == "pass"

    for stage in whole.passage.moments:
        condition, margin_m = stage.assessment.condition, stage.limit.margin_m
        assert passes(condition.with_g_raised(margin_m - 0.0001))
        assert not passes(condition.with_g_raised(margin_m + 0.0003))
    [fill] = whole.condition.fills
    levels = (fill.at_level(fill.volume_m3 - 180 * n / 60) for n in range(61))
    assert whole.verdict != "pass" or all(passes(replace(whole.condition, fills=(each,))) for each in levels)
