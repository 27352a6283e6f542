"""Where along her a deadweight difference would stress her most. Her draughts do not show where it lies."""

from collections.abc import Iterator, Sequence
from itertools import pairwise, product

import numpy as np

from stabcheck.model.condition import Condition
from stabcheck.model.weight import Couple, Weight
from stabcheck.stability.state import attempt, known
from stabcheck.stability.weights import sum_weights
from stabcheck.strength.girder import Girder, girder_under

# The difference is tried whole in each of so many equal lengths. Shared between them, it stresses her less.
LENGTHS = 10


def girder_with(condition: Condition, more: Sequence[Weight]) -> Girder | None:
    """Without the cost of floating her on her hydrostatics. `more` must include any allowances."""
    return known(attempt(lambda: girder_under(condition, sum_weights(condition, more))))


def worst_placing(
    condition: Condition, difference: Sequence[Weight], allowances: Sequence[Weight]
) -> tuple[Weight, ...]:
    """For a condition that has the `difference` spread along her. Empty where her strength is not known."""
    if not condition.vessel.strength:
        return ()
    tried = [(each, girder_with(condition, [*allowances, *each])) for each in _placings(condition, difference)]
    found = [(each, girder.worst_percent) for each, girder in tried if girder]
    return max(found, key=lambda pair: pair[1])[0] if found else ()


def _placings(condition: Condition, difference: Sequence[Weight]) -> Iterator[tuple[Weight, ...]]:
    """Each gathers the difference from her whole length, and leaves her displacement and G as they were.

    A trimming moment too great for its mass to explain is other weight, moved between midships and an end.
    """
    length_m = condition.vessel.length_bp_m
    mid_m, reach_m = length_m / 2, length_m / 2 * (1 - 1 / LENGTHS)
    places = list(pairwise(np.linspace(0, length_m, LENGTHS + 1).tolist()))
    mass_t = sum(each.mass_t for each in difference)
    moment_tm = sum(each.longitudinal_moment_tm for each in difference) - mass_t * mid_m
    moved_t = float(np.sign(moment_tm)) * max(0.0, abs(moment_tm) / reach_m - abs(mass_t))
    amidships = (reach_m, length_m - reach_m)
    gathered = [_moved(mass_t, (0.0, length_m), place) for place in places]
    moves = [_moved(moved_t, places[0], amidships), _moved(moved_t, amidships, places[-1])] if moved_t else [()]
    return ((*one, *other) for one, other in product(gathered, moves))


def _moved(mass_t: float, start_m: tuple[float, float], end_m: tuple[float, float]) -> tuple[Weight, ...]:
    taken, put = (
        Weight("Unaccounted", own_t, sum(ends_m) / 2, 0.0, 0.0, ends_m=ends_m)
        for own_t, ends_m in ((-mass_t, start_m), (mass_t, end_m))
    )
    return taken, put, Couple("Trim kept", 0, 0, 0, 0, moments_tm=(mass_t * (taken.lcg_m - put.lcg_m), 0.0, 0.0))
