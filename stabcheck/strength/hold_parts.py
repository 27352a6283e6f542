"""How cargo in a hold is shared between the hold's parts."""

from itertools import pairwise

import numpy as np

from stabcheck.model.space import Space
from stabcheck.model.table import Array, Table
from stabcheck.model.weight import Weight


def parts_of_layer(space: Space, below_m3: float, up_to_m3: float) -> tuple[Weight, ...]:
    """The cargo between two fillings, at 1 t/m³. None for a hold whose parts do not follow each other along her."""
    parts = sorted(space.parts, key=lambda part: part.columns["lcg_m"][-1])
    if len(parts) < 2 or space.ends_m is None or (bounds_m := _bounds_m(parts, space.ends_m)) is None:
        return ()
    levels_m = np.unique(np.concatenate([_levels_m(part) for part in parts]))
    volumes_m3 = sum(np.interp(levels_m, _levels_m(part), part.columns["volume_m3"]) for part in parts)
    layer_m = np.interp([below_m3, up_to_m3], volumes_m3, levels_m)
    found = []
    for part, ends_m in zip(parts, pairwise(bounds_m.tolist()), strict=True):
        low_m3, high_m3 = np.interp(layer_m, _levels_m(part), part.columns["volume_m3"]).tolist()
        lcg_m = float(np.interp(layer_m[1], _levels_m(part), part.columns["lcg_m"]))
        if high_m3 > low_m3:
            found.append(
                Weight(space.name, high_m3 - low_m3, min(max(lcg_m, ends_m[0]), ends_m[1]), 0, 0, ends_m=ends_m)
            )
    return tuple(found) if len(found) > 1 else ()


def _levels_m(part: Table) -> Array:
    return np.asarray(part.columns["vcg_m"][0] + part.columns["depth_m"] - part.columns["depth_m"][0])


def _bounds_m(parts: list[Table], ends_m: tuple[float, float]) -> Array | None:
    """Two neighbours share the distance between their centres as they do their volume."""
    lcgs_m, volumes_m3 = (np.array([part.columns[name][-1] for part in parts]) for name in ("lcg_m", "volume_m3"))
    inner_m = lcgs_m[:-1] + np.diff(lcgs_m) * volumes_m3[:-1] / (volumes_m3[:-1] + volumes_m3[1:])
    bounds_m = np.array([ends_m[0], *inner_m, ends_m[1]])
    is_central = np.abs(lcgs_m - (bounds_m[:-1] + bounds_m[1:]) / 2) < np.diff(bounds_m) / 6
    return bounds_m if is_central.all() else None
