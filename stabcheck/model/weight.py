"""A mass and where it acts."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Weight:
    name: str
    mass_t: float
    lcg_m: float
    tcg_m: float
    vcg_m: float
    fsm_tm: float = 0.0

    @property
    def longitudinal_moment_tm(self) -> float:
        return self.mass_t * self.lcg_m

    @property
    def transverse_moment_tm(self) -> float:
        return self.mass_t * self.tcg_m

    @property
    def vertical_moment_tm(self) -> float:
        return self.mass_t * self.vcg_m
