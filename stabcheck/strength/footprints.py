"""The greatest load on a square metre of one tank top or deck, where stows that overlap add up."""

from collections.abc import Sequence

import numpy as np

from stabcheck.model.space import Space
from stabcheck.model.weight import Weight
from stabcheck.strength.spreading import trapezoids

# The least side of a footprint that is not given.
LEAST_SIDE_M = 1.0
# Edges are taken to the nearest such step, so that stows which only touch do not overlap.
STEP_M = 0.05
# A parcel whose centre is further than this share of its space from the middle does not cover that space.
OFF_CENTRE = 0.05


def is_loose(weight: Weight, space: Space) -> bool:
    """Whether nothing says how much of the floor it covers."""
    assert space.ends_m and space.breadth_m
    if weight.mass_t <= 0 or (weight.ends_m and (weight.breadth_m or not _takes_its_ends(weight, space))):
        return False
    if weight.space_id != space.id:
        return True
    off_m = abs(weight.lcg_m - space.centre[0])
    return not weight.volume_m3 and off_m > OFF_CENTRE * (space.ends_m[1] - space.ends_m[0])


def _takes_its_ends(weight: Weight, space: Space) -> bool:
    return weight.ends_m is None or (weight.space_id == space.id and weight.ends_m == space.ends_m)


def greatest_load_t_m2(space: Space, contents: Sequence[Weight]) -> float:
    """Each stow presses on a rectangle. What is not given of that is as large as its centre and the space allow."""
    assert space.ends_m and space.breadth_m
    (aft_m, fwd_m), below_m3, patches = space.ends_m, 0.0, []
    for each in contents:
        centre_m, off_m = space.centre, abs(each.tcg_m - space.centre[1])
        breadth_m = each.breadth_m or max(LEAST_SIDE_M, space.breadth_m - 2 * off_m)
        if each.mass_t < 0 and not (each.ends_m or each.space_id):
            continue
        if each.ends_m and not _takes_its_ends(each, space):
            ends_m, load_t_m2 = each.ends_m, _heavier_end_t_m(each, each.ends_m) / breadth_m
        else:
            load_t_m2 = each.mass_t / (fwd_m - aft_m) / breadth_m
            if space.table and each.volume_m3 and not each.breadth_m:
                # Bulk cargo presses by its depth.
                layer_m3 = (below_m3, below_m3 := below_m3 + each.volume_m3)
                low_m, high_m = (space.at_volume("depth_m", volume_m3) for volume_m3 in layer_m3)
                centre_m = space.centre_of_layer(*layer_m3)
                load_t_m2 = each.mass_t / each.volume_m3 * (high_m - low_m)
                breadth_m = max(LEAST_SIDE_M, space.breadth_m - 2 * abs(each.tcg_m - centre_m[1]))
                load_t_m2 *= space.breadth_m / breadth_m
            moved_m = 2 * (each.lcg_m - centre_m[0]) if each.has_lcg and each.mass_t > 0 else 0.0
            moved_m = float(np.clip(moved_m, aft_m - fwd_m + LEAST_SIDE_M, fwd_m - aft_m - LEAST_SIDE_M))
            ends_m = (aft_m + max(0.0, moved_m), fwd_m + min(0.0, moved_m))
            load_t_m2 *= (fwd_m - aft_m) / (ends_m[1] - ends_m[0])
        patches.append((*ends_m, each.tcg_m - breadth_m / 2, each.tcg_m + breadth_m / 2, load_t_m2))
    return _greatest_sum(patches) if patches else 0.0


def _heavier_end_t_m(weight: Weight, ends_m: tuple[float, float]) -> float:
    """What is taken away is credited by its lighter end."""
    if abs(2 * weight.lcg_m - sum(ends_m)) < 1e-9:
        return weight.mass_t / (ends_m[1] - ends_m[0])
    spread = trapezoids(*np.array([[*ends_m, weight.mass_t, weight.lcg_m]]).T)
    return float(max(spread.aft_t_m[0], spread.fwd_t_m[0]))


def _greatest_sum(patches: Sequence[tuple[float, ...]]) -> float:
    """Each patch is its aft, forward, port and starboard edges, and its load."""
    figures = np.array(patches)
    steps, loads = (figures[:, :4] / STEP_M).round(6).round(), figures[:, 4]
    steps[:, 1::2] = np.maximum(steps[:, 1::2], steps[:, ::2] + 1)
    along, across = (np.unique(pair, return_inverse=True)[1].reshape(-1, 2) for pair in (steps[:, :2], steps[:, 2:]))
    corners = np.zeros((along.max() + 1, across.max() + 1))
    for end, side in ((0, 0), (0, 1), (1, 0), (1, 1)):
        np.add.at(corners, (along[:, end], across[:, side]), loads if end == side else -loads)
    return max(0.0, float(corners.cumsum(axis=0).cumsum(axis=1).max()))
