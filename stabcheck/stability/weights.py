"""Weights and moments."""

from collections.abc import Sequence
from dataclasses import dataclass
from math import fsum

from stabcheck.model.condition import Condition
from stabcheck.model.tank import Content
from stabcheck.model.weight import Weight


@dataclass(frozen=True)
class WeightGroup:
    items: tuple[Weight, ...]
    total: Weight


@dataclass(frozen=True)
class Loading:
    lightship: Weight
    groups: tuple[WeightGroup, ...]
    deadweight: Weight
    total: Weight


def combined(name: str, weights: Sequence[Weight]) -> Weight:
    """The one weight with the same mass and moments."""
    mass_t = fsum(weight.mass_t for weight in weights)
    if mass_t == 0:
        return Weight(name, 0.0, 0.0, 0.0, 0.0)
    return Weight(
        name,
        mass_t,
        lcg_m=fsum(weight.longitudinal_moment_tm for weight in weights) / mass_t,
        tcg_m=fsum(weight.transverse_moment_tm for weight in weights) / mass_t,
        vcg_m=fsum(weight.vertical_moment_tm for weight in weights) / mass_t,
    )


def sum_weights(condition: Condition, allowances: Sequence[Weight] = ()) -> Loading:
    """Solid weights, then liquids by content, each with its subtotal."""
    named = {"Cargo, stores and other weights": condition.weights}
    for content in Content:
        named[f"{content.label.capitalize()} tanks"] = tuple(
            fill.weight for fill in condition.fills if fill.tank.content is content and fill.volume_m3 > 0
        )
    named["Allowances for ice and absorbed water"] = tuple(allowances)
    groups = tuple(WeightGroup(items, combined(name, items)) for name, items in named.items() if items)
    lightship = condition.vessel.lightship
    deadweight = combined("Deadweight", [group.total for group in groups])
    return Loading(lightship, groups, deadweight, combined("Displacement", [lightship, deadweight]))
