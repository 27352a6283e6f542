"""Proposes ballast changes, and proves each proposal with the full check, stage by stage."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import islice

import numpy as np

from stabcheck.model.table import Array
from stabcheck.model.tank import Content, Fill
from stabcheck.rules.advice.candidates import candidates
from stabcheck.rules.advice.estimate import ACROSS, MASS, Estimate, estimate, sums_of
from stabcheck.rules.advice.landing import Relief, relief
from stabcheck.rules.appraisal import appraise
from stabcheck.rules.assessment import Assessment, assess
from stabcheck.rules.results import Status
from stabcheck.rules.safeguards import overdraught
from stabcheck.stability.passage import pumping
from stabcheck.stability.state import Missing, attempt

UPRIGHT_DEG = 0.5
MOST_TRIED = 30


@dataclass(frozen=True)
class Step:
    """`stages` are the full checks on the way, and last the one at its end."""

    start: Fill
    end: Fill
    stages: tuple[Assessment, ...]

    @property
    def least_gm_m(self) -> float:
        return min(stage.state.gm_m for stage in self.stages)

    @property
    def greatest_heel_deg(self) -> float:
        return max((stage.heel_deg or 0.0 for stage in self.stages), key=abs)


@dataclass(frozen=True)
class Advice:
    """With no steps and no `after`, nothing was found. `obstacle` is set where ballast is not the question."""

    before: Assessment
    steps: tuple[Step, ...] = ()
    after: Assessment | None = None
    obstacle: str = ""
    relief: Relief | None = None

    @property
    def least_gm_m(self) -> float | None:
        return min((step.least_gm_m for step in self.steps), default=None)

    @property
    def gets_worse(self) -> bool:
        """Whether at any stage GM is lower, the heel greater or the verdict worse than at the start."""
        before, stages = self.before, [stage for step in self.steps for stage in step.stages]
        return any(
            stage.state.gm_m < (before.gm_m or 0.0) - 0.0005
            or abs(stage.heel_deg or 0.0) > abs(before.heel_deg or 0.0) + UPRIGHT_DEG
            or stage.verdict.rank < before.verdict.rank
            for stage in stages
        )


def advise(before: Assessment) -> Advice:
    if _is_fit(before):
        return Advice(before, after=before)
    if before.truth and any(objection.status is Status.INCOMPLETE for objection in before.truth.objections):
        return Advice(
            before, obstacle="Her observed draughts do not bear out the declared weights. Settle those first."
        )
    condition = replace(before.condition, observed=None)
    fills = [condition.fill_of(tank) for tank in condition.vessel.tanks if tank.content is Content.BALLAST]
    room_t = sum((fill.tank.capacity_m3 - fill.volume_m3) * fill.density_t_m3 for fill in fills)
    mass_t = before.displacement_t
    model = attempt(lambda: estimate(before, mass_t - condition.liquid_t(Content.BALLAST), mass_t + room_t))
    fallback = None
    if fills and not isinstance(model, Missing):
        present = _present_sums(before, fills)
        for volumes in islice(candidates(model, fills, present), MOST_TRIED):
            advice = _proved(before, _in_order(before, model, fills, present, volumes))
            if advice and not ((before.gm_m or 0) > 0 >= (advice.least_gm_m or 0)):
                return advice
            # One that takes a stable ship through a negative GM is offered only for want of any other.
            fallback = fallback or advice
    if fallback:
        return fallback
    if before.verdict is Status.INCOMPLETE:
        return Advice(
            before, obstacle=f"The check is incomplete, and no ballast found mends that. {before.shortcomings}"
        )
    return Advice(before, relief=relief(before))


def _is_fit(assessment: Assessment) -> bool:
    is_too_deep = (
        assessment.condition.vessel.summer_draught_m
        and not assessment.covers("load_line")
        and overdraught(assessment.state)
    )
    return assessment.verdict is Status.PASS and abs(assessment.heel_deg or 0.0) <= UPRIGHT_DEG and not is_too_deep


def _present_sums(now: Assessment, fills: Sequence[Fill]) -> Array:
    moments_tm = {surface.id: surface.fsm_tm for surface in now.state.free_surface.surfaces if surface.fill}
    weights = [(fill.weight, moments_tm.get(fill.tank.id, 0.0)) for fill in fills]
    return np.array(
        [(w.mass_t, w.longitudinal_moment_tm, w.transverse_moment_tm, w.vertical_moment_tm + fsm) for w, fsm in weights]
    )


def _in_order(
    now: Assessment, model: Estimate, fills: Sequence[Fill], present: Array, volumes: dict[int, float]
) -> list[Fill]:
    """One tank at a time, each time the one whose worst stage is least bad. Empty if there is no safe order.

    While she may loll, the weight moved so far must never lie towards her high side: that would throw her over.
    """
    observed_deg = now.truth.heel_deg if now.truth else None
    low_side = np.sign(observed_deg) if observed_deg else now.state.low_side.value
    load, left, order = model.load, dict(volumes), []
    while left:
        costs = {}
        for index, volume_m3 in left.items():
            start_m3 = fills[index].volume_m3
            levels_m3 = start_m3 + (volume_m3 - start_m3) * np.array([0.03, 0.5, 0.97, 1.0])
            loads = load - present[index] + sums_of(fills[index], levels_m3)
            gms_m, offsets_m = model.gm_m(loads), loads[:, ACROSS] / loads[:, MASS]
            to_high_side_m = low_side * (model.load[ACROSS] - loads[:, ACROSS]) / loads[:, MASS]
            is_lolling = now.is_lolling and min(gms_m.min(), model.gm_m(load[None])[0]) <= 0
            if not (is_lolling and to_high_side_m.max() > 0.002 and low_side * (load[ACROSS] - loads[-1, ACROSS]) > 0):
                costs[index] = (float((2 * np.abs(offsets_m) - gms_m).max()), loads[-1])
        if not costs:
            return []
        index = min(costs, key=lambda each: costs[each][0])
        load = costs[index][1]
        order.append(replace(fills[index], volume_m3=left.pop(index), entered=""))
    return order


def _proved(before: Assessment, targets: Sequence[Fill]) -> Advice | None:
    start = condition = replace(before.condition, observed=None)
    paths = []
    for target in targets:
        paths.append([stage for _, stage in pumping(condition, [target])])
        condition = paths[-1][-1]
    if not targets or not _is_fit(assess(condition, before.criteria_sets)):
        return None
    if not _is_fit(after := appraise(condition, before.criteria_sets)):
        return None
    steps = []
    for target, path in zip(targets, paths, strict=True):
        stages = tuple(assess(stage, before.criteria_sets) for stage in path)
        if any(_is_lost(stage) for stage in stages):
            return None
        steps.append(Step(start.fill_of(target.tank), condition.fill_of(target.tank), stages))
    return Advice(before, tuple(steps), after)


def _is_lost(stage: Assessment) -> bool:
    """A stage that cannot be computed, or in which she would capsize or flood, proves nothing safe."""
    return stage.heel_deg is None or abs(stage.heel_deg) >= (stage.downflooding_deg or 90.0)
