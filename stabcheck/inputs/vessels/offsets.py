"""A table of offsets, in either form → the triangles of her starboard half."""

import numpy as np

from stabcheck.geometry.fairing import faired
from stabcheck.geometry.lofting import lofted
from stabcheck.inputs.tables.columns import Columns
from stabcheck.inputs.tables.ordering import require_between
from stabcheck.inputs.tables.reader import TableReader
from stabcheck.inputs.tables.spec import Layout
from stabcheck.inputs.texts.foreign_formats import foreign_format
from stabcheck.inputs.texts.problems import Place, Problems
from stabcheck.inputs.texts.source import InputFile
from stabcheck.inputs.vessels.mesh_schema import MeshEntry
from stabcheck.inputs.vessels.wide_offsets import MOST_OFFSETS as MOST_OFFSETS
from stabcheck.inputs.vessels.wide_offsets import wide_sections
from stabcheck.model.editions import Correction
from stabcheck.model.errors import InputError
from stabcheck.model.table import Array

OFFSETS = Layout("table of offsets", (("x_m",), ("z_m",), ("half_breadth_m",)))
# Fairing gives up to thirty points for each.
MOST_FAIRED = 2_500


def read_offsets(entry: MeshEntry, file: InputFile, reader: TableReader, place: Place) -> Array:
    try:
        sections = _long_sections(reader.table(entry, OFFSETS, named_at=place))
    except InputError:
        if foreign_format(file) or not (sections := wide_sections(file, entry, reader.axes)):
            raise
    if entry.fair:
        if sum(map(len, sections)) > MOST_FAIRED:
            raise place.error(f"more than {MOST_FAIRED} offsets lie too close to need fairing. Remove 'fair'.")
        sections = faired(sections)
    return lofted(sections, is_even=Correction.EVEN_PANELS in reader.file.edition)


def _long_sections(columns: Columns) -> list[Array]:
    """From a row for each offset."""
    problems = Problems()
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
    return sections
