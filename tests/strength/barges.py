"""A box of 100 m × 20 m with a loading manual, written as the files that a user would write."""

from dataclasses import dataclass
from pathlib import Path

import stabcheck
from tests.ships import SEA, write_csv, write_yaml

G = 9.81
LIMITS = ("shear_positive_kn", "shear_negative_kn", "hogging_knm", "sagging_knm")


def write_box(path, low, high):
    corners = [(x, y, z) for x in (low[0], high[0]) for y in (low[1], high[1]) for z in (low[2], high[2])]
    faces = [(1, 2, 4, 3), (5, 7, 8, 6), (1, 5, 6, 2), (3, 4, 8, 7), (1, 3, 7, 5), (2, 6, 8, 4)]
    lines = [f"{kind} {' '.join(map(str, row))}\n" for kind, rows in (("v", corners), ("f", faces)) for row in rows]
    path.write_text("".join(lines))


@dataclass
class StrongBarge:
    """Her lightship lies evenly. `origin` and `way` are her own convention for x, which `own` turns ours into."""

    folder: Path
    lightship_t: float = 2050.0
    has_bonjean: bool = False
    origin: str = "aft_perpendicular"
    way: str = "forward"

    def __post_init__(self):
        self.folder.mkdir(parents=True, exist_ok=True)
        ends = sorted((self.own(0), self.own(100)))
        write_box(self.folder / "hull.obj", (ends[0], -10, 0), (ends[1], 10, 8))
        self.table("lightship.csv", ["aft_m", "fwd_m", "mass_t"], [[self.own(0), self.own(100), self.lightship_t]])
        rows = [[self.own(x), d, 20 * d] for x in range(0, 101, 5) for d in range(9)]
        self.table("bonjean.csv", ["x_m", "draught_m", "area_m2"], rows)
        self.limits()
        strength = {"lightship": "lightship.csv", "limits": "limits.csv", "shear_positive": "weight_aft"}
        self.keys = {
            "format": 1,
            "name": "Strong Barge",
            "length_bp_m": 100,
            "breadth_m": 20,
            "depth_m": 8,
            "summer_draught_m": 6,
            "conventions": {
                "x_origin": self.origin,
                "x_positive": self.way,
                "y_positive": "starboard",
                "trim_positive": "stern",
            },
            "lightship": {"mass_t": self.lightship_t, "lcg_m": self.own(50), "tcg_m": 0, "vcg_m": 1.625},
            "hull": {"file": "hull.obj"},
            "downflooding": "none",
            "criteria": ["hull-strength"],
            "strength": strength | ({"bonjean": "bonjean.csv"} if self.has_bonjean else {}),
        }
        self.vessel()

    def own(self, x):
        from_origin = x - {"aft_perpendicular": 0, "midships": 50, "forward_perpendicular": 100}[self.origin]
        return float(from_origin if self.way == "forward" else -from_origin)

    def table(self, name, header, rows):
        write_csv(self.folder / name, header, rows)

    def limits(self, sea=(12_000, -12_000, 300_000, -300_000), harbour=None, at=(0, 25, 50, 75, 100)):
        header = ["x_m", *(f"sea_{name}" for name in LIMITS), *(f"harbour_{name}" for name in LIMITS if harbour)]
        self.table("limits.csv", header, [[self.own(x), *sea, *(harbour or ())] for x in at])
        return self

    def vessel(self, **keys):
        self.keys |= keys
        write_yaml(self.folder / "vessel.yaml", self.keys)
        return self

    def strength(self, **keys):
        return self.vessel(strength=self.keys["strength"] | keys)

    def weight(self, mass, aft, fwd, lcg=None, name="Cargo"):
        centre = {"lcg_m": self.own((aft + fwd) / 2 if lcg is None else lcg), "tcg_m": 0, "vcg_m": 1.625}
        return {"name": name, "mass_t": float(mass), **centre, "aft_m": self.own(aft), "fwd_m": self.own(fwd)}

    def condition(self, *weights, **keys):
        base = {"format": 1, "vessel": ".", "name": "Test", "water_density_t_m3": SEA, "weights": list(weights)}
        return write_yaml(self.folder / "condition.yaml", base | keys)

    def check(self, *weights, **keys):
        return stabcheck.check(self.condition(*weights, **keys))
