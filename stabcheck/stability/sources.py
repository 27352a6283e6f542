"""Chooses a vessel's source of buoyancy. This is the only place that does."""

from stabcheck.model.table import TrimmedTable
from stabcheck.model.vessel import Vessel
from stabcheck.model.weight import Weight
from stabcheck.stability import booklet
from stabcheck.stability.buoyancy import Buoyancy, Flotation


def afloat(vessel: Vessel, load: Weight, water_density_t_m3: float) -> Buoyancy:
    return booklet.BookletBuoyancy(vessel, load, water_density_t_m3)


def upright(vessel: Vessel, draught_mid_m: float, trim_m: float, water_density_t_m3: float) -> Flotation:
    """Her hydrostatics at a given waterline."""
    return booklet.upright(vessel, draught_mid_m, trim_m, water_density_t_m3)


def draught_range_m(vessel: Vessel) -> tuple[float, float]:
    draughts_m = vessel.booklet.hydrostatics.at_nearest_table(0.0).columns["draught_m"]
    return float(draughts_m[0]), float(draughts_m[-1])


def trim_range_m(vessel: Vessel) -> tuple[float, float]:
    """The trims at which all her tables serve."""
    booklet = vessel.booklet
    tables = [
        t
        for t in (booklet.hydrostatics, booklet.cross_curves.table, vessel.downflooding)
        if isinstance(t, TrimmedTable)
    ]
    allowance_m = booklet.trim_allowance_m
    return max(table.trims_m[0] for table in tables) - allowance_m, min(
        table.trims_m[-1] for table in tables
    ) + allowance_m
