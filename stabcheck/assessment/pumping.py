"""The stages between two conditions of one ship, while her tanks are pumped one at a time."""

from collections.abc import Sequence

from stabcheck.assessment.stage import StageAssessment, assess_stage
from stabcheck.model.tank import Content, Tank

# Each tank is checked at these shares of its change.
SHARES = (0.25, 0.5, 0.75, 1.0)


def pumped_tanks(before: StageAssessment, after: StageAssessment, ids: Sequence[str] = ()) -> list[Tank]:
    """Those of `ids` that change, in that order. With none, the ballast tanks, in the order of her vessel file."""
    was, now = before.condition, after.condition
    tanks = {tank.id: tank for tank in now.vessel.tanks}
    if was.vessel.name != now.vessel.name or tanks.keys() != {tank.id for tank in was.vessel.tanks}:
        return []
    chosen = [tanks[id_] for id_ in dict.fromkeys(ids) if id_ in tanks]
    chosen = chosen if ids else [tank for tank in tanks.values() if tank.content is Content.BALLAST]
    return [tank for tank in chosen if abs(was.fill_of(tank).volume_m3 - now.fill_of(tank).volume_m3) > 1e-6]


def pumping_stages(before: StageAssessment, after: StageAssessment, tanks: Sequence[Tank]) -> list[StageAssessment]:
    """Every other change is made first. The first stage is before any pumping, and the last is `after`."""
    ends = [(before.condition.fill_of(tank).volume_m3, after.condition.fill_of(tank)) for tank in tanks]
    conditions = [after.condition.with_fills(end.at_level(start_m3) for start_m3, end in ends)] if ends else []
    for start_m3, end in ends:
        for share in SHARES:
            conditions.append(conditions[-1].with_fills([end.at_level(start_m3 + share * (end.volume_m3 - start_m3))]))
    return [*(assess_stage(each, after.criteria_sets) for each in conditions[:-1]), *([after] if ends else [])]
