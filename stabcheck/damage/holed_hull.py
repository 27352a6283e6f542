"""Where a holed hull floats, with sinkage and trim free, for many floodings at once.

A space that is open to the sea takes its own cut, times its permeability, from the hull's. A liquid in a space is a
weight, so it too is taken from her buoyancy, but it has a level of its own.
"""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from stabcheck.damage.flooding import Flooding
from stabcheck.geometry.floating import CAREFUL_ROUNDS, LAST_LAYER, LAST_STEP, LONGEST_TRIM_STEP, imbalance, sink
from stabcheck.geometry.mesh import Cut, Mesh, frames, mesh_of
from stabcheck.model.shape import Indices
from stabcheck.model.table import Array

QUICK_ROUNDS = 12
PLUNGING_TRIM = np.radians(80)
# A liquid's level is corrected on paper if its volume is within this share of the liquid, or of the room above it.
NEAR_ITS_LEVEL = 0.02
# A liquid is never taken quite to the top or the bottom of its space, where it would have no surface.
THINNEST = 1e-7


@dataclass
class Position:
    """For each flooding: trim in radians, and the waterline's level above the hull's origin.

    `inner` has the level of each liquid above the origin of its own space.
    """

    trims: Array
    levels: Array
    inner: Array


class HoledHull:
    """A part is one space in one flooding. Volumes stand for weights of as much sea water."""

    def __init__(self, hull: Mesh, floodings: Sequence[Flooding], water_density_t_m3: float) -> None:
        self.hull, self._height = hull, float((hull.high - hull.low).min())
        self.volumes = np.array([each.ship.mass_t for each in floodings]) / water_density_t_m3
        self._centres = np.array([(e.ship.lcg_m, e.ship.tcg_m, e.ship.vcg_m) for e in floodings]) - hull.origin
        parts = [
            (s, n) for n, each in enumerate(floodings) for s in (each.case.floods if each.is_final else each.liquids)
        ]
        numbers = {space: n for n, space in enumerate(dict.fromkeys(space for space, _ in parts))}
        self.parts = sorted(parts, key=lambda part: numbers[part[0]])
        self._meshes = [mesh_of(space.shape) for space in numbers]
        self._spaces = np.array([numbers[space] for space, _ in self.parts], dtype=np.intp)
        self.owners = np.array([row for _, row in self.parts], dtype=np.intp)
        self._offsets = np.array([mesh.origin - hull.origin for mesh in self._meshes]).reshape(-1, 3)[self._spaces]
        self._wholes = np.array([mesh.volume for mesh in self._meshes])[self._spaces]
        liquids = [floodings[row].liquids.get(space) for space, row in self.parts]
        self._is_open = np.array([liquid is None for liquid in liquids], dtype=bool)
        self._held = self._wholes * np.clip([each.share if each else 1.0 for each in liquids], THINNEST, 1 - THINNEST)
        masses_t = np.array([each.mass_t if each else 0.0 for each in liquids])
        permeabilities = [space.permeability for space, _ in self.parts]
        self._factors = np.where(self._is_open, permeabilities, masses_t / water_density_t_m3 / self._held)
        self._flooded = np.zeros(len(self.parts))
        lost = np.bincount(self.owners, self._factors * self._held, len(floodings))
        self.sinks = self.volumes >= (hull.volume - lost) * (1 - 1e-6)

    @property
    def floodwater_m3(self) -> Array:
        """In each part that is open to the sea, as she last floated."""
        return np.maximum(self._factors * self._flooded, 0.0)

    def settle(self, rows: Indices, heels: Array, at: Position) -> Array:
        """Moves these floodings from near their positions to them, and gives volume × GZ about the x axis.

        That is infinite for one that plunges, and NaN for one that does not converge.
        """
        moments, start_trims, left = np.full(rows.size, np.nan), at.trims[rows], np.arange(rows.size)
        for _ in range(QUICK_ROUNDS):
            if not left.size:
                break
            moments[left], is_done = self._step(rows[left], heels[left], at)
            left = left[~is_done]
        # She may balance at two trims, and Newton's method can leap past the one that she reaches.
        is_doubtful = ~(np.abs(at.trims[rows] - start_trims) < LONGEST_TRIM_STEP)
        is_doubtful[left] = True
        if (left := np.flatnonzero(is_doubtful)).size:
            at.trims[rows[left]] = start_trims[left]
            moments[left] = self._carefully(rows[left], heels[left], at)
        return moments

    def _step(self, rows: Indices, heels: Array, at: Position) -> tuple[Array, NDArray[np.bool_]]:
        """One step of Newton's method. Its effect on the moment is worked on paper."""
        axes, volume, levels = frames(heels, at.trims[rows]), self.volumes[rows], at.levels[rows]
        cut, parts, row_of, own = self._cut(rows, axes, at)
        g = np.einsum("pij,pj->ip", axes, self._centres[rows])
        rise, moment, stiffness = imbalance(cut, volume, g, levels, self._height)
        turn = np.clip(moment / np.maximum(stiffness, 1e-3 * volume * self._height), -0.05, 0.05)
        lacking = volume - cut.volume
        at.levels[rows] = cut.centre[0] * np.sin(turn) + (levels + rise) * np.cos(turn)
        at.trims[rows] += turn
        at.inner[parts] = own.centre[0] * np.sin(turn[row_of]) + at.inner[parts] * np.cos(turn[row_of])
        along = own.centre[0] + (axes[row_of, 0] * self._offsets[parts]).sum(axis=1) - cut.centre[0, row_of]
        self._flooded[parts] = own.volume + own.area * (rise[row_of] - turn[row_of] * along)
        is_near = np.abs(rise) + np.abs(turn) * self.hull.size / 4 < LAST_STEP * self._height
        is_done = is_near & (stiffness > 0) & (np.abs(lacking) < LAST_LAYER * volume)
        return cut.moments[1] + lacking * cut.centre[1] - turn * cut.product - volume * g[1], is_done

    def _carefully(self, rows: Indices, heels: Array, at: Position) -> Array:
        """Trims her in the direction that she is pushed, with the volume exact at every step."""
        moments, left = np.full(rows.size, np.nan), np.arange(rows.size)
        low, high = np.full(rows.size, -np.inf), np.full(rows.size, np.inf)
        for _ in range(CAREFUL_ROUNDS):
            if not left.size:
                break
            own, trims = rows[left], at.trims[rows[left]]
            axes, volume = frames(heels[left], trims), self.volumes[own]
            cut, g = self._sunk(own, axes, at), np.einsum("pij,pj->ip", axes, self._centres[own])
            _, moment, stiffness = imbalance(cut, volume, g, at.levels[own], self._height)
            is_afloat = np.abs(cut.volume - volume) < 1e-6 * volume
            is_done = (np.abs(moment) < 1e-7 * volume * self.hull.size) & (stiffness > 0) & is_afloat
            plunges = (np.abs(trims) >= PLUNGING_TRIM) & is_afloat
            moments[left] = np.select([plunges, is_done], [np.inf, cut.moments[1] - volume * g[1]], np.nan)
            low[left], high[left] = np.where(moment >= 0, trims, low[left]), np.where(moment < 0, trims, high[left])
            step = np.where(stiffness > 0, moment / np.maximum(stiffness, 1e-300), np.where(moment >= 0, 1.0, -1.0))
            aimed = trims + np.clip(step, -LONGEST_TRIM_STEP, LONGEST_TRIM_STEP)
            is_inside = (low[left] <= aimed) & (aimed <= high[left])
            aimed = np.where(is_inside, aimed, (low[left] + high[left]) / 2)
            at.trims[own] = np.where(is_done, trims, aimed.clip(-PLUNGING_TRIM, PLUNGING_TRIM))
            left = left[~(is_done | plunges)]
        return moments

    def _sunk(self, rows: Indices, axes: Array, at: Position) -> Cut:
        """By Newton's method inside a shrinking bracket."""
        low, high = self.hull.reach(axes[:, 2])
        at.levels[rows] = np.where(
            (low < at.levels[rows]) & (at.levels[rows] < high), at.levels[rows], (low + high) / 2
        )
        for _ in range(CAREFUL_ROUNDS):
            (cut, parts, _, own), levels = self._cut(rows, axes, at), at.levels[rows]
            self._flooded[parts], excess = own.volume, cut.volume - self.volumes[rows]
            if (is_done := np.abs(excess) < 1e-9 * self.volumes[rows]).all():
                break
            low, high = np.where(excess < 0, levels, low), np.where(excess > 0, levels, high)
            aimed = levels - excess / np.maximum(cut.area, 1e-9)
            at.levels[rows] = np.select([is_done, (low < aimed) & (aimed < high)], [levels, aimed], (low + high) / 2)
        return cut

    def _cut(self, rows: Indices, axes: Array, at: Position) -> tuple[Cut, Indices, Indices, Cut]:
        """What floats each of these floodings. Then their parts, which of the rows each is in, and their own cuts."""
        place = np.full(self.volumes.size, -1)
        place[rows] = np.arange(rows.size)
        parts = np.flatnonzero(place[self.owners] >= 0)
        row_of, is_open = place[self.owners[parts]], self._is_open[parts]
        offsets = np.einsum("pij,pj->ip", axes[row_of], self._offsets[parts])
        at.inner[parts] = np.where(is_open, at.levels[rows][row_of] - offsets[2], at.inner[parts])
        own, hull = self._of_parts(parts, axes[row_of], at), self.hull.cut(axes, at.levels[rows])
        # Waterplanes are summed about the hull's own centre of flotation. A liquid's counts only by its own inertia.
        area, (along, across) = own.area * is_open, own.centre + offsets[:2] - hull.centre[:, row_of]
        terms = (
            *(own.volume, *(own.moments + own.volume * offsets), area, area * along, area * across),
            *(own.inertia_long + area * along**2, own.inertia_across + area * across**2),
            own.product + area * along * across,
        )
        lost = np.array([np.bincount(row_of, self._factors[parts] * term, rows.size) for term in terms])
        left = hull.area - lost[4]
        moved = -lost[5:7] / np.where(left > 1e-9, left, np.inf)
        net = Cut(
            hull.volume - lost[0],
            hull.moments - lost[1:4],
            left,
            hull.centre + moved,
            hull.inertia_long - lost[7] - left * moved[0] ** 2,
            hull.inertia_across - lost[8] - left * moved[1] ** 2,
            hull.product - lost[9] - left * moved[0] * moved[1],
        )
        return net, parts, row_of, own

    def _of_parts(self, parts: Indices, axes: Array, at: Position) -> Cut:
        """Each about its own origin. A liquid is brought to the level that holds it."""
        spaces, held, levels = self._spaces[parts], self._held[parts], at.inner[parts]
        figures = np.zeros((10, parts.size))
        for chosen in np.split(np.arange(parts.size), np.flatnonzero(np.diff(spaces)) + 1) if parts.size else ():
            figures[:, chosen] = _stacked(self._meshes[spaces[chosen[0]]].cut(axes[chosen], levels[chosen]))
        is_liquid = ~self._is_open[parts]
        is_far = is_liquid & ~(
            np.abs(held - figures[0]) < NEAR_ITS_LEVEL * np.minimum(held, self._wholes[parts] - held)
        )
        for space in np.unique(spaces[is_far]):
            chosen = np.flatnonzero(is_far & (spaces == space))
            levels[chosen], cut = sink(self._meshes[space], axes[chosen], held[chosen])
            figures[:, chosen] = _stacked(cut)
        lacking = np.where(is_liquid, held - figures[0], 0.0)
        rise = lacking / np.where(figures[4] > 0, figures[4], np.inf)
        figures[:4] += lacking * np.array([np.ones(parts.size), *figures[5:7], levels + rise / 2])
        at.inner[parts] = levels + rise
        return Cut(figures[0], figures[1:4], figures[4], figures[5:7], figures[7], figures[8], figures[9])


def _stacked(cut: Cut) -> Array:
    return np.vstack([cut.volume, cut.moments, cut.area, cut.centre, cut.inertia_long, cut.inertia_across, cut.product])
