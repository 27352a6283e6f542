"""The whole check: the condition as declared, along her passage, and against the ship as observed."""

from collections.abc import Sequence
from dataclasses import replace

from stabcheck.model.condition import Condition
from stabcheck.rules.assessment import Assessment, assess
from stabcheck.rules.criteria import CriteriaSet


def appraise(condition: Condition, criteria_sets: Sequence[CriteriaSet]) -> Assessment:
    """Most conditions have neither a passage nor observations, and do not wait for those modules to load."""
    declared = assess(condition, criteria_sets)
    truth = passage = None
    if condition.passage:
        from stabcheck.rules.on_passage import judge_passage

        passage = judge_passage(condition, condition.passage, criteria_sets)
    if condition.observed:
        from stabcheck.rules.truth import compare_with_ship

        truth = compare_with_ship(replace(declared, passage=passage), condition.observed)
    parts = [part for part in (truth, passage) if part]
    stages = [declared, *(moment.assessment for moment in (passage.moments if passage else ()))]
    met = [*(doubt for stage in stages for doubt in stage.confirmed), *(truth.confirmed if truth else ())]
    # Each as it first arose. Parcels of one name share an id, and each of those is shown.
    later = {doubt.id: doubt for doubt in reversed(met) if all(doubt.id != own.id for own in declared.confirmed)}
    confirmed = (*declared.confirmed, *reversed(later.values()))
    idle = [
        f"The confirmation of '{id_}' has no effect: there is no such doubt, or it cannot be confirmed."
        for id_ in condition.confirmed
        if all(doubt.id != id_ for doubt in confirmed)
    ]
    return replace(
        declared,
        truth=truth,
        passage=passage,
        confirmed=confirmed,
        objections=(*declared.objections, *(objection for part in parts for objection in part.objections)),
        warnings=(*(warning for part in parts for warning in part.warnings), *declared.warnings, *idle),
    )
