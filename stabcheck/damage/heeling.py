"""Heels many floodings together, a degree at a time, each only as far as its residual stability reaches."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from enum import StrEnum

import numpy as np
from numpy.typing import NDArray

from stabcheck.damage.flooding import Flooding
from stabcheck.damage.holed_hull import HoledHull, Position
from stabcheck.geometry.mesh import Mesh, frames, mesh_of
from stabcheck.model.condition import Condition
from stabcheck.model.damage import Opening
from stabcheck.model.table import Array
from stabcheck.model.vessel import Side, Vessel
from stabcheck.stability import liquid

HEELS_DEG = np.arange(91.0)
# A curve that has vanished is still followed this far, for the trials of a lower KG. No rule looks further.
VANISHED_DEG = 55
# A spline needs a few points past the last one that counts.
SPARE_STEPS = 2
# A lever this small when upright is round-off.
UPRIGHT_M = 1e-6


class Fate(StrEnum):
    SINKS = "sinks"
    PLUNGES = "plunges"
    CAPSIZES = "capsizes"
    NOT_COMPUTED = "not_computed"


@dataclass(frozen=True, eq=False)
class Track:
    """One flooding at a run of heels to one side, from upright. GZ is positive where it rights her.

    `slack_m` is the heeling lever of her intact tanks at `HEELS_DEG`, which GZ allows for.
    `fate` says why it could not be followed further, if it could not.
    """

    flooding: Flooding
    side: Side
    heels_deg: Array
    gz_m: Array
    trims: Array
    levels: Array
    slack_m: Array
    fate: Fate | None

    def with_point(self, heel_deg: float, solid_gz_m: float, trim: float, level: float) -> "Track":
        gz_m, at = solid_gz_m - np.interp(heel_deg, HEELS_DEG, self.slack_m), self.heels_deg.searchsorted(heel_deg)
        rows = np.insert(
            [self.heels_deg, self.gz_m, self.trims, self.levels], at, [heel_deg, gz_m, trim, level], axis=1
        )
        return replace(self, heels_deg=rows[0], gz_m=rows[1], trims=rows[2], levels=rows[3])


def openings_of(flooding: Flooding, openings: Sequence[Opening]) -> list[Opening]:
    flooded = {space.id for space in flooding.case.floods}
    return [each for each in openings if each.leads_to not in flooded]


def hull_of(vessel: Vessel) -> Mesh:
    assert vessel.hull is not None
    return mesh_of(vessel.hull)


def followed(condition: Condition, tasks: Sequence[tuple[Flooding, Side]], steps: int = HEELS_DEG.size) -> list[Track]:
    if not tasks:
        return []
    hull, density_t_m3, count = hull_of(condition.vessel), condition.water_density_t_m3, len(tasks)
    body = HoledHull(hull, [flooding for flooding, _ in tasks], density_t_m3)
    signs = np.array([side.value for _, side in tasks])
    to_gz = signs * density_t_m3 / np.array([flooding.displacement_t for flooding, _ in tasks])
    slack_m = np.array([_slack_tanks_m(condition, *task) for task in tasks])
    gz_m = -slack_m.T
    trims, levels, inner = (np.zeros((steps, size)) for size in (count, count, len(body.parts)))
    points, counts = _unprotected(condition, tasks)
    fates: list[Fate | None] = [Fate.SINKS if sinks else None for sinks in body.sinks]
    ends, has_rest = np.where(body.sinks, 0, steps), np.zeros(count, dtype=bool)
    for step, heel in enumerate(np.radians(HEELS_DEG[:steps])):
        if not (rows := np.flatnonzero(ends > step)).size:
            break
        at = Position(*(_foreseen(each, step) for each in (trims, levels, inner)))
        moments = body.settle(rows, signs[rows] * heel, at)
        for row, moment in zip(rows[~np.isfinite(moments)], moments[~np.isfinite(moments)], strict=True):
            ends[row], fates[row] = step, Fate.PLUNGES if np.isinf(moment) else Fate.NOT_COMPUTED
        gz_m[step, rows] += to_gz[rows] * moments
        heights = frames(signs[rows] * heel, at.trims[rows])[:, 2] @ (points - hull.origin).T
        floods = ((heights <= at.levels[rows, None]) & counts[rows]).any(axis=1)
        has_rest[rows] |= (gz_m[step, rows] > 0) & (step > 0)
        is_over = has_rest[rows] & (floods | ((gz_m[step, rows] < 0) & (step >= VANISHED_DEG)))
        ends[rows[is_over]] = np.minimum(ends[rows[is_over]], step + 1 + SPARE_STEPS)
    gz_m[0, np.abs(gz_m[0]) < UPRIGHT_M] = 0.0
    return [
        Track(*task, HEELS_DEG[:end], gz_m[:end, n], trims[:end, n], levels[:end, n], slack_m[n], fates[n])
        for n, (task, end) in enumerate(zip(tasks, ends, strict=True))
    ]


def _foreseen(history: Array, step: int) -> Array:
    """The row for this step, filled in from the curve through the last three."""
    weights = np.array([(), (1,), (-1, 2), (1, -3, 3)][min(step, 3)])
    history[step] = weights @ history[step - weights.size : step]
    return np.asarray(history[step])


def _slack_tanks_m(condition: Condition, flooding: Flooding, side: Side) -> Array:
    """The heeling lever of her intact tanks, counted as it is in the intact ship."""
    moments_tm = flooding.fsm_tm * np.sin(np.radians(HEELS_DEG))
    if condition.vessel.shifts_liquid and (relief_tm := liquid.shift_relief_tm(flooding.surfaces, side)) is not None:
        moments_tm -= np.interp(HEELS_DEG, liquid.HEELS_DEG, relief_tm)
    return np.asarray(moments_tm / flooding.displacement_t)


def _unprotected(condition: Condition, tasks: Sequence[tuple[Flooding, Side]]) -> tuple[Array, NDArray[np.bool_]]:
    """Their points, and for each task which of them count."""
    assert condition.vessel.damage is not None
    openings = [each for each in condition.vessel.damage.openings if not each.is_weathertight]
    counted = (set(openings_of(flooding, openings)) for flooding, _ in tasks)
    counts = np.array([[each in own for each in openings] for own in counted], dtype=bool)
    return np.array([each.point for each in openings]).reshape(-1, 3), counts
