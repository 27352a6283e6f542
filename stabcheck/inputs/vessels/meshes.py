"""A hull or a tank from a mesh file or a table of offsets, in our axes."""

from functools import lru_cache

import numpy as np

from stabcheck.geometry.closing import OpenMesh, bounds_in_words
from stabcheck.geometry.mending import mended_with_caps
from stabcheck.geometry.mesh import Mesh, frames, mesh_of
from stabcheck.inputs.conventions import OUR_CONVENTIONS, Axes, ConventionsEntry, OwnConventionsEntry
from stabcheck.inputs.tables.reader import TableReader
from stabcheck.inputs.texts.foreign_formats import FOR_A_MESH, refuse_foreign_format
from stabcheck.inputs.texts.problems import Place, Problems
from stabcheck.inputs.texts.source import FolderSource, InputFile, Recorder
from stabcheck.inputs.vessels.ghs import read_part
from stabcheck.inputs.vessels.mesh_files import format_of, is_mesh_file, read_triangles, unpacked
from stabcheck.inputs.vessels.mesh_schema import MeshEntry
from stabcheck.inputs.vessels.offsets import MOST_OFFSETS as MOST_OFFSETS
from stabcheck.inputs.vessels.offsets import OFFSETS as OFFSETS
from stabcheck.inputs.vessels.offsets import read_offsets
from stabcheck.model.errors import InputError
from stabcheck.model.shape import Indices, Shape
from stabcheck.model.table import Array, Table
from stabcheck.stability.liquid import calibration

# How far a hull's extremes may differ from her main dimensions before its scale or its origin must be wrong.
LEAST_RATIO, GREATEST_RATIO = 0.8, 1.4
# A keel or a dome may hang below the baseline, but not this share of what lies below her depth.
MOST_BELOW_BASELINE = 0.05
# By the axis that points up: the quarter turns about x that make it z.
TURNS = {"z": 0, "y": 1, "-z": 2, "-y": 3}
# A mesh of up to this many triangles is remembered by its figures, since an archive holds one ship many times.
_MOST_REMEMBERED = 30_000
GHS_AXES = OwnConventionsEntry.model_validate({"x_positive": "aft", "y_positive": "starboard"})


def read_mesh(
    entry: MeshEntry, reader: TableReader, place: Place, *, is_tank: bool = False, permeability: float = 1.0
) -> Shape:
    if entry.file is None:
        raise place.error("'file' is missing. Add it.")
    file = unpacked(reader.recorder.open(entry.file, reader.file, "hull", place), reader.recorder.links.values())
    axes, is_ghs = reader.axes, format_of(file.name) == "gf"
    _check_keys(entry, file, place)
    caps: tuple[Indices, ...] = ()
    try:
        if is_ghs:
            mesh, notes = read_part(file, entry.body, permeability if is_tank else None)
            axes = axes.with_own(GHS_AXES)
        else:
            mesh, notes, caps = _from_triangles(entry, file, reader, place, is_tank=is_tank)
    except InputError:
        refuse_foreign_format(file, FOR_A_MESH)
        raise
    except OpenMesh as error:
        raise Place(file.label).error(f"{f'its object {entry.body} ' if entry.body else ''}{error}") from None
    reader.problems.notes += (f"{file.name}{f', {entry.body}' if entry.body else ''}: {note}" for note in notes)
    axes = axes.with_own(entry.conventions)
    x_m, y_m, z_m = (mesh.vertices * entry.scale).T
    forward = axes.x(1.0) - axes.x(0.0)
    x_m = axes.x(x_m) if entry.aft_perpendicular_m is None else round(forward) * (x_m - entry.aft_perpendicular_m)
    vertices = np.column_stack([x_m, axes.y(y_m), z_m - entry.baseline_m])
    faces = mesh.faces[:, ::-1] if forward * axes.y(1.0) < 0 else mesh.faces
    is_lofted = not is_ghs and not is_mesh_file(file.name)
    if len(faces) > _MOST_REMEMBERED:
        return Shape(vertices, faces, caps, is_lofted)
    return _one_shape(vertices.tobytes(), tuple(each.astype(np.intp).tobytes() for each in (faces, *caps)), is_lofted)


@lru_cache(maxsize=64)
def _one_shape(vertices: bytes, indices: tuple[bytes, ...], is_lofted: bool) -> Shape:
    """Equal shapes are one object, which cannot be written to. So what is worked out from it is worked out once."""
    faces, *caps = (np.frombuffer(each, np.intp) for each in indices)
    return Shape(np.frombuffer(vertices).reshape(-1, 3), faces.reshape(-1, 3), tuple(caps), is_lofted)


def _check_keys(entry: MeshEntry, file: InputFile, place: Place) -> None:
    is_ghs, is_mesh = format_of(file.name) == "gf", is_mesh_file(file.name)
    if entry.aft_perpendicular_m is not None and entry.conventions and entry.conventions.x_origin:
        raise place.error("'aft_perpendicular_m' and 'x_origin' both say where the mesh lies along her. Keep one.")
    if entry.fair and (is_ghs or is_mesh):
        raise place.error(f"'fair' is for a table of offsets, which {file.name} is not. Remove it.")
    if is_ghs and (entry.scale != 1 or entry.half or entry.up != "z"):
        raise place.error("GHS geometry is in feet with z up, and states its sides. Remove 'scale', 'half' and 'up'.")
    if not is_mesh and "y" in entry.up:
        raise place.error("the heights of offsets are their z. Remove 'up'.")


def _from_triangles(
    entry: MeshEntry, file: InputFile, reader: TableReader, place: Place, *, is_tank: bool
) -> tuple[Mesh, list[str], tuple[Indices, ...]]:
    if is_mesh_file(file.name):
        triangles, is_half = read_triangles(file, entry.body), entry.half
    else:
        triangles, is_half = read_offsets(entry, file, reader, place), True
    triangles = _turned(triangles, TURNS[entry.up])
    keys = {"is_half": is_half, "may_be_half": not is_tank, "close": entry.close}
    try:
        if len(triangles) > _MOST_REMEMBERED:
            return mended_with_caps(triangles, entry.scale, **keys)
        return _mended_once(triangles.astype(np.float64).tobytes(), entry.scale, **keys)
    except OpenMesh as error:
        hint = "" if is_tank else _axis_hint(triangles.reshape(-1, 3) * entry.scale, entry, reader.axes)
        raise OpenMesh(f"{error}{hint}") from None


@lru_cache(maxsize=64)
def _mended_once(triangles: bytes, scale: float, **keys: bool) -> tuple[Mesh, list[str], tuple[Indices, ...]]:
    return mended_with_caps(np.frombuffer(triangles).reshape(-1, 3, 3), scale, **keys)


def read_hull(entry: MeshEntry, reader: TableReader) -> Shape:
    place, axes = reader.place(entry), reader.axes
    hull = read_mesh(entry, reader, place)
    (aft_m, port_m, keel_m), (fore_m, starboard_m, top_m) = hull.vertices.min(0).tolist(), hull.vertices.max(0).tolist()
    length_m, breadth_m = fore_m - aft_m, starboard_m - port_m
    own = axes.with_own(entry.conventions)
    hint = _axis_hint(hull.vertices * [1, own.y(1.0), 1] + [0, 0, entry.baseline_m], entry, axes)
    if not LEAST_RATIO < length_m / axes.length_m < GREATEST_RATIO:
        is_across = LEAST_RATIO < max(breadth_m, top_m - keel_m) / axes.length_m < GREATEST_RATIO
        remedy = "Export it with x along her." if is_across else "Check its 'scale': 0.001 for mm, 0.3048 for feet."
        fault = f"is {length_m:.5g} m long, but 'length_bp_m' is {axes.length_m:g}. {remedy}"
    elif min(starboard_m, -port_m) < 0.1 * breadth_m:
        fault = "lies to one side of the centreline." + (
            hint or " If it is half a hull, write 'half: yes'. Otherwise move it to y = 0."
        )
    elif not LEAST_RATIO < breadth_m / axes.breadth_m < GREATEST_RATIO:
        fault = f"is {breadth_m:.5g} m wide, but 'breadth_m' is {axes.breadth_m:g}." + (
            hint or " Its centreline must be at y = 0, and 'up' must name its upward axis."
        )
    elif abs((aft_m + fore_m) / axes.length_m - 1) > 0.3:
        fault = (
            f"runs from {aft_m:.1f} to {fore_m:.1f} m forward of her aft perpendicular. Give it 'conventions' of its "
            f"own, or the x of that perpendicular in the mesh: {_origin_hint(entry, axes, (aft_m + fore_m) / 2)} would "
            "put its middle amidships. Take the true figure from her lines."
        )
    elif keel_m > 0.02 * axes.depth_m or top_m < 0.7 * axes.depth_m or _hangs_low(mesh_of(hull), axes.depth_m):
        fault = (
            f"runs from {keel_m:.2f} to {top_m:.2f} m above her baseline. Give 'baseline_m', the baseline's height in "
            f"the mesh: 'baseline_m: {round(keel_m + entry.baseline_m, 3) + 0.0:g}' is its lowest point.{hint}"
        )
    else:
        return hull
    raise place.error(f"the hull {fault}")


def _turned(points: Array, quarters: int) -> Array:
    for _ in range(quarters % 4):
        points = points[..., [0, 2, 1]] * [1, -1, 1] + 0.0
    return points


def _axis_hint(points_m: Array, entry: MeshEntry, axes: Axes) -> str:
    """A sentence that names another `up`, if the mesh would fit her better so. The points are turned as it is now."""
    corners, fits = np.array([points_m.min(axis=0), points_m.max(axis=0)]), {}
    for up in sorted(TURNS, key=lambda up: up != entry.up):
        (_, port_m, keel_m), (_, starboard_m, top_m) = np.sort(_turned(corners, TURNS[up] - TURNS[entry.up]), axis=0)
        inner_m, outer_m = sorted((-port_m, starboard_m))
        is_as_wide = LEAST_RATIO * axes.breadth_m < 2 * outer_m < GREATEST_RATIO * axes.breadth_m
        if is_as_wide and not 0.1 * outer_m < abs(inner_m) < 0.9 * outer_m and top_m - keel_m > 0.7 * axes.depth_m:
            fits[up] = (abs(keel_m - entry.baseline_m) > 0.1 * axes.depth_m, inner_m < 0.9 * outer_m, keel_m < -top_m)
    best = min(fits, key=fits.__getitem__, default=entry.up)
    return "" if best == entry.up else f" Its bounds suggest that {best} points up: if so, write 'up: {best}'."


def _origin_hint(entry: MeshEntry, axes: Axes, middle_m: float) -> str:
    if format_of(entry.file or "") == "gf":
        axes = axes.with_own(GHS_AXES)
    axes = axes.with_own(entry.conventions)
    now_m = axes.own_x(0.0) if entry.aft_perpendicular_m is None else entry.aft_perpendicular_m
    better_m = now_m + (middle_m - axes.length_m / 2) * (axes.x(1.0) - axes.x(0.0))
    return f"'aft_perpendicular_m: {round(better_m, 2) + 0.0:g}'"


def _hangs_low(hull: Mesh, depth_m: float) -> bool:
    below_m3, within_m3 = hull.cut(frames(np.zeros(2), np.zeros(2)), np.array([0.0, depth_m]) - hull.origin[2]).volume
    return bool(below_m3 > MOST_BELOW_BASELINE * within_m3)


def read_tank_mesh(
    entry: MeshEntry, permeability: float, title: str, reader: TableReader, place: Place
) -> tuple[Shape, Table]:
    shape, axes = read_mesh(entry, reader, place, is_tank=True, permeability=permeability), reader.axes
    (aft_m, port_m, bottom_m), (fore_m, starboard_m, _) = shape.vertices.min(0).tolist(), shape.vertices.max(0).tolist()
    if (
        axes.is_beyond_ends(aft_m)
        or axes.is_beyond_ends(fore_m)
        or max(-port_m, starboard_m) > 0.6 * axes.breadth_m
        or bottom_m < -0.1 * axes.depth_m
    ):
        raise place.error(
            f"the tank's mesh reaches outside the ship, at {bounds_in_words(shape.vertices)} m. Check its "
            "'scale', 'up', "
            "'baseline_m', 'aft_perpendicular_m' and 'conventions': it takes none of them from the hull."
        )
    if (size_m := mesh_of(shape).size) < 0.002 * axes.length_m:
        raise place.error(f"the tank's mesh is only {size_m:.3g} m from corner to corner. Check its 'scale'.")
    columns = calibration(mesh_of(shape), permeability)
    rows = columns["volume_m3"].size
    return shape, Table(title, columns, ([place.file] * rows, [place.line] * rows))


def read_loose_mesh(path: str, scale: float, is_half: bool, notes: list[str] | None = None, **keys: object) -> Mesh:
    """A mesh that belongs to no vessel, and keeps its own axes. `keys` are the rest of a `MeshEntry`."""
    if not 0 < scale < np.inf:
        raise Place(path).error("the scale must be more than 0.")
    recorder = Recorder(FolderSource())
    file = recorder.open(path, None, "hull")
    axes = Axes(ConventionsEntry.model_validate(OUR_CONVENTIONS), 0.0, 0.0, 0.0)
    reader = TableReader(file, recorder, axes, Problems())
    keys |= {"scale": scale, "half": is_half}
    entry = MeshEntry.model_validate({"file": file.name}).model_copy(update=keys)
    if entry.up not in TURNS or not np.isfinite([entry.baseline_m, entry.aft_perpendicular_m or 0]).all():
        raise Place(path).error("'up' must be z, -z, y or -y, and the baseline and the aft perpendicular finite.")
    mesh = mesh_of(read_mesh(entry, reader, Place(path)))
    if notes is not None:
        notes += reader.problems.notes
    return mesh
