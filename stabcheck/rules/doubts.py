"""Decides what each doubt does to the verdict (safety rules 7 and 8)."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import reduce

from stabcheck.model.condition import Condition, Doubt
from stabcheck.rules.results import Status
from stabcheck.rules.safeguards import Objection


def is_confirmed(doubt: Doubt, condition: Condition) -> bool:
    return doubt.can_be_confirmed and doubt.id in condition.confirmed


def objection_to(doubt: Doubt) -> Objection:
    remedy = f" If it is true as entered, confirm '{doubt.id}' with your reason." if doubt.can_be_confirmed else ""
    return Objection(Status.INCOMPLETE, doubt.reason + remedy, doubt)


def weigh(
    condition: Condition, doubts: Sequence[Doubt], passes: Callable[[Condition], bool] | None
) -> tuple[list[Objection], list[str]]:
    """The objections, and the warnings. `passes` is None where she does not pass as declared either."""
    standing = [each for each in dict.fromkeys(doubts) if not is_confirmed(each, condition)]
    barring = [each for each in standing if each.adverse is None]
    readings = {each: each.adverse for each in standing if each.adverse}
    if passes is None:
        return [*map(objection_to, barring)], [each.reason for each in readings]
    failing = [each for each, adverse in readings.items() if not passes(adverse(condition))]
    # Doubts that are each harmless may add up.
    if (
        len(readings) > 1
        and not failing
        and not passes(reduce(lambda at, read: read(at), readings.values(), condition))
    ):
        failing = list(readings)
    barring += (replace(each, reason=f"{each.reason} On the worse reading she does not comply.") for each in failing)
    harmless = [f"{each.reason} She complies on the worse reading too." for each in readings if each not in failing]
    return [*map(objection_to, barring)], harmless
