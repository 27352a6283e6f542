"""Decides what each doubt does to the verdict (safety rules 7 and 8)."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import reduce

from stabcheck.assessment.assumptions import UnchosenRule
from stabcheck.assessment.safeguards import Objection
from stabcheck.model.condition import Condition, Doubt
from stabcheck.rules.criteria import CriteriaSet
from stabcheck.rules.results import Status


def objection_to(doubt: Doubt) -> Objection:
    remedy = f" If it is true as entered, confirm '{doubt.id}' with your reason." if doubt.can_be_confirmed else ""
    return Objection(Status.INCOMPLETE, doubt.reason + remedy, doubt)


def weigh(
    condition: Condition,
    doubts: Sequence[Doubt],
    passes: Callable[[Condition, Sequence[CriteriaSet]], bool] | None,
) -> tuple[list[Objection], list[str]]:
    """The objections, and the warnings.

    `passes` judges a reading by her criteria and any more. It is None where she does not pass as declared either.
    """
    standing = [each for each in dict.fromkeys(doubts) if not condition.confirms(each)]
    barring, readings = [each for each in standing if not each.adverse], [each for each in standing if each.adverse]
    if passes is None:
        return [*map(objection_to, barring)], [each.reason for each in readings]

    def passes_with(together: Sequence[Doubt]) -> bool:
        reading = reduce(lambda at, each: each.adverse(at) if each.adverse else at, together, condition)
        return passes(
            reading, [rule for each in together if isinstance(each, UnchosenRule) for rule in each.criteria_sets]
        )

    failing = [each for each in readings if not passes_with([each])]
    # Doubts that are each harmless may add up.
    if len(readings) > 1 and not failing and not passes_with(readings):
        failing = readings
    barring += (replace(each, reason=f"{each.reason} Allowing for that, she does not comply.") for each in failing)
    harmless = [f"{each.reason} Allowing for that, she still complies." for each in readings if each not in failing]
    return [*map(objection_to, barring)], harmless
