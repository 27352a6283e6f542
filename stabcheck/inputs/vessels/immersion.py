"""Where she floods and where her deck edge is: a table, one angle, or points on her hull."""

from pydantic import Field

from stabcheck.inputs.tables.reader import TableReader
from stabcheck.inputs.vessels.booklet import AngleEntry, read_angle
from stabcheck.inputs.vessels.mesh_schema import OpeningEntry, Point
from stabcheck.model.shape import NamedPoints, Shape
from stabcheck.model.table import TrimmedTable


class DownfloodingEntry(AngleEntry):
    openings: list[OpeningEntry] = Field(default_factory=list, max_length=500)


class DeckEdgeEntry(AngleEntry):
    is_of_deck_edge = True
    points: list[Point] = Field(default_factory=list, max_length=500)


def read_immersion(
    entry: DownfloodingEntry | DeckEdgeEntry, title: str, hull: Shape | None, reader: TableReader
) -> TrimmedTable | NamedPoints | float:
    if isinstance(entry, DownfloodingEntry):
        key, listed = (
            "openings",
            [(each.name, each.x_m, each.y_m, each.z_m, each.both_sides) for each in entry.openings],
        )
    else:
        key, listed = "points", [("Deck edge", x_m, y_m, z_m, True) for x_m, y_m, z_m in entry.points]
    if not listed:
        return read_angle(entry, title, reader)
    if entry.is_given or entry.angle_deg is not None:
        raise reader.place(entry, key).error(f"give only one of 'file', 'angle_deg' and '{key}'.")
    if hull is None:
        raise reader.place(entry, key).error(f"'{key}' needs a 'hull'. Without one, give the booklet's table or angle.")
    axes, names, points = reader.axes, [], []
    for index, (name, x_m, y_m, z_m, both_sides) in enumerate(listed):
        x_m, y_m = axes.x(x_m), axes.y(y_m)
        if axes.is_beyond_ends(x_m) or abs(y_m) > axes.breadth_m or not 0 < z_m < 4 * axes.depth_m + axes.breadth_m:
            reader.problems.add(
                reader.place(entry, key, index), f"{name} is nowhere near her hull. Check its x, y and z."
            )
        for side_m in dict.fromkeys((y_m, -y_m + 0.0) if both_sides else (y_m,)):
            names.append(f"{name}, {'starboard' if side_m > 0 else 'port'}" if both_sides and side_m else name)
            points.append((x_m, side_m, z_m))
    return NamedPoints(tuple(names), tuple(points))
