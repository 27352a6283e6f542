"""A likely outline for a ship that has only tables. It is for the eye, and no figure rests on it."""

import numpy as np

from stabcheck.geometry.polygon import clipped
from stabcheck.model.shape import NamedPoints
from stabcheck.model.table import Array
from stabcheck.model.vessel import Vessel

# A hull with a greater block coefficient is drawn as a pontoon.
PONTOON = 0.93
# Her side, in shares of her length and depth: a counter stern, and a raked stem.
_SIDE = ((-0.03, 1), (-0.03, 0.66), (0.02, 0.1), (0.035, 0), (0.965, 0), (0.985, 0.04), (0.996, 0.2), (1.012, 1))
_FORECASTLE = ((0.9, 1), (1.012, 1), (1.025, 1.26), (0.91, 1.22))


def outlines(vessel: Vessel, block_coefficient: float) -> tuple[Array, Array, Array]:
    """Her side and her deck, both convex and anticlockwise, and what stands above her deck."""
    length_m, depth_m, half_m = vessel.length_bp_m, vessel.depth_m, vessel.breadth_m / 2
    if block_coefficient > PONTOON:
        box = np.array([(0, 0), (1, 0), (1, 1), (0, 1)])
        return box * (length_m, depth_m), box * (length_m, 2 * half_m) - (0, half_m), np.empty((0, 2))
    # A fuller hull has shorter ends. Where her deck edge is given at its full breadth, she is parallel at least.
    end = round(float(np.clip(0.75 * (1 - block_coefficient), 0.1, 0.36)), 2)
    points = vessel.deck_edge.points if isinstance(vessel.deck_edge, NamedPoints) else ()
    parallel = [x_m / length_m for x_m, y_m, _ in points if abs(y_m) > 0.98 * half_m]
    run, entrance = max(min([0.8 * end, *parallel]), 0.02), min(max([1 - end, *parallel]), 0.96)
    along = np.linspace(0, 1, 13)
    xs = np.concatenate([-0.03 + (run + 0.03) * along, entrance + (1.012 - entrance) * np.sin(along * np.pi / 2)])
    shares = np.concatenate([1 - 0.3 * (1 - along) ** 2, (1 - np.sin(along * np.pi / 2) ** 2.2).clip(0) ** 0.75])
    edge = np.column_stack([xs * length_m, shares * half_m])
    scale = np.array([length_m, depth_m])
    return np.array(_SIDE) * scale, np.vstack([edge * (1, -1), edge[-2::-1]]), np.array(_FORECASTLE) * scale


def kept_inside(outline: Array, hull: Array) -> Array:
    """A tank's box, cut off at her shell. One that would lose its centre, such as a tank on deck, stays whole."""
    centre, cut = outline.mean(axis=0), outline
    for start, (dx, dy) in zip(hull, np.roll(hull, -1, axis=0) - hull, strict=True):
        inwards = np.array([-dy, dx])
        if (centre - start) @ inwards <= 0:
            return outline
        if (clearances := (cut - start) @ inwards).min() < 0:
            cut = clipped(cut, clearances)
    return cut
