"""Sections along a hull → the triangles of her starboard half, flat between the offsets."""

from collections.abc import Sequence
from itertools import pairwise

import numpy as np

from stabcheck.model.table import Array


def lofted(sections: Sequence[Array], *, is_even: bool = True) -> Array:
    """Each section is its points (x, half-breadth, z) from the keel up. Bottom, deck and both ends are closed flat.

    Unless `is_even`, each panel is split along one diagonal, which makes one end of her fuller than the other.
    """
    triangles = []
    for one, other in pairwise(sections):
        triangles += strip(one, other, rungs(one, other, is_even=is_even))
        triangles += _to_the_centreline(one[0], other[0]) + _to_the_centreline(other[-1], one[-1])
    for end in (sections[0][::-1], sections[-1]):
        triangles += (triangle for lower, upper in pairwise(end) for triangle in _to_the_centreline(lower, upper))
    return np.array(triangles)


def rungs(one: Array, other: Array, *, is_even: bool = True) -> list[tuple[int, int]]:
    """Climbs both sections together: by both if their next points are abreast, else by the one that is lower."""
    found, here, there = [(0, 0)], 0, 0
    while here < len(one) - 1 or there < len(other) - 1:
        if is_even and _are_abreast(one[here : here + 2, 2], other[there : there + 2, 2]):
            here, there = here + 1, there + 1
        elif there == len(other) - 1 or (here < len(one) - 1 and one[here + 1, 2] <= other[there + 1, 2]):
            here += 1
        else:
            there += 1
        found.append((here, there))
    return found


def strip(one: Array, other: Array, pairs: Sequence[tuple[int, int]]) -> list[tuple[Array, Array, Array]]:
    """The skin between two sections, whose points are joined in these pairs."""
    triangles = []
    for (here, there), (next_here, next_there) in pairwise(pairs):
        if next_there == there:
            triangles.append((one[here], one[next_here], other[there]))
        elif next_here == here:
            triangles.append((one[here], other[next_there], other[there]))
        else:
            triangles += _panel(one[here], one[next_here], other[next_there], other[there])
    return triangles


def _are_abreast(one: Array, other: Array) -> bool:
    """Each is the heights of a point and the next, if there is one."""
    if one.size < 2 or other.size < 2:
        return False
    return bool(abs(one[1] - other[1]) <= min(one[1] - one[0], other[1] - other[0]) / 2 + 1e-9)


def _panel(a: Array, b: Array, c: Array, d: Array) -> list[tuple[Array, Array, Array]]:
    """A twisted panel is split about its middle, which gives the mean of the volumes by its two diagonals."""
    if abs((b - a)[1] * (c - d)[2] - (b - a)[2] * (c - d)[1]) < 1e-12:
        return [(a, b, d), (b, c, d)]
    middle = ((a + b) + (c + d)) / 4
    return [(a, b, middle), (b, c, middle), (c, d, middle), (d, a, middle)]


def _to_the_centreline(one: Array, other: Array) -> list[tuple[Array, Array, Array]]:
    inboard = np.array([1.0, 0.0, 1.0])
    return [(one, other, other * inboard), (one, other * inboard, one * inboard)]
