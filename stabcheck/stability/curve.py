"""The GZ curve to one side."""

from dataclasses import dataclass
from functools import cached_property
from math import cos, inf, radians, sin

import numpy as np
from scipy.interpolate import PPoly

from stabcheck.model.errors import NotComputable
from stabcheck.model.table import ROUND_OFF, Array
from stabcheck.model.vessel import Side
from stabcheck.stability import search
from stabcheck.stability.buoyancy import KnPoints

# An upright ship has GZ = 0 at 0°, so searches start just beyond it.
JUST_HEELED_DEG = 1e-5
# A second summit is a hump of its own if the curve dips this far between the two.
HUMP_DEPTH_M = 0.005


@dataclass(frozen=True, eq=False)
class GzCurve:
    """GZ = KN − KG·sin φ − TCG·cos φ, written as MS + GM·sin φ − TCG·cos φ.

    KG and GM are corrected for free surface. Heel and TCG are positive towards `side`; a negative
    heel is one to the other side, whose MS is `opposite_ms`. The curve runs to the end of the data:
    cutting it at the downflooding angle is the rules' business. Where liquids shift truly, MS includes
    `liquid`: how much less that heels her than the correction to KG does.
    """

    side: Side
    points: KnPoints
    ms: PPoly
    opposite_ms: PPoly
    gm_m: float
    tcg_m: float
    liquid: PPoly | None = None

    @property
    def end_deg(self) -> float:
        return float(self.points.heels_deg[-1])

    def gz_m(self, heels_deg: Array) -> Array:
        if heels_deg.shape == (1,):
            return np.array([self.gz_at_m(float(heels_deg[0]))])
        self._require(float(np.abs(heels_deg).max(initial=0.0)))
        heels = np.radians(heels_deg)
        ms_m = self.ms(np.abs(heels))
        if heels.min(initial=0.0) < 0:
            ms_m = np.where(heels < 0, -self.opposite_ms(np.abs(heels)), ms_m)
        return np.asarray(ms_m + self.gm_m * np.sin(heels) - self.tcg_m * np.cos(heels), dtype=np.float64)

    def gz_at_m(self, heel_deg: float) -> float:
        """The same for one heel, without numpy's overhead: root finding asks for thousands."""
        self._require(abs(heel_deg))
        heel = radians(heel_deg)
        ms = self.ms if heel >= 0 else self.opposite_ms
        step = min(int(ms.x.searchsorted(abs(heel), "right")), ms.x.size - 1) - 1
        cubic, square, linear, constant = ms.c[:, step].tolist()
        along = abs(heel) - float(ms.x[step])
        ms_m: float = ((cubic * along + square) * along + linear) * along + constant
        return (ms_m if heel >= 0 else -ms_m) + self.gm_m * sin(heel) - self.tcg_m * cos(heel)

    def area_m_rad(self, start_deg: float, end_deg: float) -> float:
        """The exact integral of the curve, in which negative GZ counts against her."""
        return self._area_from_upright(end_deg) - self._area_from_upright(start_deg)

    def peak(self, start_deg: float, end_deg: float) -> tuple[float, float]:
        return search.peak(self.gz_m, start_deg, end_deg)

    @cached_property
    def may_rise_further(self) -> bool:
        """Whether the data ends with GZ still rising, other than in a ship that has already capsized."""
        if self.end_deg >= 180:
            return False
        last_m = self.gz_at_m(self.end_deg)
        return last_m > self.gz_at_m(self.end_deg - JUST_HEELED_DEG) and (last_m > 0 or self.end_deg < 90)

    @cached_property
    def equilibrium_deg(self) -> float | None:
        """The heel to this side from which GZ is positive: 0, her list or her loll. None if it never is."""
        if self.gz_at_m(JUST_HEELED_DEG) > 0:
            return max(0.0, float(np.degrees(-self.gz_at_m(0.0) / self.gm_m))) if self.gm_m > 0 else 0.0
        return search.first_crossing_deg(self.gz_m, JUST_HEELED_DEG, min(self.end_deg, 90.0), rising=True)

    @cached_property
    def vanishing_deg(self) -> float | None:
        """Where positive GZ ends. None if that is beyond the data, and 0 if GZ is never positive."""
        if self.equilibrium_deg is None:
            return None if self.may_rise_further else 0.0
        return search.first_crossing_deg(self.gz_m, JUST_HEELED_DEG, self.end_deg, rising=False)

    @cached_property
    def capsizing_deg(self) -> float:
        """The vanishing angle that ends her first hump, or infinity. A ripple about zero is no hump."""
        start_deg = JUST_HEELED_DEG
        while (heel_deg := search.first_crossing_deg(self.gz_m, start_deg, self.end_deg, rising=False)) is not None:
            if self.peak(start_deg, heel_deg)[1] > HUMP_DEPTH_M:
                return heel_deg
            start_deg = min(heel_deg + JUST_HEELED_DEG, self.end_deg)
        return inf

    def humps_deg(self, end_deg: float) -> list[float]:
        """The heels of the distinct summits of positive GZ up to `end_deg`, that end included."""
        heels = search.scan(0.0, end_deg)
        humps: list[float] = []
        top_deg, top_m, trough_m = 0.0, -np.inf, np.inf
        climbing = True
        for heel_deg, gz_m in zip(heels.tolist(), self.gz_m(heels).tolist(), strict=True):
            if climbing and gz_m > top_m:
                top_deg, top_m = heel_deg, gz_m
            elif climbing and gz_m < top_m - HUMP_DEPTH_M:
                humps += [top_deg] if top_m > HUMP_DEPTH_M and top_deg > 0 else []
                climbing, trough_m = False, gz_m
            elif not climbing and gz_m > trough_m + HUMP_DEPTH_M:
                climbing, top_deg, top_m = True, heel_deg, gz_m
            trough_m = min(trough_m, gz_m)
        return [*humps, top_deg] if climbing and top_m > HUMP_DEPTH_M else humps

    def _area_from_upright(self, heel_deg: float) -> float:
        self._require(abs(heel_deg))
        heel = radians(heel_deg)
        ms = self.ms if heel >= 0 else self.opposite_ms
        return float(ms.integrate(0.0, abs(heel))) + self.gm_m * (1 - cos(heel)) - self.tcg_m * sin(heel)

    def _require(self, heel_deg: float) -> None:
        if not heel_deg <= self.end_deg + ROUND_OFF:
            raise NotComputable(f"GZ is needed to {heel_deg:.4g}°, but the cross curves end at {self.end_deg:g}°.")
