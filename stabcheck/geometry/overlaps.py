"""Finds space that a closed mesh encloses twice, or inside out: it would float her twice, or weigh her down.

A grid of rays is sent through the mesh along each axis. Along a ray, each face that it enters counts one up and
each that it leaves one down. In a sound solid the count is only ever 0 or 1, however many bodies touch.
"""

import numpy as np

from stabcheck.model.shape import Indices
from stabcheck.model.table import Array

RAYS_ACROSS = 64
# The share of the volume that may be faulty. Exported meshes have slivers that fold over, and they move no figure.
NEGLIGIBLE = 1e-4
MOST_CROSSINGS = 1_500_000
# Where a ray lies in its cell. They are not round, so that it does not run along a face.
_OFFSETS = np.array([0.4142136, 0.5772157, 0.0])


def overlap(vertices: Array, faces: Indices, negligible: float = NEGLIGIBLE) -> Array | None:
    """A point in such a space, if there is one."""
    low, size = vertices.min(axis=0), np.ptp(vertices, axis=0)
    for turn in range(3):
        order, rays = np.roll(np.arange(3), turn), RAYS_ACROSS
        shares = ((vertices - low) / size)[:, order]
        while (crossings := _crossings(shares * rays - _OFFSETS, faces)) is None:
            rays //= 2
        if (spot := _worst(*crossings, negligible)) is not None:
            return np.asarray(low + size * ((spot + _OFFSETS) / rays)[order.argsort()])
    return None


def _crossings(points: Array, faces: Indices) -> tuple[Array, Array] | None:
    """Rays run along the last axis, at whole numbers of the others. Where each meets a face, and +1 or −1 for its way.

    None if there are too many to hold.
    """
    if (slices := _whole_numbers(points[faces, 0])) is None:
        return None
    face, across = slices
    corners = points[faces[face]]
    is_beyond = corners[..., 0] > across[:, None]
    way, rows = np.roll(is_beyond, -1, axis=1).astype(np.int8) - is_beyond, np.arange(face.size)
    out, back = way.argmax(axis=1), way.argmin(axis=1)
    # Each edge is followed from its lower end, so that both its faces find the very same point on it.
    one = _along(corners[rows, out], corners[rows, (out + 1) % 3], 0, across)
    other = _along(corners[rows, (back + 1) % 3], corners[rows, back], 0, across)
    if (meetings := _whole_numbers(np.column_stack([one[:, 1], other[:, 1]]))) is None:
        return None
    line, up = meetings
    return _along(one[line], other[line], 1, up), np.sign(other[:, 1] - one[:, 1])[line]


def _whole_numbers(rows: Array) -> tuple[Indices, Array] | None:
    """Every whole number from the least of a row to just short of its greatest, and the row that it is of."""
    firsts = np.ceil(rows.min(axis=1))
    counts = (np.ceil(rows.max(axis=1)) - firsts).astype(np.intp)
    if counts.sum() > MOST_CROSSINGS:
        return None
    owners = np.arange(counts.size).repeat(counts)
    return owners, (firsts - counts.cumsum() + counts)[owners] + np.arange(owners.size)


def _along(starts: Array, ends: Array, axis: int, places: Array) -> Array:
    spans = ends - starts
    points = starts + spans * ((places - starts[:, axis]) / spans[:, axis])[:, None]
    points[:, axis] = places
    return np.asarray(points)


def _worst(points: Array, ways: Array, negligible: float) -> Array | None:
    """The middle of the longest faulty stretch. Every ray ends outside, so one running count serves for all."""
    order = np.argsort((points[:, 0] * 2 * RAYS_ACROSS + points[:, 1]) * 2 * RAYS_ACROSS + points[:, 2])
    points, counts = points[order], ways[order].cumsum()[:-1]
    lengths = np.diff(points[:, 2])
    counts *= np.sign(counts @ lengths) or 1
    faults = lengths * np.abs(counts - counts.clip(0, 1))
    if faults.sum() <= negligible * (lengths @ counts.clip(0, 1)):
        return None
    return np.asarray(points[faults.argmax() : faults.argmax() + 2].mean(axis=0))
