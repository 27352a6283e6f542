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
    return replace(
        declared,
        truth=truth,
        passage=passage,
        objections=(*declared.objections, *(objection for part in parts for objection in part.objections)),
        warnings=(*(warning for part in parts for warning in part.warnings), *declared.warnings),
    )
