"""How much of a condition is estimated, and how wrong its cargo may be before it no longer passes."""

from collections.abc import Callable
from dataclasses import dataclass, replace

from stabcheck.model.weight import Basis, Weight
from stabcheck.rules.assessment import Assessment, assess
from stabcheck.rules.results import Status
from stabcheck.stability.state import Missing

# The error in mass is stepped outwards by these shares, and the last step is bisected.
SHARES = (0.02, 0.05, 0.1, 0.15, 0.2, 0.3, 0.4, 0.5)
PRECISION = 0.0005


@dataclass(frozen=True)
class Uncertainty:
    """The errors are in the estimated weights, or if there are none, in all the solid cargo: `doubtful_t`.

    Each is None where she does not pass. Errors in mass are sought only in a condition that marks its weights.
    """

    estimated_t: float
    measured_t: float
    unmarked_t: float
    doubtful_t: float
    is_of_estimated: bool
    height_error_m: float | None = None
    heavier_t: float | None = None
    lighter_t: float | None = None


def uncertainty(assessment: Assessment) -> Uncertainty:
    condition = assessment.condition
    items = [
        *((w.basis, w.mass_t) for w in condition.weights),
        *((fill.basis, fill.mass_t) for fill in condition.fills),
    ]
    masses_t = [
        sum(mass_t for own, mass_t in items if own is basis) for basis in (Basis.ESTIMATED, Basis.MEASURED, None)
    ]
    estimated = [weight for weight in condition.weights if weight.basis is Basis.ESTIMATED and weight.mass_t]
    doubtful = estimated or list(condition.cargo)
    doubtful_t = sum(weight.mass_t for weight in doubtful)
    found = Uncertainty(masses_t[0], masses_t[1], masses_t[2], doubtful_t, bool(estimated))
    if assessment.verdict is not Status.PASS or not doubtful_t:
        return found
    # On a passage, the error must also be borne at the moment with the least to spare.
    moments = (
        [assessment, *(each.assessment for each in assessment.passage.moments)] if assessment.passage else [assessment]
    )
    limits = (
        [assessment.kg_limit, *(each.limit for each in assessment.passage.moments)]
        if assessment.passage
        else [assessment.kg_limit]
    )
    spare_tm = [
        limit.margin_m * at.displacement_t
        for at, limit in zip(moments, limits, strict=True)
        if not isinstance(limit, Missing)
    ]
    found = replace(found, height_error_m=min(spare_tm) / doubtful_t if spare_tm else None)
    if not any(basis for basis, _ in items):
        return found
    watched = [assessment, assessment.passage.worst.assessment] if assessment.passage else [assessment]
    heavier, lighter = (_absorbed_share(_passes_with(watched, doubtful, sign)) for sign in (1, -1))
    return replace(found, heavier_t=heavier * doubtful_t, lighter_t=lighter * doubtful_t)


def _passes_with(watched: list[Assessment], doubtful: list[Weight], sign: int) -> Callable[[float], bool]:
    chosen = set(doubtful)

    def passes(share: float) -> bool:
        weights = tuple(w.scaled(1 + sign * share) if w in chosen else w for w in watched[0].condition.weights)
        return all(
            assess(replace(at.condition, weights=weights), at.criteria_sets).verdict is Status.PASS for at in watched
        )

    return passes


def _absorbed_share(passes: Callable[[float], bool]) -> float:
    good = 0.0
    for bad in SHARES:
        if not passes(bad):
            while bad - good > PRECISION:
                good, bad = ((good + bad) / 2, bad) if passes((good + bad) / 2) else (good, (good + bad) / 2)
            break
        good = bad
    return good
