"""The weight that her draughts show and her list of weights does not, and what it does to the verdict."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

from stabcheck.model.condition import Condition
from stabcheck.model.weight import Couple, Weight
from stabcheck.rules.assessment import Assessment, assess
from stabcheck.rules.results import Status
from stabcheck.rules.safeguards import Objection
from stabcheck.stability.survey import Survey
from stabcheck.stability.weights import combined

# A difference of less than this share of the displacement is too small to be placed fore and aft.
PLACEABLE_SHARE = 0.001


@dataclass(frozen=True)
class Unaccounted:
    """Observed less declared. At its worst, extra weight is on top of the cargo, and missing weight at the bottom.

    `worst` and `best` bring the declared weights to her observed waterline. `sag` then sinks her to her midship marks.
    """

    survey: Survey
    declared_t: float
    mass_t: float
    percent: float
    lcg_m: float | None
    worst_vcg_m: float
    at_worst: Assessment
    worst: tuple[Weight, ...]
    best: tuple[Weight, ...]
    sag: tuple[Weight, ...]


def with_weights(condition: Condition, weights: Sequence[Weight]) -> Condition:
    """As shifts, which no rule takes for cargo."""
    return replace(condition, shifts=(*condition.shifts, *weights))


def assess_with(at: Assessment, weights: Sequence[Weight]) -> Assessment:
    return assess(with_weights(at.condition, weights), at.criteria_sets)


def top_of_cargo_m(cargo: Sequence[Weight], depth_m: float) -> float:
    """A parcel reaches as far above its centre as below: from the keel but within the hull, or from the deck."""
    tops_m = [
        weight.top_m or (2 * weight.vcg_m - depth_m if weight.vcg_m > depth_m else min(2 * weight.vcg_m, depth_m))
        for weight in cargo
        if weight.mass_t > 0
    ]
    return max(tops_m, default=depth_m)


def unaccounted(declared: Assessment, surveyed: Survey) -> Unaccounted:
    condition, loading, flotation = declared.condition, declared.state.loading, surveyed.flotation
    # Ice and absorbed water are allowances for the voyage. Counted here, they would hide as much real weight.
    on_board = combined("", [loading.total, *(weight.scaled(-1) for weight in loading.allowances)])
    mass_t = surveyed.displacement_t - on_board.mass_t
    top_m = max(top_of_cargo_m([*condition.cargo, *condition.shifts], condition.vessel.depth_m), on_board.vcg_m)
    lowest_m = min([on_board.vcg_m, *(w.vcg_m for group in loading.groups for w in group.items if w.mass_t > 0)])
    worst_m, best_m = (top_m, 0.0) if mass_t >= 0 else (lowest_m, top_m)

    def placed(vcg_m: float) -> tuple[Weight, Couple]:
        """The moment is a couple, so that it also counts when the difference in mass is nil."""
        kg_m = (on_board.vertical_moment_tm + mass_t * vcg_m) / surveyed.displacement_t
        lcg_m = flotation.balancing_lcg_m(kg_m, condition.vessel.length_bp_m)
        moments_tm = (on_board.mass_t * lcg_m - on_board.longitudinal_moment_tm, 0.0, 0.0)
        return Weight("Unaccounted", mass_t, lcg_m, 0.0, vcg_m), Couple("Misplaced", 0, 0, 0, 0, moments_tm=moments_tm)

    worst = placed(worst_m)
    share = mass_t / min(on_board.mass_t, surveyed.displacement_t)
    sag_t = 100 * (flotation.tpc_t_cm or 0.0) * (surveyed.mid_m - flotation.draught_mid_m)
    return Unaccounted(
        survey=surveyed,
        declared_t=on_board.mass_t,
        mass_t=mass_t,
        percent=100 * share,
        lcg_m=combined("", worst).lcg_m if abs(share) >= PLACEABLE_SHARE else None,
        worst_vcg_m=worst_m,
        at_worst=assess_with(declared, worst),
        worst=worst,
        best=placed(best_m),
        sag=(Weight("Sag", sag_t, flotation.lcf_m, 0.0, on_board.vcg_m),) if sag_t > 1e-6 else (),
    )


def consequences(declared: Assessment, found: Unaccounted) -> tuple[list[Objection], list[str]]:
    """Where the weight lies is a guess, and gets a warning. That it is there is a fact, and can bar a pass."""
    later = declared.passage.moments[1:] if declared.passage else ()
    moments = [("", declared), *((f" on passage ({each.when})", each.assessment) for each in later)]
    warnings: list[str] = []
    for when, at in (moment for moment in moments if moment[1].verdict is Status.PASS):
        if found.sag and at.covers("load_line") and _is_over_her_line(assess_with(at, (*found.worst, *found.sag))):
            reason = f"By her observed draught at midships she is over her load line{when}."
            return [Objection(Status.FAIL, reason)], []
        if assess_with(at, found.worst).verdict is Status.PASS:
            continue
        if (at_best := assess_with(at, found.best)).verdict is not Status.PASS:
            reason = f"By her observed draughts she does not pass{when}, at whatever height the difference lies."
            return [Objection(at_best.verdict, f"{reason} {at_best.shortcomings}")], []
        where = "on top of the cargo" if found.mass_t > 0 else "missing from the bottom"
        warnings.append(
            f"If the unaccounted {abs(found.mass_t):.1f} t is {where}, she does not pass{when}. Find it before sailing."
        )
    return [], warnings[:1]


def carried_over(before: Assessment, after: Assessment) -> Assessment:
    """A changed condition has no draughts of its own, but the weight that they showed is still on board."""
    if after.truth or not (found := before.truth and before.truth.unaccounted):
        return after
    objections, warnings = consequences(after, found)
    return replace(after, objections=(*after.objections, *objections), warnings=(*warnings, *after.warnings))


def _is_over_her_line(at: Assessment) -> bool:
    return any(r.status is Status.FAIL and "load_line" in r.criteria_set.covers for r in at.criteria)
