"""Will it hold? Judges every moment of a passage, and finds the worst."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise
from math import inf

from stabcheck.model.condition import Condition
from stabcheck.model.passage import Passage
from stabcheck.rules.assessment import Assessment, assess
from stabcheck.rules.criteria import CriteriaSet
from stabcheck.rules.kg_limit import KgLimit, greatest_kg
from stabcheck.rules.results import Status
from stabcheck.rules.safeguards import Objection, overdraught
from stabcheck.stability.passage import Moment, halfway, moments
from stabcheck.stability.state import Missing, known

# Neighbouring moments differ by at most the first share of her displacement, and near a limit by the second.
WIDEST_STEP, FINEST_STEP = 0.01, 0.0002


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
    sampled: list[JudgedMoment] = []
    for moment in moments(departure, passage):
        sampled.append(_judged(moment, criteria_sets, sampled[-1] if sampled else None))
    later = (moment for early, late in pairwise(sampled) for moment in (*_between(early, late), late))
    return JudgedPassage((sampled[0], *later))


def _judged(moment: Moment, criteria_sets: Sequence[CriteriaSet], neighbour: JudgedMoment | None) -> JudgedMoment:
    assessment, near = assess(moment.condition, criteria_sets), known(neighbour.limit) if neighbour else None
    limit = greatest_kg(assessment.state, criteria_sets, assessment.criteria, near.kg_m if near else None)
    return JudgedMoment(moment.day, moment.what, assessment, limit)


def _between(early: JudgedMoment, late: JudgedMoment) -> Iterator[JudgedMoment]:
    if _may_hide_a_failure(early, late):
        middle = halfway(*(Moment(each.day, each.what, each.assessment.condition) for each in (early, late)))
        judged = _judged(middle, early.assessment.criteria_sets, early)
        yield from (*_between(early, judged), judged, *_between(judged, late))


def _may_hide_a_failure(early: JudgedMoment, late: JudgedMoment) -> bool:
    """A limit can have a step or a peak, so the higher KG of the two must meet the lower of their limits."""
    one, other = early.assessment, late.assessment
    if one.verdict is not Status.PASS or other.verdict is not Status.PASS:
        return False
    pumped_t = sum(abs(fill.mass_t - one.condition.fill_of(fill.tank).mass_t) for fill in other.condition.fills)
    limits_m = [limit.kg_m for each in (early, late) if (limit := known(each.limit))]
    is_close = max(one.kg_fluid_m, other.kg_fluid_m) > min(limits_m, default=inf)
    return pumped_t > (FINEST_STEP if is_close else WIDEST_STEP) * one.displacement_t
