"""Cases that are listed for one side only, or twice, and openings that are out of place."""

from collections.abc import Iterator, Set

import numpy as np

from stabcheck.data_checks.compartments import centre_of
from stabcheck.geometry.common_volume import holds
from stabcheck.geometry.mesh import mesh_of
from stabcheck.model.condition import Doubt
from stabcheck.model.damage import Compartment, DamageData
from stabcheck.model.vessel import Vessel
from stabcheck.stability.free_surface import CENTRELINE_BAND

# How far the bounds and centres of twins may differ, as a share of their size.
UNLIKE = 0.1
# How far a pipe or a trunk may be led, as shares of her length and breadth.
LED = (0.1, 0.5)
# An opening in her side or her deck may be a little within them.
INSIDE_M = 0.2


def _twins(damage: DamageData) -> dict[Compartment, Compartment]:
    """A space that lies evenly across her is its own."""
    spaces = damage.compartments
    marks = np.array([(mesh_of(s.shape).low, centre_of(s.shape), mesh_of(s.shape).high) for s in spaces])
    found = {}
    for n, own in enumerate(marks):
        mirrored = np.column_stack([own[:, 0], -own[::-1, 1], own[:, 2]])
        unlike = (np.abs(marks - mirrored) / (own[2] - own[0])).max(axis=(1, 2))
        if unlike.min() < UNLIKE:
            found[spaces[n]] = spaces[n if unlike[n] < unlike.min() + 1e-6 else int(unlike.argmin())]
    return found


def missing_mirrors(damage: DamageData) -> Iterator[Doubt]:
    """Where some of its spaces have no twins, any case will do that floods the twins of the rest."""
    twins, listed = _twins(damage), {frozenset(case.floods) for case in damage.cases}
    for case in damage.cases:
        mirror = [twins[space] for space in case.floods if space in twins]
        is_whole = len(mirror) == len(case.floods)
        if not (frozenset(mirror) in listed if is_whole else any(each.issuperset(mirror) for each in listed)):
            ids = ", ".join(space.id for space in mirror)
            yield Doubt("no-mirror", case.id, f"Damage case {case.id} has no mirror. Add one that floods {ids}.")


def remarks_on_cases(vessel: Vessel, damage: DamageData, told: Set[str]) -> Iterator[str]:
    """`told` are the cases that are known to have no mirror."""
    firsts: dict[frozenset[Compartment], str] = {}
    centres_m = {space: centre_of(space.shape) for space in damage.compartments}
    band_m = CENTRELINE_BAND * vessel.breadth_m
    for case in damage.cases:
        if (first := firsts.setdefault(frozenset(case.floods), case.id)) != case.id:
            yield f"Damage cases {first} and {case.id} flood the same spaces. Check whether one should flood others."
    flooded = set[Compartment]().union(*firsts)
    for case in (each for each in damage.cases if each.id not in told):
        sides = {np.sign(centres_m[space][1]) for space in case.floods if abs(centres_m[space][1]) > band_m}
        aft_m, fwd_m = np.quantile(np.concatenate([each.shape.vertices[:, 0] for each in case.floods]), (0, 1))
        opposite = (each for each in flooded if -sum(sides) * centres_m[each][1] > band_m)
        if len(sides) == 1 and not any(
            mesh_of(s.shape).low[0] < fwd_m and mesh_of(s.shape).high[0] > aft_m for s in opposite
        ):
            yield f"Damage case {case.id} has no mirror, and nor have its spaces. She is not holed opposite to it."
    if damage.cases and (dry := [space.id for space in damage.compartments if space not in flooded]):
        yield f"No damage case floods {', '.join(dry)}. 'stabcheck vessel damage-cases' shows what a hole can reach."


def far_from_their_spaces(vessel: Vessel, damage: DamageData, flooded: Set[Compartment]) -> Iterator[Doubt]:
    meshes = {space.id: mesh_of(space.shape) for space in flooded}
    for opening in damage.openings:
        if mesh := meshes.get(opening.leads_to or ""):
            away_m = np.abs(opening.point - np.clip(opening.point, mesh.low, mesh.high))[:2]
            if (away_m > np.multiply(LED, (vessel.length_bp_m, vessel.breadth_m))).any():
                reason = (
                    f"{opening.name} is {np.hypot(*away_m):.1f} m from {opening.leads_to}, and is passed over whenever "
                    "that floods. Check its place and its 'leads_to'."
                )
                yield Doubt("opening-far", opening.name, reason)


def openings_inside(vessel: Vessel, damage: DamageData) -> Iterator[str]:
    for opening in damage.openings:
        if vessel.hull and holds(vessel.hull, opening.point, INSIDE_M):
            yield f"{opening.name} lies inside her hull. Check its place: 'z_m' is from her baseline, not her deck."
