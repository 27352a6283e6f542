"""Sections along a hull → the triangles of her starboard half, flat between the offsets."""

from collections.abc import Sequence
from itertools import pairwise

import numpy as np

from stabcheck.model.table import Array


def lofted(sections: Sequence[Array]) -> Array:
    """Each section is its points (x, half-breadth, z) from the keel up. Bottom, deck and both ends are closed flat."""
    triangles = []
    for one, other in pairwise(sections):
        triangles += _between(one, other)
        triangles += _to_the_centreline(one[0], other[0]) + _to_the_centreline(other[-1], one[-1])
    for end in (sections[0][::-1], sections[-1]):
        triangles += (triangle for lower, upper in pairwise(end) for triangle in _to_the_centreline(lower, upper))
    return np.array(triangles)


def _between(one: Array, other: Array) -> list[tuple[Array, Array, Array]]:
    """Climbs both sections together, always by the one whose next point is lower."""
    triangles, here, there = [], 0, 0
    while here < len(one) - 1 or there < len(other) - 1:
        if there == len(other) - 1 or (here < len(one) - 1 and one[here + 1, 2] <= other[there + 1, 2]):
            triangles.append((one[here], one[here + 1], other[there]))
            here += 1
        else:
            triangles.append((one[here], other[there + 1], other[there]))
            there += 1
    return triangles


def _to_the_centreline(one: Array, other: Array) -> list[tuple[Array, Array, Array]]:
    inboard = np.array([1.0, 0.0, 1.0])
    return [(one, other, other * inboard), (one, other * inboard, one * inboard)]
