"""Buoyancy that her Bonjean curves may miss, as weights below zero."""

from collections.abc import Iterator

import numpy as np

from stabcheck.model.strength import Bonjean
from stabcheck.model.table import Array
from stabcheck.model.weight import Weight
from stabcheck.stability.buoyancy import Flotation
from stabcheck.strength.bonjean import buoyancy_curve

# In shares of her length: how far a bulb or a stern may reach past a perpendicular, and the usual step of stations.
OVERHANG, USUAL_STEP = 0.05, 0.0525


def unseen_buoyancy(
    sections: Bonjean, flotation: Flotation, lcb_m: float, length_m: float, density_t_m3: float
) -> Iterator[Weight]:
    draughts_m = flotation.draught_aft_m - flotation.trim_m * sections.xs_m / length_m
    seen = buoyancy_curve(sections, draughts_m, density_t_m3)
    xs_m, loads_t_m = sections.xs_m, np.append(seen.aft_t_m, seen.fwd_t_m[-1])
    between = list(_between_stations(xs_m, loads_t_m, length_m))
    yield from between
    # What her hydrostatics have more may lie past an end station that is still immersed.
    mass_t = flotation.volume_m3 * density_t_m3
    lacking_t = mass_t - seen.mass_t + sum(each.mass_t for each in between)
    lacking_tm = mass_t * lcb_m - seen.moment_tm + sum(each.longitudinal_moment_tm for each in between)
    fwd_t = (lacking_tm - lacking_t * xs_m[0]) / (xs_m[-1] - xs_m[0])
    for end, own_t, gap_m in ((0, lacking_t - fwd_t, xs_m[0]), (-1, fwd_t, length_m - xs_m[-1])):
        if (own_t := min(own_t, loads_t_m[end] * (gap_m + OVERHANG * length_m) / 2)) > 0:
            reach_m = own_t / loads_t_m[end]
            yield _lift(own_t, *sorted((xs_m[end], xs_m[end] + (reach_m if end else -reach_m))))


def _between_stations(xs_m: Array, loads_t_m: Array, length_m: float) -> Iterator[Weight]:
    """Between a chord and the parabola through the stations around it, where they are unusually far apart."""
    if xs_m.size > 2:
        steps_m = np.diff(xs_m)
        bends = np.pad(2 * np.diff(np.diff(loads_t_m) / steps_m) / (steps_m[:-1] + steps_m[1:]), 1, mode="edge")
        for at in np.flatnonzero(steps_m > USUAL_STEP * length_m):
            yield _lift(-(bends[at] + bends[at + 1]) / 2 * steps_m[at] ** 3 / 12, xs_m[at], xs_m[at + 1])


def _lift(mass_t: float, aft_m: float, fwd_m: float) -> Weight:
    return Weight("Buoyancy", -float(mass_t), float(aft_m + fwd_m) / 2, 0.0, 0.0, ends_m=(float(aft_m), float(fwd_m)))
