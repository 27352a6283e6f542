"""The areas of a mesh's cross-sections, up to any level."""

import numpy as np

from stabcheck.model.shape import Shape
from stabcheck.model.table import Array


def section_areas(shape: Shape, xs: Array, levels: Array) -> Array:
    """A row for each station and a column for each level: ∮ y dz around the section, by Green's theorem."""
    along = shape.vertices[:, 0][shape.faces]
    least, most = along.min(axis=1), along.max(axis=1)
    areas = np.zeros((xs.size, levels.size))
    for row, x in enumerate(xs):
        corners = shape.vertices[shape.faces[(least < x) & (x <= most)]]
        following = corners[:, [1, 2, 0]]
        is_aft, next_is_aft = corners[..., 0] < x, following[..., 0] < x
        # Each of these faces has one edge that crosses the station going forward, and one going aft.
        (y0, z0), (y1, z1) = (
            _crossings(corners[edge], following[edge], x) for edge in (~is_aft & next_is_aft, is_aft & ~next_is_aft)
        )
        low, high = np.minimum(z0, levels), np.minimum(z1, levels)
        slope = (y1 - y0) / np.where(z1 == z0, np.inf, z1 - z0)
        areas[row] = ((y0 + slope * ((low + high) / 2 - z0)) * (high - low)).sum(axis=0)
    return np.abs(areas)


def _crossings(starts: Array, ends: Array, x: float) -> Array:
    points = starts + (ends - starts) * ((x - starts[:, :1]) / (ends - starts)[:, :1])
    return np.asarray(points.T[1:, :, None])
