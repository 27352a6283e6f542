"""The keys that name a mesh, and points on a hull."""

from typing import Annotated, Literal

from pydantic import Field

from stabcheck.inputs.tables.spec import TableEntry
from stabcheck.inputs.texts.schema import Entry, Number, Positive, Text, Word, YesOrNo

Point = Annotated[list[Number], Field(min_length=3, max_length=3)]


class MeshEntry(TableEntry):
    """The keys of a table serve for a table of offsets."""

    scale: Positive = 1.0
    baseline_m: Number = 0.0
    half: YesOrNo = False
    body: Text | None = None
    up: Literal["z", "-z", "y", "-y"] = "z"
    aft_perpendicular_m: Number | None = None
    close: YesOrNo = False
    fair: YesOrNo = False


class OpeningEntry(Entry):
    name: Text
    x_m: Number
    y_m: Number
    z_m: Positive
    both_sides: YesOrNo = True
    kind: Annotated[Literal["unprotected", "weathertight"], Word] = "unprotected"
    leads_to: Text | None = None
