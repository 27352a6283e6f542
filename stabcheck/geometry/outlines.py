"""Sections that are closed outlines, with any number of points each → a body with its faces turned outwards."""

from collections.abc import Sequence
from itertools import pairwise

import numpy as np

from stabcheck.geometry.lofting import strip
from stabcheck.model.table import Array


def skinned(sections: Sequence[Array], *, is_half: bool = False) -> Array:
    """Each is its points (x, y, z), either way round, and they are in rising order of x. Both ends are closed flat.

    Each outline is parted into its two sides, which are joined to their neighbours' from the bottom up. So a body
    that is symmetrical stays so. A half is parted where it meets the centreplane, and gets its mirror image.
    """
    sides = [_sides(section, is_half) for section in sections]
    triangles = []
    for (starboard, port), (next_starboard, next_port) in pairwise(sides):
        triangles += strip(starboard, next_starboard, _likest(starboard, next_starboard))
        triangles += (each[::-1] for each in strip(port, next_port, _likest(port, next_port)))
    for (starboard, port), way in ((sides[0], -1), (sides[-1], 1)):
        ring = np.concatenate([starboard, port[::-1]])[::way]
        triangles += (((starboard[0] + starboard[-1]) / 2, one, other) for one, other in pairwise(ring))
    body = np.array(triangles)
    if not is_half:
        return body
    body = body[body[..., 1].any(axis=1)]
    return np.concatenate([body, mirrored(body)])


def mirrored(triangles: Array) -> Array:
    return np.asarray(triangles[:, ::-1] * [1, -1, 1] + 0.0)


def _sides(ring: Array, is_half: bool) -> tuple[Array, Array]:
    following = np.roll(ring, -1, axis=0)
    if (ring[:, 1] * following[:, 2] - ring[:, 2] * following[:, 1]).sum() < 0:
        ring = ring[::-1]
    low, high = ring[:, 1].min(), ring[:, 1].max()
    middle = 0.0 if is_half and low == 0 else (low + high) / 2
    points = []
    for one, other in pairwise([*ring, ring[0]]):
        if (one != other).any():
            points.append(one)
        if (one[1] - middle) * (other[1] - middle) < 0:
            height = one[2] + (other[2] - one[2]) * (middle - one[1]) / (other[1] - one[1])
            points.append(np.array([one[0], middle, height]))
    ring = np.array(points or [ring[0]])
    heights = np.where(ring[:, 1] == middle, ring[:, 2], np.nan)
    bottom, top = int(np.nanargmin(heights)), int(np.nanargmax(heights))
    ring, top = np.roll(ring, -bottom, axis=0), (top - bottom) % len(ring) or len(ring)
    ring = np.concatenate([ring, ring[:1]])
    return ring[: top + 1], ring[top:][::-1]


def _likest(one: Array, other: Array) -> list[tuple[int, int]]:
    """The pairs of points, in order, whose distances add up to the least when each side is drawn in a unit square."""
    here, there = ((side - side.min(axis=0)) / np.ptp(side, axis=0).clip(1e-9) for side in (one, other))
    distances = np.linalg.norm(here[:, None] - there, axis=2)
    totals = np.full((len(one) + 1, len(other) + 1), np.inf)
    totals[0, 0] = 0
    for row, (costs, sums) in enumerate(zip(distances, distances.cumsum(axis=1), strict=True)):
        totals[row + 1, 1:] = sums + np.minimum.accumulate(np.minimum(totals[row, 1:], totals[row, :-1]) + costs - sums)
    # Rounded, so that the two sides settle a tie alike.
    totals, pairs = totals.round(9), [(len(one), len(other))]
    while pairs[-1] != (1, 1):
        row, column = pairs[-1]
        pairs.append(min((row - 1, column - 1), (row - 1, column), (row, column - 1), key=totals.__getitem__))
    return [(row - 1, column - 1) for row, column in reversed(pairs)]
