"""What could overstress her, though the figures of her hull strength do not show it (safety rule 7)."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from stabcheck.assessment.stowage_doubts import results_on
from stabcheck.model.condition import Condition, Doubt
from stabcheck.model.weight import Weight
from stabcheck.rules.results import Result, Status
from stabcheck.stability.state import State, attempt, known
from stabcheck.strength.girder import Girder, girder, girder_under
from stabcheck.strength.local_loads import LoadKind, local_loads
from stabcheck.strength.weights import without_ends

# The thinnest that a weight with no ends may be spread.
LEAST_LOAD_T_M = 1.0
STRENGTH_NOT_JUDGED = "strength-not-judged"
_JUDGED_BY = {
    LoadKind.MOST_MASS: "hold_mass_percent",
    LoadKind.LEAST_MASS: "least_hold_mass_percent",
    LoadKind.AREA_LOAD: "area_load_percent",
}


def strength_doubts(state: State, results: Sequence[Result]) -> Iterator[Doubt]:
    for row in (row for row in local_loads(state) if not row.is_met and not results_on(results, _JUDGED_BY[row.kind])):
        reason = (
            f"The load of {row.name} is not judged, and is at {row.percent:.0f}% of its limit. "
            "Add 'hull-strength' to the criteria."
        )
        yield Doubt(STRENGTH_NOT_JUDGED, row.name, reason, can_be_confirmed=False)
    if not state.condition.vessel.strength or not (found := known(attempt(lambda: girder(state)))):
        return
    judged = results_on(results, "shear_percent", "moment_percent")
    if not judged and found.worst_percent > 100:
        reason = (
            f"Her hull strength is not judged, and she is at {found.worst_percent:.0f}% of a limit. "
            "Add 'hull-strength' to the criteria."
        )
        yield Doubt(STRENGTH_NOT_JUDGED, "", reason, can_be_confirmed=False)
    if judged and all(result.status is Status.PASS for result in judged):
        yield from _no_ends(state, found, min(result.margin or 0.0 for result in judged))


def _no_ends(state: State, found: Girder, margin_percent: float) -> Iterator[Doubt]:
    """Light weights are taken at their centres. It is said only where spreading them might use up her margin."""
    if not (loose := without_ends(state.loading)):
        return
    spread = _thinly_spread(state.condition, loose)
    groups = (replace(state.loading.groups[0], items=spread),)
    other = girder_under(state.condition, replace(state.loading, groups=(*state.loading.groups, *groups)))
    rise = max(
        other.shear.worst_percent - found.shear.worst_percent, other.moment.worst_percent - found.moment.worst_percent
    )
    if rise >= margin_percent:
        heaviest = max(loose, key=lambda each: each.mass_t)
        reason = (
            f"She is close to her limits of strength, and {heaviest.name}"
            f"{f' and {len(loose) - 1} more' if len(loose) > 1 else ''} may lie over a greater length. "
            "Give their ends ('aft_m', 'fwd_m')."
        )
        yield Doubt("no-ends", "", reason, lambda at: replace(at, shifts=(*at.shifts, *spread)), can_be_confirmed=False)


def _thinly_spread(condition: Condition, loose: Sequence[Weight]) -> tuple[Weight, ...]:
    """Each is taken from its centre and put down over a length."""
    pairs = []
    for each in loose:
        half_m, x_m = abs(each.mass_t) / LEAST_LOAD_T_M / 2, each.lcg_m
        ends_m = (min(x_m, max(0.0, x_m - half_m)), max(x_m, min(condition.vessel.length_bp_m, x_m + half_m)))
        pairs += [
            Weight(each.name, mass_t, x_m, 0.0, 0.0, ends_m=ends)
            for mass_t, ends in ((-each.mass_t, (x_m, x_m)), (each.mass_t, ends_m))
        ]
    return tuple(pairs)
