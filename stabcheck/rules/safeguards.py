"""What is refused or warned of whichever criteria are chosen."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass

import numpy as np

from stabcheck.model.condition import Doubt
from stabcheck.model.errors import NotComputable
from stabcheck.model.phrases import decimals_to_tell_apart, heel_in_words
from stabcheck.model.weight import WeightKind
from stabcheck.rules.results import Result, Status
from stabcheck.stability.curve import GzCurve
from stabcheck.stability.sources import upright
from stabcheck.stability.state import Missing, State, attempt, known, need

NOTABLE_LIST_DEG = 1.0
# On box hulls, the interpolated summit of GZ strays from the true one by up to a quarter of the table's step.
SUMMIT_DOUBT_IN_STEPS = 1 / 3


@dataclass(frozen=True)
class Objection:
    """A reason, beside the criteria, why the verdict cannot be a pass."""

    status: Status
    reason: str
    doubt: Doubt | None = None


def objections(state: State, judged: Iterable[State] = ()) -> list[Objection]:
    """`judged` are the states that the criteria see. Their assumptions may slacken a tank that lacks its data."""
    if isinstance(state.flotation, Missing):
        return [Objection(Status.INCOMPLETE, state.flotation.reason)]
    missing = dict.fromkeys(reason for each in (state, *judged) for reason in each.free_surface.missing)
    found = [Objection(Status.INCOMPLETE, reason) for reason in missing]
    heeling = state.sides[state.low_side]
    curve = known(heeling.curve)
    if not state.gm_m > 0:
        size = f"{state.gm_m:.{decimals_to_tell_apart(state.gm_m, 0, 3)}f} m"
        loll_deg = curve.equilibrium_deg if curve else None
        loll = f" She lolls to {loll_deg:.1f}°, and may flop to either side." if loll_deg else ""
        found.append(Objection(Status.FAIL, f"GM is {size}: she is unstable when upright.{loll}"))
    try:
        heel_deg = state.heel_deg
    except NotComputable as error:
        capsizes = curve is not None and not curve.may_rise_further
        return [*found, Objection(Status.FAIL if capsizes else Status.INCOMPLETE, str(error))]
    flooding_deg = heeling.downflooding_deg
    if isinstance(flooding_deg, Missing):
        found.append(Objection(Status.INCOMPLETE, flooding_deg.reason))
    elif abs(heel_deg) >= flooding_deg:
        reason = f"She rests at {heel_in_words(heel_deg)}, and floods at {flooding_deg:.1f}°."
        found.append(Objection(Status.FAIL, reason))
    return found


def warnings(state: State) -> list[str]:
    found = overdraught(state)
    heeling = state.sides[state.low_side]
    if isinstance(heeling.curve, Missing):
        return found
    if state.gm_m > 0 and (heeling.curve.equilibrium_deg or 0) >= NOTABLE_LIST_DEG:
        found.append(f"She lists {heel_in_words(state.heel_deg)}. Bring her upright before sailing.")
    humps_deg = heeling.curve.humps_deg(heeling.end_deg)
    if len(humps_deg) > 1:
        humps = " and ".join(f"{heeling.curve.gz_at_m(heel):.3f} m at {heel:.1f}°" for heel in humps_deg)
        capsizing_deg = heeling.curve.capsizing_deg
        which = f" before GZ vanishes, at {capsizing_deg:.1f}°," if capsizing_deg < humps_deg[-1] else ""
        found.append(f"The GZ curve has more than one hump: {humps}. The highest{which} is judged.")
    return found


def unchecked(state: State, results: Sequence[Result]) -> list[str]:
    """What is on board, but was given no part in the criteria."""
    found, condition = [], state.condition
    applied = (result for result in results if result.status is not Status.NOT_APPLICABLE)
    if condition.grain_moment_tm and not any("grain" in result.criteria_set.covers for result in applied):
        found.append("She carries grain in bulk, and its shift is not checked. Add 'grain-code' to the criteria.")
    on_deck = [
        weight.name
        for weight in condition.weights
        if weight.kind in (WeightKind.CARGO, WeightKind.TIMBER_ON_DECK)
        and weight.mass_t
        and weight.vcg_m > condition.vessel.depth_m
        and weight.windage_area_m2 is None
    ]
    if on_deck and any(result.scope and "windage_area" in result.scope.numbers for result in results):
        names = "; ".join(on_deck[:3]) + (f" and {len(on_deck) - 3} more" if len(on_deck) > 3 else "")
        found.append(f"Cargo above the deck has no 'windage_area_m2', so the wind on it is not counted: {names}.")
    return found


def narrow_passes(state: State, results: Iterable[Result]) -> list[str]:
    """Passes on GM or on the heel of the greatest GZ by less than the tables can tell."""
    found = []
    for result in (part for outer in results for part in outer.with_parts()):
        if result.status is not Status.PASS or result.margin is None or result.scope is None:
            continue
        flotation, heeling = known(state.flotation), state.sides[result.scope.side]
        opening = f"The pass on '{result.criterion.title}' is narrower than the tables can tell:"
        if flotation and result.attained == state.gm_m and result.margin < flotation.km_doubt_m:
            found.append(
                f"{opening} between these rows of the hydrostatics, KM may be about "
                f"{flotation.km_doubt_m:.3f} m too high. Allow more margin, or enter more rows."
            )
        curve = known(heeling.curve)
        if curve and result.attained is not None and 0 < result.attained < heeling.end_deg:
            heels_deg = curve.points.heels_deg
            step_deg = float(np.diff(heels_deg)[np.searchsorted(heels_deg, result.attained) - 1])
            doubt_deg = SUMMIT_DOUBT_IN_STEPS * step_deg
            if result.margin < doubt_deg and _is_summit(curve, result.attained):
                found.append(
                    f"{opening} with cross curves {step_deg:g}° apart, that heel may be about "
                    f"{doubt_deg:.1f}° out. Allow more margin, or enter more angles."
                )
    return found


def _is_summit(curve: GzCurve, heel_deg: float) -> bool:
    before_m, at_m, after_m = curve.gz_m(np.minimum(heel_deg + np.array([-1e-3, 0.0, 1e-3]), curve.end_deg))
    return bool(before_m < at_m > after_m)


def overdraught(state: State) -> list[str]:
    vessel = state.condition.vessel
    summer_m = vessel.summer_draught_m
    if summer_m is None:
        return ["The vessel file has no 'summer_draught_m', so overloading would go unnoticed."]
    if isinstance(state.flotation, Missing):
        density_t_m3 = state.condition.water_density_t_m3
        summer_t = known(attempt(lambda: upright(vessel, summer_m, 0.0, density_t_m3).volume_m3 * density_t_m3))
        if summer_t and state.loading.total.mass_t > summer_t:
            return [f"She is heavier than the {summer_t:.1f} t of her summer draught, {summer_m:.3f} m."]
        return []
    draught_m = need(state.flotation).draught_mid_m
    if draught_m <= summer_m + 1e-6:
        return []
    n = decimals_to_tell_apart(draught_m, summer_m, 3)
    return [f"She is deeper than her summer draught: {draught_m:.{n}f} m at midships against {summer_m:.{n}f} m."]
