"""Oil at its temperature: the volume correction factor (VCF) of the petroleum measurement tables 54A, 54B and 54D."""

from dataclasses import dataclass
from math import exp

# What the air buoys up, as on a bill of lading.
AIR_T_M3 = 0.0011
COLDEST_C, HOTTEST_C = -50.0, 150.0
# Each table's least density at 15 °C in kg/m³. Then for each band its greatest density, with K0, K1 and K2.
TABLES = {
    "54A": (610.6, ((1163.5, 613.9723, 0.0, 0.0),)),
    "54B": (
        610.6,
        (
            (770.352, 346.4228, 0.4388, 0.0),
            (787.5195, 2680.3206, 0.0, -0.00336312),
            (838.3127, 594.5418, 0.0, 0.0),
            (1163.5, 186.9696, 0.4862, 0.0),
        ),
    ),
    "54D": (800.9, ((1163.5, 0.0, 0.6278, 0.0),)),
}


def densities_t_m3(table: str) -> tuple[float, float]:
    """The least and the greatest that it covers."""
    least, bands = TABLES[table]
    return round(least / 1000, 4), round(bands[-1][0] / 1000, 4)


@dataclass(frozen=True)
class Oil:
    """`density_15c_t_m3` is in vacuum, and within its table."""

    table: str
    density_15c_t_m3: float
    temperature_c: float

    @property
    def vcf(self) -> float:
        """Its volume at 15 °C, as a share of the observed one."""
        density = 1000 * self.density_15c_t_m3
        k0, k1, k2 = next(ks for most, *ks in TABLES[self.table][1] if density <= most + 1e-9)
        x = (k0 / density**2 + k1 / density + k2) * (self.temperature_c - 15)
        return exp(-x * (1 + 0.8 * x))

    @property
    def in_air_t_m3(self) -> float:
        """The weight of each observed cubic metre."""
        return self.vcf * (self.density_15c_t_m3 - AIR_T_M3)
