"""The whole check: the condition as declared, against the ship as observed, and along her passage."""

from collections.abc import Sequence
from dataclasses import replace

from stabcheck.model.condition import Condition
from stabcheck.rules.assessment import Assessment, assess
from stabcheck.rules.criteria import CriteriaSet
from stabcheck.rules.truth import compare_with_ship


def appraise(condition: Condition, criteria_sets: Sequence[CriteriaSet]) -> Assessment:
    declared = assess(condition, criteria_sets)
    truth = compare_with_ship(declared, condition.observed) if condition.observed else None
    passage = None
    if condition.passage:
        from stabcheck.rules.on_passage import judge_passage

        passage = judge_passage(condition, condition.passage, criteria_sets)
    parts = [part for part in (truth, passage) if part]
    return replace(
        declared,
        truth=truth,
        passage=passage,
        objections=(*declared.objections, *(objection for part in parts for objection in part.objections)),
        warnings=(*(warning for part in parts for warning in part.warnings), *declared.warnings),
    )
