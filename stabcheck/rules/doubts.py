"""Decides what each doubt does to the verdict."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

from stabcheck.model.condition import Condition, Doubt
from stabcheck.rules.results import Status
from stabcheck.rules.safeguards import Objection


@dataclass(frozen=True)
class Weighed:
    objections: tuple[Objection, ...] = ()
    warnings: tuple[str, ...] = ()


def weigh(condition: Condition, doubts: Sequence[Doubt], passes: Callable[[Condition], bool]) -> Weighed:
    standing = [each for each in doubts if not (each.can_be_confirmed and each.id in condition.confirmed)]
    barring = [each for each in standing if each.adverse is None or not passes(each.adverse(condition))]
    return Weighed(
        tuple(Objection(Status.INCOMPLETE, each.reason, each) for each in barring),
        tuple(each.reason for each in standing if each not in barring),
    )
