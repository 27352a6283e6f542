"""Finds the rows of a column that cannot be right: those out of order, and lone spikes."""

from bisect import bisect_left, bisect_right

import numpy as np

from stabcheck.model.table import Array

# A spike stands this many times further from its neighbours' curve than straight lines through them do.
SPIKE_RATIO = 4.0
END_SPIKE_RATIO = 8.0


def rows_out_of_order(column: Array, *, strictly: bool) -> list[int]:
    """The fewest rows without which the column rises."""
    steps = np.diff(column)
    if (steps > 0 if strictly else steps >= 0).all():
        return []
    tails: list[float] = []
    lengths = []
    for value in column.tolist():
        at = (bisect_left if strictly else bisect_right)(tails, value)
        tails[at : at + 1] = [value]
        lengths.append(at)
    wanted, wrong = len(tails) - 1, []
    for row in reversed(range(len(lengths))):
        if lengths[row] == wanted:
            wanted -= 1
        else:
            wrong.append(row)
    if len(wrong) == 1 and 1 < wrong[0] < column.size - 1:
        # Of two neighbours that contradict each other, either might go. The one further off the trend does.
        row = wrong[0]
        for other in (row - 1, row + 1):
            rest = np.diff(np.delete(column, other))
            if (rest > 0 if strictly else rest >= 0).all() and _roughness(column, other) < _roughness(column, row):
                return [other]
    return wrong[::-1]


def _roughness(column: Array, without: int) -> float:
    rows = np.delete(np.arange(column.size), without)
    return float(np.abs(np.diff(np.diff(column[rows]) / np.diff(rows))).sum())


def spikes(keys: Array, columns: Array) -> tuple[Array, Array]:
    """For each row and column, the value that its neighbours point to, and how far the figure may stray from that.

    A knuckle or a step makes the straight lines through the neighbours disagree too, so it is no spike.
    `columns` has one row for each key, and there are at least four.
    """
    count = keys.size
    width = min(4, count - 1)
    rows = np.arange(count)
    near = np.clip(rows - 2, 0, count - 1 - width)[:, None] + np.arange(width)
    near += near >= rows[:, None]
    xs, ys = keys[near] - keys[:, None], columns[near]
    gaps = xs[:, :, None] - xs[:, None, :] + np.eye(width)
    lagrange = np.where(np.eye(width, dtype=bool), 1.0, -xs[:, None, :] / gaps).prod(axis=2)
    expected = np.einsum("rn,rnc->rc", lagrange, ys)
    lines = ys[:, :-1] - xs[:, :-1, None] * np.diff(ys, axis=1) / np.diff(xs, axis=1)[:, :, None]
    ratios = np.where((rows == 0) | (rows == count - 1), END_SPIKE_RATIO, SPIKE_RATIO)
    return expected, ratios[:, None] * np.abs(lines - expected[:, None]).max(axis=1)
