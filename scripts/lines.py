"""A simple family of ship's lines, and the files that describe a ship of that family."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from stabcheck.geometry.closing import closed_mesh
from stabcheck.geometry.floating import sink
from stabcheck.geometry.lofting import lofted
from stabcheck.geometry.mesh import Mesh, frames

VESSELS = Path(__file__).resolve().parents[1] / "vessels"


@dataclass(frozen=True)
class Lines:
    """Each list of pairs is a curve along her, as (x, figure). x is forward of the aft perpendicular."""

    breadth_m: float
    depth_m: float
    keel: Sequence[tuple[float, float]]
    deck: Sequence[tuple[float, float]]
    # The half-breadth at the deck, as a share of the greatest.
    plan: Sequence[tuple[float, float]]
    # From about 2 for a round or V-shaped section to about 12 for a box with a small bilge.
    fullness: Sequence[tuple[float, float]]

    def at(self, curve: Sequence[tuple[float, float]], x_m: float) -> float:
        return float(np.interp(x_m, *zip(*curve, strict=True)))

    def half_breadth_m(self, x_m: float, z_m: float) -> float:
        """A superellipse from the keel up to her depth, and upright above that."""
        keel_m, power = self.at(self.keel, x_m), self.at(self.fullness, x_m)
        top_m = max(self.depth_m, keel_m + 0.9 * (self.at(self.deck, x_m) - keel_m))
        below = np.clip((top_m - z_m) / (top_m - keel_m), 0, 1)
        return self.breadth_m / 2 * self.at(self.plan, x_m) * float((1 - below**power) ** (1 / power))

    def offsets(self, stations_m: Iterable[float]) -> list[tuple[float, float, float]]:
        shares = (0, 0.004, 0.02, 0.05, 0.1, 0.17, 0.26, 0.37, 0.5, 0.65, 0.82, 1)
        rows = []
        for x_m in stations_m:
            keel_m, deck_m = self.at(self.keel, x_m), self.at(self.deck, x_m)
            rows += [(x_m, z_m, self.half_breadth_m(x_m, z_m)) for z_m in keel_m + (deck_m - keel_m) * np.array(shares)]
        return rows

    def compartment(
        self, x_m: tuple[float, float], z_m: tuple[float, float], y_m: tuple[float, float] | None = None
    ) -> Mesh:
        """The part of the hull between two bulkheads and two flats. `y_m` keeps a strip of the starboard side only."""
        sections = []
        for x in np.linspace(*x_m, 5):
            floor_m = max(z_m[0], self.at(self.keel, x))
            heights_m = floor_m + (z_m[1] - floor_m) * np.array([0.01, 0.08, 0.25, 0.55, 1])
            sections.append(np.array([(x, self.half_breadth_m(x, z) - 0.02, z) for z in heights_m]))
        # These triangles are the tank's shape by definition, so the fewest will do.
        if y_m is None:
            return closed_mesh(lofted(sections, is_even=False), is_half=True)
        inner_m, outer_m = y_m
        strips = [
            np.column_stack([s[:, 0], np.clip(s[:, 1], inner_m + 0.1, outer_m) - inner_m, s[:, 2]]) for s in sections
        ]
        wall = [np.array([1, 0, 1]) * strip for strip in strips]
        triangles = np.concatenate([lofted(strips, is_even=False), _side(wall)])
        return closed_mesh(triangles + np.array([0, inner_m, 0]))


def _side(sections: list[np.ndarray]) -> np.ndarray:
    grid = np.array(sections)
    a, b, c, d = grid[:-1, :-1], grid[:-1, 1:], grid[1:, 1:], grid[1:, :-1]
    return np.concatenate([np.stack(corners, axis=2).reshape(-1, 3, 3) for corners in ((a, c, b), (a, d, c))])


def mirrored(mesh: Mesh) -> Mesh:
    return Mesh(mesh.vertices * [1, -1, 1], mesh.faces[:, ::-1])


def hold_rows(name: str, hold: Mesh, void_m: float) -> list[tuple[str | float, ...]]:
    """Grain shifts by 25° when slack. When filled it shifts by 15°, in the void that is left under the deck."""
    height_m = float(hold.high[2] - hold.low[2])
    rows = [(name, 0.0, 0.0, float(hold.origin[0]), 0.0, float(hold.low[2]), 0.0)]
    level = frames(np.zeros(1), np.zeros(1))
    for depth_m in [*np.arange(0.5, height_m - 0.2, 0.5), height_m]:
        is_filled = depth_m == height_m
        cut = hold.cut(level, np.array([depth_m - height_m / 2 - 1e-9]))
        x_m, _, z_m = hold.origin + cut.moments[:, 0] / cut.volume[0]
        grain = hold.cut(level, np.array([height_m / 2 - void_m])) if is_filled else cut
        tilted = frames(np.radians([15.0 if is_filled else 25.0]), np.zeros(1))
        moment_m4 = (sink(hold, tilted, grain.volume)[1].moments[:, 0] @ tilted[0])[1]
        rows.append((name, depth_m, float(cut.volume[0]), x_m, 0.0, z_m, moment_m4))
    return rows


def write_csv(path: Path, header: str, rows: Iterable[Sequence[str | float]]) -> None:
    cell: Callable[[str | float], str] = lambda c: c if isinstance(c, str) else f"{round(c, 3) + 0.0:.10g}"  # noqa: E731
    path.write_bytes("".join(f"{line}\n" for line in (header, *(",".join(map(cell, row)) for row in rows))).encode())


def write_obj(path: Path, bodies: dict[str, Mesh]) -> None:
    lines, before = [], 1
    for name, mesh in bodies.items():
        lines += [f"o {name}", *("v " + " ".join(f"{round(n, 3) + 0.0:g}" for n in v) for v in mesh.vertices.tolist())]
        lines += ("f " + " ".join(str(corner + before) for corner in face) for face in mesh.faces.tolist())
        before += len(mesh.points)
    path.write_bytes("".join(f"{line}\n" for line in lines).encode())
