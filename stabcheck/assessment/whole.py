"""The whole check: the condition as declared, along her passage, and against the ship as observed."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property

from stabcheck.assessment.deadweight_difference import consequences
from stabcheck.assessment.kg_limit import KgLimit, greatest_kg
from stabcheck.assessment.observations import ObservationCheck, check_observations
from stabcheck.assessment.passage import JudgedPassage, judge_passage, passing_stages
from stabcheck.assessment.sensitivity import Sensitivity, sensitivity
from stabcheck.assessment.stage import StageAssessment, assess_stage
from stabcheck.model.condition import Condition
from stabcheck.rules.criteria import CriteriaSet
from stabcheck.stability.state import Missing


@dataclass(frozen=True)
class Assessment(StageAssessment):
    """The one value that the terminal, the JSON and the report all show.

    Its figures are those of departure, and its verdict that of the whole. `truth` is the check against observations.
    """

    truth: ObservationCheck | None = None
    passage: JudgedPassage | None = None

    @cached_property
    def kg_limit(self) -> KgLimit | Missing:
        if self.passage and (departure := self.passage.moments[0]).assessment.criteria is self.criteria:
            return departure.limit
        return greatest_kg(self.state, self.criteria_sets, self.criteria)

    @cached_property
    def uncertainty(self) -> Sensitivity:
        return sensitivity(self, self.passage)

    @property
    def unaccounted_t(self) -> float | None:
        return self.truth.unaccounted.mass_t if self.truth and self.truth.unaccounted else None


def assess_condition(condition: Condition, criteria_sets: Sequence[CriteriaSet]) -> Assessment:
    declared, observed = assess_stage(condition, criteria_sets), condition.observed
    passage = judge_passage(condition, condition.passage, criteria_sets, declared) if condition.passage else None
    truth = check_observations(declared, observed, passing_stages(declared, passage)) if observed else None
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
    objections = (*declared.objections, *(objection for part in parts for objection in part.objections))
    warnings = (*(warning for part in parts for warning in part.warnings), *declared.warnings, *idle)
    sets = declared.criteria_sets
    return Assessment(
        declared.state, sets, declared.criteria, objections, warnings, truth, passage, confirmed=confirmed
    )


def carried_over(before: Assessment, after: Assessment) -> Assessment:
    """A changed condition has no draughts of its own, but the weight that they showed is still on board."""
    if after.truth or not (found := before.truth and before.truth.unaccounted):
        return after
    objections, warnings = consequences(passing_stages(after, after.passage), found)
    return replace(after, objections=(*after.objections, *objections), warnings=(*warnings, *after.warnings))
