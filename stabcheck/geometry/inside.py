"""How much of one body lies outside another, measured along vertical lines."""

import numpy as np

from stabcheck.model.shape import Shape
from stabcheck.model.table import Array

LINES_ALONG, LINES_ACROSS = 8, 8
# Where a line lies in its cell. They are not round, so that it does not run along an edge.
_OFFSETS = (0.4871, 0.5137)
_FAR = 1e4


def share_outside(body: Shape, hull: Shape, deck_m: float) -> float:
    """What stands on her deck is not outside her, and nor is what overhangs her side above `deck_m`."""
    low, high = body.vertices.min(axis=0), body.vertices.max(axis=0)
    shares = [
        (np.arange(count) + offset) / count for count, offset in zip((LINES_ALONG, LINES_ACROSS), _OFFSETS, strict=True)
    ]
    lines = low[:2] + (high - low)[:2] * np.stack(np.meshgrid(*shares), axis=-1).reshape(-1, 2)
    whole_m = inside_m = 0.0
    for (own_m, own_ways), (skin_m, ways) in zip(_crossings(body, lines), _crossings(hull, lines), strict=True):
        if skin_m.size:
            skin_m[skin_m.argmax()] = _FAR
        else:
            skin_m, ways = np.array([deck_m, _FAR]), np.array([-1.0, 1.0])
        # Each body is the sum of what lies under its upward faces, less what lies under its downward ones.
        whole_m += float(own_ways @ own_m)
        inside_m += float(own_ways @ np.minimum.outer(own_m, skin_m) @ ways)
    return 1 - inside_m / whole_m if whole_m > 0 else 0.0


def _crossings(shape: Shape, lines: Array) -> list[tuple[Array, Array]]:
    """For each line, the heights at which it meets the shape, and +1 where the face looks up or −1 where down."""
    corners = shape.vertices[shape.faces]
    plan = corners[..., :2]
    corners = corners[((plan.max(axis=1) >= lines.min(axis=0)) & (plan.min(axis=1) <= lines.max(axis=0))).all(axis=1)]
    found = []
    for x_m in np.unique(lines[:, 0]).tolist():
        near = corners[(corners[..., 0].min(axis=1) <= x_m) & (corners[..., 0].max(axis=1) >= x_m)]
        here = np.flatnonzero(lines[:, 0] == x_m)
        offsets = near[None, ..., :2] - lines[here, None, None]
        one, other = np.roll(offsets, -1, axis=2), np.roll(offsets, 1, axis=2)
        areas = one[..., 0] * other[..., 1] - one[..., 1] * other[..., 0]
        meets = (areas > 0).all(axis=2) | (areas < 0).all(axis=2)
        for line, own, is_met in zip(here.tolist(), areas, meets, strict=True):
            sums = own[is_met].sum(axis=1)
            found.append((line, (own[is_met] * near[is_met, :, 2]).sum(axis=1) / sums, np.sign(sums)))
    return [(heights, ways) for _, heights, ways in sorted(found, key=lambda each: each[0])]
