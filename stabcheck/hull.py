"""A hull by itself, for use from Python."""

from collections.abc import Sequence
from os import PathLike, fspath

import numpy as np
from numpy.typing import ArrayLike

from stabcheck.geometry.floating import float_free
from stabcheck.geometry.mesh import Mesh
from stabcheck.model.condition import SEA_WATER_T_M3
from stabcheck.model.table import Array


class Hull:
    """A closed mesh in its file's own axes: x forward, y to starboard and z up, in metres.

    `notes` say what was mended or closed when it was read.
    """

    def __init__(self, mesh: Mesh, notes: Sequence[str] = ()) -> None:
        self._mesh, self.notes = mesh, tuple(notes)

    @classmethod
    def from_file(
        cls,
        path: str | PathLike[str],
        scale: float = 1.0,
        half: bool = False,
        up: str = "z",
        aft_perpendicular_m: float | None = None,
        close: bool = False,
        fair: bool = False,
        body: str | None = None,
        baseline_m: float = 0.0,
    ) -> "Hull":
        """Read STL, OBJ, GHS geometry or offsets, with the keys of a vessel's `hull`. Raises `InputError`."""
        from stabcheck.inputs.vessels.meshes import read_loose_mesh

        notes: list[str] = []
        keys = {"up": up, "aft_perpendicular_m": aft_perpendicular_m, "baseline_m": baseline_m}
        mesh = read_loose_mesh(fspath(path), scale, half, notes, close=close, fair=fair, body=body, **keys)
        return cls(mesh, notes)

    def gz_curve(
        self,
        displacement_t: float,
        centre_m: Sequence[float],
        heels_deg: ArrayLike,
        water_density_t_m3: float = SEA_WATER_T_M3,
    ) -> Array:
        """The righting lever at each heel, with sinkage and trim free. `centre_m` is (LCG, TCG, KG).

        Raises `NotComputable` if the hull cannot float the weight, or finds no trim at which to.
        """
        return self._levers([displacement_t], centre_m, heels_deg, water_density_t_m3).ravel()

    def kn_table(
        self, displacements_t: ArrayLike, lcg_m: float, heels_deg: ArrayLike, water_density_t_m3: float = SEA_WATER_T_M3
    ) -> Array:
        """Free-trim cross curves: a row for each displacement, and a column for each heel."""
        return self._levers(displacements_t, (lcg_m, 0.0, 0.0), heels_deg, water_density_t_m3)

    def _levers(
        self, displacements_t: ArrayLike, centre_m: Sequence[float], heels_deg: ArrayLike, density: float
    ) -> Array:
        masses_t, centre, heels = (
            np.array(each, dtype=np.float64).ravel() for each in (displacements_t, centre_m, heels_deg)
        )
        if centre.size != 3 or not (
            np.isfinite([*masses_t, *centre, *heels, density]).all() and (masses_t > 0).all() and density > 0
        ):
            raise ValueError("Give a positive displacement and density, a centre of three figures, and finite heels.")
        if not (count := masses_t.size * heels.size):
            return np.zeros((masses_t.size, heels.size))
        volumes_m3, centres = (masses_t / density).repeat(heels.size), np.broadcast_to(centre, (count, 3))
        afloat = float_free(self._mesh, volumes_m3, centres, np.tile(np.radians(heels), masses_t.size))
        return afloat.levers.reshape(masses_t.size, heels.size)
