"""A hull or a tank from a mesh file or a table of offsets, in our axes."""

import numpy as np

from stabcheck.geometry.closing import OpenMesh, closed_mesh
from stabcheck.geometry.lofting import lofted
from stabcheck.geometry.mesh import Mesh, frames, mesh_of
from stabcheck.inputs.conventions import OUR_CONVENTIONS, Axes, ConventionsEntry
from stabcheck.inputs.tables.ordering import require_between
from stabcheck.inputs.tables.reader import TableReader
from stabcheck.inputs.tables.spec import Layout
from stabcheck.inputs.texts.problems import Place, Problems
from stabcheck.inputs.texts.source import FolderSource, Recorder
from stabcheck.inputs.vessels.mesh_files import is_mesh_file, read_triangles
from stabcheck.inputs.vessels.mesh_schema import MeshEntry
from stabcheck.model.editions import Correction
from stabcheck.model.shape import Shape
from stabcheck.model.table import Array, Table
from stabcheck.stability.liquid import calibration

OFFSETS = Layout("table of offsets", (("x_m",), ("z_m",), ("half_breadth_m",)))
MOST_OFFSETS = 50_000
OTHER_FORMATS = (
    ".3dm",
    ".3mf",
    ".dwg",
    ".dxf",
    ".fbm",
    ".gf",
    ".glb",
    ".iges",
    ".igs",
    ".msd",
    ".ply",
    ".step",
    ".stp",
)
# How far a hull's extremes may differ from her main dimensions before its scale or its origin must be wrong.
LEAST_RATIO, GREATEST_RATIO = 0.8, 1.4
# A keel or a dome may hang below the baseline, but not this share of what lies below her depth.
MOST_BELOW_BASELINE = 0.05


def read_mesh(entry: MeshEntry, reader: TableReader, place: Place, *, is_tank: bool = False) -> Shape:
    if entry.file is None:
        raise place.error("'file' is missing. Add it.")
    file = reader.recorder.open(entry.file, reader.file, "hull", place)
    if is_mesh_file(file.name):
        triangles, is_half = read_triangles(file, entry.body), entry.half
    elif file.name.lower().endswith(OTHER_FORMATS):
        raise Place(file.label).error("is in a format that is not read. Export it as STL or OBJ.")
    else:
        triangles, is_half = _from_offsets(entry, reader, place), True
    try:
        mesh = closed_mesh(triangles, is_half=is_half, may_be_half=not is_tank)
    except OpenMesh as error:
        raise Place(file.label).error(f"{f'its object {entry.body} ' if entry.body else ''}{error}") from None
    axes = reader.axes.with_own(entry.conventions)
    x_m, y_m, z_m = (mesh.vertices * entry.scale).T
    is_mirrored = (axes.x(1.0) - axes.x(0.0)) * axes.y(1.0) < 0
    vertices = np.column_stack([axes.x(x_m), axes.y(y_m), z_m - entry.baseline_m])
    return Shape(vertices, mesh.faces[:, ::-1] if is_mirrored else mesh.faces)


def read_hull(entry: MeshEntry, reader: TableReader) -> Shape:
    place, axes = reader.place(entry), reader.axes
    hull = read_mesh(entry, reader, place)
    (aft_m, port_m, keel_m), (fore_m, starboard_m, top_m) = hull.vertices.min(0).tolist(), hull.vertices.max(0).tolist()
    length_m, breadth_m = fore_m - aft_m, starboard_m - port_m
    if not LEAST_RATIO < length_m / axes.length_m < GREATEST_RATIO:
        fault = (
            f"is {length_m:.5g} m long, but 'length_bp_m' is {axes.length_m:g}. Check its 'scale': 0.001 for mm, "
            "0.3048 for feet."
        )
    elif min(starboard_m, -port_m) < 0.1 * breadth_m:
        fault = (
            "lies to one side of the centreline. If it is half a hull, write 'half: yes'. Otherwise move it to y = 0, "
            "with its y across her and its z up."
        )
    elif not LEAST_RATIO < breadth_m / axes.breadth_m < GREATEST_RATIO:
        fault = (
            f"is {breadth_m:.5g} m wide, but 'breadth_m' is {axes.breadth_m:g}. Its y must be across her, and its z up."
        )
    elif abs((aft_m + fore_m) / axes.length_m - 1) > 0.3:
        fault = (
            f"runs from {aft_m:.1f} to {fore_m:.1f} m forward of her aft perpendicular. Give it 'conventions' of its "
            "own."
        )
    elif keel_m > 0.02 * axes.depth_m or top_m < 0.7 * axes.depth_m or _hangs_low(mesh_of(hull), axes.depth_m):
        fault = (
            f"runs from {keel_m:.2f} to {top_m:.2f} m above her baseline. Give 'baseline_m', the baseline's height in "
            "the mesh."
        )
    else:
        return hull
    raise place.error(f"the hull {fault}")


def _hangs_low(hull: Mesh, depth_m: float) -> bool:
    below_m3, within_m3 = hull.cut(frames(np.zeros(2), np.zeros(2)), np.array([0.0, depth_m]) - hull.origin[2]).volume
    return bool(below_m3 > MOST_BELOW_BASELINE * within_m3)


def read_tank_mesh(
    entry: MeshEntry, permeability: float, title: str, reader: TableReader, place: Place
) -> tuple[Shape, Table]:
    shape, axes = read_mesh(entry, reader, place, is_tank=True), reader.axes
    (aft_m, port_m, bottom_m), (fore_m, starboard_m, _) = shape.vertices.min(0).tolist(), shape.vertices.max(0).tolist()
    if (
        axes.is_beyond_ends(aft_m)
        or axes.is_beyond_ends(fore_m)
        or max(-port_m, starboard_m) > 0.6 * axes.breadth_m
        or bottom_m < -0.1 * axes.depth_m
    ):
        raise place.error(
            "the tank's mesh reaches outside the ship. Check its 'scale', 'baseline_m' and 'conventions'."
        )
    if (size_m := mesh_of(shape).size) < 0.002 * axes.length_m:
        raise place.error(f"the tank's mesh is only {size_m:.3g} m from corner to corner. Check its 'scale'.")
    columns = calibration(mesh_of(shape), permeability)
    rows = columns["volume_m3"].size
    return shape, Table(title, columns, ([place.file] * rows, [place.line] * rows))


def read_loose_mesh(path: str, scale: float, is_half: bool) -> Mesh:
    """A mesh that belongs to no vessel, and keeps its own axes."""
    if not 0 < scale < np.inf:
        raise Place(path).error("the scale must be more than 0.")
    recorder = Recorder(FolderSource())
    file = recorder.open(path, None, "hull")
    axes = Axes(ConventionsEntry.model_validate(OUR_CONVENTIONS), 0.0, 0.0, 0.0)
    reader = TableReader(file, recorder, axes, Problems())
    entry = MeshEntry.model_validate({"file": file.name}).model_copy(update={"scale": scale, "half": is_half})
    return mesh_of(read_mesh(entry, reader, Place(path)))


def _from_offsets(entry: MeshEntry, reader: TableReader, place: Place) -> Array:
    columns, problems = reader.table(entry, OFFSETS, named_at=place), Problems()
    require_between(columns, "half_breadth_m", 0, np.inf, problems)
    points = np.column_stack([columns.numbers[name] for name in ("x_m", "half_breadth_m", "z_m")])
    stations_m = np.unique(points[:, 0])
    if stations_m.size < 2 or len(points) > MOST_OFFSETS:
        raise columns.header.error(f"needs two or more stations, and at most {MOST_OFFSETS} offsets.")
    sections = []
    for rows in np.split(
        order := np.argsort(points[:, 0], kind="stable"), points[order, 0].searchsorted(stations_m[1:])
    ):
        if rows.size < 2:
            problems.add(
                columns.place(rows[0]),
                f"is the only offset at x = {points[rows[0], 0]:g}. A station needs its keel and its deck.",
            )
        # Points at one height, as along a flat bottom, keep the order in which they are listed from the keel up.
        rows = rows if points[rows[0], 2] <= points[rows[-1], 2] else rows[::-1]
        # Sorting them by height would turn a tunnel, a well or a mistyped height into some other hull.
        if (falls := np.flatnonzero(np.diff(points[rows, 2]) < 0)).size:
            problems.add(
                columns.place(rows[falls[0] + 1]),
                f"is out of order in height at x = {points[rows[0], 0]:g}. List a station from its keel to its deck. "
                "A section that turns down again, as in a tunnel, needs a mesh.",
            )
        sections.append(points[rows])
    problems.raise_if_any()
    return lofted(sections, is_even=Correction.EVEN_PANELS in reader.file.edition)
