"""Where a mesh floats: sinkage, and trim too, for many heels at once. What does not converge is no result."""

from dataclasses import dataclass

import numpy as np

from stabcheck.geometry.mesh import Cut, Mesh, frames
from stabcheck.model.errors import NotComputable
from stabcheck.model.table import Array

# A Newton step this small, as a share of the body's height, leaves an error of about its square.
LAST_STEP = 1e-4
# In a hull that is nearly dry it must be small beside her displacement too.
LAST_LAYER = 5e-4
QUICK_ROUNDS, CAREFUL_ROUNDS = 10, 100
LONGEST_TRIM_STEP = 0.15
STEEPEST_TRIM = np.radians(85)


@dataclass(frozen=True, eq=False)
class Afloat:
    """For each heel: the trim in radians, the waterline's level above the mesh's origin, and GZ."""

    trims: Array
    levels: Array
    levers: Array


def first_levels(mesh: Mesh, ups: Array, volumes: Array) -> tuple[Array, Array, Array]:
    """A guess at each level, between the lowest and the highest that there can be."""
    low, high = mesh.reach(ups)
    shares = volumes / mesh.volume
    # Half-way between a body with upright sides and one that stands on an edge.
    on_edge = np.where(shares < 0.5, np.sqrt(shares / 2), 1 - np.sqrt(np.abs(1 - shares) / 2))
    return low + (high - low) * (shares + on_edge) / 2, low, high


def sink(mesh: Mesh, axes: Array, volumes: Array) -> tuple[Array, Cut]:
    """The level of each plane that has a volume under it, by Newton's method inside a shrinking bracket."""
    levels, low, high = first_levels(mesh, axes[:, 2], volumes)
    for _ in range(CAREFUL_ROUNDS):
        cut = mesh.cut(axes, levels)
        excess = cut.volume - volumes
        is_done = np.abs(excess) <= 1e-11 * volumes + 1e-14 * mesh.volume
        if is_done.all():
            return levels, cut
        low, high = np.where(excess < 0, levels, low), np.where(excess > 0, levels, high)
        aimed = levels - excess / np.maximum(cut.area, 1e-300)
        levels = np.where(is_done, levels, np.where((low < aimed) & (aimed < high), aimed, (low + high) / 2))
    raise NotComputable("The waterline could not be found: the solution does not converge.")


def float_free(
    mesh: Mesh, volumes: Array, centres: Array, heels: Array, start: tuple[Array, Array] | None = None
) -> Afloat:
    """Each of `volumes` and `centres` of gravity, in the ship's axes, goes with one of `heels`, in radians.

    `start` gives trims and levels that are known to be near.
    """
    if not ((volumes > 0) & (volumes < mesh.volume)).all():
        raise NotComputable(
            f"She would need to displace {volumes.max():.6g} m³, and the whole hull is {mesh.volume:.6g} m³. It "
            "cannot float her."
        )
    centres = centres - mesh.origin
    trims = np.zeros(heels.size) if start is None else start[0].copy()
    levels = first_levels(mesh, frames(heels, trims)[:, 2], volumes)[0] if start is None else start[1].copy()
    levers = np.empty(heels.size)
    height = float((mesh.high - mesh.low).min())
    left = np.arange(heels.size)
    for _ in range(QUICK_ROUNDS):
        if not left.size:
            break
        axes, volume = frames(heels[left], trims[left]), volumes[left]
        cut = mesh.cut(axes, levels[left])
        g = np.einsum("pij,pj->ip", axes, centres[left])
        rise, moment, stiffness = imbalance(cut, volume, g, levels[left], height)
        turn = np.clip(moment / np.maximum(stiffness, 1e-3 * volume * height), -LONGEST_TRIM_STEP, LONGEST_TRIM_STEP)
        # The last step is taken on paper: the layer and the wedges that it adds move B by a known amount.
        levers[left] = (cut.moments[1] + (volume - cut.volume) * cut.centre[1] - turn * cut.product) / volume - g[1]
        # She turns about her centre of flotation.
        levels[left] = cut.centre[0] * np.sin(turn) + (levels[left] + rise) * np.cos(turn)
        trims[left] += turn
        is_near = np.abs(rise) + np.abs(turn) * mesh.size / 4 < LAST_STEP * height
        is_sound = (stiffness > 0) & (np.abs(volume - cut.volume) < LAST_LAYER * volume)
        left = left[~(is_near & is_sound)]
    # A short or twin hull may balance at two trims, and Newton's method can leap past the one that she reaches.
    is_doubtful = np.abs(trims) > LONGEST_TRIM_STEP
    is_doubtful[left] = True
    if (left := np.flatnonzero(is_doubtful)).size:
        trims[left], levels[left], levers[left] = _carefully(mesh, volumes[left], centres[left], heels[left], height)
    return Afloat(trims, levels, levers)


def imbalance(cut: Cut, volumes: Array, g: Array, levels: Array, height: float) -> tuple[Array, Array, Array]:
    """How far the water must rise, the moment that then lifts her bow, and her stiffness in trim: volume × GML."""
    lacking = volumes - cut.volume
    rise = np.clip(lacking / np.maximum(cut.area, 1e-300), -height / 2, height / 2)
    moment = cut.moments[0] + lacking * cut.centre[0] - volumes * g[0]
    return rise, moment, cut.inertia_long + cut.moments[2] + lacking * (levels + rise / 2) - volumes * g[2]


def _carefully(mesh: Mesh, volumes: Array, centres: Array, heels: Array, height: float) -> tuple[Array, Array, Array]:
    """Trims her from level in the direction that she is pushed, with the volume exact at every step."""
    trims, low, high = np.zeros(heels.size), np.full(heels.size, -STEEPEST_TRIM), np.full(heels.size, STEEPEST_TRIM)
    for _ in range(CAREFUL_ROUNDS):
        axes = frames(heels, trims)
        levels, cut = sink(mesh, axes, volumes)
        g = np.einsum("pij,pj->ip", axes, centres)
        _, moment, stiffness = imbalance(cut, volumes, g, levels, height)
        is_done = (np.abs(moment) < 1e-9 * volumes * mesh.size) & (stiffness > 0)
        if is_done.all():
            return trims, levels, cut.moments[1] / volumes - g[1]
        low, high = np.where(moment >= 0, trims, low), np.where(moment < 0, trims, high)
        step = np.where(stiffness > 0, moment / np.maximum(stiffness, 1e-300), np.where(moment >= 0, 1.0, -1.0))
        aimed = trims + np.clip(step, -LONGEST_TRIM_STEP, LONGEST_TRIM_STEP)
        trims = np.where(is_done, trims, np.where((low < aimed) & (aimed < high), aimed, (low + high) / 2))
    heel_deg = float(np.degrees(heels[~is_done][0]))
    raise NotComputable(
        f"At {heel_deg:g}° of heel she finds no trim at which to float: she would go down by the head or the stern."
    )
