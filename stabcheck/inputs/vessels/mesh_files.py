"""STL and OBJ → triangles, and a gzipped file → what it holds."""

import re
import zlib
from collections.abc import Iterable
from dataclasses import replace
from functools import lru_cache
from itertools import pairwise

import numpy as np

from stabcheck.inputs.texts import size_limits
from stabcheck.inputs.texts.decoding import decode
from stabcheck.inputs.texts.problems import Place, Problems, quoted
from stabcheck.inputs.texts.source import InputFile
from stabcheck.model.phrases import suggestion
from stabcheck.model.table import Array

_BINARY_FACET = np.dtype([("normal", "<f4", 3), ("corners", "<f4", (3, 3)), ("attributes", "<u2")])
_STL_VERTEX = re.compile(r"^[ \t]*vertex[ \t]+(.*)", re.MULTILINE | re.IGNORECASE)


def is_mesh_file(name: str) -> bool:
    return format_of(name) in ("stl", "obj")


def unpacked(file: InputFile, others: Iterable[InputFile]) -> InputFile:
    """A gzipped file as if it had come plain, under the same limits. `others` are all that have been opened."""
    if not _is_gzipped(file):
        return file
    # The last four bytes state the size, and zlib holds the file to them.
    sizes = {each.key: int.from_bytes(each.data[-4:], "little") for each in (file, *others) if _is_gzipped(each)}
    plain = _unpacked(file)
    if sum(sizes.values()) > size_limits.ALL_FILES_BYTES:
        most = size_limits.ALL_FILES_BYTES // size_limits.MEBIBYTE
        raise Place(file.label).error(f"takes the input past the limit of {most} MiB unpacked. Export coarser meshes.")
    return plain


def _is_gzipped(file: InputFile) -> bool:
    return file.name.lower().endswith(".gz") and file.data.startswith(b"\x1f\x8b")


@lru_cache(maxsize=1)
def _unpacked(file: InputFile) -> InputFile:
    stream, most = zlib.decompressobj(wbits=31), size_limits.TABLE_BYTES
    try:
        data = stream.decompress(file.data, most + 1)
    except zlib.error:
        data = b""
    if len(data) > most:
        raise Place(file.label).error(
            f"unpacks to more than the limit of {most // size_limits.MEBIBYTE} MiB. Export a coarser mesh, or "
            "binary STL."
        )
    if not stream.eof or stream.unused_data:
        raise Place(file.label).error("is damaged, cut short, or more than one gzipped file. Pack the mesh again.")
    return replace(file, data=data)


def format_of(name: str) -> str:
    """The ending of a file's name, such as "stl", whether it is gzipped or not."""
    return name.lower().removesuffix(".gz").rpartition(".")[2] if "." in name else ""


def read_triangles(file: InputFile, body: str | None) -> Array:
    """`body` picks one named object or group of an OBJ file."""
    place = Place(file.label)
    if format_of(file.name) == "obj":
        triangles, bodies = obj_bodies(file)
        if body is not None and body not in bodies:
            raise place.error(f"has no object {quoted(body)}. {suggestion(body, bodies) or 'Check the name.'}")
        triangles = triangles if body is None else triangles[bodies[body]]
    elif body is not None:
        raise place.error("is STL, whose bodies have no names. Remove 'body', or use OBJ.")
    else:
        triangles = _stl(file)
    _within_limit(len(triangles), place)
    if not len(triangles):
        raise place.error("holds no triangles. Export the mesh again, as STL or OBJ.")
    if not (np.abs(triangles) < 1e9).all():
        raise place.error("has a corner that is not a number, or is absurdly far away. Export the mesh again.")
    return triangles


def _within_limit(count: int, place: Place) -> None:
    if count > size_limits.MESH_TRIANGLES:
        raise place.error(f"has more than the limit of {size_limits.MESH_TRIANGLES} triangles. Export a coarser mesh.")


def _stl(file: InputFile) -> Array:
    data = file.data
    count = int.from_bytes(data[80:84], "little")
    # Some binary files also begin with the word "solid", so the length decides.
    if 0 <= len(data) - 84 - 50 * count < 50:
        _within_limit(count, Place(file.label))
        with np.errstate(invalid="ignore"):
            return np.frombuffer(data, _BINARY_FACET, count, 84)["corners"].astype(np.float64)
    if b"facet" not in data[:4000].replace(b"\0", b"").lower():
        raise Place(file.label).error("is not STL, or is cut short. Export the mesh again.")
    text = decode(file, Problems())
    rows = _STL_VERTEX.findall(text)
    _within_limit(len(rows) // 3, Place(file.label))
    try:
        corners = (
            np.loadtxt((row.replace(",", ".") for row in rows), ndmin=2, comments=None) if rows else np.zeros((0, 3))
        )
    except ValueError:
        corners = np.zeros((0, 0))
    if corners.shape != (len(rows), 3) or len(rows) != 3 * text.lower().count("endloop"):
        wrong = next(
            (
                match
                for match in _STL_VERTEX.finditer(text)
                if _figures(match[1].split()) is None or len(match[1].split()) != 3
            ),
            None,
        )
        line = text.count("\n", 0, wrong.start()) + 1 if wrong else None
        raise Place(file.label, line).error(
            "has a facet that is not three corners of three figures. Export the mesh again."
        )
    return corners.reshape(-1, 3, 3)


def _figures(words: list[str]) -> list[float] | None:
    try:
        return [float(word.replace(",", ".")) for word in words]
    except ValueError:
        return None


@lru_cache(maxsize=2)
def obj_bodies(file: InputFile) -> tuple[Array, dict[str, list[int]]]:
    """The triangles, and those of each object and group.

    Only corners and faces count: no material file is opened. A face of many corners is taken as flat.
    """
    vertices: list[list[float]] = []
    faces: list[tuple[int, int, int]] = []
    bodies: dict[str, list[int]] = {}
    names: dict[str, str] = {}
    for line, text in enumerate(decode(file, Problems()).replace("\\\n", " ").split("\n"), 1):
        word, *rest = text.partition("#")[0].split() or [""]
        if word == "v":
            if (figures := _figures(rest[:3])) is None or len(figures) < 3:
                raise Place(file.label, line).error("is not a corner of three figures. Export the mesh again.")
            vertices.append(figures)
        elif word in ("o", "g"):
            # A group outlasts the start of an object only if it has no faces yet: exporters write the two either way.
            if word == "o" and names.get("g") in bodies:
                del names["g"]
            names[word] = " ".join(rest)
        elif word == "f":
            numbers = [int(found[0]) if (found := re.match(r"-?\d{1,9}(?=/|$)", part)) else 0 for part in rest]
            if len(numbers) < 3 or not all(0 < abs(number) <= len(vertices) for number in numbers):
                raise Place(file.label, line).error(
                    "is a face that names no three corners above it. Export the mesh again."
                )
            first, *others = (number - 1 if number > 0 else len(vertices) + number for number in numbers)
            for name in set(names.values()):
                bodies.setdefault(name, []).extend(range(len(faces), len(faces) + len(others) - 1))
            faces.extend((first, one, other) for one, other in pairwise(others))
        _within_limit(max(len(faces), len(vertices) // 3), Place(file.label))
    return np.array(vertices).reshape(-1, 3)[np.array(faces, dtype=np.intp).reshape(-1, 3)], bodies
