"""The sets of spaces that a rule's holes can open, and every lesser hole: shorter, narrower or shallower.

Her side or her bottom is ruled into cells, whose edges include the bounds of every space. A line runs inwards through
each cell, and finds how far behind her shell each space begins. A hole is a block of cells, taken to some depth.
"""

from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass
from itertools import accumulate
from math import inf
from operator import or_
from typing import Any, Literal, TypeAlias

import numpy as np
from numpy.typing import NDArray

from stabcheck.geometry.rays import middles, runs_inside
from stabcheck.model.damage import Compartment
from stabcheck.model.shape import Shape
from stabcheck.model.table import Array
from stabcheck.model.vessel import Side, Vessel

Kind: TypeAlias = Literal["side", "bottom", "raking"]
EngineRoom: TypeAlias = Literal["holed", "alone", "spared"]

# Bounds that are this near are one.
SAME_M = 0.01
CELLS_ALONG, CELLS_ACROSS = 200, 40


@dataclass(frozen=True)
class Hole:
    """`depth_m` is from her side at the summer waterline, or from her baseline. `skin_m` is from her shell."""

    kind: Kind
    length_m: float
    depth_m: float
    across_m: float = inf
    skin_m: float = inf
    fore_m: float = inf
    at_any_bulkhead: bool = False


@dataclass(frozen=True)
class Standard:
    """An engine room that floods `alone` is holed between its bulkheads only."""

    between_bulkheads: bool = False
    engine_room: EngineRoom = "holed"


@dataclass(frozen=True)
class Proposal:
    """Only side damage has a `side`."""

    kind: Kind
    side: Side | None
    floods: tuple[Compartment, ...]


def proposals(
    vessel: Vessel, holes: Sequence[Hole], standard: Standard, engine_room: Collection[str]
) -> list[Proposal]:
    """Each set of spaces once, under the first hole that opens it, and from aft to forward."""
    assert vessel.hull and vessel.damage
    spaces, found = vessel.damage.compartments, dict[int, Proposal]()
    spans = [_span(space.shape) for space in spaces]
    machinery = [n for n, space in enumerate(spaces) if space.id in engine_room]
    bulkheads_m = [min(spans[n][0] for n in machinery), max(spans[n][1] for n in machinery)] if machinery else []
    ends_m = _span(vessel.hull)

    def is_asked(hole: Hole, opened: list[int]) -> bool:
        bounds_m = np.array([spans[n] for n in opened])
        aft_m, fwd_m = bounds_m[:, 1].min() - SAME_M, bounds_m[:, 0].max() + SAME_M
        if standard.engine_room == "spared" and set(opened) & set(machinery):
            return False
        if standard.engine_room == "alone" and any(aft_m <= x_m <= fwd_m for x_m in bulkheads_m):
            return False
        # A bulkhead is no barrier if the next is nearer than the hole is long.
        own_m = bounds_m[(bounds_m > ends_m[0] + SAME_M) & (bounds_m < ends_m[1] - SAME_M)]
        apart_m = np.abs(own_m[(aft_m <= own_m) & (own_m <= fwd_m), None] - own_m)
        is_weak = ((apart_m > 2 * SAME_M) & (apart_m < hole.length_m)).any(axis=1)
        return not standard.between_bulkheads or bool(is_weak.all())

    for hole in holes:
        for side in Side if hole.kind == "side" else [None]:
            for bits in _opened(vessel, spaces, hole, side) - {0, *found}:
                opened = [n for n in range(len(spaces)) if bits >> n & 1]
                if hole.at_any_bulkhead or is_asked(hole, opened):
                    found[bits] = Proposal(hole.kind, side, tuple(spaces[n] for n in opened))
    groups = list(dict.fromkeys((each.kind, each.side) for each in found.values()))

    def order(bits: int) -> tuple[int, float, float, int, int]:
        aft_m, fwd_m = zip(*(span for n, span in enumerate(spans) if bits >> n & 1), strict=True)
        return groups.index((found[bits].kind, found[bits].side)), min(aft_m), max(fwd_m), bits.bit_count(), bits

    return [found[bits] for bits in sorted(found, key=order)]


def _span(shape: Shape) -> tuple[float, float]:
    return float(shape.vertices[:, 0].min()), float(shape.vertices[:, 0].max())


def _opened(vessel: Vessel, spaces: Sequence[Compartment], hole: Hole, side: Side | None) -> set[int]:
    """Each set of spaces as bits."""
    hull, axis, outwards = vessel.hull, 1 if side else 2, side.value if side else -1
    assert hull is not None
    shapes = [hull, *(space.shape for space in spaces)]
    along_m, across_m = _edges(shapes, 0, CELLS_ALONG), _edges(shapes, 3 - axis, CELLS_ACROSS)
    if (aft_m := vessel.length_bp_m - hole.fore_m) > along_m[0]:
        along_m = np.append(aft_m, along_m[along_m > aft_m + SAME_M / 2])

    def outermost_m(shape: Shape, places_m: Array) -> Array:
        i, j, *ends_m = runs_inside(shape, axis, middles(along_m), places_m)
        out_m = np.full((along_m.size - 1, places_m.size), -inf)
        np.maximum.at(out_m, (i, j), outwards * ends_m[outwards > 0])
        return out_m

    from_m = outermost_m(hull, np.array([vessel.summer_draught_m])).clip(0) if side else 0.0
    shell_m, behind_m = outermost_m(hull, middles(across_m)).clip(-1e9), []
    for space in spaces:
        out_m = outermost_m(space.shape, middles(across_m))
        is_reached = (from_m - out_m < hole.depth_m - 1e-6) & (shell_m - out_m < hole.skin_m + SAME_M)
        cells = np.nonzero(is_reached)
        behind_m.append((cells, (shell_m - out_m)[cells].clip(0)))
    found: set[int] = set()
    # Each lesser depth stops just short of some space.
    for depth_m in {inf, *(round(float(own_m.min()), 2) - SAME_M for _, own_m in behind_m if own_m.size)}:
        bits = np.zeros(shell_m.shape, dtype=object)
        for n, ((i, j), own_m) in enumerate(behind_m):
            bits[i[own_m < depth_m], j[own_m < depth_m]] |= 1 << n
        for strip in {tuple(each) for each in _blocks(bits, along_m, hole.length_m)}:
            found.update(_blocks(np.array(strip, dtype=object), across_m, hole.across_m))
    return found


def _edges(shapes: Sequence[Shape], axis: int, count: int) -> Array:
    """A narrow cell lies on each side of each bound, since a space comes nearest to a curved shell at its corner."""
    bounds_m = np.array([(each.vertices[:, axis].min(), each.vertices[:, axis].max()) for each in shapes])
    edges_m = np.append(
        bounds_m[..., None] + [-SAME_M, 0, SAME_M], np.linspace(bounds_m[0, 0], bounds_m[0, 1], count + 1)
    )
    return np.unique(edges_m.round(3))


def _blocks(cells: NDArray[Any], edges_m: Array, size_m: float) -> Iterator[Any]:
    """The union of each run of cells, along the first axis, that one hole can touch. It can always span one edge."""
    changes = (cells[1:] != cells[:-1]).reshape(len(cells) - 1, -1).any(axis=1)
    firsts = np.append(0, np.flatnonzero(changes) + 1)
    starts_m = edges_m[firsts]
    ends = starts_m.searchsorted(np.append(starts_m[1:], inf) + max(size_m - 1e-6, SAME_M / 2))
    for first, end in enumerate(ends):
        yield from accumulate(cells[firsts[first:end]], or_)
