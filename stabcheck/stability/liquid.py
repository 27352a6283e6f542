"""Tanks as shapes: their tables, and the true shift of their liquid as she heels (IS Code B 3.1.9)."""

from collections.abc import Sequence
from functools import lru_cache

import numpy as np

from stabcheck.geometry.floating import sink
from stabcheck.geometry.mesh import Cut, Mesh, box_mesh, frames, mesh_of
from stabcheck.model.table import Array
from stabcheck.model.tank import Fill, Tank
from stabcheck.model.vessel import Side
from stabcheck.stability.free_surface import Surface
from stabcheck.stability.further_shift import ShiftingFurther, most_m4
from stabcheck.stability.tabulated_shift import HEELS_DEG as HEELS_DEG
from stabcheck.stability.tabulated_shift import relief_tm

LEVELS, MOST_LEVELS = 40, 400
# A step is halved, at most so often, while its middle is misread by this share of the greatest inertia.
HALVINGS, MISREAD = 10, 0.005
# The fillings among which a tank's greatest shift is sought, with the one at which its surface is widest.
SHARES = (0.05, 0.1, 0.2, 0.3, 0.4, 0.5, 0.6, 0.7, 0.8, 0.9, 0.95)


def calibration(mesh: Mesh, permeability: float) -> dict[str, Array]:
    """Rows at even steps of sounding, and more wherever the surface changes too fast to be read between them."""
    height_m = float(mesh.high[2] - mesh.low[2])
    soundings_m = np.linspace(0, height_m, LEVELS + 1)
    for _ in range(HALVINGS):
        middles_m = (soundings_m[1:] + soundings_m[:-1]) / 2
        rows, between = _filled(mesh, soundings_m), _filled(mesh, middles_m)
        misread_m4 = np.interp(between.volume, rows.volume, rows.inertia_across) - between.inertia_across
        is_coarse = np.abs(misread_m4) > MISREAD * rows.inertia_across.max()
        if not is_coarse.any() or soundings_m.size > MOST_LEVELS:
            break
        soundings_m = np.union1d(soundings_m, middles_m[is_coarse])
    cut = _filled(mesh, soundings_m)
    is_wet = cut.volume > 1e-9 * mesh.volume
    x_m, y_m, z_m = (
        mesh.origin[:, None]
        + (cut.moments / np.where(is_wet, cut.volume, 1.0))[:, np.maximum(np.arange(is_wet.size), is_wet.argmax())]
    )
    z_m[0] = mesh.low[2]
    return {
        "sounding_m": soundings_m,
        "ullage_m": height_m - soundings_m,
        "volume_m3": permeability * np.maximum.accumulate(np.append(0.0, cut.volume[1:])),
        "lcg_m": x_m,
        "tcg_m": y_m,
        "vcg_m": z_m,
        "inertia_m4": permeability * np.maximum(cut.inertia_across, 0.0),
        "inertia_long_m4": permeability * np.maximum(cut.inertia_long, 0.0),
    }


def _filled(mesh: Mesh, soundings_m: Array) -> Cut:
    """The empty and the full tank have the surface that is just inside them."""
    height_m = float(mesh.high[2] - mesh.low[2])
    levels = np.clip(soundings_m, 1e-5 * height_m, (1 - 1e-9) * height_m) - height_m / 2
    return mesh.cut(frames(np.zeros(levels.size), np.zeros(levels.size)), levels)


def shift_relief_tm(surfaces: Sequence[Surface], side: Side) -> Array | None:
    """At each of `HEELS_DEG`, how much less the true shift heels her than ρ·i·sin φ. None if no tank tells."""
    reliefs_tm = [each for surface in surfaces if (each := _relief_tm(surface, side)) is not None]
    return np.asarray(np.sum(reliefs_tm, axis=0)) if reliefs_tm else None


def _relief_tm(surface: Surface, side: Side) -> Array | None:
    if not (fill := surface.fill) or not surface.fsm_tm:
        return None
    if isinstance(fill, ShiftingFurther) and (surface.heeling_moments or not (fill.tank.shape or fill.tank.box)):
        shift_m4 = most_m4(fill.tank, surface.at_share, surface.inertia_m4 or 0.0, side)
    elif surface.heeling_moments:
        return relief_tm(fill, surface.at_share, surface.fsm_tm)[0]
    elif fill.tank.shape or fill.tank.box:
        shift_m4 = _counted_m4(fill, surface.at_share, side)
    else:
        return None
    return np.asarray(surface.fsm_tm * np.sin(np.radians(HEELS_DEG)) - fill.density_t_m3 * shift_m4)


def _counted_m4(fill: Fill, share: float | None, side: Side) -> Array:
    """The greatest shift is sought at a few fillings only, and must never be less than that of the tank as it is."""
    shift_m4 = _shift_m4(fill.tank, share, side)
    if share is None and fill.tank.shape:
        return np.maximum(shift_m4, _shift_m4(fill.tank, fill.percent / 100, side))
    return shift_m4


@lru_cache(maxsize=1024)
def _shift_m4(tank: Tank, share: float | None, side: Side) -> Array:
    """Volume times how far its centre runs towards the low side. With no share given, the most at any filling."""
    if share is None:
        columns = tank.calibration.columns
        widest = float(np.clip(columns["volume_m3"][columns["inertia_m4"].argmax()] / tank.capacity_m3, 0.02, 0.98))
        return np.asarray(np.max([_shift_m4(tank, each, side) for each in (*SHARES, widest)], axis=0))
    if box := tank.box:
        # The parts between bulkheads are alike, so one stands for all.
        mesh = box_mesh((0.0, 0.0, 0.0), (box.length_m, box.breadth_m / (box.longitudinal_bulkheads + 1), box.height_m))
    else:
        assert tank.shape is not None
        mesh = mesh_of(tank.shape)
    share = min(max(share, 1e-6), 1 - 1e-6)
    axes = frames(side.value * np.radians(HEELS_DEG), np.zeros(HEELS_DEG.size))
    _, cut = sink(mesh, axes, np.full(HEELS_DEG.size, share * mesh.volume))
    frozen = axes[:, 1] @ cut.moments[:, 0]
    return np.asarray(side.value * (cut.moments[1] - frozen) * tank.capacity_m3 / mesh.volume)
