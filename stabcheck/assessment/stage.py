"""One stage: the condition as declared, judged at one time."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import cached_property, partial
from importlib import import_module
from itertools import chain
from typing import TYPE_CHECKING

from stabcheck.assessment import safeguards
from stabcheck.assessment.assumptions import LIST, NOT_UPRIGHT, OVERLOAD, unmet_assumptions
from stabcheck.assessment.damage import JudgedCase, flooding_in_words, judged_cases, residual_of
from stabcheck.assessment.doubts import weigh
from stabcheck.assessment.kg_limit import KgLimit, greatest_kg
from stabcheck.assessment.narrow_passes import too_narrow
from stabcheck.assessment.safeguards import Objection
from stabcheck.assessment.stowage_doubts import stowage_doubts
from stabcheck.assessment.strength_doubts import strength_doubts
from stabcheck.data_checks.damage_data import damage_doubts, damage_errors
from stabcheck.data_checks.whole_vessel import doubts_under, errors_under
from stabcheck.model.condition import Condition, Doubt
from stabcheck.model.editions import Correction
from stabcheck.model.phrases import decimals_to_tell_apart
from stabcheck.model.strength import Waters
from stabcheck.model.vessel import Side
from stabcheck.rules.criteria import TOPICS, CriteriaSet
from stabcheck.rules.judge import judge, raised_warnings, tasks
from stabcheck.rules.results import Result, Status, verdict_of
from stabcheck.stability.slack_tanks import SlackTank, costliest
from stabcheck.stability.state import Heeling, Missing, State, attempt, compute_state, known, need
from stabcheck.strength.girder import Girder, girder, waters_of
from stabcheck.strength.local_loads import LocalLoad, local_loads
from stabcheck.strength.visibility import Visibility, visibility

# One is enough to bar a pass, and `vessel check` lists the rest.
MOST_SHOWN = 5


@dataclass(frozen=True)
class StageAssessment:
    """A figure that cannot be computed is None. `confirmed` are the doubts that the condition has confirmed."""

    state: State
    criteria_sets: tuple[CriteriaSet, ...]
    criteria: tuple[Result, ...]
    objections: tuple[Objection, ...]
    warnings: tuple[str, ...]
    confirmed: tuple[Doubt, ...] = field(default=(), kw_only=True)

    if not TYPE_CHECKING:

        def __getattr__(self, name):
            return import_module("stabcheck.moved").of_a_stage(self, name)

    @cached_property
    def verdict(self) -> Status:
        on_criteria = verdict_of(result.status for result in self.criteria)
        return verdict_of([on_criteria, *(objection.status for objection in self.objections)])

    @property
    def condition(self) -> Condition:
        return self.state.condition

    @cached_property
    def side(self) -> Side:
        """The judged side: the one with less area under its curve."""

        def reserve_m_rad(side: Side) -> float:
            heeling = self.state.sides[side]
            return need(heeling.curve).area_m_rad(0.0, heeling.end_deg)

        low = self.state.low_side
        high = Side(-low.value)
        return high if attempt(lambda: reserve_m_rad(high) < reserve_m_rad(low) - 1e-9) is True else low

    @property
    def heeling(self) -> Heeling:
        return self.state.sides[self.side]

    @property
    def not_checked(self) -> list[str]:
        decided = {r.criteria_set for r in self.criteria if r.status in (Status.PASS, Status.FAIL)}
        undecided = {r.criteria_set for r in self.criteria if r.status is Status.INCOMPLETE}
        listed = {(r.criteria_set, r.id) for r in self.criteria}

        def is_checked(criteria_set: CriteriaSet) -> bool:
            """A set from which a criterion is omitted no longer covers its topic."""
            whole = criteria_set.with_included()
            return (
                (criteria_set in decided if criteria_set.criteria else not decided.isdisjoint(whole))
                and undecided.isdisjoint(whole)
                and all((criteria_set, criterion.id) in listed for criterion in criteria_set.criteria)
            )

        covered = {
            topic
            for chosen in self.criteria_sets
            for criteria_set in chosen.with_included()
            if is_checked(criteria_set)
            for topic in criteria_set.covers
        }
        if self.condition.grain_heeling_moment_tm is None and self.condition.may_be_grain:
            covered.discard("grain")
        elif self.condition.grain_moment_tm is None:
            covered.add("grain")
        return [words for topic, words in TOPICS.items() if topic not in covered]

    def covers(self, topic: str) -> bool:
        return TOPICS[topic] not in self.not_checked

    @property
    def shortcomings(self) -> str:
        """Why she does not pass, in brief."""
        unmet = [result for result in self.criteria if result.status is self.verdict]
        reasons = [objection.reason for objection in self.objections if objection.status is self.verdict]
        if self.verdict is Status.FAIL and unmet:
            reasons.append(_not_met(unmet))
        return " ".join(reasons[:2] or dict.fromkeys(result.reason for result in unmet[:2]))

    @cached_property
    def slack_tanks(self) -> list[SlackTank]:
        lines = (result.margin for result in self.criteria if "load_line" in result.criteria_set.covers)
        return costliest(self.state, min((room_m for room_m in lines if room_m is not None), default=None))

    @property
    def strength(self) -> Girder | None:
        return known(attempt(lambda: girder(self.state)))

    @cached_property
    def damage(self) -> tuple[JudgedCase, ...]:
        return judged_cases(self.criteria)

    @property
    def local_loads(self) -> tuple[LocalLoad, ...]:
        return local_loads(self.state)

    @property
    def visibility(self) -> Visibility | None:
        return known(attempt(lambda: visibility(self.state)))

    @property
    def is_for_harbour(self) -> bool:
        """Whether she is judged by her harbour limits of strength, so that a pass is not for sailing."""
        return waters_of(self.condition) is Waters.HARBOUR

    @cached_property
    def kg_limit(self) -> KgLimit | Missing:
        return greatest_kg(self.state, self.criteria_sets, self.criteria)

    @property
    def max_kg_m(self) -> float | None:
        """The greatest KG, corrected for free surface, at which this condition meets its criteria."""
        return known(attempt(lambda: need(self.kg_limit).kg_m))

    @property
    def kg_margin_m(self) -> float | None:
        return known(attempt(lambda: need(self.kg_limit).margin_m))

    @property
    def displacement_t(self) -> float:
        return self.state.loading.total.mass_t

    @property
    def lcg_m(self) -> float:
        return self.state.loading.total.lcg_m

    @property
    def tcg_m(self) -> float:
        return self.state.loading.total.tcg_m

    @property
    def kg_m(self) -> float:
        return self.state.loading.total.vcg_m

    @property
    def kg_fluid_m(self) -> float:
        return self.state.kg_fluid_m

    @property
    def free_surface_correction_m(self) -> float:
        return self.state.free_surface.correction_m

    @property
    def km_m(self) -> float | None:
        return known(attempt(lambda: need(self.state.flotation).km_m))

    @property
    def gm_solid_m(self) -> float | None:
        return known(attempt(lambda: self.state.gm_solid_m))

    @property
    def gm_m(self) -> float | None:
        return known(attempt(lambda: self.state.gm_m))

    @property
    def gml_m(self) -> float | None:
        return known(attempt(lambda: self.state.gml_m))

    @property
    def draught_aft_m(self) -> float | None:
        return known(attempt(lambda: need(self.state.sailing).draught_aft_m))

    @property
    def draught_mid_m(self) -> float | None:
        return known(attempt(lambda: need(self.state.sailing).draught_mid_m))

    @property
    def draught_fwd_m(self) -> float | None:
        return known(attempt(lambda: need(self.state.sailing).draught_fwd_m))

    @property
    def trim_m(self) -> float | None:
        return known(attempt(lambda: need(self.state.sailing).trim_m))

    @property
    def heel_deg(self) -> float | None:
        return known(attempt(lambda: self.state.heel_deg))

    @property
    def is_lolling(self) -> bool:
        return self.gm_m is not None and self.gm_m <= 0

    @property
    def downflooding_deg(self) -> float | None:
        """None also for a ship declared to have no downflooding opening."""
        angle_deg = self.heeling.downflooding_deg
        return None if isinstance(angle_deg, Missing) or angle_deg == float("inf") else angle_deg


def assess_stage(condition: Condition, criteria_sets: Sequence[CriteriaSet]) -> StageAssessment:
    state = compute_state(condition)
    to_judge = tasks(state, criteria_sets)
    results = tuple(result for task in to_judge for result in judge(task))
    objections = safeguards.objections(state, (task.state for task in to_judge))
    if (seal := condition.vessel.seal) and seal.changed:
        objections.append(
            Objection(Status.INCOMPLETE, f"{seal.breach} Have it checked, then run 'stabcheck vessel seal'.")
        )
    states = {id(each): each for each in (state, *(task.state for task in to_judge if not task.bar))}.values()
    errors = [error for each in states for error in errors_under(each)]
    errors += damage_errors(condition) if _was_holed(results) else ()
    wrong = [f"It rests on data that is wrong. {error.located_by_name}" for error in errors]
    objections += [Objection(Status.INCOMPLETE, reason) for reason in (*condition.gaps, *dict.fromkeys(wrong))][
        :MOST_SHOWN
    ]
    if not results:
        reason = "No criteria are chosen. List them under 'criteria' in the vessel or the condition."
        objections.append(Objection(Status.INCOMPLETE, reason))
    elif all(result.status is Status.NOT_APPLICABLE for result in results):
        objections.append(Objection(Status.INCOMPLETE, "None of the chosen criteria applies to this condition."))
    from_sets = (warning for task in to_judge for warning in raised_warnings(task))
    assumed = (warning for task in to_judge if not task.bar for warning in task.state.warnings)
    doubts = _doubts(state, results, criteria_sets, is_passing=(is_passing := _are_met(results, objections)))
    is_passing = is_passing and all(each.adverse or condition.confirms(each) for each in doubts)
    barring, harmless = weigh(condition, doubts, partial(_passes, criteria_sets) if is_passing else None)
    said = {doubt.kind for doubt in doubts}
    own = safeguards.warnings(state, but_for_draught=OVERLOAD in said, but_for_list=bool(said & {LIST, NOT_UPRIGHT}))
    weighed = {doubt.reason for doubt in doubts}
    others = (text for text in (*own, *state.warnings, *assumed, *from_sets, *condition.notes) if text not in weighed)
    warnings = dict.fromkeys((*harmless, *others))
    confirmed = tuple(dict.fromkeys(each for each in doubts if condition.confirms(each)))
    return StageAssessment(
        state, tuple(criteria_sets), results, (*objections, *barring), tuple(warnings), confirmed=confirmed
    )


def _are_met(results: Sequence[Result], objections: Sequence[Objection]) -> bool:
    return not objections and verdict_of(result.status for result in results) is Status.PASS


def _was_holed(results: Sequence[Result]) -> bool:
    return any(result.floodings for result in results)


def _doubts(state: State, results: Sequence[Result], sets: Sequence[CriteriaSet], *, is_passing: bool) -> list[Doubt]:
    condition = state.condition
    found = (
        [*condition.doubts, *state.free_surface.doubts, *doubts_under(state)]
        if Correction.DOUBTFUL_ENTRIES in condition.vessel.edition
        else []
    )
    # These come first, so that a reading of her hull reshapes the spaces that they add.
    found = [*damage_doubts(condition, state.loading.total.tcg_m), *found] if _was_holed(results) else found
    found += (*unmet_assumptions(state, results), *strength_doubts(state, results), *stowage_doubts(state, results))
    return [*found, *(too_narrow(state, sets) if is_passing else ())]


def _passes(criteria_sets: Sequence[CriteriaSet], reading: Condition, more: Sequence[CriteriaSet]) -> bool:
    """Whether an adverse reading passes. It is itself taken as certain."""
    state = compute_state(reading)
    to_judge = tasks(state, [*criteria_sets, *more])
    results = [result for task in to_judge for result in judge(task)]
    return _are_met(results, safeguards.objections(state, (task.state for task in to_judge))) and all(
        each.adverse or reading.confirms(each)
        for each in chain(
            unmet_assumptions(state, results), strength_doubts(state, results), stowage_doubts(state, results)
        )
    )


def _not_met(failed: Sequence[Result]) -> str:
    for result in failed:
        if "load_line" in result.criteria_set.covers and len(failed) == 1 and result.attained and result.required:
            n = decimals_to_tell_apart(result.attained, result.required, 2)
            if result.attained > result.required and result.criteria_set.shipped:
                return f"Overloaded: draught {result.attained:.{n}f} m, limit {result.required:.{n}f} m."
    names = list(dict.fromkeys(map(_named, failed)))
    return f"Does not comply with: {'; '.join(names[:3])}{f' and {len(names) - 3} more' if len(names) > 3 else ''}."


def _named(result: Result) -> str:
    if not (residual := residual_of(result)):
        return result.criterion.title
    case = f"damage case {flooding_in_words(residual)}"
    return f"{case} ({residual.fate_in_words.lower()[:-1]})" if residual.fate else f"{result.criterion.title} in {case}"
