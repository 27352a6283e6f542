"""What she weighs, and what is in each holed space, at one stage of one case (MSC.1/Circ.1461, part 1, §6 and §9)."""

from collections.abc import Mapping
from dataclasses import dataclass
from math import fsum

from stabcheck.geometry.mesh import mesh_of
from stabcheck.model.condition import Condition
from stabcheck.model.damage import Compartment, DamageCase
from stabcheck.model.weight import Weight
from stabcheck.stability.free_surface import FreeSurface, Surface
from stabcheck.stability.weights import combined


@dataclass(frozen=True)
class Liquid:
    """Its mass, and the share of the moulded space that it fills. It runs freely as she heels and trims."""

    mass_t: float
    share: float


@dataclass(frozen=True, eq=False)
class Flooding:
    """`progress` is 1 at the final stage, in which the holed spaces are open to the sea and give no buoyancy.

    Before that they hold `liquids`. `ship` is all her weight but what is in them, and `surfaces` are her other slack
    tanks. GZ refers to `displacement_t`: the intact one, less the liquid that has run out.
    """

    case: DamageCase
    progress: float
    ship: Weight
    surfaces: tuple[Surface, ...]
    displacement_t: float
    liquids: Mapping[Compartment, Liquid]

    @property
    def key(self) -> tuple[str, float]:
        """The same in every condition of hers."""
        return self.case.id, self.progress

    @property
    def is_final(self) -> bool:
        return self.progress == 1

    @property
    def fsm_tm(self) -> float:
        return fsum(surface.fsm_tm for surface in self.surfaces)


def final_stage(case: DamageCase, condition: Condition, intact: Weight, free_surface: FreeSurface) -> Flooding:
    holed = {each.tank.id for each in case.floods if each.tank}
    ship = combined("", [intact, *(fill.weight.scaled(-1) for fill in condition.fills if fill.tank.id in holed)])
    surfaces = tuple(each for each in free_surface.surfaces if not (each.fill and each.fill.tank.id in holed))
    return Flooding(case, 1.0, ship, surfaces, ship.mass_t, {})


def intermediate_stage(
    final: Flooding, progress: float, condition: Condition, floodwater_m3: Mapping[Compartment, float]
) -> Flooding:
    """Her own liquid leaves and the sea enters in equal steps of mass, up to the final amounts."""
    liquids, kept_t = {}, 0.0
    for space in final.case.floods:
        sea_m3 = progress * floodwater_m3[space]
        mass_t = sea_m3 * condition.water_density_t_m3
        share = sea_m3 and sea_m3 / (space.permeability * mesh_of(space.shape).volume)
        if space.tank:
            fill = condition.fill_of(space.tank)
            kept_t += (1 - progress) * fill.mass_t
            mass_t += (1 - progress) * fill.mass_t
            share += (1 - progress) * fill.percent / 100
        if mass_t > 0:
            liquids[space] = Liquid(mass_t, min(share, 1.0))
    return Flooding(final.case, progress, final.ship, final.surfaces, final.ship.mass_t + kept_t, liquids)
