"""A mesh as a designer's program exports it → a solid, and an account of what that took.

A mesh that is closed already is left exactly as it is. Each limit is a share of the mesh's greatest extent.
"""

from contextlib import suppress
from itertools import pairwise

import numpy as np

from stabcheck.geometry import closing, rims
from stabcheck.geometry.closing import OpenEdges, OpenMesh
from stabcheck.geometry.doubles import doubled
from stabcheck.geometry.mesh import Mesh
from stabcheck.model.shape import Indices
from stabcheck.model.table import Array

# How far a corner may be moved, and how wide a crack may be filled: unasked, and when told to close her.
HAIR, CRACK = 1e-4, 5e-4
GAP, WIDE_CRACK = 5e-4, 3e-3
MOST_OPEN_EDGES, MOST_CAPS = 40_000, 50
# A transom lies within this share of her length from an end, and a deck in the upper half of her height.
END, HIGH = 0.1, 0.5
# Either leans at most 60° from facing along her, or upwards. This share of a cap may be neither, where its rim wavers.
FACING, STRAY = 0.5, 0.01
# A transom reaches up to that half too, unless it is the end of a shaft boss: this share of her breadth times height.
BOSS = 0.01

_ASK = (
    "If that is an open deck or transom, or a small gap, write 'close: yes'. Otherwise close it, and export it again."
)
_NO_DECK = (
    "'close' caps only a deck or a transom, and not a hole in her side or bottom. Close it and export it again, or "
    "check 'up' if she lies on her side or upside down."
)


def mended_mesh(
    triangles: Array, scale: float = 1.0, *, is_half: bool = False, may_be_half: bool = True, close: bool = False
) -> tuple[Mesh, list[str]]:
    """As `closed_mesh`, with sentences that say what was mended. `scale` gives their figures in metres."""
    return mended_with_caps(triangles, scale, is_half=is_half, may_be_half=may_be_half, close=close)[:2]


def mended_with_caps(
    triangles: Array, scale: float, *, is_half: bool, may_be_half: bool, close: bool
) -> tuple[Mesh, list[str], tuple[Indices, ...]]:
    """Also the numbers of the faces of each cap."""
    try:
        return closing.closed_mesh(triangles, is_half=is_half, may_be_half=may_be_half), [], ()
    except OpenEdges as error:
        if error.count > MOST_OPEN_EDGES:
            raise OpenMesh(f"{error} It has too many open edges to be mended: join its surfaces first.") from None
    skin = _Skin(triangles, close)
    whole = skin.vertices, skin.faces
    try:
        mesh, caps = skin.mended(is_half, may_be_half)
    except OpenMesh:
        # Only now, since the two sides of a thin plate look like a double too.
        if not skin.start_without_doubles(*whole):
            raise
        mesh, caps = skin.mended(is_half, may_be_half)
    notes = [skin.account(scale)]
    for corners in (mesh.vertices[mesh.faces[cap]] for cap in caps):
        area_m2 = np.linalg.norm(_areas(corners), axis=1).sum()
        notes.append(
            f"an opening of {area_m2 * scale**2:.1f} m² was capped straight across, and is taken as watertight, at "
            f"{closing.bounds_in_words(np.round(corners.reshape(-1, 3) * scale, 3))} m in the mesh."
        )
    return mesh, [note for note in notes if note], caps


def _areas(corners: Array) -> Array:
    """Of each triangle, along its normal."""
    return np.cross(corners[:, 1] - corners[:, 0], corners[:, 2] - corners[:, 0]) / 2


class _Skin:
    def __init__(self, triangles: Array, close: bool) -> None:
        size = closing.extent(triangles)
        self.close, self.move, self.crack = (
            close,
            size * (GAP if close else HAIR),
            size * (WIDE_CRACK if close else CRACK),
        )
        self.weld = closing.WELD * size
        self._start(*closing.welded(triangles, self.weld, keeps_skin=True))
        self.dropped = len(triangles) - len(self.faces)

    def _start(self, vertices: Array, faces: Indices) -> None:
        self.vertices, self.faces, self.rim = vertices.copy(), faces, closing.open_edges(faces)
        self.widths: dict[str, float] = {}
        if len(self.rim) > MOST_OPEN_EDGES:
            raise self._refusal(self.rim)

    def start_without_doubles(self, vertices: Array, faces: Indices) -> bool:
        if not (is_double := doubled(vertices, faces, self.crack)).any():
            return False
        self._start(vertices, faces[~is_double])
        self.dropped += int(is_double.sum())
        return True

    def mended(self, is_half: bool, may_be_half: bool) -> tuple[Mesh, tuple[Indices, ...]]:
        self.sew()
        if is_half or may_be_half:
            self.mirror(is_half)
        self.fill_slivers()
        return self.capped()

    def account(self, scale: float) -> str:
        done = [f"{what} (up to {max(1000 * width * scale, 0.1):.1f} mm)" for what, width in self.widths.items()]
        done += [f"doubled or empty faces ({self.dropped} dropped)"] * bool(self.dropped)
        return f"mended {', '.join(done)}." if done else ""

    def _record(self, what: str, width: float) -> None:
        self.widths[what] = max(width, self.widths.get(what, 0.0))

    def _refusal(self, rim: Indices) -> OpenMesh:
        return OpenMesh(closing.holes_in_words(self.vertices, self.faces, rim, _NO_DECK if self.close else _ASK))

    def _add(self, faces: Indices) -> None:
        self.faces = np.concatenate([self.faces, faces])
        self.rim = rims.odd_edges(np.concatenate([self.rim, faces[:, :2], faces[:, 1:], faces[:, ::2]]))

    def sew(self) -> None:
        """The narrowest cracks first, so that a narrow patch is not taken for one."""
        for reach in (self.crack / 256, self.crack / 16, self.crack / 4, self.crack):
            self._join_corners(min(reach, self.move))
            if not self.rim.size or (found := rims.junctions(self.vertices, self.rim, reach)) is None:
                return
            if chains := found[0]:
                # A fan from the middle of the edge fills the crack, moves nothing, and repeats no edge of the mesh.
                fans = enumerate(chains, len(self.vertices))
                middles = self.vertices[[(chain[0], chain[-1]) for chain in chains]].mean(axis=1)
                self.vertices = np.concatenate([self.vertices, middles])
                self._add(np.array([(hub, *edge) for hub, chain in fans for edge in pairwise([*chain, chain[0]])]))
                self._record("T-junctions and cracks", found[1])

    def _join_corners(self, reach: float) -> None:
        names = np.arange(len(self.vertices))
        # Each round joins pairs, and up to eight patches may meet at a corner.
        for _ in range(4):
            if not self.rim.size or not (pairs := rims.twins(self.vertices, self.rim, reach)).size:
                break
            self._record("gaps between corners", np.linalg.norm(np.diff(self.vertices[pairs], axis=1), axis=2).max())
            renamed = np.arange(names.size)
            renamed[pairs[:, 1]] = pairs[:, 0]
            names, self.rim = renamed[names], rims.odd_edges(renamed[self.rim])
        faces = names[self.faces]
        self.faces = faces[(faces != np.roll(faces, 1, axis=1)).all(axis=1)]

    def mirror(self, is_half: bool) -> None:
        """If she is a half, which a hull is that lies to one side and is open along her centreplane."""
        ys = self.vertices[:, 1]
        out = ys if ys.max() > -ys.min() else -ys
        if out.min() < -self.move and is_half:
            raise OpenMesh(closing.NOT_A_HALF)
        spans = np.diff(self.vertices[self.rim], axis=1)[:, 0]
        is_along = np.abs(spans[:, 1]) <= rims.SAG * np.linalg.norm(spans, axis=1) + self.move / 10
        along = self.rim[is_along & (out[self.rim] <= self.move).all(axis=1)]
        if not is_half and (out.min() < -self.move or not along.size):
            return
        is_central = out <= 30 * self.weld
        is_central[along] = True
        if (off := float(np.abs(ys[is_central]).max(initial=0))) > self.weld:
            self._record("an edge off the centreplane", off)
        self.vertices[is_central, 1] = 0.0
        images = np.arange(ys.size) + np.where(is_central, 0, ys.size)
        half = self.faces[~is_central[self.faces].all(axis=1)]
        self.vertices = np.concatenate([self.vertices, self.vertices * [1, -1, 1]])
        self.faces = np.concatenate([half, images[half[:, ::-1]]])
        self.rim = rims.odd_edges(np.concatenate([self.rim, images[self.rim]]))
        self.sew()

    def fill_slivers(self) -> None:
        fills = []
        for loop in map(np.array, rims.loops(self.rim)):
            if found := rims.sliver(self.vertices[loop], self.crack):
                fills.append(loop[np.array(found[0])])
                self._record("slivers and small holes", found[1])
        if fills:
            self._add(np.concatenate(fills))

    def capped(self) -> tuple[Mesh, tuple[Indices, ...]]:
        """The solid, and the numbers of the faces of each cap."""
        if self.rim.size and not self.close:
            raise self._refusal(self.rim)
        holes, caps = [np.array(loop) for loop in rims.loops(self.rim)], []
        for hole in holes:
            if len(holes) > MOST_CAPS or (found := rims.cap(self.vertices[hole], self.crack)) is None:
                raise self._refusal(self.rim if len(holes) > MOST_CAPS else _edges_of(hole))
            caps.append(hole[found])
        mesh = self._solid(*closing.only_used(self.vertices, np.concatenate([self.faces, *caps])))
        ends = np.cumsum([len(self.faces), *map(len, caps)])
        numbers = tuple(np.arange(start, end) for start, end in pairwise(ends))
        for hole, cap in zip(holes, numbers, strict=True):
            if not _is_deck_or_transom(mesh.vertices[mesh.faces[cap]], mesh):
                raise self._refusal(_edges_of(hole))
        return mesh, numbers

    def _solid(self, vertices: Array, faces: Indices) -> Mesh:
        """Where several cracks meet, their filling may have a twist. It is undone by a sliver laid twice."""
        with suppress(closing.Twisted):
            return closing.solid(vertices, faces)
        faces, twists = closing.turned_by_long_edges(vertices, faces)
        fills = [faces]
        for loop in map(np.array, rims.loops(twists[:MOST_OPEN_EDGES], is_directed=True)):
            if found := rims.sliver(vertices[loop], self.crack):
                fills += [loop[np.array(found[0])[:, ::-1]]] * 2
        return closing.solid(vertices, np.concatenate(fills))


def _edges_of(loop: Indices) -> Indices:
    return np.column_stack([loop, np.roll(loop, 1)])


def _is_deck_or_transom(corners: Array, mesh: Mesh) -> bool:
    """The break of a forecastle or a poop faces along her too, but is as high as a deck."""
    shares, normals = (corners - mesh.low) / (mesh.high - mesh.low), _areas(corners)
    areas = np.linalg.norm(normals, axis=1)
    is_high, is_at_an_end = shares[..., 2].min(axis=1) >= HIGH, np.abs(shares[..., 0] - 0.5).min(axis=1) >= 0.5 - END
    is_deck = is_high & (normals[:, 2] >= FACING * areas)
    is_wall = (is_high | is_at_an_end) & (np.abs(normals[:, 0]) >= FACING * areas)
    is_boss = areas.sum() <= BOSS * np.prod((mesh.high - mesh.low)[1:])
    return bool((is_boss or shares[..., 2].max() >= HIGH) and areas[~is_deck & ~is_wall].sum() <= STRAY * areas.sum())
