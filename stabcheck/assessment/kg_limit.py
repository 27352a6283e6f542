"""The greatest KG at which a condition meets its criteria.

Criteria need not be monotonic in KG: a stiff ship rolls further, and the angle of the greatest GZ can jump.
So KG is stepped outwards from where it is, and only the last step is narrowed. A KG that passes again
beyond a failing stretch is no margin, and is not reported.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from math import ceil, copysign, inf

from stabcheck.assessment import safeguards
from stabcheck.model.editions import Correction
from stabcheck.rules.criteria import CriteriaSet
from stabcheck.rules.judge import judge, tasks
from stabcheck.rules.results import Result, Status
from stabcheck.stability.coarse_tables import readings
from stabcheck.stability.state import Missing, State, need, raised

PRECISION_M = 0.0002
# Steps are of this share of the breadth, which scales them to the ship, unless that takes too many.
STEP_IN_BREADTHS = 0.008
MOST_STEPS = 60
FINER = 8
AIMED_TRIALS = 4
_GOOD = (Status.PASS, Status.NOT_APPLICABLE)
_WHILE_INCOMPLETE = Missing("It cannot be found while a criterion is incomplete.")


@dataclass(frozen=True)
class KgLimit:
    """KG is corrected for free surface. `governing` is None where a safeguard, such as GM > 0, governs.

    `is_bound` means that above it the criteria cannot be judged. `least_kg_m` is set where she is too stiff.
    """

    kg_m: float
    margin_m: float
    governing: Result | None
    is_bound: bool = False
    least_kg_m: float | None = None


@dataclass(frozen=True)
class Trial:
    """`grounds` tells which criteria and alternatives apply and are met."""

    kg_m: float
    passes: bool
    margins: tuple[float | None, ...] = ()
    obstacle: Result | None = None
    is_undecided: bool = False
    grounds: tuple[Status, ...] = ()
    results: tuple[Result, ...] = ()


def greatest_kg(
    state: State, criteria_sets: Sequence[CriteriaSet], results: Sequence[Result], near_m: float | None = None
) -> KgLimit | Missing:
    """`results` are those at her present KG. A failure that KG has no part in, such as overloading, is left out.

    `near_m` is the limit of a condition that is much the same. The search then starts there, and is far shorter.
    """
    if isinstance(state.flotation, Missing):
        return state.flotation
    unmet = [result for result in results if result.status not in _GOOD and result.uses_kg]
    if not any(result.status is Status.FAIL for result in unmet) and any(
        r.status is Status.INCOMPLETE for r in results
    ):
        return _WHILE_INCOMPLETE
    if not any(result.uses_kg for result in results):
        return Missing("None of the chosen criteria limits KG.")
    left_out = {(r.criteria_set, r.id) for r in results if r.status is Status.FAIL and not r.uses_kg}
    search = _Search(state, criteria_sets, left_out)
    limit = _limit(search, state, results, near_m)
    if isinstance(limit, Missing) or Correction.COARSE_TABLES not in state.condition.vessel.edition:
        return limit
    # She must pass on the other readings of her tables too. They cost more, so they are tried only from here down.
    wary = _Search(state, criteria_sets, left_out, with_readings=True)
    if state.condition.vessel.booklet is None or (start := wary.trial(limit.kg_m)).passes:
        return limit
    if (edge := wary.edge(start, limit.least_kg_m or 0.0)) is None:
        return Missing("Her tables are too coarse to tell a KG at which she complies.")
    good, bad = edge
    return KgLimit(good.kg_m, good.kg_m - state.kg_fluid_m, bad.obstacle, bad.is_undecided, limit.least_kg_m)


def _limit(search: "_Search", state: State, results: Sequence[Result], near_m: float | None) -> KgLimit | Missing:
    """With her tables read as they stand."""
    now, top_m = search.trial(state.kg_fluid_m), need(state.flotation).km_m + 0.01
    least_kg_m = None
    if near_m is not None and now.passes == (near_m > now.kg_m):
        start = search.trial(near_m)
        # Towards her own KG the verdict must change, so the limit stays on the right side of it.
        edge = search.edge(start, now.kg_m if start.passes != now.passes else top_m if start.passes else 0.0)
        if edge and edge[0].kg_m < edge[1].kg_m:
            return KgLimit(edge[0].kg_m, edge[0].kg_m - now.kg_m, edge[1].obstacle, edge[1].is_undecided)
    if now.passes:
        edge = search.edge(now, top_m)
    elif not (edge := search.edge(search.trial(top_m) if now.kg_m > top_m else now, 0.0)):
        bottom = search.edge(now, top_m) if now.kg_m < top_m else None
        if bottom is None and (now.is_undecided or any(r.status is Status.INCOMPLETE for r in results)):
            return _WHILE_INCOMPLETE
        if bottom is None:
            return Missing("No KG meets all the criteria at this draught.")
        least_kg_m, edge = bottom[0].kg_m, search.edge(bottom[0], top_m)
    if edge is None:
        return Missing("None of the chosen criteria limits KG.")
    good, bad = edge
    return KgLimit(good.kg_m, good.kg_m - state.kg_fluid_m, bad.obstacle, bad.is_undecided, least_kg_m)


class _Search:
    def __init__(
        self,
        state: State,
        sets: Sequence[CriteriaSet],
        left_out: set[tuple[CriteriaSet, str]],
        *,
        with_readings: bool = False,
    ) -> None:
        self._state, self._sets, self._left_out, self._with_readings = state, sets, left_out, with_readings

    def trial(self, kg_m: float) -> Trial:
        state = raised(self._state, kg_m - self._state.kg_fluid_m)
        if not self._with_readings:
            return self._judged(state, kg_m)
        trials = [self._judged(each, kg_m) for each in readings(state) or [state]]
        return next((each for each in trials if not each.passes), trials[0])

    def _judged(self, state: State, kg_m: float) -> Trial:
        to_judge = tasks(state, self._sets)
        margins: list[float | None] = []
        grounds: list[Status] = []
        results = []
        for result in (result for task in to_judge for result in judge(task)):
            if result.status not in _GOOD and (result.criteria_set, result.id) not in self._left_out:
                return Trial(kg_m, False, obstacle=result, is_undecided=result.status is Status.INCOMPLETE)
            results.append(result)
            margins += (part.margin for part in result.with_parts())
            grounds += [result.status, *(each.status for each in result.alternatives)]
        objections = safeguards.objections(state, (task.state for task in to_judge))
        if not objections and all(status is Status.NOT_APPLICABLE for status in grounds):
            return Trial(kg_m, False, is_undecided=True)
        is_undecided = bool(objections) and all(each.status is Status.INCOMPLETE for each in objections)
        return Trial(kg_m, not objections, tuple(margins), None, is_undecided, tuple(grounds), tuple(results))

    def edge(self, start: Trial, end_m: float) -> tuple[Trial, Trial] | None:
        """The passing and the failing trial on either side of the first change from `start` towards `end_m`."""
        step_m = STEP_IN_BREADTHS * self._state.condition.vessel.breadth_m
        change = self._walk(
            start, end_m, min(MOST_STEPS, max(1, ceil(abs(end_m - start.kg_m) / step_m))), look_closer=True
        )
        if change is None:
            return None
        good, bad = change if start.passes else change[::-1]
        aims_left = AIMED_TRIALS
        while abs(good.kg_m - bad.kg_m) > PRECISION_M:
            aims_left -= 1
            middle = self.trial(_aim_m(good, bad) if aims_left >= 0 else (good.kg_m + bad.kg_m) / 2)
            gap = self._gap(good, middle) if start.passes else None
            good, bad = gap or ((middle, bad) if middle.passes else (good, middle))
        return good, bad

    def _walk(self, start: Trial, end_m: float, steps: int, *, look_closer: bool) -> tuple[Trial, Trial] | None:
        trials = [start]
        for step in range(1, steps + 1):
            trials.append(self.trial(start.kg_m + (end_m - start.kg_m) * step / steps))
            if start.passes and (change := self._gap(*trials[-2:])):
                return change
            if trials[-1].passes != start.passes:
                return trials[-2], trials[-1]
            dips = look_closer and start.passes and len(trials) > 2 and _dips(*trials[-3:])
            if dips and (change := self._walk(trials[-3], trials[-1].kg_m, 2 * FINER, look_closer=False)):
                return change
        return None

    def _gap(self, near: Trial, far: Trial) -> tuple[Trial, Trial] | None:
        """Two trials that pass on different grounds may have a failing stretch, however short, between them."""
        if not far.passes or near.grounds == far.grounds or abs(far.kg_m - near.kg_m) <= PRECISION_M:
            return None
        middle = self.trial((near.kg_m + far.kg_m) / 2)
        return (self._gap(near, middle) or self._gap(middle, far)) if middle.passes else (near, middle)


def _aim_m(good: Trial, bad: Trial) -> float:
    """Where the failing margin, taken as straight, is zero. It errs towards the far end, to close in from both."""
    span_m, obstacle = bad.kg_m - good.kg_m, bad.obstacle
    before = next((r.margin for r in good.results if obstacle and r.criterion is obstacle.criterion), None)
    if before is None or obstacle is None or obstacle.margin is None or not -inf < obstacle.margin < 0 <= before < inf:
        return good.kg_m + span_m / 2
    share = before / (before - obstacle.margin)
    return good.kg_m + share * span_m + copysign(0.45 * PRECISION_M, span_m * (0.5 - share))


def _dips(*trials: Trial) -> bool:
    """Whether a margin is least at the middle trial, and falls steeply enough to reach zero beside it."""
    return any(
        before > middle < after and middle < max(before, after) - middle
        for before, middle, after in zip(*(trial.margins for trial in trials), strict=False)
        if before is not None and middle is not None and after is not None
    )
