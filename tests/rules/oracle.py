"""A box ship, with the rules worked out for her apart from the program, and the files that describe her."""

from dataclasses import dataclass, field, replace
from functools import cache
from math import atan, cos, degrees, inf, radians, sin, sqrt

import numpy as np
from scipy.integrate import simpson
from scipy.interpolate import CubicSpline
from scipy.optimize import brentq

import stabcheck
from tests.ships import SEA, Barge, box_kn

G = 9.81
# The hook load, the timber and the rows of the tables are all one layer of draught.
LAYER_M = 0.25


@cache
def kn_spline(breadth, depth, draught):
    heels = np.arange(0, 90.1, 0.5)
    kn = np.array([box_kn(breadth, depth, draught, heel) for heel in heels.tolist()])
    return CubicSpline(np.r_[-heels[:0:-1], heels], np.r_[-kn[:0:-1], kn])


def no_lever(heel):
    return 0.0


@dataclass(frozen=True)
class Ship:
    """KG and TCG are those of the whole ship. `top` is the height of her rectangular side."""

    depth: float
    draught: float
    kg: float
    length: float = 80.0
    breadth: float = 12.0
    tcg: float = 0.0
    trim: float = 0.0
    top: float = 10.0
    flooding: float = inf
    last_heel: int = 90
    weights: tuple = ()
    parameters: dict = field(default_factory=dict)
    vessel: dict = field(default_factory=dict)
    condition: dict = field(default_factory=dict)

    def but(self, **changes):
        """A name that is not a field is a parameter of the criteria."""
        own = {key: changes.pop(key) for key in list(changes) if key in self.__dataclass_fields__}
        return replace(self, **{"parameters": self.parameters | changes} | own)

    @property
    def tonnes(self):
        return SEA * self.length * self.breadth * self.draught

    @property
    def gm(self):
        return self.draught / 2 + self.breadth**2 / 12 / self.draught - self.kg

    @property
    def deck_edge(self):
        return degrees(atan(2 * (self.depth - self.draught) / self.breadth))

    def gz(self, heel, lever=no_lever):
        kn = kn_spline(self.breadth, self.depth, self.draught)(heel)
        return kn - self.kg * np.sin(np.radians(heel)) - self.tcg * np.cos(np.radians(heel)) - lever(heel)

    def area(self, start, end, lever=no_lever):
        heels = np.linspace(start, max(start, min(end, self.flooding)), 401)
        return simpson(self.gz(heels, lever), dx=radians(heels[1] - heels[0]))

    def peak(self, start=0, lever=no_lever):
        heels = np.linspace(start, min(90, self.flooding), 9001)
        levers = self.gz(heels, lever)
        return heels[levers.argmax()], levers.max()

    def crossings(self, lever=no_lever):
        """Where GZ rises through the lever and falls back; 90° for either that never comes."""
        heels = np.linspace(-10.01, 89.99, 501)
        above = self.gz(heels, lever) > 0
        changes = np.flatnonzero(above[1:] != above[:-1])
        roots = [brentq(self.gz, heels[n], heels[n + 1], (lever,)) for n in changes]
        return (*roots, 90, 90)[:2]

    def wind_lever(self, pascals):
        return pascals * self.length * (self.top - self.draught) * self.top / 2 / (1000 * G * self.tonnes)

    def heel_under(self, lever_m):
        return self.crossings(lambda heel: lever_m)[0]

    def roll(self, k=0.7):
        """For a box, X2 is 1. X1 is 0.90 at B/d = 3, and 0.80 from 3.5."""
        ratio = self.breadth / self.draught
        period = 2 * (0.373 + 0.023 * ratio - 0.00043 * self.length) * self.breadth / sqrt(self.gm)
        s = np.interp(period, [6, 7, 8, 12, 14, 16, 18, 20], [0.1, 0.098, 0.093, 0.065, 0.053, 0.044, 0.038, 0.035])
        return 109 * k * {3: 0.90, 6: 0.80}[ratio] * sqrt((0.13 + 0.6 * self.kg / self.draught) * s)

    def b_over_a(self, k=0.7):
        steady = self.wind_lever(504)

        def gust(heel):
            return 1.5 * steady

        first, second = self.crossings(gust)
        return self.area(first, min(50, second), gust) / -self.area(self.heel_under(steady) - self.roll(k), first, gust)

    def layer(self, kind, vcg, tcg=0.0, **keys):
        mass = SEA * self.length * self.breadth * LAYER_M
        centre = {"lcg_m": self.length / 2, "tcg_m": tcg, "vcg_m": vcg}
        return {"name": kind, "kind": kind, "mass_t": mass, **centre, **keys}

    def without_hook_load(self):
        """Mirrored, so that the side of her counter-ballast is the positive one."""
        (hook,) = self.weights
        left = self.tonnes - hook["mass_t"]
        kg = (self.tonnes * self.kg - hook["mass_t"] * hook["vcg_m"]) / left
        tcg = (self.tonnes * self.tcg - hook["mass_t"] * hook["tcg_m"]) / left
        return replace(self, draught=self.draught - LAYER_M, kg=kg, tcg=-tcg)

    def freeboard_at(self, heel):
        return (self.depth - self.draught) * cos(radians(heel)) - self.breadth / 2 * sin(radians(heel))

    def write(self, folder):
        row = round(self.draught)
        rows, heels = (row - LAYER_M, row, row + LAYER_M), tuple(range(self.last_heel + 1))
        barge = Barge(folder, self.length, self.breadth, self.depth, rows, heels)
        keys = {
            "summer_draught_m": row,
            "downflooding": "none" if self.flooding == inf else {"angle_deg": self.flooding},
            "deck_edge": {"angle_deg": self.deck_edge},
            "windage": {"profile": [[0, 0], [self.length, 0], [self.length, self.top], [0, self.top]]},
            "bilge": {"form": "sharp"},
            "parameters": self.parameters or None,
        }
        barge.vessel(**keys | self.vessel)
        lcg = self.length / 2 - self.trim * self.length / (12 * self.draught)
        rest = barge.load(self.draught, self.kg, self.tcg, lcg)
        absorbed = [w | {"mass_t": w["mass_t"] / 10} for w in self.weights if w["kind"] == "timber_on_deck"]
        for weight in (*self.weights, *absorbed):
            left = rest["mass_t"] - weight["mass_t"]
            for key in ("lcg_m", "tcg_m", "vcg_m"):
                rest[key] = (rest["mass_t"] * rest[key] - weight["mass_t"] * weight[key]) / left
            rest["mass_t"] = left
        return barge.condition(weights=[rest, *self.weights], **self.condition)

    def check(self, folder, *sets):
        return stabcheck.check(self.write(folder), sets)


# KM is 5 m for the first two, and 7 m for the others.
TALL = Ship(depth=10.0, draught=4.0, kg=4.0, top=14.0)
LOW = Ship(depth=5.5, draught=4.0, kg=4.0)
FLAT = Ship(depth=3.0, draught=2.0, kg=4.0, top=6.0)
RAFT = Ship(depth=2.5, draught=2.0, kg=4.0, top=6.0)

TIMBER = LOW.but(weights=(LOW.layer("timber_on_deck", 6.5, windage_area_m2=0),))
CRANE = TALL.but(
    weights=(TALL.layer("hook_load", 14.0, 6.0),),
    lifting_waters="exposed",
    counter_ballast="yes",
    crane_heel_limit_deg=12,
    wave_height_m=1,
)
TUG = LOW.but(bollard_pull_kn=1500, towing_point_height_m=6, towing_drive="not_azimuth")
