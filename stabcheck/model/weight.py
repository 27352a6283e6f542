"""A mass and where it acts."""

from dataclasses import dataclass
from enum import StrEnum


class WeightKind(StrEnum):
    CARGO = "cargo"
    TIMBER_ON_DECK = "timber_on_deck"
    HOOK_LOAD = "hook_load"
    OTHER = "other"


@dataclass(frozen=True)
class Weight:
    name: str
    mass_t: float
    lcg_m: float
    tcg_m: float
    vcg_m: float
    fsm_tm: float = 0.0
    kind: WeightKind = WeightKind.OTHER
    space_id: str | None = None
    is_on_deck: bool = False
    windage_area_m2: float | None = None
    windage_centre_m: float = 0.0
    grain_moment_tm: float | None = None

    @property
    def longitudinal_moment_tm(self) -> float:
        return self.mass_t * self.lcg_m

    @property
    def transverse_moment_tm(self) -> float:
        return self.mass_t * self.tcg_m

    @property
    def vertical_moment_tm(self) -> float:
        return self.mass_t * self.vcg_m
