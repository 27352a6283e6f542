"""The triangles of a fine mesh in blocks of neighbours, so that a plane visits only the blocks that it meets."""

import numpy as np

from stabcheck.model.shape import Indices
from stabcheck.model.table import Array

TRIANGLES_IN_A_BLOCK = 16
_BITS = 10


class Blocks:
    """`sums` has a row for each face, of whatever is to be added up under a plane."""

    def __init__(self, points: Array, faces: Indices, sums: Array) -> None:
        order = _neighbourly_order(np.column_stack([axis[faces].mean(axis=1) for axis in points.T]))
        # The last block is filled up with triangles that are a single point, which no plane cuts.
        spare = -order.size % TRIANGLES_IN_A_BLOCK
        faces = np.concatenate([faces[order], np.full((spare, 3), faces[order[-1], 0])])
        self._faces = np.pad(order, (0, spare)).reshape(-1, TRIANGLES_IN_A_BLOCK)
        self._sums = np.pad(sums[order], ((0, spare), (0, 0))).reshape(*self._faces.shape, -1)
        self._block_sums = self._sums.sum(axis=1)
        # By axis, corner, block and triangle.
        self._corners = np.empty((3, 3, *self._faces.shape))
        for corner, numbers in enumerate(faces.T):
            for axis, values in enumerate(points.T):
                self._corners[axis, corner] = values[numbers].reshape(self._faces.shape)
        low, high = self._corners.min(axis=(1, 3)), self._corners.max(axis=(1, 3))
        self._middles, self._reaches = (low + high) / 2, (high - low) / 2 + 1e-9 * np.ptp(points)

    def split(self, ups: Array, levels: Array) -> tuple[Array, Indices, Indices, Array]:
        """For each plane, the sums of the faces with two or three corners under it.

        Then, for each pair of a plane and a face that it cuts: the plane, the face, and its corners' heights.
        """
        above, reach = ups @ self._middles - levels[:, None], np.abs(ups) @ self._reaches
        whole = (above < -reach).astype(np.float64) @ self._block_sums
        plane, block = np.nonzero(np.abs(above) <= reach)
        # Term by term, so that a corner has the very same height in every face that shares it.
        x, y, z = (self._corners[axis].take(block, axis=1) * ups[plane, axis, None] for axis in range(3))
        heights = x + y + z
        wet = (heights < levels[plane, None]).view(np.uint8)
        wet_count = wet[0] + wet[1] + wet[2]
        within = ((wet_count >> 1).astype(np.float64)[:, None] @ self._sums.take(block, axis=0))[:, 0]
        whole += (plane == np.arange(levels.size)[:, None]) @ within
        cut = np.flatnonzero(wet_count - np.uint8(1) < 2)
        faces = self._faces.take(block, axis=0).take(cut)
        return whole, plane.take(cut // TRIANGLES_IN_A_BLOCK), faces, heights.reshape(3, -1).take(cut, axis=1)


def _neighbourly_order(centres: Array) -> Indices:
    """Morton's: the bits of the three coordinates, interleaved."""
    low = centres.min(axis=0)
    cells = ((centres - low) / (centres.max(axis=0) - low) * (2**_BITS - 1)).astype(np.intp).T
    keys = np.zeros(len(centres), dtype=np.intp)
    for bit in range(_BITS):
        for axis in range(3):
            keys |= (cells[axis] >> bit & 1) << (3 * bit + axis)
    return np.argsort(keys, kind="stable")
