"""Triangles, the files that hold them, and a box ship that has a hull instead of tables."""

from dataclasses import dataclass
from pathlib import Path

import numpy as np

import stabcheck
from stabcheck.geometry.closing import closed_mesh
from tests.ships import OUR_AXES, SEA, Barge, write_csv

ROOT = Path(__file__).resolve().parents[2]


def prism(section, aft=0.0, fore=100.0):
    """A section of (y, z) corners, drawn out along x. Its ends are fans from the first corner."""
    one, other = ([(x, y, z) for y, z in section] for x in (aft, fore))
    triangles = []
    for n in range(len(section)):
        triangles += [(one[n - 1], one[n], other[n]), (one[n - 1], other[n], other[n - 1])]
    for n in range(1, len(section) - 1):
        triangles += [(one[0], one[n + 1], one[n]), (other[0], other[n], other[n + 1])]
    return np.array(triangles, dtype=float)


def box(x=(0, 100), y=(-6, 6), z=(0, 10)):
    return prism([(y[0], z[0]), (y[1], z[0]), (y[1], z[1]), (y[0], z[1])], *x)


def subdivided(triangles, times=1):
    for _ in range(times):
        a, b, c = triangles.transpose(1, 0, 2)
        ab, bc, ca = (a + b) / 2, (b + c) / 2, (c + a) / 2
        triangles = np.concatenate([np.stack(t, 1) for t in ((a, ab, ca), (ab, b, bc), (ca, bc, c), (ab, bc, ca))])
    return triangles


def hull_of(*parts):
    return stabcheck.Hull(closed_mesh(np.concatenate(parts)))


def _words(figures):
    return " ".join(f"{figure:.12g}" for figure in figures)


def ascii_stl(triangles):
    lines = ["solid hull"]
    for corners in triangles:
        lines += ["facet normal 0 0 0", " outer loop", *(f"  vertex {_words(c)}" for c in corners), " endloop"]
        lines.append("endfacet")
    return "\n".join([*lines, "endsolid hull\n"]).encode()


def binary_stl(triangles, header=b""):
    facets = np.zeros(len(triangles), [("normal", "<f4", 3), ("corners", "<f4", (3, 3)), ("spare", "<u2")])
    facets["corners"] = triangles
    return header.ljust(80) + len(triangles).to_bytes(4, "little") + facets.tobytes()


def obj(triangles):
    return "".join("".join(f"v {_words(c)}\n" for c in corners) + "f -3 -2 -1\n" for corners in triangles).encode()


def written(path, data):
    path.write_bytes(data)
    return path


def wall_sided_gz(gm, bm, heels_deg):
    """Until the deck edge or the bilge reaches the water."""
    heels = np.radians(heels_deg)
    return np.sin(heels) * (gm + bm * np.tan(heels) ** 2 / 2)


def gz_of(assessment, side, heels_deg):
    return assessment.state.sides[side].curve.gz_m(np.array(heels_deg, dtype=float))


@dataclass
class BoxShip(Barge):
    """`with_tables` keeps the barge's tables, which come from closed forms, beside her hull."""

    draughts: tuple = (3.0, 6.0)
    heels: tuple = (10, 20)
    with_tables: bool = False

    def __post_init__(self):
        super().__post_init__()
        if not self.with_tables:
            self.vessel(hydrostatics=None, cross_curves=None)
        self.hull(box((0, self.length), (-self.breadth / 2, self.breadth / 2), (0, self.depth)))

    def hull(self, triangles, **keys):
        written(self.folder / "hull.stl", ascii_stl(triangles))
        return self.vessel(hull={"file": "hull.stl", **keys})

    def offsets(self, rows, **keys):
        write_csv(self.folder / "offsets.csv", ["x_m", "z_m", "half_breadth_m"], rows)
        return self.vessel(hull={"file": "offsets.csv", **keys})

    def axes(self, **conventions):
        return self.vessel(conventions=OUR_AXES | conventions)

    def mesh_tank(self, triangles, content="ballast", mesh=(), **keys):
        written(self.folder / "tank.obj", obj(triangles))
        tank = {"id": "T", "name": "Tank", "content": content, "density_t_m3": SEA}
        return self.vessel(tanks=[tank | {"mesh": {"file": "tank.obj", **dict(mesh)}} | keys])
