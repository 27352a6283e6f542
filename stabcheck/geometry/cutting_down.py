"""A solid without what stands above a line that is drawn along it, as seen from the side."""

import numpy as np

from stabcheck.model.shape import Shape
from stabcheck.model.table import Array


def cut_down(shape: Shape, line: Array) -> Shape:
    """`line` is points (x, z) in rising order of x, and runs level beyond them.

    The skin above it is pressed down on to it. Where that lays several sheets on each other they cancel, but for one
    that closes the cut, so every volume and moment is exact.
    """
    is_high = (shape.vertices[:, 2] > line[:, 1].min())[shape.faces].any(axis=1)
    triangles = parted_at(shape.vertices[shape.faces[is_high]], line[:, 0])
    corners = _parted(triangles, triangles[..., 2] - np.interp(triangles[..., 0], *line.T)).reshape(-1, 3)
    corners[:, 2] = np.minimum(corners[:, 2], np.interp(corners[:, 0], *line.T))
    kept, faces = np.unique(shape.faces[~is_high], return_inverse=True)
    faces = np.append(faces, kept.size + np.arange(len(corners)))
    return Shape(np.concatenate([shape.vertices[kept], corners]), faces.reshape(-1, 3))


def parted_at(triangles: Array, stations: Array) -> Array:
    """The same surface, with no triangle across any of these xs, which are in rising order."""
    if not stations.size or not triangles.size:
        return triangles
    middle = stations.size // 2
    triangles = _parted(triangles, triangles[..., 0] - stations[middle])
    is_aft = triangles[..., 0].mean(axis=1) < stations[middle]
    return np.concatenate(
        [parted_at(triangles[is_aft], stations[:middle]), parted_at(triangles[~is_aft], stations[middle + 1 :])]
    )


def _parted(triangles: Array, values: Array) -> Array:
    """Each triangle is parted in three where a value, given at its corners and linear between, passes through 0."""
    is_cut = (values.min(axis=1) < -1e-9) & (values.max(axis=1) > 1e-9)
    is_over = values[is_cut] > 0
    lone = (is_over == (is_over.sum(axis=1, keepdims=True) == 1)).argmax(axis=1)
    order = np.flatnonzero(is_cut), (lone + np.arange(3)[:, None]) % 3
    (a, b, c), (at_a, at_b, at_c) = triangles[order], values[order][..., None]
    ab, ac = a + (b - a) * at_a / (at_a - at_b), a + (c - a) * at_a / (at_a - at_c)
    pieces = (np.stack(corners, axis=1) for corners in ((a, ab, ac), (ab, b, c), (ab, c, ac)))
    return np.concatenate([triangles[~is_cut], *pieces])
