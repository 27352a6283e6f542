"""Tanks as shapes: their tables, and the true shift of their liquid as she heels (IS Code B 3.1.9)."""

from collections.abc import Sequence
from functools import lru_cache

import numpy as np

from stabcheck.geometry.floating import sink
from stabcheck.geometry.mesh import Mesh, box_mesh, frames, mesh_of
from stabcheck.model.table import Array
from stabcheck.model.tank import Tank
from stabcheck.model.vessel import Side
from stabcheck.stability.free_surface import Surface

LEVELS = 40
# The fillings among which a tank's greatest shift is sought, with the one at which its surface is widest.
SHARES = (0.05, 0.1, 0.2, 0.3, 0.4, 0.5, 0.6, 0.7, 0.8, 0.9, 0.95)
HEELS_DEG = np.arange(181.0)


def calibration(mesh: Mesh, permeability: float) -> dict[str, Array]:
    """Rows at even steps of sounding. The empty and the full row have the surface that is just inside them."""
    height_m = float(mesh.high[2] - mesh.low[2])
    soundings_m = np.linspace(0, height_m, LEVELS + 1)
    levels = np.clip(soundings_m, 1e-5 * height_m, (1 - 1e-9) * height_m) - height_m / 2
    cut = mesh.cut(frames(np.zeros(levels.size), np.zeros(levels.size)), levels)
    is_wet = cut.volume > 1e-9 * mesh.volume
    x_m, y_m, z_m = (
        mesh.origin[:, None]
        + (cut.moments / np.where(is_wet, cut.volume, 1.0))[:, np.maximum(np.arange(levels.size), is_wet.argmax())]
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


def shift_relief_tm(surfaces: Sequence[Surface], side: Side) -> Array | None:
    """At each of `HEELS_DEG`, how much less the true shift heels her than ρ·i·sin φ. None if no tank has a shape."""
    reliefs_tm = [
        surface.fsm_tm * np.sin(np.radians(HEELS_DEG))
        - fill.density_t_m3 * _shift_m4(fill.tank, surface.at_share, side)
        for surface in surfaces
        if (fill := surface.fill) and surface.fsm_tm and (fill.tank.shape or fill.tank.box)
    ]
    return np.asarray(np.sum(reliefs_tm, axis=0)) if reliefs_tm else None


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
