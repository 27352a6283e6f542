"""Holds and decks of the capacity plan."""

from dataclasses import dataclass

import numpy as np

from stabcheck.model.table import Table

Centre = tuple[float, float, float]
SLACK_GRAIN_FACTOR = 1.12  # Grain Code B 1.5
# Voids under the deck leave a filled hold a little short. Shorter than this, it has a free surface.
FILLED_SHARE = 0.97


@dataclass(frozen=True)
class Space:
    """A hold with a table against level, a space with only a centre, or a deck.

    `centre` is that of the whole space. For a deck its height is the deck's own.
    """

    id: str
    name: str
    centre: Centre
    is_deck: bool = False
    capacity_m3: float | None = None
    table: Table | None = None
    filled_grain_moment_m4: float | None = None
    slack_moments_include_factor: bool = False
    parts: tuple[Table, ...] = ()
    ends_m: tuple[float, float] | None = None
    # Of its floor.
    breadth_m: float | None = None
    most_load_t_m2: float | None = None
    # The ids of the tanks whose contents count in its mass curves.
    double_bottom: tuple[str, ...] = ()

    @property
    def floor_m(self) -> float:
        """The baseline, where the floor is not known."""
        if self.table is not None:
            return float(self.table.columns["vcg_m"][0])
        return self.centre[2] if self.is_deck else 0.0

    def at_volume(self, name: str, volume_m3: float) -> float:
        assert self.table is not None
        return float(np.interp(volume_m3, self.table.columns["volume_m3"], self.table.columns[name]))

    def centre_of_layer(self, below_m3: float, up_to_m3: float) -> Centre:
        """The centre of the cargo that lies between two fillings. Without a table, the space's own."""
        if self.table is None or self.capacity_m3 is None:
            return self.centre
        up_to_m3 = min(up_to_m3, self.capacity_m3)
        # A layer too thin to have moments of its own is given the top 0.1% below its surface.
        below_m3 = max(0.0, min(below_m3, up_to_m3 - 0.001 * self.capacity_m3))
        x_m, y_m, z_m = (
            (up_to_m3 * self.at_volume(name, up_to_m3) - below_m3 * self.at_volume(name, below_m3))
            / (up_to_m3 - below_m3)
            if below_m3
            else self.at_volume(name, up_to_m3)
            for name in ("lcg_m", "tcg_m", "vcg_m")
        )
        return x_m, y_m, z_m
