"""Her compartments, her damage cases, and the openings that count in them."""

from collections.abc import Iterator, Mapping, Sequence
from math import inf
from typing import Annotated

from pydantic import Field

from stabcheck.geometry.clipping import within
from stabcheck.geometry.mesh import mesh_of
from stabcheck.inputs.tables.reader import TableReader
from stabcheck.inputs.tables.spec import BY_FILE_NAME
from stabcheck.inputs.texts.problems import Place, Problems
from stabcheck.inputs.texts.schema import Entry, Number, OptionalText, Text, number_between, or_short_form
from stabcheck.inputs.vessels.immersion import DownfloodingEntry, placed_openings
from stabcheck.inputs.vessels.mesh_schema import MeshEntry
from stabcheck.model.damage import INTERMEDIATE_STAGES, Compartment, DamageCase, DamageData, Opening
from stabcheck.model.phrases import suggestion
from stabcheck.model.shape import Shape
from stabcheck.model.tank import Tank

MOST_CASES, MOST_COMPARTMENTS, MOST_STAGES = 2000, 1000, 20
# A space smaller than this share of her hull is none.
LEAST_SHARE = 1e-7

Bounds = Annotated[list[Number], Field(min_length=2, max_length=2)]
Ids = Annotated[list[Text], or_short_form(lambda one: [one])]


class WithinEntry(Entry):
    x_m: Bounds
    y_m: Bounds | None = None
    z_m: Bounds | None = None


class CompartmentEntry(Entry):
    id: Text
    name: OptionalText = None
    permeability: Annotated[float, number_between(0, 1)]
    within: WithinEntry | None = None
    without: Ids = Field(default_factory=list)
    mesh: Annotated[MeshEntry, BY_FILE_NAME] | None = None


class DamageCaseEntry(Entry):
    id: Text
    name: OptionalText = None
    floods: Annotated[Ids, Field(min_length=1)]


class DamageEntry(Entry):
    stages: Annotated[float, number_between(0, MOST_STAGES)] = INTERMEDIATE_STAGES
    compartments: list[CompartmentEntry] = Field(default_factory=list, max_length=MOST_COMPARTMENTS)
    cases: list[DamageCaseEntry] = Field(default_factory=list, max_length=MOST_CASES)


def read_damage(
    entry: DamageEntry, downflooding: DownfloodingEntry | None, hull: Shape, tanks: Sequence[Tank], folder: TableReader
) -> DamageData:
    problems, by_id = Problems(), {tank.id: tank for tank in tanks}
    if entry.stages % 1:
        problems.add(folder.place(entry, "stages"), f"'stages' is {entry.stages:g}, but must be a whole number.")
    spaces = {tank.id: space for tank in tanks if (space := _of_tank(tank, hull))}
    for each in entry.compartments:
        with problems.gathering():
            if each.id in spaces:
                raise folder.place(each).error(f"{each.id} is already a compartment, or a tank with a shape. Keep one.")
            shape = _shape(each, hull, spaces, folder)
            spaces[each.id] = Compartment(each.id, each.name or each.id, shape, each.permeability, by_id.get(each.id))
    problems.raise_if_any()
    cases: dict[str, DamageCase] = {}
    for case in entry.cases:
        with problems.gathering():
            place = folder.place(case, "floods")
            if case.id in cases:
                raise place.error(f"damage case {case.id} is listed twice. Give each its own id.")
            if len(set(case.floods)) < len(case.floods):
                raise place.error(f"damage case {case.id} floods a space twice. Check its list.")
            floods = tuple(_space(id_, spaces, by_id, f"damage case {case.id}", place) for id_ in case.floods)
            cases[case.id] = DamageCase(case.id, floods, case.name or "")
    with problems.gathering():
        openings = tuple(_openings(downflooding, spaces, by_id, folder)) if downflooding else ()
    problems.raise_if_any()
    return DamageData(tuple(spaces.values()), tuple(cases.values()), openings, int(entry.stages))


def _of_tank(tank: Tank, hull: Shape) -> Compartment | None:
    """A box that has bulkheads in it is several spaces, and floods as none of them."""
    shape = tank.shape
    if (box := tank.box) and not box.longitudinal_bulkheads:
        low = (box.lcg_m - box.length_m / 2, box.tcg_m - box.breadth_m / 2, box.bottom_m)
        shape = _part(hull, low, (low[0] + box.length_m, low[1] + box.breadth_m, low[2] + box.height_m))
    return Compartment(tank.id, tank.name, shape, tank.flooded_permeability, tank) if shape else None


def _part(hull: Shape, low: Sequence[float], high: Sequence[float], without: Sequence[Shape] = ()) -> Shape | None:
    shape = within(hull, low, high, without)
    return shape if shape and mesh_of(shape).volume > LEAST_SHARE * mesh_of(hull).volume else None


def _shape(entry: CompartmentEntry, hull: Shape, spaces: Mapping[str, Compartment], folder: TableReader) -> Shape:
    place, bounds, axes = folder.place(entry), entry.within, folder.axes
    if (entry.mesh is None) == (bounds is None) or (entry.mesh and entry.without):
        raise place.error(f"compartment {entry.id} takes either 'within', with any 'without', or a 'mesh'.")
    if bounds is None:
        from stabcheck.inputs.vessels.meshes import read_tank_mesh

        assert entry.mesh is not None
        return read_tank_mesh(entry.mesh, 1.0, entry.id, folder, folder.place(entry, "mesh"))[0]
    for id_ in (id_ for id_ in entry.without if id_ not in spaces):
        raise place.error(f"compartment {entry.id} is 'without' {id_}, which is no tank or compartment above it.")
    pairs = (map(axes.x, bounds.x_m), map(axes.y, bounds.y_m or (-inf, inf)), bounds.z_m or (-inf, inf))
    low, high = zip(*map(sorted, pairs), strict=True)
    if shape := _part(hull, low, high, [spaces[id_].shape for id_ in dict.fromkeys(entry.without)]):
        return shape
    raise place.error(f"compartment {entry.id} has no part of her hull within its bounds. {axes.in_words}")


def _space(
    id_: str, spaces: Mapping[str, Compartment], tanks: Mapping[str, Tank], whose: str, place: Place
) -> Compartment:
    if id_ in spaces:
        return spaces[id_]
    if id_ not in tanks:
        hint = suggestion(id_, spaces) or "List it under 'compartments'."
        raise place.error(f"{whose} names {id_}, which is no compartment or tank. {hint}")
    if (box := tanks[id_].box) and box.longitudinal_bulkheads:
        raise place.error(f"{whose} names tank {id_}, which has bulkheads in it. Make each part a tank of its own.")
    raise place.error(
        f"{whose} names tank {id_}, whose place in her hull is not known. Give it a 'box' or a 'mesh' within her, "
        "or list a compartment with the same id."
    )


def _openings(
    entry: DownfloodingEntry, spaces: Mapping[str, Compartment], tanks: Mapping[str, Tank], folder: TableReader
) -> Iterator[Opening]:
    for each, name, point in placed_openings(entry, folder):
        leads_to, place = each.leads_to, folder.place(each, "leads_to")
        if leads_to and (leads_to in spaces or leads_to not in tanks):
            across_m = _space(leads_to, spaces, tanks, each.name, place).shape.vertices[:, 1]
            # Its twin on the other side leads to another space, unless this one reaches half as far that way.
            if each.both_sides and (across_m * point[1]).max() < (across_m * -point[1]).max() / 2:
                leads_to = None
        yield Opening(name, point, each.kind == "weathertight", leads_to)
