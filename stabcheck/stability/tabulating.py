"""A booklet's tables, worked out from a hull."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import groupby
from math import ceil, floor

import numpy as np

from stabcheck.geometry.mesh import mesh_of
from stabcheck.model.condition import SEA_WATER_T_M3
from stabcheck.model.shape import NamedPoints
from stabcheck.model.table import Array
from stabcheck.model.vessel import Side, Vessel
from stabcheck.stability.buoyancy import Flotation
from stabcheck.stability.heeled_hull import HeeledHull, at_waterline
from stabcheck.stability.state import Missing

# Fine enough that reading between them stays within a centimetre of the hull.
HEELS_DEG = np.arange(0, 90.1, 2.5)
TRIMS_IN_LENGTHS = (-0.01, -0.005, 0.0, 0.005, 0.01, 0.015, 0.02, 0.025, 0.03)
MOST_DRAUGHTS = 70


@dataclass(frozen=True, eq=False)
class Waterline:
    """In sea water. The levers and angles are those of her worse side; an angle is at most the last of the heels."""

    flotation: Flotation
    kn_m: Array
    angles_deg: dict[str, float]


def round_step(rough: float) -> float:
    magnitude: float = 10.0 ** floor(np.log10(rough))
    return next(magnitude * factor for factor in (1, 2, 2.5, 5, 10) if magnitude * factor >= rough * (1 - 1e-9))


def usual_draughts_m(vessel: Vessel) -> list[float]:
    """From below her lightship draught to well over her summer draught."""
    assert vessel.hull is not None
    deck_m = min(vessel.depth_m, float(vessel.hull.vertices[:, 2].max()))
    low_m, high_m = 0.12 * deck_m, min(0.97 * deck_m, 1.12 * (vessel.summer_draught_m or deck_m))
    step_m = round_step((high_m - low_m) / MOST_DRAUGHTS)
    return [round(n * step_m, 6) for n in range(ceil(low_m / step_m), floor(high_m / step_m) + 1)]


def usual_trims_m(vessel: Vessel) -> list[float]:
    step_m = round_step(0.004 * vessel.length_bp_m)
    return [round(share / 0.005 * step_m, 6) for share in TRIMS_IN_LENGTHS]


def heeled_from(vessel: Vessel, draught_m: float, trim_m: float, heels_deg: Array) -> tuple[Flotation, HeeledHull]:
    """She trims freely as she heels, with G at a usual height. Its height moves KN very little."""
    assert vessel.hull is not None
    hull = mesh_of(vessel.hull)
    flotation = at_waterline(hull, vessel.length_bp_m, draught_m, trim_m, SEA_WATER_T_M3)
    kg_m = min(0.65 * vessel.depth_m, 0.9 * flotation.km_m)
    centre_m = (flotation.balancing_lcg_m(kg_m, vessel.length_bp_m), 0.0, kg_m)
    return flotation, HeeledHull(hull, flotation.volume_m3, centre_m, heels_deg)


def worse_kn_m(heeled: HeeledHull) -> Array:
    return np.minimum(heeled.kn[Side.STARBOARD].kn_m, heeled.kn[Side.PORT].kn_m)


def waterline(vessel: Vessel, draught_m: float, trim_m: float) -> Waterline:
    flotation, heeled = heeled_from(vessel, draught_m, trim_m, HEELS_DEG)
    return Waterline(flotation, worse_kn_m(heeled), dict(_angles(vessel, heeled)))


def _angles(vessel: Vessel, heeled: HeeledHull) -> Iterator[tuple[str, float]]:
    for name, points in (("downflooding", vessel.downflooding), ("deck_edge", vessel.deck_edge)):
        if isinstance(points, NamedPoints):
            sides = (
                [Side.STARBOARD]
                if heeled.is_symmetric and {(x, -y, z) for x, y, z in points.points} == set(points.points)
                else Side
            )
            yield name, min(heeled.immersion(side, points.points)[0] for side in sides)


def unbroken(waterlines: Sequence[Waterline | Missing], draughts_a_trim: int) -> list[Waterline]:
    """Of each trim, the longest run of draughts that could be worked: a table must not be read across a gap."""
    kept: list[Waterline] = []
    for start in range(0, len(waterlines), draughts_a_trim):
        runs = groupby(waterlines[start : start + draughts_a_trim], key=lambda each: isinstance(each, Missing))
        longest = max(([each for each in run if isinstance(each, Waterline)] for _, run in runs), key=len)
        kept += longest
    return kept
