"""How much two closed meshes have in common, measured along a grid of lines."""

from collections.abc import Callable
from functools import partial

import numpy as np

from stabcheck.geometry.mesh import mesh_of
from stabcheck.geometry.rays import middles, runs_inside
from stabcheck.model.shape import Shape
from stabcheck.model.table import Array

LINES = 24
_TRACE = 1e-3


def share_in_both(one: Shape, other: Shape) -> float:
    """Of the smaller."""
    meshes = mesh_of(one), mesh_of(other)
    low, high = np.maximum(*(each.low for each in meshes)), np.minimum(*(each.high for each in meshes))
    box_share = float((high - low).clip(0).prod()) / min(each.volume for each in meshes)
    if box_share < _TRACE:
        return 0.0
    return _settled(lambda axis: box_share * _filled(low, high, axis, one, other))


def share_beyond(body: Shape, outer: Shape) -> float:
    filled = partial(_filled, mesh_of(body).low, mesh_of(body).high)
    return _settled(lambda axis: 1 - filled(axis, body, outer) / own if (own := filled(axis, body)) else 0.0)


def share_negative(body: Shape) -> float:
    """What was taken out of it twice, or from where it never was."""
    mesh, turned = mesh_of(body), Shape(body.vertices, body.faces[:, ::-1])
    box_share = float((mesh.high - mesh.low).prod()) / mesh.volume
    return _settled(lambda axis: box_share * _filled(mesh.low, mesh.high, axis, turned))


def holds(body: Shape, point: tuple[float, ...], margin_m: float = 0.0) -> bool:
    """Whether the point is inside it, and further than the margin from its faces along each axis."""
    if (point < mesh_of(body).low).any() or (point > mesh_of(body).high).any():
        return False
    for axis, at_m in enumerate(point):
        *_, starts, ends = runs_inside(body, axis, *np.delete(point, axis)[:, None])
        if not ((starts + margin_m <= at_m) & (at_m <= ends - margin_m)).any():
            return False
    return True


def _settled(along: Callable[[int], float]) -> float:
    """A line that runs along a sliver makes too much of it, so what is found is measured along each axis."""
    first = along(1)
    return float(np.median([first, along(0), along(2)])) if first > _TRACE else 0.0


def _filled(low: Array, high: Array, axis: int, *shapes: Shape) -> float:
    """The share of a box that is within all the shapes."""
    grid = [middles(np.linspace(low[n], high[n], LINES + 1)) for n in range(3) if n != axis]
    size_m = high[axis] - low[axis]
    # The lines are laid end to end.
    runs = [
        (i * LINES + j) * size_m + np.clip(ends, low[axis], high[axis])
        for i, j, *ends in (runs_inside(shape, axis, *grid) for shape in shapes)
    ]
    starts, ends = np.concatenate(runs, axis=1)
    places = np.append(starts, ends)
    order = places.argsort()
    depths = np.where(order < starts.size, 1, -1).cumsum()
    return float(np.diff(places[order])[depths[:-1] >= len(shapes)].sum() / (size_m * LINES**2))
