"""Other readings of a ship's tables, which agree with every figure in them and are worse for her in between."""

from dataclasses import replace

import numpy as np
from scipy.interpolate import PPoly

from stabcheck.model.table import Array, Table, TrimmedTable
from stabcheck.model.vessel import Booklet, CrossCurves, ImmersionAngle, Side
from stabcheck.stability.buoyancy import Flotation, KnPoints
from stabcheck.stability.curve import GzCurve
from stabcheck.stability.interpolation import residuary_lever, summed
from stabcheck.stability.state import Heeling, Missing, State, known, need

# Each step between two angles is read at this many points.
PARTS_OF_A_STEP = 4
# A knuckle inside a step can take the true curve this many times as far from ours as any cubic through the table.
WIDENING = 1.0


def readings(state: State) -> list[State]:
    """One with GZ lower at every heel, and one with its summit earlier. A hull is exact, and has none."""
    vessel, flotation = state.condition.vessel, known(state.flotation)
    curve = known(state.sides[state.low_side].curve)
    if vessel.booklet is None or flotation is None or curve is None:
        return []
    heels_deg, kn_m = curve.points.heels_deg, curve.points.kn_m
    km_loss_m, below_m, above_m = _lever_doubts(vessel.booklet, flotation)
    km_m = flotation.km_m - km_loss_m
    fine_deg, lowest_m = _between_angles(KnPoints(heels_deg, kn_m - below_m), km_m, -1)
    _, highest_m = _between_angles(KnPoints(heels_deg, kn_m + above_m), km_m, 1)
    summit_deg = curve.peak(0.0, state.sides[state.low_side].end_deg)[0]
    pivot_deg = heels_deg[np.abs(heels_deg - summit_deg).argmin()]
    # About the pivot, the doubt between rows changes sides over a whole step, as a true curve would.
    share = np.interp(fine_deg, heels_deg, np.sign(pivot_deg - heels_deg))
    rows_m = np.maximum(share, 0) * np.interp(fine_deg, heels_deg, above_m) + np.minimum(share, 0) * np.interp(
        fine_deg, heels_deg, below_m
    )
    early_m = (
        np.where(
            fine_deg < pivot_deg,
            highest_m - np.interp(fine_deg, heels_deg, above_m),
            lowest_m + np.interp(fine_deg, heels_deg, below_m),
        )
        + rows_m
    )
    low, high, early = (residuary_lever(KnPoints(fine_deg, each), km_m) for each in (lowest_m, highest_m, early_m))

    def heeling(side: Side, ms: PPoly) -> Heeling:
        own, other = state.sides[side], need(state.sides[Side(-side.value)].curve)
        was = need(own.curve)
        return replace(
            own,
            curve=replace(
                was, ms=_with_liquid(ms, was), opposite_ms=_with_liquid(high, other), gm_m=was.gm_m - km_loss_m
            ),
            downflooding_deg=_least_angle(own.downflooding_deg, vessel.downflooding, flotation),
            deck_edge_deg=_least_angle(own.deck_edge_deg, vessel.deck_edge, flotation),
        )

    return [
        replace(
            state, flotation=replace(flotation, km_m=km_m), sides={side: heeling(side, ms) for side in Side}, reading=n
        )
        for n, ms in enumerate((low, early))
    ]


def _with_liquid(ms: PPoly, curve: GzCurve) -> PPoly:
    return summed(ms, curve.liquid) if curve.liquid else ms


def _between_angles(points: KnPoints, km_m: float, sign: int) -> tuple[Array, Array]:
    """KN at finer steps, as low or as high as the table allows.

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
    doubt_m = WIDENING * np.abs(cubics_m - ours_m[:, None]).max(axis=1)
    at = np.append(fine, heels[-1])
    return np.degrees(at), np.append(ours_m + sign * doubt_m, ms_m[-1]) + km_m * np.sin(at)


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
    return km_loss_m, below_m, above_m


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


def chord_errors(keys: Array, rows: Array, at: float) -> Array:
    """How far each column may lie below and above the straight line between two rows, by the bend of those around.

    Past the last row, which is then used as it stands, a column is taken to go on as it was going.
    """
    if keys.size < 2:
        return np.zeros((2, rows.shape[1]))
    slopes = np.diff(rows, axis=0) / np.diff(keys)[:, None]
    upper = int(np.searchsorted(keys, at))
    if upper in (0, keys.size):
        end = 0 if upper == 0 else -1
        errors = slopes[[end]] * (at - keys[end])
    else:
        bends = np.diff(slopes, axis=0) / (keys[2:] - keys[:-2])[:, None]
        errors = bends[max(upper - 2, 0) : upper] * (at - keys[upper - 1]) * (at - keys[upper])
    return np.array([-errors.min(axis=0, initial=0.0), errors.max(axis=0, initial=0.0)])
