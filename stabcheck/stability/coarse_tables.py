"""Other readings of a ship's tables, which agree with every figure in them and are worse for her in between."""

from collections.abc import Callable
from dataclasses import replace

import numpy as np
from scipy.interpolate import PPoly

from stabcheck.model.table import Array, Table, TrimmedTable, chord_errors
from stabcheck.model.vessel import Booklet, CrossCurves, ImmersionAngle, Side
from stabcheck.stability.buoyancy import Flotation, KnPoints
from stabcheck.stability.curve import GzCurve
from stabcheck.stability.interpolation import residuary_lever, summed
from stabcheck.stability.state import Heeling, Missing, State, known, need

# Each step between two angles is read at this many points.
PARTS_OF_A_STEP = 4
# With a knuckle near, the true curve lies within this many times the distance from ours to the middle one of three
# cubics through the table. Beyond a usual step the factor grows with its square. See docs/validation.md.
WIDENING, USUAL_STEP_DEG = 3.0, 10.0
# Levers are printed to the millimetre, so less than that is no doubt.
PRINTED_M = 0.001


def readings(state: State) -> list[State]:
    """With GZ lower at every heel; with its summit earlier; and with both. A hull is exact, and has none."""
    vessel, flotation = state.condition.vessel, known(state.flotation)
    curve = known(state.sides[state.low_side].curve)
    if vessel.booklet is None or flotation is None or curve is None:
        return []
    heels_deg = curve.points.heels_deg
    km_loss_m, below_m, above_m = _lever_doubts(vessel.booklet, flotation)
    km_m = flotation.km_m - km_loss_m
    fine_deg, kn_m, doubt_m = _between_angles(curve.points, km_m)
    summit_deg = curve.peak(0.0, state.sides[state.low_side].end_deg)[0]
    turn_deg = np.interp(summit_deg, fine_deg[:-1], np.diff(fine_deg))

    def spline(way: Callable[[Array], Array]) -> PPoly:
        """`way` is +1 at heels where GZ is read high, and −1 where it is read low."""
        of_rows_m = np.interp(fine_deg, heels_deg, way(heels_deg) * np.where(way(heels_deg) > 0, above_m, below_m))
        return residuary_lever(KnPoints(fine_deg, kn_m + way(fine_deg) * doubt_m + of_rows_m), km_m)

    high = spline(np.ones_like)
    low, early = (
        spline(lambda heels: -np.ones_like(heels)),
        spline(lambda heels: np.clip((summit_deg - heels) / turn_deg, -1, 1)),
    )
    both = spline(lambda heels: np.interp((heels - summit_deg) / turn_deg, [-3, -1, 1], [-1.0, 1.0, -1.0]))
    weights = tuple(
        replace(w, grain_moment_tm=w.grain_moment_tm + w.grain_doubt_tm) if w.grain_moment_tm else w
        for w in state.condition.weights
    )
    worse = replace(state, condition=replace(state.condition, weights=weights), flotation=replace(flotation, km_m=km_m))

    def heeling(side: Side, ms: PPoly) -> Heeling:
        own, other = state.sides[side], need(state.sides[Side(-side.value)].curve)
        was = need(own.curve)
        # GZ to windward is negative, so it is lowest where the other side's is highest.
        return replace(
            own,
            curve=replace(
                was, ms=_with_liquid(ms, was), opposite_ms=_with_liquid(high, other), gm_m=was.gm_m - km_loss_m
            ),
            downflooding_deg=_least_angle(own.downflooding_deg, vessel.downflooding, flotation),
            deck_edge_deg=_least_angle(own.deck_edge_deg, vessel.deck_edge, flotation),
        )

    return [
        replace(worse, sides={side: heeling(side, ms) for side in Side}, reading=n)
        for n, ms in enumerate((low, early, both))
    ]


def _with_liquid(ms: PPoly, curve: GzCurve) -> PPoly:
    return summed(ms, curve.liquid) if curve.liquid else ms


def _between_angles(points: KnPoints, km_m: float) -> tuple[Array, Array, Array]:
    """Finer heels, KN at them, and how far out that may be.

    Three cubics pass through the ends of a step and two more of the table's points. Where the hull is smooth they
    agree, and where a deck edge or a bilge meets the water they part.
    """
    heels = np.radians(points.heels_deg)
    ms_m = points.kn_m - km_m * np.sin(heels)
    # MS is odd, which gives the first steps their neighbours.
    xs, ys = np.append(-heels[2:0:-1], heels), np.append(-ms_m[2:0:-1], ms_m)
    fine = heels[:-1, None] + np.diff(heels)[:, None] * np.arange(PARTS_OF_A_STEP) / PARTS_OF_A_STEP
    firsts = np.minimum(np.arange(heels.size - 1)[:, None] + np.arange(3), xs.size - 4)
    nodes, own = firsts[..., None] + np.arange(4), np.eye(4, dtype=bool)
    spans = xs[nodes][..., :, None] - xs[nodes][..., None, :] + own
    reaches = fine[:, None, :, None, None] - xs[nodes][:, :, None, None, :]
    cubics_m = (np.where(own, 1.0, reaches / spans[:, :, None]).prod(axis=-1) * ys[nodes][:, :, None]).sum(axis=-1)
    ours_m = residuary_lever(points, km_m)(fine)
    widening = WIDENING * np.maximum(1, np.diff(points.heels_deg)[:, None] / USUAL_STEP_DEG) ** 2
    doubt_m = widening * np.median(np.abs(cubics_m - ours_m[:, None]), axis=1)
    doubt_m *= 1 - PRINTED_M / doubt_m.max(axis=1, keepdims=True, initial=PRINTED_M)
    at = np.append(fine, heels[-1])
    return np.degrees(at), np.append(ours_m, ms_m[-1]) + km_m * np.sin(at), np.append(doubt_m, 0.0)


def _lever_doubts(booklet: Booklet, flotation: Flotation) -> tuple[float, Array, Array]:
    """How much lower KM may be than it is read between rows, and how much lower and higher KN at each angle."""
    curves, trim_m = booklet.cross_curves, flotation.trim_m
    tonnes = flotation.volume_m3 * booklet.water_density_t_m3
    km_loss_m = float(_row_doubts(booklet.hydrostatics, "displacement_t", tonnes, trim_m, ["km_m"])[0, 0])
    key, value = "draught_m", flotation.draught_mid_m
    if curves.table.has("displacement_t"):
        key, value = "displacement_t", flotation.volume_m3 * curves.water_density_t_m3
    names = [CrossCurves.column(heel) for heel in curves.heels_deg]
    below_m, above_m = np.pad(_row_doubts(curves.table, key, value, trim_m, names), ((0, 0), (1, 0)))
    if curves.is_residuary:
        below_m += km_loss_m * np.sin(np.radians([0.0, *curves.heels_deg]))
    return max(km_loss_m - PRINTED_M, 0.0), np.maximum(below_m - PRINTED_M, 0), np.maximum(above_m - PRINTED_M, 0)


def _least_angle(angle_deg: float | Missing, source: ImmersionAngle | str, flotation: Flotation) -> float | Missing:
    if isinstance(angle_deg, Missing) or not isinstance(source, TrimmedTable):
        return angle_deg
    return angle_deg - float(
        _row_doubts(source, "draught_m", flotation.draught_mid_m, flotation.trim_m, ["angle_deg"])[0, 0]
    )


def _row_doubts(table: TrimmedTable, key: str, value: float, trim_m: float, names: list[str]) -> Array:
    """For each column, how far the truth may lie below and above what is read between rows and trims."""

    def off_chord(one: Table, by: str, at: float) -> Array:
        return chord_errors(one.columns[by], np.column_stack([one.columns[name] for name in names]), at)

    doubts: Array = np.max([off_chord(each, key, value) for each in table.around(trim_m)], axis=0)
    nearest = np.sort(np.abs(np.array(table.trims_m) - trim_m).argsort()[:4]).tolist()
    covering = [n for n in nearest if table.tables[n].covers(key, value)]
    if len(covering) > 1:
        trims_m = np.array([table.trims_m[n] for n in covering])
        rows = np.array(
            [
                [np.interp(value, table.tables[n].columns[key], table.tables[n].columns[name]) for name in names]
                for n in covering
            ]
        )
        doubts += chord_errors(trims_m, rows, trim_m)
    return doubts
