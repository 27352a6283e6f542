"""Will it hold? Judges every moment of a passage, and finds the worst."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from math import inf

from stabcheck.model.condition import Condition
from stabcheck.model.passage import Passage
from stabcheck.rules.assessment import Assessment, assess
from stabcheck.rules.criteria import CriteriaSet
from stabcheck.rules.kg_limit import KgLimit, greatest_kg
from stabcheck.rules.results import Status
from stabcheck.rules.safeguards import Objection, overdraught
from stabcheck.stability.passage import moments
from stabcheck.stability.state import Missing, known


@dataclass(frozen=True)
class JudgedMoment:
    day: float
    what: str
    assessment: Assessment
    limit: KgLimit | Missing

    @property
    def when(self) -> str:
        return self.what if self.what in ("departure", "arrival") else f"day {self.day:.1f}, {self.what}"

    @property
    def badness(self) -> tuple[int, float, float]:
        """Least for the worst: by verdict, then by the margin in KG, then by GM."""
        gm_m = self.assessment.gm_m
        margin_m = -inf if isinstance(self.limit, Missing) else round(self.limit.margin_m, 3)
        return self.assessment.verdict.rank, margin_m, -inf if gm_m is None else round(gm_m, 9)

    @property
    def least_gm_m(self) -> float | None:
        limit, km_m = known(self.limit), self.assessment.km_m
        return km_m - limit.kg_m if limit and km_m else None


@dataclass(frozen=True)
class JudgedPassage:
    moments: tuple[JudgedMoment, ...]

    @cached_property
    def worst(self) -> JudgedMoment:
        return min(self.moments, key=lambda moment: moment.badness)

    @property
    def objections(self) -> list[Objection]:
        worst = self.worst
        if worst.assessment.verdict is Status.PASS or worst is self.moments[0]:
            return []
        return [Objection(worst.assessment.verdict, f"On passage ({worst.when}): {worst.assessment.shortcomings}")]

    @property
    def warnings(self) -> list[str]:
        deepest = max(self.moments, key=lambda moment: moment.assessment.draught_mid_m or 0.0)
        listing = max(self.moments, key=lambda moment: abs(moment.assessment.heel_deg or 0.0))
        found = [(deepest, warning) for warning in overdraught(deepest.assessment.state)]
        found += [(listing, warning) for warning in listing.assessment.warnings if warning.startswith("She lists")]
        return [
            f"On passage ({at.when}): {text.partition(' Bring')[0]}"
            for at, text in found
            if text not in self.moments[0].assessment.warnings
        ]


def judge_passage(departure: Condition, passage: Passage, criteria_sets: Sequence[CriteriaSet]) -> JudgedPassage:
    judged: list[JudgedMoment] = []
    near_m = None
    for moment in moments(departure, passage):
        assessment = assess(moment.condition, criteria_sets)
        limit = greatest_kg(assessment.state, criteria_sets, assessment.criteria, near_m)
        near_m = None if isinstance(limit, Missing) else limit.kg_m
        judged.append(JudgedMoment(moment.day, moment.what, assessment, limit))
    return JudgedPassage(tuple(judged))
