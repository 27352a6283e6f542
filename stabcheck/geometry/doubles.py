"""Finds a patch that was exported twice and meshed differently each time, so that no two of its faces are alike."""

import numpy as np
from numpy.typing import NDArray

from stabcheck.geometry.closing import patches_of
from stabcheck.model.shape import Indices
from stabcheck.model.table import Array

# Points spread over a patch, and how many may miss its double, whose edge is cut along other chords.
SAMPLES, MISSES = 40, 1
# The search ends after this many faces have been looked at, and a close look counts for many.
MOST_WORK, MOST_FACES, CLOSE_LOOK = 100_000_000, 300_000, 40
_WEIGHTS = np.array([0.29, 0.33, 0.38])


def doubled(vertices: Array, faces: Indices, reach: float) -> NDArray[np.bool_]:
    """The faces of each patch that lies within `reach` of others which stay. The smallest go first."""
    is_double, work = np.zeros(len(faces), dtype=bool), 0
    if not 0 < len(faces) <= MOST_FACES:
        return is_double
    patches, corners = patches_of(faces), vertices[faces]
    normals = np.cross(corners[:, 1] - corners[:, 0], corners[:, 2] - corners[:, 0])
    areas = np.linalg.norm(normals, axis=1)
    low, high = corners.min(axis=1).T - reach, corners.max(axis=1).T + reach
    for patch in np.argsort(np.bincount(patches, areas), kind="stable")[:-1]:
        own, misses = np.flatnonzero(patches == patch), 0
        is_other, totals = (patches != patch) & ~is_double & (areas > 0), areas[own].cumsum()
        for face in own[totals.searchsorted(totals[-1] * (np.arange(SAMPLES) + 0.5) / SAMPLES)]:
            point = _WEIGHTS @ corners[face]
            near = is_other & ((low <= point[:, None]) & (point[:, None] <= high)).all(axis=0)
            if (work := work + len(faces) + CLOSE_LOOK * (300 + near.sum())) > MOST_WORK:
                return is_double
            misses += not _lies_on(point, normals[face], corners[near], normals[near] / areas[near, None], reach)
            if misses > MISSES:
                break
        is_double[own] = misses <= MISSES
    return is_double


def _lies_on(point: Array, normal: Array, corners: Array, normals: Array, reach: float) -> bool:
    rays = corners - point
    is_within = (np.einsum("ijk,ik->ij", np.cross(rays, np.roll(rays, -1, axis=1)), normals) >= 0).all(axis=1)
    is_near = np.abs(np.einsum("ik,ik->i", rays[:, 0], normals)) <= reach
    return bool((is_within & is_near & (np.abs(normals @ normal) > 0.9 * np.linalg.norm(normal))).any())
