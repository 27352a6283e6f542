"""A GHS geometry file → one of its parts as a solid, in metres, with x aft and y to starboard.

A part is made of components, and each of those is a shape, moved, mirrored or deducted. Lengths are always feet.
"""

import re
from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from stabcheck.geometry.closing import OpenMesh, sound_mesh
from stabcheck.geometry.mesh import Mesh
from stabcheck.geometry.outlines import mirrored, skinned
from stabcheck.inputs.texts.decoding import decode
from stabcheck.inputs.texts.problems import Place, Problems, quoted
from stabcheck.inputs.texts.source import InputFile
from stabcheck.model.errors import InputError
from stabcheck.model.phrases import suggestion
from stabcheck.model.table import Array

FOOT_M = 0.3048
SHAPE, COMPONENT, PART, END = "*", "**", "***", "****"
DISPLACER = 1
MOST_LINES, MOST_POINTS, MOST_IN_A_SECTION = 500_000, 30_000, 500
SAME_EFFECTIVENESS = 0.005
# Components that are fitted to one another have sections of their own, so they overlap by up to this share.
MISFIT = 0.005


@dataclass
class _Record:
    """The lines under one mark, after its name, which are taken in turn."""

    label: str
    line: int
    name: str
    lines: list[tuple[int, str]]
    taken: int = 0

    def error(self, message: str) -> InputError:
        return Place(self.label, self.line).error(f"{quoted(self.name)} {message}")

    def text(self, what: str) -> str:
        if self.taken == len(self.lines):
            raise self.error(f"ends before {what}. Write the file again from GHS.")
        self.line, text = self.lines[self.taken]
        self.taken += 1
        return text

    def figures(self, count: int, what: str, spare: int = 0) -> list[float]:
        words = re.split(r"\s*[,\s]\s*", (text := self.text(what))[:200].rstrip(", "))
        try:
            figures = [float(word) for word in words[:count]]
        except ValueError:
            figures = []
        if len(figures) < count or len(words) > count + spare or not all(abs(each) < 1e6 for each in figures):
            raise self.error(f"has {quoted(text)} in place of {what}. Write the file again from GHS.")
        return figures

    def count(self, figure: float, least: int, most: int, what: str) -> int:
        if figure % 1 or not least <= figure <= most:
            raise self.error(f"has {figure:g} {what}, but may have {least} to {most}. Write the file again from GHS.")
        return int(figure)


_Records = dict[str, dict[str, tuple[int, list[tuple[int, str]]]]]


@lru_cache(maxsize=2)
def records_of(file: InputFile) -> _Records:
    """By mark and name."""
    text, place = decode(file, Problems()), Place(file.label)
    if text.count("\n") > MOST_LINES:
        raise place.error(f"has more than the limit of {MOST_LINES} lines. Write only the parts that are needed.")
    records: _Records = {SHAPE: {}, COMPONENT: {}, PART: {}}
    lines: list[tuple[int, str]] = []
    mark = ""
    for number, line in enumerate(map(str.strip, text.split("\n")), 1):
        if line == END:
            return records
        if line in records or line.startswith("*CRT"):
            mark, lines = line, []
        elif line and mark in records:
            if line.upper() in records[mark]:
                raise Place(file.label, number).error(f"names {quoted(line)} a second time. Rename one of them.")
            records[mark][line.upper()], mark = (number, lines), ""
        elif line and not line.startswith("\\"):
            lines.append((number, line))
    raise place.error("is not GHS geometry, or is cut short: no line of four stars ends it. Write it again from GHS.")


def record_of(file: InputFile, mark: str, name: str, named_by: _Record | None = None) -> _Record:
    records = records_of(file)[mark]
    if name.upper() not in records:
        if named_by:
            raise named_by.error(f"needs {quoted(name)}, which is not in the file. Write it again from GHS.")
        hint = suggestion(name.upper(), records) or f"It has {quoted(', '.join(records), 300)}."
        raise Place(file.label).error(f"has no part {quoted(name)}. {hint}")
    line, lines = records[name.upper()]
    return _Record(file.label, line, name, lines)


def read_part(file: InputFile, name: str | None, permeability: float | None) -> tuple[Mesh, list[str]]:
    """A tank has a `permeability`. A hull has none, and is all the parts that float her unless one is named."""
    bodies, notes, points = [], [], 0
    for part in _parts(file, name, is_tank=permeability is not None):
        part.text("its specific gravity")
        part.text("its reference point")
        for _ in range(part.count(part.figures(1, "its number of components")[0], 1, 1000, "components")):
            component = record_of(file, COMPONENT, part.text("its components"), part)
            side, is_deducted, shift = _placing(component, permeability)
            shape = record_of(file, SHAPE, component.text("its shape"), component)
            sections = _sections(shape, MOST_POINTS - points, is_half=side == 0)
            points += sum(len(each) + 4 for each in sections)
            body = skinned(sections, is_half=side == 0)
            body = (mirrored(body) if side < 0 else body) + shift
            bodies.append(body[:, ::-1] if is_deducted else body)
            if shape.taken < len(shape.lines) and any(shape.figures(3, "its shell thicknesses")):
                notes = ["the thickness of the shell is left out, so this is the moulded form."]
    if not len(triangles := np.concatenate(bodies) * FOOT_M) or not np.ptp(triangles, axis=(0, 1)).all():
        raise OpenMesh("encloses no volume.")
    vertices, faces = np.unique(triangles.reshape(-1, 3), axis=0, return_inverse=True)
    return sound_mesh(vertices, faces.reshape(-1, 3), MISFIT), notes


def _parts(file: InputFile, name: str | None, *, is_tank: bool) -> list[_Record]:
    names, parts = list(records_of(file)[PART]) if name is None else [name], []
    if is_tank and len(names) > 1:
        raise Place(file.label).error(
            f"has several parts: {quoted(', '.join(names), 300)}. Name the tank's with 'body'."
        )
    for part in (record_of(file, PART, each) for each in names):
        part.text("its fluid")
        if part.figures(1, "its type", 3) == [DISPLACER] or is_tank:
            parts.append(part)
    if not parts:
        raise Place(file.label).error(f"has no part {f'{quoted(name)} ' if name else ''}that floats her. Check 'body'.")
    return parts


def _placing(component: _Record, permeability: float | None) -> tuple[int, bool, list[float]]:
    """Its side, whether it is deducted, and its shift."""
    (side,) = component.figures(1, "its side")
    if side not in (-1, 0, 1):
        raise component.error(f"has {side:g} for its side, which must be -1, 0 or 1. Write the file again from GHS.")
    (share,) = component.figures(1, "its effectiveness", 2)
    if abs(abs(share) - (permeability or 1)) > SAME_EFFECTIVENESS + 1e-9:
        if permeability is None:
            raise component.error(f"counts at {share:g}, but a hull counts in full. Make it 1 or -1, or remove it.")
        raise component.error(
            f"counts at {share:g}, but the tank's permeability is {permeability:g}. Write 'permeability: "
            f"{abs(share):g}', and give all its components the same."
        )
    shift = component.figures(3, "its shift")
    if shift[1] and side != 1:
        raise component.error("is both mirrored and shifted across, which reads two ways. Move its shape instead.")
    return int(side), share < 0, shift


def _sections(shape: _Record, most: int, *, is_half: bool) -> list[Array]:
    sections = []
    for _ in range(shape.count(shape.figures(1, "its number of sections")[0], 2, MOST_POINTS, "sections")):
        x, count = shape.figures(2, "a section's x and number of points")
        if (most := most - shape.count(count, 1, MOST_IN_A_SECTION, "points in a section") - 4) < 0:
            raise shape.error(f"takes its part past the limit of {MOST_POINTS} points. Give it fewer sections.")
        points = np.array([(x, *shape.figures(2, "a point's y and z", 3)) for _ in range(int(count))])
        if is_half and points[:, 1].min() < -0.01:
            raise shape.error("is used for both sides, but this section crosses the centreline. Give its side as 1.")
        if is_half:
            points[points[:, 1] < 0.002, 1] = 0.0
            # A half that leaves the centreline and does not come back is closed level, as her deck or bottom.
            if (points[0, 1] == 0) != (points[-1, 1] == 0) and (points[:, 1] == 0).sum() == 1:
                points = np.vstack([points, points[-1 if points[-1, 1] else 0] * [1, 0, 1]])
        sections.append(points)
    steps = np.diff([each[0, 0] for each in sections])
    if steps.min() < 0 < steps.max():
        raise shape.error("has sections that are out of order along her. Write the file again from GHS.")
    return sections[::-1] if steps.min() < 0 else sections
