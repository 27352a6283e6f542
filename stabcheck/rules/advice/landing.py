"""Where ballast cannot help: the weight to lower, or to land."""

from dataclasses import dataclass, replace

from stabcheck.model.weight import Weight
from stabcheck.rules.assessment import Assessment, assess
from stabcheck.rules.results import Status
from stabcheck.stability.state import known

STEPS = 25


@dataclass(frozen=True)
class Relief:
    """Either is None where it would not make her pass. Cargo is landed from the highest down."""

    lower_tm: float | None
    land_t: float | None
    landed_from: tuple[str, ...] = ()


def relief(now: Assessment) -> Relief:
    """For her worst moment, if she has a passage."""
    worst = now.passage.worst.assessment if now.passage else now
    limit = known(worst.kg_limit)
    only_kg = all(result.uses_kg for result in worst.criteria if result.status is Status.FAIL)
    lower_tm = -limit.margin_m * worst.displacement_t if limit and limit.margin_m < 0 and only_kg else None
    cargo_t = sum(weight.mass_t for weight in worst.condition.cargo)

    def passes(mass_t: float) -> bool:
        weights = _after_landing(worst, mass_t)[0]
        return all(
            assess(replace(at.condition, weights=weights), at.criteria_sets).verdict is Status.PASS
            for at in (now, worst)
        )

    good_t = (
        next((mass_t for n in range(1, STEPS + 1) if passes(mass_t := cargo_t * n / STEPS)), None) if cargo_t else None
    )
    if good_t is None or now.verdict is Status.PASS:
        return Relief(lower_tm, None)
    bad_t = good_t - cargo_t / STEPS
    while good_t - bad_t > 1e-4 * now.displacement_t:
        middle_t = (good_t + bad_t) / 2
        good_t, bad_t = (middle_t, bad_t) if passes(middle_t) else (good_t, middle_t)
    return Relief(lower_tm, good_t, _after_landing(worst, good_t)[1])


def _after_landing(now: Assessment, mass_t: float) -> tuple[tuple[Weight, ...], tuple[str, ...]]:
    weights, cargo, names = list(now.condition.weights), set(now.condition.cargo), []
    for index in sorted(range(len(weights)), key=lambda n: -weights[n].vcg_m):
        if mass_t > 0 and (weight := weights[index]) in cargo:
            taken_t = min(mass_t, weight.mass_t)
            # What stays keeps its windage and its grain moment, which landing a part need not lessen.
            weights[index], mass_t = replace(weight, mass_t=weight.mass_t - taken_t), mass_t - taken_t
            names.append(weight.name)
    return tuple(weights), tuple(names)
