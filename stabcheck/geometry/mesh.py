"""A closed mesh, cut exactly by many planes at once.

Each triangle and the origin span a tetrahedron, whose volume and moments are worked out once. The part of
the body under a plane is the sum of those of the triangles mostly under it, corrected by the one corner that
the plane cuts off each, plus the cone from the origin to the waterplane.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise
from weakref import WeakKeyDictionary

import numpy as np
from numpy.typing import NDArray

from stabcheck.geometry.blocks import Blocks
from stabcheck.model.shape import Indices, Shape
from stabcheck.model.table import Array

# The sums of the faces mostly under each plane. Then, for each pair of a plane and a face that it cuts, in order of
# plane: the plane, the face, which corners are wet as bits, and the corners in the plane's axes, the lone one first.
_Split = tuple[Array, Indices, Indices, NDArray[np.uint8], Array]

# Planes are taken in batches of about this many pairs with a triangle, which keeps the work in the cache.
PAIRS_IN_A_BATCH = 150_000
LEAST_BATCH = 4
# Above this many triangles it pays to pass over whole blocks of them.
FINE = 30_000
_FACES_AT_ONCE = 30_000
# By which of a triangle's corners are wet, as bits: the corner that is alone, and +1 if it is the wet one.
_LONE_CORNER = np.array([0, 0, 1, 2, 2, 1, 0, 0])
_FROM_LONE_CORNER = (_LONE_CORNER + np.arange(3)[:, None]) % 3
_LONE_SIGN = np.array([0.0, 1, 1, -1, 1, -1, -1, 0])
# Once glibc has freed a block this large, it keeps smaller ones for reuse instead of returning each to the system.
# The block is never touched, and this saves about a third of the time of every cut.
np.empty(30 * 2**20, dtype=np.uint8)


@dataclass(frozen=True, eq=False)
class Cut:
    """What lies under each plane, in that plane's own axes: forward, across and up from the mesh's origin.

    Each array has one column for each plane. The waterplane's second moments are about its own centre.
    """

    volume: Array
    moments: Array
    area: Array
    centre: Array
    inertia_long: Array
    inertia_across: Array
    product: Array


def frames(heels: Array, trims: Array) -> Array:
    """The earth's forward, starboard and up, in the ship's axes, for heel and then trim in radians."""
    sin_h, cos_h, sin_t, cos_t = np.sin(heels), np.cos(heels), np.sin(trims), np.cos(trims)
    axes = np.zeros((heels.size, 3, 3))
    axes[:, 0, 0], axes[:, 0, 1], axes[:, 0, 2] = cos_t, sin_h * sin_t, -cos_h * sin_t
    axes[:, 1, 1], axes[:, 1, 2] = cos_h, sin_h
    axes[:, 2, 0], axes[:, 2, 1], axes[:, 2, 2] = sin_t, -sin_h * cos_t, cos_h * cos_t
    return axes


def tetrahedra(points: Array, faces: Indices) -> Array:
    """For each face, the volume and the three moments of what it spans with the origin."""
    sums = np.empty((len(faces), 4))
    for at in range(0, len(faces), _FACES_AT_ONCE):
        a, b, c = points[faces[at : at + _FACES_AT_ONCE].T]
        volumes = np.einsum("ij,ij->i", a, np.cross(b, c)) / 6
        sums[at : at + _FACES_AT_ONCE] = np.column_stack([volumes, volumes[:, None] * (a + b + c) / 4])
    return sums


class Mesh:
    """The faces must be closed and turned outwards: see `closing.closed_mesh`.

    `points` are from `origin`, the middle of the body, so that one far from zero loses no digits.
    """

    def __init__(self, vertices: Array, faces: Indices) -> None:
        self.low: Array = vertices.min(axis=0)
        self.high: Array = vertices.max(axis=0)
        self.origin: Array = (self.low + self.high) / 2
        self.points: Array = vertices - self.origin
        self.faces = faces
        self._sums = tetrahedra(self.points, faces)
        self._volumes = self._sums[:, 0].copy()
        self._corners = faces.T if len(faces) > FINE else np.ascontiguousarray(faces.T)
        self._columns = np.ascontiguousarray(self.points.T)
        self.volume = float(self._volumes.sum())
        self.size = float(np.linalg.norm(self.high - self.low))

    @property
    def vertices(self) -> Array:
        return self.points + self.origin

    @cached_property
    def _turned(self) -> Indices:
        """Each triangle three times, starting from each of its corners in turn."""
        return np.concatenate([np.roll(self._corners, -turn, axis=0) for turn in range(3)], axis=1)

    @cached_property
    def is_symmetric(self) -> bool:
        """Whether every triangle has its mirror image about y = 0."""
        corners = np.round(self.vertices / (1e-9 * self.size))
        keys = [
            np.sort((side * corners * [1.1, 1.7, 2.3] @ [1.0, np.pi, np.e])[self.faces] ** 2 @ np.ones(3))
            for side in ([1, 1, 1], [1, -1, 1])
        ]
        return bool(np.allclose(keys[0], keys[1], rtol=1e-12, atol=0))

    def reach(self, ups: Array) -> tuple[Array, Array]:
        """The lowest and highest level of the body along each direction."""
        size = max(1, 8 * PAIRS_IN_A_BATCH // len(self.points))
        heights = (ups[start : start + size] @ self._columns for start in range(0, len(ups), size))
        low, high = np.concatenate([(each.min(axis=1), each.max(axis=1)) for each in heights], axis=1)
        return low, high

    def cut(self, axes: Array, levels: Array) -> Cut:
        """Plane n is `levels[n]` above the origin, along the last of `axes[n]`."""
        size = max(LEAST_BATCH, PAIRS_IN_A_BATCH // len(self.faces))
        parts = [self._sum(axes[at : at + size], levels[at : at + size]) for at in range(0, levels.size, size)]
        return _finished(parts[0] if len(parts) == 1 else np.concatenate(parts, axis=1), levels)

    def _sum(self, axes: Array, levels: Array) -> Array:
        find = self._by_blocks if len(self.faces) > FINE else self._by_triangles
        return _summed(find(axes, levels), self._volumes, axes, levels)

    def _by_triangles(self, axes: Array, levels: Array) -> _Split:
        count = len(self.faces)
        places = (axes.transpose(1, 0, 2).reshape(-1, 3) @ self._columns).reshape(3, levels.size, -1)
        wet = (places[2] < levels[:, None]).view(np.uint8)
        first, second, third = (wet.take(corner, axis=1) for corner in self._corners)
        wet_count = first + second + third
        whole = (wet_count >> 1).astype(np.float64) @ self._sums
        pairs = np.flatnonzero(wet_count - np.uint8(1) < 2)
        plane = pairs // count
        face = pairs - plane * count
        code = first.take(pairs) + 2 * second.take(pairs) + 4 * third.take(pairs)
        corners = self._turned.take(_LONE_CORNER.take(code) * count + face, axis=1) + plane * len(self.points)
        return whole, plane, face, code, places.reshape(3, -1).take(corners, axis=1)

    def _by_blocks(self, axes: Array, levels: Array) -> _Split:
        whole, plane, face, heights = self._blocks.split(axes[:, 2], levels)
        first, second, third = (heights < levels.take(plane)).view(np.uint8)
        code = first + 2 * second + 4 * third
        corners = self.faces[face, _FROM_LONE_CORNER.take(code, axis=1)]
        spots, (x, y, z) = np.empty((3, *corners.shape)), self._columns.take(corners, axis=1)
        for row, (along_x, along_y, along_z) in enumerate(axes.transpose(1, 2, 0).take(plane, axis=2)):
            # The sum that gave `heights`, to the last bit, so that no corner changes sides.
            spots[row] = x * along_x + y * along_y + z * along_z
        return whole, plane, face, code, spots

    @cached_property
    def _blocks(self) -> Blocks:
        return Blocks(self.points, self.faces, self._sums)

    def waterline_ends(self, up: Array, level: float) -> tuple[float, float]:
        """The least and greatest x, in the ship's axes, at which one plane meets the body."""
        levels = up @ self._columns - level
        corners = self._across(levels < 0)
        heights, xs = levels[corners], self._columns[0][corners]
        following = np.roll(heights, 1, axis=0)
        meets = (heights < 0) != (following < 0)
        along = xs[meets] + (np.roll(xs, 1, axis=0) - xs)[meets] * heights[meets] / (heights - following)[meets]
        return (float(along.min() + self.origin[0]), float(along.max() + self.origin[0])) if along.size else (0.0, 0.0)

    def section(self, x: float) -> Array:
        """The points (y, z), in the ship's axes and in no order, at which edges cross one station."""
        is_aft = self._columns[0] < x - self.origin[0]
        corners = self._across(is_aft)
        meets = is_aft[corners] & ~np.roll(is_aft[corners], 1, axis=0)
        aft, fore = self.points[corners[meets]], self.points[np.roll(corners, 1, axis=0)[meets]]
        shares = (x - self.origin[0] - aft[:, :1]) / (fore - aft)[:, :1]
        return np.asarray(aft + shares * (fore - aft) + self.origin)[:, 1:]

    def _across(self, is_under: NDArray[np.bool_]) -> Indices:
        """The corners of the triangles that have some under a plane, and some not."""
        first, second, third = is_under[self._corners]
        return np.asarray(self._corners[:, (first != second) | (second != third)])


class Meshes:
    """Several small meshes, cut in one pass. Each plane meets one of them, and is placed from that one's origin."""

    def __init__(self, meshes: Sequence[Mesh]) -> None:
        self._meshes = meshes
        self._counts = np.array([len(mesh.faces) for mesh in meshes], dtype=np.intp)
        self._firsts = np.cumsum(self._counts) - self._counts
        self._volumes = np.concatenate([np.zeros(0), *(mesh._volumes for mesh in meshes)])

    def cut(self, numbers: Indices, axes: Array, levels: Array) -> Cut:
        """`numbers` says which mesh each plane meets. It is quickest with them in order."""
        batches = np.flatnonzero(np.diff(np.cumsum(self._counts[numbers]) // PAIRS_IN_A_BATCH)) + 1
        sums = np.zeros((10, levels.size))
        for own in np.split(np.arange(levels.size), batches) if levels.size else ():
            sums[:, own] = _summed(
                self._split(numbers[own], axes[own], levels[own]), self._volumes, axes[own], levels[own]
            )
        return _finished(sums, levels)

    def _split(self, numbers: Indices, axes: Array, levels: Array) -> _Split:
        starts, found = [0, *(np.flatnonzero(np.diff(numbers)) + 1).tolist(), numbers.size], []
        for start, end in pairwise(starts):
            whole, plane, face, code, spots = self._meshes[numbers[start]]._by_triangles(
                axes[start:end], levels[start:end]
            )
            found.append((whole.T, plane + start, face + self._firsts[numbers[start]], code, spots))
        whole, plane, face, code, spots = (np.concatenate(each, axis=-1) for each in zip(*found, strict=True))
        return whole.T, plane, face, code, spots


def _summed(split: _Split, volumes: Array, axes: Array, levels: Array) -> Array:
    """Rows: volume and its moments without the cone, then the waterline's sums for Green's theorem."""
    whole, plane, face, code, spots = split
    planes = levels.size
    sums = np.zeros((10, planes))
    sums[0], sums[1:4] = whole[:, 0], np.einsum("pij,pj->ip", axes, whole[:, 1:])
    if not plane.size:
        return sums
    lone, edges = spots[:, 0], spots[:, 1:] - spots[:, :1]
    shares = (levels.take(plane) - lone[2]) / edges[2]
    edges *= shares
    sign = _LONE_SIGN.take(code)
    terms = np.empty((10, plane.size))
    terms[0] = sign * shares[0] * shares[1] * volumes.take(face)
    terms[1:4] = (0.75 * lone + 0.25 * (edges[:, 0] + edges[:, 1])) * terms[0]
    p, q = lone[:2] + edges[:2, 0], lone[:2] + edges[:2, 1]
    both, cross = p + q, sign * (q[0] * p[1] - p[0] * q[1])
    terms[4] = cross
    terms[5:7] = both * cross
    terms[7:9] = (both * both - p * q) * cross
    terms[9] = (both[0] * both[1] + p[0] * p[1] + q[0] * q[1]) * cross
    starts = plane.searchsorted(np.arange(planes + 1))
    is_cut = starts[1:] > starts[:-1]
    sums[:, is_cut] += np.add.reduceat(terms, starts[:-1][is_cut], axis=1)
    return sums


def _finished(sums: Array, levels: Array) -> Cut:
    area, first = sums[4] / 2, sums[5:7] / 6
    centre = first / np.where(area > 0, area, np.inf)
    cone = area * levels / 3
    moments = sums[1:4]
    moments[:2] += 0.75 * cone * centre
    moments[2] += 0.75 * cone * levels
    seconds = sums[7:9] / 12 - first * centre
    return Cut(sums[0] + cone, moments, area, centre, seconds[0], seconds[1], sums[9] / 24 - first[0] * centre[1])


def box_mesh(low: tuple[float, float, float], high: tuple[float, float, float]) -> Mesh:
    corners = np.array([(x, y, z) for x in (low[0], high[0]) for y in (low[1], high[1]) for z in (low[2], high[2])])
    quads = np.array([(0, 1, 3, 2), (4, 6, 7, 5), (0, 4, 5, 1), (2, 3, 7, 6), (0, 2, 6, 4), (1, 5, 7, 3)])
    return Mesh(corners, np.concatenate([quads[:, [0, 1, 2]], quads[:, [0, 2, 3]]]))


_MESHES: WeakKeyDictionary[Shape, Mesh] = WeakKeyDictionary()


def mesh_of(shape: Shape) -> Mesh:
    if shape not in _MESHES:
        _MESHES[shape] = Mesh(shape.vertices, shape.faces)
    return _MESHES[shape]
