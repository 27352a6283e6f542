"""Sections → more of them, with more points, on fair curves through the offsets.

Each span of a section or a waterline becomes a parabola with the lesser of the curvatures at its ends. It is bent
only where three offsets in a row turn gently the same way, so straight runs, chines and knuckles stay. No new point
lies outside the box between the two offsets beside it.
"""

from collections.abc import Sequence
from itertools import pairwise

import numpy as np

from stabcheck.geometry.lofting import rungs
from stabcheck.model.table import Array

KNUCKLE_DEG, STRAIGHT_DEG = 40, 0.02
# Each span is cut in four, which leaves a sixteenth of what a flat panel loses.
SHARES = np.array([0.25, 0.5, 0.75])
WATERLINES = 129
# The last span of a curve carries on its bend, unless it is this many times as long as the one before.
LONG_SPAN = 2


def faired(sections: Sequence[Array]) -> list[Array]:
    """Each is its points (x, half-breadth, z) from the keel up. With no curved section she is left as she is."""
    fair = [_section(section) for section in sections]
    if all(len(new) == len(old) for new, old in zip(fair, sections, strict=True)):
        return list(sections)
    heights = np.concatenate(fair)[:, 2]
    levels = np.linspace(heights.min(), heights.max(), WATERLINES)
    breadths = np.array([np.interp(levels, each[:, 2], each[:, 1], left=np.nan, right=np.nan) for each in fair])
    xs = np.array([each[0, 0] for each in fair])
    bulges = np.array([_bulges(np.column_stack([xs, waterline])) for waterline in breadths.T]).T
    result = [fair[0]]
    for (one, other), bulge in zip(pairwise(fair), bulges, strict=True):
        if bulge.any():
            here, there = np.transpose(rungs(one, other))
            aft, fore = one[here], other[there]
            for share in SHARES:
                points = aft + share * (fore - aft)
                points[:, 1] += 4 * share * (1 - share) * np.interp(points[:, 2], levels, bulge)
                result.append(points.clip(np.minimum(aft, fore), np.maximum(aft, fore)))
        result.append(other)
    return result


def _section(section: Array) -> Array:
    points, shares = [section[:1]], SHARES[:, None]
    for (one, other), pull in zip(pairwise(section), _pulls(section[:, 1:]), strict=True):
        if pull.any():
            points.append(one + shares * (other - one) + 2 * shares * (1 - shares) * np.append(0, pull))
        points.append(other[None])
    return np.concatenate(points)


def _bulges(waterline: Array) -> Array:
    """How much wider each span is at its middle."""
    pulls, spans = _pulls(waterline), np.diff(waterline, axis=0)
    return np.nan_to_num(pulls[:, 1] - pulls[:, 0] * spans[:, 1] / spans[:, 0]) / 2


def _pulls(points: Array) -> Array:
    """For each span of a plane curve, from its middle to where its parabola's end tangents meet. NaN is no point."""
    spans = np.diff(points, axis=0)
    if len(spans) < 4:
        return np.zeros_like(spans)
    lengths, (before, after) = np.hypot(*spans.T), (spans[:-1], spans[1:])
    turns = np.arctan2(before[:, 0] * after[:, 1] - before[:, 1] * after[:, 0], (before * after).sum(axis=1))
    # By point, from here on. A curve ends at a knuckle, and at its first and last point.
    turns = np.pad(turns, 1, constant_values=np.nan)
    is_end = ~(np.abs(turns) <= np.radians(KNUCKLE_DEG))
    ways = np.where(is_end | (np.abs(turns) < np.radians(STRAIGHT_DEG)), 0, np.sign(turns))
    is_middle = np.abs(np.convolve(ways, np.ones(3), "same")) == 3
    is_curved = np.convolve(is_middle, np.ones(3), "same") > 0
    curvatures = np.where(is_curved, 2 * turns / np.pad(lengths[:-1] + lengths[1:], 1).clip(1e-300), 0)
    # Where a curve runs out into a straight line, all the turn at that point is the curve's.
    is_straight = np.pad((ways == 0) & ~is_end, 1)
    is_tangent = is_curved & (is_straight[:-2] | is_straight[2:])
    aft, fore = (
        np.where(is_tangent[end], 2 * turns[end] / lengths.clip(1e-300), curvatures[end])
        for end in (slice(-1), slice(1, None))
    )
    inner = np.where(aft * fore > 0, np.sign(aft) * np.minimum(np.abs(aft), np.abs(fore)), 0)
    bends = inner.copy()
    for step, is_last in ((1, is_end[1:]), (-1, is_end[:-1])):
        carries_on = is_last & (lengths <= LONG_SPAN * np.roll(lengths, step))
        bends += np.where(carries_on, np.roll(inner, step), 0)
    pulls = (bends * lengths / 4)[:, None] * spans[:, ::-1] * [1, -1]
    # Shortened so that the curve neither turns back nor leaves the box between its ends.
    with np.errstate(divide="ignore", invalid="ignore"):
        room = np.fmin.reduce(np.abs(spans / 2 / pulls), axis=1, initial=1.0)
    return np.asarray(np.nan_to_num(pulls * room[:, None]))
