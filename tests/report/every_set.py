"""A ship for each shipped set of criteria, from the cases that test its limits."""

from tests.rules.test_each_limit import CASES

SETS = {case.set: case for case in CASES}


def assessed(set_id, folder, share=0.5):
    (folder / "limit.csv").write_text("draught_m,minimum_gm_m\n3,0.9\n5,0.5\n")
    case = SETS[set_id]
    low, high = case.span
    return case.ship(low + share * (high - low)).check(folder, set_id)
