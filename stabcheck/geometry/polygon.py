"""A plane outline, such as a ship's side profile, cut by a straight waterline."""

from dataclasses import dataclass

import numpy as np

from stabcheck.model.table import Array


@dataclass(frozen=True)
class Region:
    area: float
    x: float
    z: float


def region_of(corners: Array) -> Region:
    """Area and centroid, whichever way round the corners run."""
    following = np.roll(corners, -1, axis=0)
    crosses = corners[:, 0] * following[:, 1] - following[:, 0] * corners[:, 1]
    if crosses.sum() == 0:
        return Region(0.0, 0.0, 0.0)
    x, z = crosses @ (corners + following) / (3 * crosses.sum())
    return Region(abs(float(crosses.sum())) / 2, float(x), float(z))


def clipped(corners: Array, clearances: Array) -> Array:
    """The part of an outline where the clearance, given at each corner and linear between, is positive."""
    kept = []
    for one, other, here, there in zip(
        corners, np.roll(corners, -1, 0), clearances, np.roll(clearances, -1), strict=True
    ):
        if here >= 0:
            kept.append(one)
        if here * there < 0:
            kept.append(one + (other - one) * here / (here - there))
    return np.array(kept).reshape(-1, 2)


def crosses_itself(corners: Array) -> bool:
    starts, edges = corners, np.roll(corners, -1, axis=0) - corners

    def turns(points: Array) -> Array:
        """For each edge and each point, on which side of the edge the point lies."""
        offsets = points[None, :, :] - starts[:, None, :]
        return np.asarray(edges[:, None, 0] * offsets[..., 1] - edges[:, None, 1] * offsets[..., 0])

    straddles = turns(starts) * turns(starts + edges) < -1e-9
    return bool((straddles & straddles.T).any())
