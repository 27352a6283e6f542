"""The open edges of a mesh, and the triangles that close them.

A rim is a list of pairs of corners. An edge is on it if an odd number of faces meet there, so each added triangle
simply toggles its three edges, and what is left always forms loops.
"""

import heapq
import math
from collections import defaultdict
from collections.abc import Iterator

import numpy as np
from scipy.spatial import KDTree

from stabcheck.model.shape import Indices
from stabcheck.model.table import Array

# Of an edge and a corner that may lie on it. A mesh with more is a heap of triangles, and is not mended.
MOST_PAIRS = 1_500_000
# How far off an edge a corner may lie, as a share of its length. The arc over such a chord turns through 45°.
SAG = 0.1
_EDGES_AT_ONCE = 100


def odd_edges(edges: Indices) -> Indices:
    edges = np.sort(edges[edges[:, 0] != edges[:, 1]], axis=1)
    base = edges.max(initial=0) + 1
    keys, counts = np.unique(edges[:, 0] * base + edges[:, 1], return_counts=True)
    return np.column_stack(np.divmod(keys[counts % 2 == 1], base))


def twins(vertices: Array, rim: Indices, reach: float) -> Indices:
    """Pairs of corners that are each other's nearest, and much nearer than the next corner along their own rims."""
    corners, ends = np.unique(rim.ravel(), return_inverse=True)
    room = np.full(corners.size, reach)
    np.minimum.at(room, ends, 0.4 * np.linalg.norm(vertices[rim[:, 0]] - vertices[rim[:, 1]], axis=1).repeat(2))
    found = KDTree(vertices[corners]).query(vertices[corners], 2, distance_upper_bound=reach)
    distances, nearest = np.asarray(found[0]), np.asarray(found[1])
    own = np.arange(corners.size)
    other = np.where(nearest[:, 0] == own, nearest[:, 1], nearest[:, 0]).clip(max=corners.size - 1)
    is_pair = (other[other] == own) & (own < other) & (distances[:, 1] <= np.minimum(room, room[other]))
    return np.column_stack([corners[is_pair], corners[other[is_pair]]])


def junctions(vertices: Array, rim: Indices, reach: float) -> tuple[list[list[int]], float] | None:
    """Each edge that has corners of the rim beside it, as a chain through them, and how far off the farthest is."""
    corners, starts = np.unique(rim), vertices[rim[:, 0]]
    spans, tree = vertices[rim[:, 1]] - starts, KDTree(vertices[corners])
    lengths, near, count = np.linalg.norm(spans, axis=1), [], 0
    for at in range(0, len(rim), _EDGES_AT_ONCE):
        some = slice(at, at + _EDGES_AT_ONCE)
        balls = starts[some] + spans[some] / 2, np.hypot(lengths[some] / 2, reach)
        if (count := count + tree.query_ball_point(*balls, return_length=True).sum()) > MOST_PAIRS:
            return None
        near += [np.array(found, dtype=np.intp) for found in tree.query_ball_point(*balls)]
    edge, corner = np.arange(len(rim)).repeat([each.size for each in near]), corners[np.concatenate(near)]
    offsets = vertices[corner] - starts[edge]
    shares = np.einsum("ij,ij->i", offsets, spans[edge]) / np.maximum(lengths[edge] ** 2, 1e-300)
    gaps = np.linalg.norm(offsets - shares[:, None] * spans[edge], axis=1)
    is_near = gaps <= np.minimum(reach, SAG * lengths[edge])
    found = np.flatnonzero((shares > 0) & (shares < 1) & is_near & (rim[edge] != corner[:, None]).all(axis=1))
    found = found[np.argsort(gaps[found], kind="stable")]
    found = found[np.unique(corner[found], return_index=True)[1]]
    between: dict[int, list[int]] = defaultdict(list)
    for each in found[np.argsort(shares[found], kind="stable")]:
        between[int(edge[each])].append(int(corner[each]))
    chains = [[int(rim[at, 0]), *inner, int(rim[at, 1])] for at, inner in between.items()]
    return chains, float(gaps[found].max(initial=0))


def loops(rim: Indices, *, is_directed: bool = False) -> Iterator[list[int]]:
    """None passes a corner twice."""
    neighbours: dict[int, dict[int, None]] = defaultdict(dict)
    for one, other in rim.tolist():
        neighbours[one][other] = None
        if not is_directed:
            neighbours[other][one] = None
    for start in list(neighbours):
        path = {start: None}
        while neighbours[here := next(reversed(path))]:
            there = neighbours[here].popitem()[0]
            neighbours[there].pop(here, None)
            if there in path:
                loop = [there]
                while next(reversed(path)) != there:
                    loop.append(path.popitem()[0])
                yield loop[::-1]
            path[there] = None


def sliver(points: Array, reach: float) -> tuple[list[tuple[int, int, int]], float] | None:
    """Triangles across a loop, by its shortest diagonals first, and the width of the widest. None if over `reach`."""
    spots, count = points.tolist(), len(points)
    beside = {at: [(at - 1) % count, (at + 1) % count] for at in range(count)}
    ears = sorted((math.dist(spots[one], spots[other]), one, at, other) for at, (one, other) in beside.items())
    triangles, widest = [], 0.0
    while len(beside) > 2:
        if not ears:
            return None
        diagonal, one, at, other = heapq.heappop(ears)
        if beside.get(at) != [one, other]:
            continue
        a, b, c = sorted((diagonal, math.dist(spots[at], spots[one]), math.dist(spots[at], spots[other])))
        # Heron's formula gives the height over the longest side.
        width = math.sqrt(max(0.0, (a + b + c) * (a + b - c) * (a + c - b) * (b + c - a))) / (2 * c or 1)
        if width > reach:
            continue
        triangles.append((one, at, other))
        widest = max(widest, width)
        del beside[at]
        beside[one][1], beside[other][0] = other, one
        for each in (one, other):
            before, after = beside[each]
            heapq.heappush(ears, (math.dist(spots[before], spots[after]), before, each, after))
    return triangles, widest


def cap(points: Array, reach: float) -> Indices | None:
    """Triangles that run straight athwartships, and so follow sheer and rake.

    Seen from the side, the rim of a deck or a transom runs out along a line and back along the same. None if it
    strays from that by more than `reach`, as that of a hole in her side does.
    """
    profile = np.vstack([points, points[0]])[:, [0, 2]]
    along = np.append(0, np.linalg.norm(np.diff(profile, axis=0), axis=1).cumsum())
    girth, along = float(along[-1]), along[:-1]
    if not girth > 0:
        return None

    def apart(middles: Array | float, steps: Array | float) -> Array:
        out, back = (
            [np.interp(middles + way * steps, along, axis, period=girth) for axis in profile[:-1].T] for way in (1, -1)
        )
        return np.asarray(np.linalg.norm(np.subtract(out, back), axis=0))

    tip = int(np.argmin(apart(along, girth / 7) + apart(along, girth / 4) + apart(along, girth / 3)))
    order = np.roll(np.arange(len(points)), -tip)
    out = np.where(order < tip, girth, 0) + along[order] - along[tip]
    if apart(along[tip], out).max() > reach:
        return None
    triangles, one, other = [], 1, len(points) - 1
    triangles.append((other, 0, one))
    while other - one > 1:
        if out[one + 1] <= girth - out[other - 1]:
            triangles.append((other, one, one := one + 1))
        else:
            triangles.append((other, one, other := other - 1))
    return np.asarray(order[np.array(triangles)])
