"""KN between the tabulated angles."""

import numpy as np
from scipy.interpolate import CubicSpline, PPoly

from stabcheck.model.table import Array
from stabcheck.stability.buoyancy import KnPoints


def residuary_lever(points: KnPoints, km_m: float) -> PPoly:
    """MS = KN − KM·sin φ against heel in radians, through every table point.

    MS starts level, so the slope of GZ at 0° is GM exactly. The slopes elsewhere are a cubic
    spline's, held back in any step where the spline would overshoot KN or MS. KG plays no part, so
    raising G lowers GZ at every angle.
    """
    heels = np.radians(points.heels_deg)
    ms_m = points.kn_m - km_m * np.sin(heels)
    slopes = CubicSpline(heels, ms_m, bc_type=((1, np.array(0.0)), "not-a-knot"))(heels, 1)
    sine_slopes = km_m * np.cos(heels)
    starts, ends = _held_back(heels, points.kn_m, (slopes + sine_slopes)[:-1], (slopes + sine_slopes)[1:])
    starts, ends = _held_back(heels, ms_m, starts - sine_slopes[:-1], ends - sine_slopes[1:])
    starts[0] = 0.0
    steps = np.diff(heels)
    chords = np.diff(ms_m) / steps
    cubic, square = (starts + ends - 2 * chords) / steps**2, (3 * chords - 2 * starts - ends) / steps
    return PPoly(np.array([cubic, square, starts, ms_m[:-1]]), heels)


def _held_back(x: Array, y: Array, starts: Array, ends: Array) -> tuple[Array, Array]:
    """The slopes at the start and end of each step, limited so that the cubic does not overshoot.

    Slopes between 0 and 3 times the chord's keep a cubic between its end values (Fritsch and Carlson).
    Where the table bends the same way at both ends of a step, a true summit or hollow may lie inside,
    and the slopes may leave the chord's by as much as the gentler of the two bends.
    """
    chords = np.diff(y) / np.diff(x)
    turns = np.diff(chords)
    if turns.size == 0:
        return starts, ends
    at_start, at_end = np.append(0.0, turns), np.append(turns, turns[-1])
    summit = np.maximum(0.0, np.minimum(-at_start, -at_end))
    hollow = np.maximum(0.0, np.minimum(at_start, at_end))
    least, most = np.minimum(0.0, 3 * chords), np.maximum(0.0, 3 * chords)
    return (
        np.clip(starts, np.minimum(least, chords - hollow), np.maximum(most, chords + summit)),
        np.clip(ends, np.minimum(least, chords - summit), np.maximum(most, chords + hollow)),
    )


def summed(one: PPoly, other: PPoly) -> PPoly:
    """The exact sum of two cubic splines, as far as the first goes."""
    knots = np.union1d(one.x.round(12), other.x[other.x < one.x[-1] - 1e-9].round(12))
    middles = (knots[1:] + knots[:-1]) / 2
    d0, d1, d2, d3 = (one(middles, order) + other(middles, order) for order in range(4))
    back = knots[:-1] - middles
    terms = [
        d3 / 6,
        (d2 + d3 * back) / 2,
        d1 + back * (d2 + d3 * back / 2),
        d0 + back * (d1 + back * (d2 / 2 + d3 * back / 6)),
    ]
    terms[3][0] = one(0.0) + other(0.0)
    return PPoly(np.array(terms), knots)
