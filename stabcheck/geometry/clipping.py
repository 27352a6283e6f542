"""The part of a closed mesh that lies within given bounds.

Each cut is closed by a fan of triangles from one point. Where the section is hollow some of them face backwards and
cancel others, so volumes, moments and waterplanes are exact, though the result is no mesh to look at.
"""

from collections.abc import Sequence

import numpy as np

from stabcheck.model.shape import Shape
from stabcheck.model.table import Array


def within(shape: Shape, low: Sequence[float], high: Sequence[float], without: Sequence[Shape] = ()) -> Shape | None:
    """None if nothing is left. The shapes in `without` lie inside this one, and are taken out of it."""
    triangles = np.concatenate([shape.vertices[shape.faces], *(each.vertices[each.faces[:, ::-1]] for each in without)])
    for axis in range(3):
        for bound, sign in ((low[axis], -1.0), (high[axis], 1.0)):
            triangles = _cut(triangles, axis, bound, sign)
    a, b, c = triangles.transpose(1, 0, 2)
    triangles = triangles[np.abs(np.cross(b - a, c - a)).max(axis=1, initial=0.0) > 1e-12]
    if not triangles.size:
        return None
    vertices, faces = np.unique(triangles.reshape(-1, 3).round(10) + 0.0, axis=0, return_inverse=True)
    return Shape(vertices, faces.reshape(-1, 3))


def _cut(triangles: Array, axis: int, bound: float, sign: float) -> Array:
    """Keeps what is no further than `bound` in the direction `sign`."""
    beyond = sign * (triangles[..., axis] - bound)
    is_kept = beyond <= 0
    counts = is_kept.sum(axis=1)
    if not (crossed := np.flatnonzero((counts == 1) | (counts == 2))).size:
        return np.asarray(triangles[counts == 3])
    # Each is turned so that its first corner is alone on its side of the plane.
    is_tip = counts[crossed] == 1
    order = ((is_kept[crossed] == is_tip[:, None]).argmax(axis=1)[:, None] + np.arange(3)) % 3
    a, b, c = triangles[crossed[:, None], order].transpose(1, 0, 2)
    at_a, at_b, at_c = beyond[crossed[:, None], order].T[..., None]
    p, q = a + (b - a) * at_a / (at_a - at_b), a + (c - a) * at_a / (at_a - at_c)
    p[:, axis] = q[:, axis] = bound
    hub = np.broadcast_to(p[0], p.shape)
    tips = (np.stack(corners, axis=1)[is_tip] for corners in ((a, p, q), (hub, q, p)))
    stumps = (np.stack(corners, axis=1)[~is_tip] for corners in ((p, b, c), (p, c, q), (hub, p, q)))
    return np.concatenate([triangles[counts == 3], *tips, *stumps])
