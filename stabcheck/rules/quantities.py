"""The names that a criterion may use for figures of the ship and her condition."""

from collections.abc import Callable
from dataclasses import dataclass

from stabcheck.model.errors import NotComputable
from stabcheck.model.vessel import Side
from stabcheck.rules.interval import Interval
from stabcheck.rules.measures import Measures
from stabcheck.stability.state import State, need


@dataclass(frozen=True)
class Quantity:
    title: str
    unit: str
    read: Callable[[State, Side], float | Interval]


def given(figure: float | None, key: str) -> float:
    if figure is None:
        raise NotComputable(f"The vessel file has no '{key}'.")
    return figure


def _list_deg(state: State, _: Side) -> float | Interval:
    curve = need(state.sides[state.low_side].curve)
    return Interval.at_least(curve.end_deg) if curve.equilibrium_deg is None else curve.equilibrium_deg


QUANTITIES = {
    "length": Quantity("Length between perpendiculars", "m", lambda s, _: s.condition.vessel.length_bp_m),
    "breadth": Quantity("Moulded breadth", "m", lambda s, _: s.condition.vessel.breadth_m),
    "depth": Quantity("Moulded depth", "m", lambda s, _: s.condition.vessel.depth_m),
    "summer_draught": Quantity(
        "Summer draught", "m", lambda s, _: given(s.condition.vessel.summer_draught_m, "summer_draught_m")
    ),
    "water_density": Quantity("Density of the water", "t/m³", lambda s, _: s.condition.water_density_t_m3),
    "displacement": Quantity("Displacement", "t", lambda s, _: s.loading.total.mass_t),
    "deadweight": Quantity("Deadweight", "t", lambda s, _: s.loading.deadweight.mass_t),
    "volume": Quantity("Displaced volume", "m³", lambda s, _: need(s.flotation).volume_m3),
    "draught": Quantity("Draught at midships", "m", lambda s, _: need(s.flotation).draught_mid_m),
    "draught_aft": Quantity("Draught at the aft perpendicular", "m", lambda s, _: need(s.flotation).draught_aft_m),
    "draught_fwd": Quantity("Draught at the forward perpendicular", "m", lambda s, _: need(s.flotation).draught_fwd_m),
    "trim": Quantity("Trim, positive by the stern", "m", lambda s, _: need(s.flotation).trim_m),
    "list": Quantity("List or loll, to either side", "°", _list_deg),
    "km": Quantity("KM", "m", lambda s, _: need(s.flotation).km_m),
    "kg": Quantity("KG, corrected for free surface", "m", lambda s, _: s.kg_fluid_m),
    "kg_solid": Quantity("KG, not corrected", "m", lambda s, _: s.loading.total.vcg_m),
    "gm": Quantity("GM, corrected for free surface", "m", lambda s, _: s.gm_m),
    "gm_solid": Quantity("GM, not corrected", "m", lambda s, _: s.gm_solid_m),
    "free_surface_correction": Quantity("Loss of GM to free surface", "m", lambda s, _: s.free_surface.correction_m),
    "downflooding": Quantity("Downflooding angle", "°", lambda s, side: need(s.sides[side].downflooding_deg)),
    "deck_edge": Quantity("Heel that immerses the deck edge", "°", lambda s, side: need(s.sides[side].deck_edge_deg)),
    "vanishing_angle": Quantity(
        "Heel at which positive GZ ends, or the downflooding angle if less",
        "°",
        lambda s, side: Measures(s.sides[side]).second_crossing(None),
    ),
}
