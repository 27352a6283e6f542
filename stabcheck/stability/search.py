"""Crossings and peaks of a function of heel, found between the points of a fine scan."""

from collections.abc import Callable
from math import ceil
from typing import TypeAlias

import numpy as np
from scipy.optimize import brentq

from stabcheck.model.table import Array

OfHeel: TypeAlias = Callable[[Array], Array]

SCAN_STEP_DEG = 0.1
# Each scan after the first is a hundred times finer, around the best point of the one before.
PEAK_SCANS = 3


def value_at(function: OfHeel, heel_deg: float) -> float:
    return float(function(np.array([heel_deg]))[0])


def scan(start_deg: float, end_deg: float) -> Array:
    return _evenly(start_deg, end_deg, max(1, ceil((end_deg - start_deg) / SCAN_STEP_DEG)))


def _evenly(start: float, end: float, steps: int) -> Array:
    """As numpy's linspace, at a fifth of its cost."""
    points = np.arange(steps + 1.0) * ((end - start) / steps) + start
    points[-1] = end
    return points


def first_crossing_deg(function: OfHeel, start_deg: float, end_deg: float, *, rising: bool) -> float | None:
    """Where the function first passes through zero upwards, or downwards."""
    heels = scan(start_deg, end_deg)
    values = function(heels)
    positive = values > 0
    changes = np.flatnonzero((positive[1:] == rising) & (positive[:-1] != rising))
    if changes.size == 0:
        return None
    step = slice(changes[0], changes[0] + 2)
    # Worked again, a value that is zero but for round-off could change its sign.
    ends = dict(zip(heels[step].tolist(), values[step].tolist(), strict=True))
    low, high = ends
    return float(brentq(lambda heel: ends[heel] if heel in ends else value_at(function, heel), low, high, xtol=1e-11))


def peak(function: OfHeel, start_deg: float, end_deg: float) -> tuple[float, float]:
    """The heel of the greatest value, and that value. Either end of the range may be the answer."""
    heels = scan(start_deg, end_deg)
    for _ in range(PEAK_SCANS):
        values = function(heels)
        best = int(values.argmax())
        found = float(heels[best]), float(values[best])
        heels = _evenly(float(heels[max(best - 1, 0)]), float(heels[min(best + 1, heels.size - 1)]), 200)
    return found
