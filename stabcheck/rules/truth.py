"""Is the condition true? Compares the declared weights with what was observed of the ship."""

from dataclasses import dataclass, replace
from math import radians, tan

from stabcheck.model.condition import Condition
from stabcheck.model.observed import Observed
from stabcheck.model.phrases import decimals_to_tell_apart, heel_in_words, trim_in_words
from stabcheck.model.weight import Weight
from stabcheck.rules.assessment import Assessment, assess
from stabcheck.rules.results import Status
from stabcheck.rules.safeguards import Objection
from stabcheck.stability.state import Missing, attempt, known
from stabcheck.stability.survey import Survey, gm_from_roll_period_m, survey

# A difference of less than this share of the displacement is too small to be placed fore and aft.
PLACEABLE_SHARE = 0.001
NOTABLE_TRIM_IN_LENGTHS = 0.002
NOTABLE_HEEL_DEG = 1.0
NOTABLE_SHORTFALL_OF_GM = 0.25


@dataclass(frozen=True)
class Unaccounted:
    """Observed less declared. At its worst, extra weight is on top of the cargo, and missing weight at the bottom."""

    survey: Survey
    mass_t: float
    percent: float
    lcg_m: float | None
    worst_vcg_m: float
    at_worst: Assessment


@dataclass(frozen=True)
class Truth:
    unaccounted: Unaccounted | None = None
    heel_deg: float | None = None
    roll_period_s: float | None = None
    gm_from_roll_m: float | None = None
    objections: tuple[Objection, ...] = ()
    warnings: tuple[str, ...] = ()


def compare_with_ship(declared: Assessment, observed: Observed) -> Truth:
    condition, draughts = declared.condition, observed.draughts
    heel_deg = observed.heel_deg if observed.heel_deg is not None or not draughts else draughts.heel_deg
    objections, warnings, unaccounted, gm_m = [], _heel_warnings(declared, heel_deg), None, None
    surveyed = attempt(lambda: survey(condition.vessel, draughts, condition.water_density_t_m3)) if draughts else None
    if isinstance(surveyed, Missing):
        objections.append(Objection(Status.INCOMPLETE, f"The observed draughts cannot be worked. {surveyed.reason}"))
    elif surveyed:
        unaccounted = _unaccounted(declared, surveyed)
        objections += _objections(declared, unaccounted)
        warnings += _warnings(declared, unaccounted)
    if observed.roll_period_s and (flotation := known(declared.state.flotation)):
        vessel, computed_m = condition.vessel, declared.state.gm_m
        lwl_m = flotation.lwl_m or known(attempt(lambda: declared.state.windage.lwl_m)) or vessel.length_bp_m
        gm_m = gm_from_roll_period_m(observed.roll_period_s, vessel.breadth_m, flotation.draught_mid_m, lwl_m)
        if gm_m < (1 - NOTABLE_SHORTFALL_OF_GM) * computed_m:
            warnings.append(
                f"Her roll period of {observed.roll_period_s:g} s points to a GM of about {gm_m:.2f} m, well below "
                f"the {computed_m:.2f} m computed. Check the heights of the cargo, and sound the tanks."
            )
    return Truth(unaccounted, heel_deg, observed.roll_period_s, gm_m, tuple(objections), tuple(warnings))


def top_of_cargo_m(condition: Condition) -> float:
    """A parcel reaches as far above its centre as below: from the keel but within the hull, or from the deck."""
    depth_m = condition.vessel.depth_m
    tops_m = [
        weight.top_m or (2 * weight.vcg_m - depth_m if weight.vcg_m > depth_m else min(2 * weight.vcg_m, depth_m))
        for weight in condition.cargo
    ]
    return max(tops_m, default=depth_m)


def _unaccounted(declared: Assessment, surveyed: Survey) -> Unaccounted:
    condition, total = declared.condition, declared.state.loading.total
    mass_t = surveyed.displacement_t - total.mass_t
    lowest_m = (
        min(weight.vcg_m for group in declared.state.loading.groups for weight in group.items)
        if declared.state.loading.groups
        else 0.0
    )
    vcg_m = top_of_cargo_m(condition) if mass_t >= 0 else min(lowest_m, total.vcg_m)
    kg_m = (total.vertical_moment_tm + mass_t * vcg_m) / surveyed.displacement_t
    lcg_m = surveyed.flotation.balancing_lcg_m(kg_m, condition.vessel.length_bp_m)
    moment_tm = surveyed.displacement_t * lcg_m - total.longitudinal_moment_tm
    percent = 100 * mass_t / min(total.mass_t, surveyed.displacement_t)
    # Two weights carry the moment as a couple, so that it also counts when the difference in mass is nil.
    couple = (
        Weight("Moved", total.mass_t, (moment_tm - mass_t * lcg_m) / total.mass_t, 0, 0),
        Weight("Moved", -total.mass_t, 0, 0, 0),
    )
    corrected = replace(
        condition, shifts=(*condition.shifts, Weight("Unaccounted", mass_t, lcg_m, 0.0, vcg_m), *couple)
    )
    place_m = moment_tm / mass_t if abs(percent) >= 100 * PLACEABLE_SHARE else None
    return Unaccounted(surveyed, mass_t, percent, place_m, vcg_m, assess(corrected, declared.criteria_sets))


def _objections(declared: Assessment, found: Unaccounted) -> list[Objection]:
    limit = declared.condition.vessel.unaccounted_limit_percent
    if abs(found.percent) > limit:
        percent = f"{abs(found.percent):.{decimals_to_tell_apart(abs(found.percent), limit, 1)}f}"
        reason = (
            f"By her draughts she is {abs(found.mass_t):.1f} t {'heavier' if found.mass_t > 0 else 'lighter'} than "
            "declared: "
            f"{percent}% of her displacement, and the limit is {limit:g}%. Sound the tanks and check the cargo."
        )
        return [Objection(Status.INCOMPLETE, reason)]
    # Where the weight lies is a guess, but her draughts are a fact.
    failed = [r.criterion.title for r in found.at_worst.criteria if r.status is Status.FAIL and not r.uses_kg]
    return [Objection(Status.FAIL, f"At her observed draughts she fails: {'; '.join(failed)}.")] if failed else []


def _warnings(declared: Assessment, found: Unaccounted) -> list[str]:
    vessel, surveyed, warnings = declared.condition.vessel, found.survey, []
    if declared.verdict is Status.PASS and found.at_worst.verdict is not Status.PASS:
        where = "on top of the cargo" if found.mass_t > 0 else "missing from the bottom"
        warnings.append(
            f"If the unaccounted {abs(found.mass_t):.1f} t is {where}, she does not pass. Find it before sailing."
        )
    if vessel.summer_draught_m and surveyed.mid_m > vessel.summer_draught_m + 1e-6:
        n = decimals_to_tell_apart(surveyed.mid_m, vessel.summer_draught_m, 3)
        warnings.append(
            f"Her observed draught at midships, {surveyed.mid_m:.{n}f} m, is deeper than her summer draught."
        )
    trim_m = surveyed.flotation.trim_m
    if declared.trim_m is not None and abs(trim_m - declared.trim_m) > NOTABLE_TRIM_IN_LENGTHS * vessel.length_bp_m:
        warnings.append(
            f"Her observed trim is {trim_in_words(trim_m)}, but the weights give {trim_in_words(declared.trim_m)}. "
            "Some weight is not where it is declared."
        )
    return warnings


def _heel_warnings(declared: Assessment, heel_deg: float | None) -> list[str]:
    if heel_deg is None or declared.heel_deg is None or abs(heel_deg - declared.heel_deg) < NOTABLE_HEEL_DEG:
        return []
    moment_tm = (
        declared.displacement_t * declared.state.gm_m * (tan(radians(heel_deg)) - tan(radians(declared.heel_deg)))
    )
    cause = (
        f" That is {abs(moment_tm):.0f} t·m off the centreline, or less GM than computed: it may be a loll."
        if declared.state.gm_m > 0
        else ""
    )
    return [
        f"She was observed {heel_in_words(heel_deg)}, but the weights leave her "
        f"{heel_in_words(declared.heel_deg)}.{cause}"
    ]
