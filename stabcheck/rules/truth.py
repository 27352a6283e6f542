"""Is the condition true? Compares the declared weights with what was observed of the ship."""

from dataclasses import dataclass, replace
from math import cos, radians

from stabcheck.model.observed import Draughts, Observed
from stabcheck.model.phrases import decimals_to_tell_apart, heel_in_words, trim_in_words
from stabcheck.model.vessel import Side, Vessel
from stabcheck.model.weight import Couple
from stabcheck.rules.assessment import Assessment
from stabcheck.rules.results import Status
from stabcheck.rules.safeguards import Objection
from stabcheck.rules.unaccounted import Unaccounted, assess_with, consequences, unaccounted
from stabcheck.stability.state import Missing, attempt, known
from stabcheck.stability.survey import Survey, gm_from_roll_period_m, survey

NOTABLE_TRIM_IN_LENGTHS = 0.002
NOTABLE_HEEL_DEG = 1.0
NOTABLE_SHORTFALL_OF_GM = 0.25


@dataclass(frozen=True)
class Truth:
    """`has_unexplained_list` is for a ship that is stable by her weights, and does not lie as they say."""

    unaccounted: Unaccounted | None = None
    heel_deg: float | None = None
    has_unexplained_list: bool = False
    roll_period_s: float | None = None
    gm_from_roll_m: float | None = None
    objections: tuple[Objection, ...] = ()
    warnings: tuple[str, ...] = ()

    @property
    def belies_the_weights(self) -> bool:
        return any(objection.status is Status.INCOMPLETE for objection in self.objections)

    def objecting(self, *objections: Objection) -> "Truth":
        return replace(self, objections=(*self.objections, *objections))

    def warning(self, *warnings: str) -> "Truth":
        return replace(self, warnings=(*self.warnings, *warnings))


def compare_with_ship(declared: Assessment, observed: Observed) -> Truth:
    truth, draughts = Truth(), observed.draughts
    if draughts:
        truth = _with_draughts(truth, declared, draughts)
    if heels_deg := [each for each in (observed.heel_deg, draughts.heel_deg if draughts else None) if each is not None]:
        truth = _with_list(truth, declared, max(heels_deg, key=abs))
    if observed.roll_period_s:
        truth = _with_roll_period(truth, declared, observed.roll_period_s)
    return truth


def observed_overdraught(vessel: Vessel, surveyed: Survey) -> list[str]:
    if not vessel.summer_draught_m or surveyed.mid_m <= vessel.summer_draught_m + 1e-6:
        return []
    n = decimals_to_tell_apart(surveyed.mid_m, vessel.summer_draught_m, 3)
    return [f"Her observed draught at midships, {surveyed.mid_m:.{n}f} m, is deeper than her summer draught."]


def _with_draughts(truth: Truth, declared: Assessment, draughts: Draughts) -> Truth:
    vessel = declared.condition.vessel
    surveyed = attempt(lambda: survey(vessel, draughts, declared.condition.water_density_t_m3))
    if isinstance(surveyed, Missing):
        reason = f"The observed draughts cannot be worked. {surveyed.reason}"
        return truth.objecting(Objection(Status.INCOMPLETE, reason))
    found, limit = unaccounted(declared, surveyed), vessel.unaccounted_limit_percent
    objections, warnings = consequences(declared, found)
    if (percent := abs(found.percent)) > limit:
        reason = (
            f"By her draughts she is {abs(found.mass_t):.1f} t {'heavier' if found.mass_t > 0 else 'lighter'} than "
            f"declared: {percent:.{decimals_to_tell_apart(percent, limit, 1)}f}% of her displacement, and the limit "
            f"is {limit:g}%. Sound the tanks and check the cargo."
        )
        objections.insert(0, Objection(Status.INCOMPLETE, reason))
    warnings += observed_overdraught(vessel, surveyed)
    trim_m = surveyed.flotation.trim_m
    if declared.trim_m is not None and abs(trim_m - declared.trim_m) > NOTABLE_TRIM_IN_LENGTHS * vessel.length_bp_m:
        warnings.append(
            f"Her observed trim is {trim_in_words(trim_m)}, but the weights give {trim_in_words(declared.trim_m)}. "
            "Some weight is not where it is declared."
        )
    return replace(truth, unaccounted=found).objecting(*objections).warning(*warnings)


def _with_list(truth: Truth, declared: Assessment, heel_deg: float) -> Truth:
    truth, computed_deg = replace(truth, heel_deg=heel_deg), declared.heel_deg
    if computed_deg is None:
        return truth
    # A ship that lolls may rest on either side.
    difference_deg = abs(heel_deg) - abs(computed_deg) if declared.is_lolling else heel_deg - computed_deg
    if abs(difference_deg) < NOTABLE_HEEL_DEG:
        return truth
    words = f"She was observed {heel_in_words(heel_deg)}, but the weights leave her {heel_in_words(computed_deg)}."
    if declared.is_lolling:
        return truth.warning(words)
    truth = replace(truth, has_unexplained_list=True)
    side = Side.PORT if heel_deg < 0 else Side.STARBOARD
    curve = known(declared.state.sides[side].curve)
    if curve is None or abs(heel_deg) > curve.end_deg:
        return truth.objecting(Objection(Status.INCOMPLETE, f"{words} That is beyond her cross curves."))
    moment_tm = side.value * declared.displacement_t * curve.gz_at_m(abs(heel_deg)) / cos(radians(heel_deg))
    listed = assess_with(declared, [Couple("Off the centreline", 0, 0, 0, 0, moments_tm=(0.0, moment_tm, 0.0))])
    if declared.verdict is Status.PASS and listed.verdict is not Status.PASS:
        reason = f"With her observed list of {heel_in_words(heel_deg)} she does not pass. Find its cause."
        truth = truth.objecting(Objection(Status.INCOMPLETE, reason))
    return truth.warning(
        f"{words} That is {abs(moment_tm):.0f} t·m off the centreline, or less GM than computed: it may be a loll."
    )


def _with_roll_period(truth: Truth, declared: Assessment, period_s: float) -> Truth:
    truth, state, vessel = replace(truth, roll_period_s=period_s), declared.state, declared.condition.vessel
    if (flotation := known(state.flotation)) is None:
        return truth
    lwl_m = flotation.lwl_m or known(attempt(lambda: state.windage.lwl_m)) or vessel.length_bp_m
    gm_m = gm_from_roll_period_m(period_s, vessel.breadth_m, flotation.draught_mid_m, lwl_m)
    if gm_m < (1 - NOTABLE_SHORTFALL_OF_GM) * state.gm_m:
        truth = truth.warning(
            f"Her roll period of {period_s:g} s points to a GM of about {gm_m:.2f} m, well below "
            f"the {state.gm_m:.2f} m computed. Check the heights of the cargo, and sound the tanks."
        )
    return replace(truth, gm_from_roll_m=gm_m)
