"""Masses spread along her length, each keeping its centre."""

from dataclasses import dataclass

import numpy as np

from stabcheck.model.table import Array

# A mass at a point is spread over this length, so that the shear has a value on each side of it.
POINT_M = 0.01


@dataclass(frozen=True, eq=False)
class Spread:
    """Pieces that may overlap. The load on each, in t/m, runs straight from its aft end to its forward end."""

    aft_m: Array
    fwd_m: Array
    aft_t_m: Array
    fwd_t_m: Array

    def __add__(self, other: "Spread") -> "Spread":
        return Spread(*(np.concatenate(pair) for pair in zip(vars(self).values(), vars(other).values(), strict=True)))

    def __neg__(self) -> "Spread":
        return Spread(self.aft_m, self.fwd_m, -self.aft_t_m, -self.fwd_t_m)

    @property
    def mass_t(self) -> float:
        return float((self.fwd_m - self.aft_m) @ (self.aft_t_m + self.fwd_t_m)) / 2

    @property
    def moment_tm(self) -> float:
        """About the aft perpendicular."""
        ends = self.aft_t_m * (2 * self.aft_m + self.fwd_m) + self.fwd_t_m * (self.aft_m + 2 * self.fwd_m)
        return float((self.fwd_m - self.aft_m) @ ends) / 6

    def summed(self, xs_m: Array) -> tuple[Array, Array]:
        """The mass aft of each place, and its moment about that place. The places rise, and include every end."""
        first, last, count = xs_m.searchsorted(self.aft_m), xs_m.searchsorted(self.fwd_m), xs_m.size
        slopes, steps_m = (self.fwd_t_m - self.aft_t_m) / (self.fwd_m - self.aft_m), np.diff(xs_m)
        slope = (np.bincount(first, slopes, count) - np.bincount(last, slopes, count)).cumsum()[:-1]
        jumps = np.bincount(first, self.aft_t_m, count) - np.bincount(last, self.fwd_t_m, count)
        load = (jumps.cumsum() + _from_aft(slope * steps_m))[:-1]
        masses_t = _from_aft(steps_m * (load + slope * steps_m / 2))
        return masses_t, _from_aft(steps_m * (masses_t[:-1] + steps_m * (load / 2 + slope * steps_m / 6)))


def _from_aft(parts: Array) -> Array:
    return np.concatenate([[0.0], parts.cumsum()])


def trapezoids(aft_m: Array, fwd_m: Array, masses_t: Array, lcgs_m: Array) -> Spread:
    """A centre outside the middle third makes a triangle from the nearer end, three times as long as it is from it."""
    aft_m, fwd_m = np.minimum(aft_m, lcgs_m - POINT_M / 2), np.maximum(fwd_m, lcgs_m + POINT_M / 2)
    aft_m, fwd_m = np.maximum(aft_m, 3 * lcgs_m - 2 * fwd_m), np.minimum(fwd_m, 3 * lcgs_m - 2 * aft_m)
    lengths_m = fwd_m - aft_m
    even_t_m, tilts = masses_t / lengths_m, 6 * (lcgs_m - (aft_m + fwd_m) / 2) / lengths_m
    return Spread(aft_m, fwd_m, even_t_m * (1 - tilts), even_t_m * (1 + tilts))


def couple(aft_m: float, fwd_m: float, moment_tm: float) -> Spread:
    """A trimming moment with no mass, as a load that runs straight from one end to the other."""
    end_t_m = 6 * moment_tm / (fwd_m - aft_m) ** 2
    return Spread(*np.array([[aft_m], [fwd_m], [-end_t_m], [end_t_m]]))


def fitted(masses_t: Array, lcgs_m: Array, mass_t: float, lcg_m: float) -> Array:
    """The masses of the parts of a whole, scaled and tilted to its own mass and centre."""
    shares = masses_t / masses_t.sum()
    offsets_m = lcgs_m - (centre_m := shares @ lcgs_m)
    return np.asarray(mass_t * shares * (1 + offsets_m * (lcg_m - centre_m) / max(shares @ offsets_m**2, 1e-12)))
