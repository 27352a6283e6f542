"""Her residual stability at one stage of one case, heeling to one side."""

from dataclasses import dataclass, replace
from functools import cached_property, lru_cache
from math import cos, inf, radians, sin

import numpy as np
from scipy.interpolate import PPoly

from stabcheck.damage.flooding import Flooding
from stabcheck.damage.heeling import hull_of, openings_of
from stabcheck.damage.track import Fate, Track, cubics
from stabcheck.model.damage import Opening
from stabcheck.model.errors import NotComputable
from stabcheck.model.shape import NamedPoints, Shape
from stabcheck.model.table import Array
from stabcheck.model.vessel import Side, Vessel
from stabcheck.stability.buoyancy import KnPoints
from stabcheck.stability.curve import JUST_HEELED_DEG, GzCurve
from stabcheck.stability.state import Heeling, Missing

# Her deck is what faces this much upwards, above this share of her depth. Lower down, that is the top of a bulb.
FACES_UP, LOWEST_DECK = 0.7, 0.7
_WORDS = {
    Fate.SINKS: "She sinks.",
    Fate.PLUNGES: "She goes down by the head or the stern.",
    Fate.CAPSIZES: "She capsizes.",
    Fate.NOT_COMPUTED: "Her waterline could not be found.",
}


@dataclass(frozen=True, eq=False)
class Residual:
    """Angles are towards `side`. There is no `curve` if she does not float even upright."""

    vessel: Vessel
    track: Track
    curve: GzCurve | None
    floodwater_m3: float | None = None

    @staticmethod
    def along(vessel: Vessel, track: Track) -> "Residual":
        if track.gz_m.size < 2:
            return Residual(vessel, track, None)
        heels, gm_m = np.radians(track.heels_deg), float((track.gz_m[1] - track.gz_m[0]) / radians(track.heels_deg[1]))
        ms_m, slopes = track.gz_m - gm_m * np.sin(heels), track.slopes[:, 0] - gm_m * np.cos(heels)
        ms = PPoly.construct_fast(cubics(track.heels_deg, ms_m[:, None], slopes[:, None]).c[..., 0], heels)
        return Residual(vessel, track, GzCurve(track.side, KnPoints(track.heels_deg, track.gz_m), ms, ms, gm_m, 0.0))

    def raised(self, moment_tm: float) -> "Residual":
        """With this vertical moment added to her weights, for a trial of KG."""
        if not moment_tm or self.curve is None:
            return self
        return replace(self, curve=self.curve.with_gm(self.curve.gm_m - moment_tm / self.flooding.displacement_t))

    @property
    def flooding(self) -> Flooding:
        return self.track.flooding

    @property
    def side(self) -> Side:
        return self.track.side

    @cached_property
    def fate(self) -> Fate | None:
        """None if she comes to rest."""
        if self.curve is None or self.curve.equilibrium_deg is None:
            return self.track.fate or Fate.CAPSIZES
        return None

    @property
    def fate_in_words(self) -> str:
        return _WORDS[self.fate] if self.fate else ""

    @property
    def equilibrium_deg(self) -> float:
        """The first heel from which GZ is positive."""
        if self.curve is None or self.curve.equilibrium_deg is None:
            raise NotComputable(self.fate_in_words)
        return self.curve.equilibrium_deg

    @property
    def heel_deg(self) -> float:
        """Positive to starboard."""
        return self.side.value * self.equilibrium_deg + 0.0

    @cached_property
    def waterplane(self) -> tuple[Array, float]:
        """At rest: the upward direction in her axes, and how far along it the water stands from their origin."""
        _, trim, level = self.track.spline(radians(self.equilibrium_deg)).tolist()
        heel = radians(self.heel_deg)
        up = np.array([sin(trim), -sin(heel) * cos(trim), cos(heel) * cos(trim)])
        return up, float(level + up @ hull_of(self.vessel).origin)

    def draught_m(self, x_m: float) -> float:
        """On her centreline, measured up her own vertical."""
        up, level_m = self.waterplane
        return float((level_m - up[0] * x_m) / up[2])

    @cached_property
    def openings(self) -> list[Opening]:
        assert self.vessel.damage is not None
        return openings_of(self.flooding, self.vessel.damage.openings)

    @cached_property
    def lowest_opening(self) -> tuple[float, str | None]:
        """Its height above the water at rest, and its name. Weathertight ones count."""
        (up, level_m), openings = self.waterplane, self.openings
        if not openings:
            return inf, None
        heights_m = (np.array([each.point for each in openings]) @ up - level_m).round(9)
        return float(heights_m.min()), openings[int(heights_m.argmin())].name

    @property
    def deck_clearance_m(self) -> float:
        """The least height of her deck above the water at rest, anywhere along her."""
        (up, level_m), vessel = self.waterplane, self.vessel
        given = vessel.deck_edge if isinstance(vessel.deck_edge, NamedPoints) else None
        return float((_deck(vessel.hull, vessel.depth_m, given) @ up).min() - level_m)

    @cached_property
    def heeling(self) -> Heeling:
        """It ends where an unprotected opening goes under, or where she would plunge."""
        if self.curve is None or self.fate:
            lost = Missing(self.fate_in_words)
            return Heeling(self.curve or lost, lost, lost)
        track, no_angle = self.track, Missing("After damage, use 'deck_clearance'.")
        end_deg = self.curve.end_deg if track.fate is Fate.PLUNGES else inf
        if not (openings := [each for each in self.openings if not each.is_weathertight]):
            return Heeling(self.curve, end_deg, no_angle)
        points, (up, level_m) = np.array([each.point for each in openings]), self.waterplane
        heels_deg, ups, levels = track.waterplanes
        first = heels_deg.searchsorted(self.equilibrium_deg, side="right")
        heels_deg = np.concatenate([[self.equilibrium_deg], heels_deg[first:]])
        heights_m = ups[first:] @ (points - hull_of(self.vessel).origin).T - levels[first:, None]
        heights_m = np.concatenate([[points @ up - level_m], heights_m])
        if not (under := np.flatnonzero(heights_m.min(axis=1) <= 0)).size:
            return Heeling(self.curve, end_deg, no_angle)
        before = max(under[0] - 1, 0)
        dry_m, wet_m = heights_m[before], heights_m[under[0]]
        shares = np.where(wet_m <= 0, np.maximum(dry_m, 0.0) / np.maximum(dry_m - wet_m, 1e-12), inf)
        heel_deg = heels_deg[before] + shares.min() * (heels_deg[under[0]] - heels_deg[before])
        return Heeling(self.curve, float(heel_deg), no_angle, openings[int(shares.round(9).argmin())].name)

    @cached_property
    def end_deg(self) -> float:
        """Where her range ends: as GZ first vanishes, at an unprotected opening, or with the curve."""
        start_deg, last_deg = self.equilibrium_deg + JUST_HEELED_DEG, self.heeling.end_deg
        assert self.curve is not None
        vanishing_deg = self.curve.crossing_deg(start_deg, last_deg, rising=False) if start_deg < last_deg else None
        return vanishing_deg or last_deg

    @property
    def range_deg(self) -> float:
        return self.end_deg - self.equilibrium_deg

    @property
    def range_goes_on(self) -> bool:
        """Whether the curve was not followed to the end of it."""
        return self.curve is not None and self.end_deg == self.curve.end_deg != self.heeling.downflooding_deg


@lru_cache(maxsize=4)
def _deck(hull: Shape, depth_m: float, given: NamedPoints | None) -> Array:
    """The corners of her deck, and any points that her file gives for its edge."""
    a, b, c = hull.vertices[hull.faces].transpose(1, 0, 2)
    normals = np.cross(b - a, c - a)
    faces_up = normals[:, 2] > FACES_UP * np.linalg.norm(normals, axis=1)
    corners = hull.vertices[np.unique(hull.faces[faces_up])]
    is_deck = (corners[:, 2] > LOWEST_DECK * depth_m) | (corners[:, 2] == corners[:, 2].max(initial=-inf))
    return np.vstack([corners[is_deck], hull.vertices[hull.vertices[:, 2].argmax()], *(given.points if given else ())])
