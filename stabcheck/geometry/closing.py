"""Loose triangles → a closed mesh with its faces turned outwards, or the reason why there is none."""

import numpy as np
from numpy.typing import NDArray
from scipy.sparse import coo_array
from scipy.sparse.csgraph import connected_components, minimum_spanning_tree

from stabcheck.geometry.mesh import Mesh, tetrahedra
from stabcheck.geometry.overlaps import NEGLIGIBLE, overlap
from stabcheck.model.shape import Indices
from stabcheck.model.table import Array

# Corners nearer than this share of the mesh's size are one. Binary STL keeps about seven digits.
WELD = 3e-7
NOT_A_HALF = "is given as a half, but lies on both sides of the centreline, y = 0."


class OpenMesh(Exception):
    """Why the triangles bound no solid. Places are in the axes of the triangles as given."""


class OpenEdges(OpenMesh):
    """The skin does not meet itself along `count` edges, which mending may put right."""

    def __init__(self, reason: str, count: int) -> None:
        super().__init__(reason)
        self.count = count


class Twisted(OpenMesh):
    """No turning of its faces makes all neighbours agree."""


def closed_mesh(triangles: Array, *, is_half: bool = False, may_be_half: bool = True) -> Mesh:
    """A hull that is open along y = 0 can only be a half, and is mirrored even unasked. A tank may lack a side."""
    weld = WELD * extent(triangles) or 1.0
    vertices, faces = welded(triangles, weld)
    holes = open_edges(faces)
    is_one_sided = min(vertices[:, 1].max(), -vertices[:, 1].min()) <= 30 * weld if vertices.size else False
    if is_half and vertices.size and not is_one_sided:
        raise OpenEdges(NOT_A_HALF, len(holes))
    if is_half or (may_be_half and is_one_sided and (np.abs(vertices[holes, 1]) <= 30 * weld).all(axis=1).any()):
        vertices[np.abs(vertices[:, 1]) <= 30 * weld, 1] = 0.0
        faces = np.concatenate([faces, len(vertices) + faces[:, ::-1]])
        vertices, faces = _rewelded(np.concatenate([vertices, vertices * [1, -1, 1]]), faces, weld)
        holes = open_edges(faces)
    if holes.size:
        raise OpenEdges(holes_in_words(vertices, faces, holes), len(holes))
    return solid(vertices, faces)


def extent(points: Array) -> float:
    return float(np.ptp(points.reshape(-1, 3), axis=0).max())


def solid(vertices: Array, faces: Indices) -> Mesh:
    """Of faces that leave no edge open. They keep their order."""
    if len(faces) < 4:
        raise OpenMesh("encloses no volume.")
    return sound_mesh(vertices, _turned_outwards(vertices, faces))


def sound_mesh(vertices: Array, faces: Indices, negligible: float = NEGLIGIBLE) -> Mesh:
    """Of faces that are closed and turned outwards."""
    mesh = Mesh(vertices, faces)
    if not mesh.volume > 1e-9 * mesh.size**3:
        raise OpenMesh("encloses no volume.")
    if (spot := overlap(vertices, faces, negligible)) is not None:
        raise OpenMesh(
            f"has bodies that overlap, or a skin that passes through itself, near x {spot[0]:.4g}, y {spot[1]:.4g}, "
            f"z {spot[2]:.4g}. Unite them, and remove any that lie inside the hull."
        )
    return mesh


def _labels(rows: Array | Indices) -> tuple[Indices, Indices]:
    """For each distinct row its first index, and for each row the number of its kind."""
    order = np.lexsort(rows.T[::-1])
    is_new = np.arange(order.size) == 0
    for column in rows.T:
        is_new[1:] |= np.diff(column[order]) != 0
    labels = np.empty(order.size, dtype=np.intp)
    labels[order] = np.cumsum(is_new) - 1
    return order[is_new], labels


def welded(triangles: Array, weld: float, *, keeps_skin: bool = False) -> tuple[Array, Indices]:
    """Also drops triangles with no third corner or given twice, and pairs back to back, which are inside.

    `keeps_skin` leaves one of each such pair that is no inner wall.
    """
    corners = triangles.reshape(-1, 3)
    firsts, labels = _labels(_clusters(corners, weld))
    return _single(corners[firsts], labels.reshape(-1, 3), keeps_skin)


def _rewelded(vertices: Array, faces: Indices, weld: float) -> tuple[Array, Indices]:
    """As `welded(vertices[faces])`, without a copy of each corner for every face that meets there."""
    order = faces.ravel()[np.sort(np.unique(faces, return_index=True)[1])]
    labels = np.empty(len(vertices), dtype=np.intp)
    firsts, labels[order] = _labels(_clusters(vertices[order], weld))
    return _single(vertices[order[firsts]], labels[faces], keeps_skin=False)


def _clusters(corners: Array, weld: float) -> Indices:
    clusters = np.empty(corners.shape, dtype=np.intp)
    for axis in range(3):
        values, places = np.unique(corners[:, axis], return_inverse=True)
        # Neighbouring values join, but a long run of them is still parted, so that fine detail does not collapse.
        is_new = np.append(True, np.diff(values) > weld)
        runs = np.floor((values - values[is_new][np.cumsum(is_new) - 1]) / (4 * weld))
        clusters[:, axis] = np.cumsum(is_new | (np.diff(runs, prepend=0) != 0))[places]
    return clusters


def _single(vertices: Array, faces: Indices, keeps_skin: bool) -> tuple[Array, Indices]:
    faces = faces[(faces != np.roll(faces, 1, axis=1)).all(axis=1)]
    is_even = (faces < np.roll(faces, -1, axis=1)).sum(axis=1) == 2
    distinct, kinds = _labels(np.sort(faces, axis=1))
    has_even, has_odd = (np.bincount(kinds, way, distinct.size) > 0 for way in (is_even, ~is_even))
    faces, is_kept = faces[distinct], has_even != has_odd
    if keeps_skin and not is_kept.all():
        is_kept |= ~_is_inner_wall(faces, is_kept)
    return only_used(vertices, faces[is_kept])


def only_used(vertices: Array, faces: Indices) -> tuple[Array, Indices]:
    is_used = np.bincount(faces.ravel(), minlength=len(vertices)) > 0
    return vertices[is_used], (np.cumsum(is_used) - 1)[faces]


def _is_inner_wall(faces: Indices, is_single: NDArray[np.bool_]) -> NDArray[np.bool_]:
    """Whether each face is of a sheet of doubled ones that ends where the skin is whole without it."""
    edges = np.unique(_edges(faces)[0], return_inverse=True)[1].reshape(-1, 3)
    is_whole = np.bincount(edges[is_single].ravel(), minlength=edges.size) > 1
    doubled = edges[~is_single]
    sheets = _groups(edges.size, doubled[:, :2].ravel(), doubled[:, 1:].ravel())
    return np.isin(sheets[edges[:, 0]], sheets[is_whole])


def _edges(faces: Indices) -> tuple[Indices, NDArray[np.int8]]:
    """Each side of each triangle as a number that is the same both ways, and +1 or −1 for the way that it runs."""
    starts, ends = faces.ravel(), np.roll(faces, -1, axis=1).ravel()
    ways = (ends > starts).astype(np.int8) - (ends < starts)
    return np.minimum(starts, ends) * (faces.max(initial=0) + 1) + np.maximum(starts, ends, out=ends), ways


def open_edges(faces: Indices) -> Indices:
    keys, counts = np.unique(_edges(faces)[0], return_counts=True)
    return np.column_stack(np.divmod(keys[counts % 2 == 1], faces.max(initial=0) + 1))


def _groups(size: int, ones: NDArray[np.integer], others: NDArray[np.integer]) -> Indices:
    graph = coo_array((np.ones(ones.size, dtype=np.float32), (ones, others)), shape=(size, size))
    return np.asarray(connected_components(graph, directed=False)[1], dtype=np.intp)


def bounds_in_words(points: Array) -> str:
    bounds = zip("xyz", points.min(0) + 0.0, points.max(0) + 0.0, strict=True)
    return ", ".join(f"{axis} {low:.4g} to {high:.4g}" for axis, low, high in bounds)


def holes_in_words(
    vertices: Array, faces: Indices, holes: Indices, remedy: str = "Close it, and export it again."
) -> str:
    groups = _groups(len(vertices), holes[:, 0], holes[:, 1])[holes[:, 0]]
    names, sizes = np.unique(groups, return_counts=True)
    places = []
    for name in names[np.argsort(-sizes, kind="stable")[:5]]:
        places.append(bounds_in_words(vertices[holes[groups == name].ravel()]))
    if np.unique(_edges(faces)[0], return_counts=True)[1].min() > 1:
        return (
            f"has three faces at one edge, at {'; at '.join(places)}. Remove inner walls and bodies that overlap, and "
            "export only the outer skin."
        )
    count = "a hole" if names.size == 1 else f"{names.size} holes, the largest"
    return f"has {count} at {'; at '.join(places)}. {remedy}"


def _neighbours(keys: Indices) -> tuple[Indices, Indices]:
    """The two sides at each edge where just two faces meet."""
    order = np.argsort(keys, kind="stable")
    is_new = np.concatenate([[True], np.diff(keys[order]) != 0, [True]])
    starts = np.flatnonzero(is_new[:-2] & ~is_new[1:-1] & is_new[2:])
    return order[starts], order[starts + 1]


def patches_of(faces: Indices) -> Indices:
    """For each face, the number of the sheet that it is joined to."""
    one, other = _neighbours(_edges(faces)[0])
    return _groups(len(faces), one // 3, other // 3)


def turned_by_long_edges(vertices: Array, faces: Indices) -> tuple[Indices, Indices]:
    """The faces, turned to agree along their longest edges, and the edges that two of them still run the same way."""
    keys, ways = _edges(faces)
    (one, other), base = _neighbours(keys), faces.max() + 1
    ends = np.divmod(keys[one], base)
    order = np.argsort(-np.linalg.norm(vertices[ends[0]] - vertices[ends[1]], axis=1), kind="stable")
    order = order[np.sort(np.unique((one // 3 * len(faces) + other // 3)[order], return_index=True)[1])]
    ranks = coo_array((np.arange(1.0, order.size + 1), (one[order] // 3, other[order] // 3)), shape=(len(faces),) * 2)
    tree = order[minimum_spanning_tree(ranks).data.astype(np.intp) - 1]
    faces = _agreeing(faces, ways, one[tree], other[tree])[0]
    keys, ways = _edges(faces)
    keys, places = np.unique(keys, return_inverse=True)
    sums = np.bincount(places, ways)
    edges = np.column_stack(np.divmod(keys, base))
    return faces, np.concatenate([edges[sums > 0], edges[sums < 0, ::-1]])


def _agreeing(faces: Indices, ways: NDArray[np.int8], one: Indices, other: Indices) -> tuple[Indices, Indices]:
    """The faces, turned so that these pairs of their sides agree, and a number for the sheet that each is of."""
    count = len(faces)
    # Each face is here twice, as it is and turned over. Neighbours agree if they run their edge in opposite ways.
    clash = np.int32(count) * (ways[one] == ways[other])
    here, there = (one // 3).astype(np.int32), (other // 3).astype(np.int32)
    sheets = _groups(2 * count, np.append(here, here + count), np.append(there + clash, there + count - clash))
    agreeing = np.bincount(sheets[:count], minlength=sheets.max() + 1)
    own, turned = sheets[:count], sheets[count:]
    is_turned = (agreeing[turned] > agreeing[own]) | ((agreeing[turned] == agreeing[own]) & (turned < own))
    return np.where(is_turned[:, None], faces[:, ::-1], faces), np.minimum(own, turned)


def _turned_outwards(vertices: Array, faces: Indices) -> Indices:
    faces, sheets = _agreeing(faces, _edges(faces)[1], *_neighbours(_edges(faces)[0]))
    bodies = _bodies(vertices, faces, sheets)
    is_inside_out = np.bincount(bodies, tetrahedra(vertices - vertices[0], faces)[:, 0]) < 0
    return np.where(is_inside_out[bodies, None], faces[:, ::-1], faces)


def _bodies(vertices: Array, faces: Indices, sheets: Indices) -> Indices:
    """For each face, the number of the body that it is of."""
    keys, ways = _edges(faces)
    firsts, places = _labels(keys[:, None])
    if (unbalanced := np.flatnonzero(np.bincount(places, ways))).size:
        x, y, z = vertices[faces.ravel()[firsts[unbalanced[0]]]]
        raise Twisted(f"has faces that cannot all be turned outwards, near x {x:.4g}, y {y:.4g}, z {z:.4g}. Repair it.")
    patches = np.unique(sheets, return_inverse=True)[1]
    # A patch that is closed by itself is a body. Open ones, which meet at an edge of four faces, make one together.
    sides = np.flatnonzero((np.bincount(places) > 2)[places])
    pairs = np.unique(patches[sides // 3] * firsts.size + places[sides], return_inverse=True)[1]
    is_open = np.isin(patches, patches[sides // 3][np.bincount(pairs, ways[sides])[pairs] != 0])
    return np.unique(np.where(is_open, -1, patches), return_inverse=True)[1]
