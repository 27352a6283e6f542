"""Writes the tables of the example barge, a plain box, from the geometry of its cross-section."""

from math import atan2, cos, degrees, radians, sin
from pathlib import Path

from scipy.optimize import brentq

LENGTH_M, BREADTH_M, DEPTH_M, SEA_WATER_T_M3 = 60.0, 12.0, 6.0, 1.025
DRAUGHTS_M = [n / 10 for n in range(8, 47)]
HEELS_DEG = range(0, 91, 5)
# The engine-room ventilators, one each side: distance from the centreline, and height.
OPENING_M = (4.5, 8.0)
FOLDER = Path(__file__).resolve().parents[1] / "vessels" / "barge"


def immersed(heel_deg: float, level_m: float) -> tuple[float, float]:
    """The area of the heeled section below a level above the keel point, and its moment about that point."""
    s, c, half = sin(radians(heel_deg)), cos(radians(heel_deg)), BREADTH_M / 2
    corners = [(y * c + z * s, z * c - y * s) for y, z in ((-half, 0), (half, 0), (half, DEPTH_M), (-half, DEPTH_M))]
    wet = []
    for (y0, z0), (y1, z1) in zip(corners, corners[1:] + corners[:1], strict=True):
        if z0 <= level_m:
            wet.append((y0, z0))
        if (z0 - level_m) * (z1 - level_m) < 0:
            wet.append((y0 + (y1 - y0) * (level_m - z0) / (z1 - z0), level_m))
    edges = [(y0 * z1 - y1 * z0, y0 + y1) for (y0, z0), (y1, z1) in zip(wet, wet[1:] + wet[:1], strict=True)]
    return sum(cross for cross, _ in edges) / 2, sum(cross * ys for cross, ys in edges) / 6


def waterline_m(draught_m: float, heel_deg: float) -> float:
    return brentq(lambda level: immersed(heel_deg, level)[0] - BREADTH_M * draught_m, -BREADTH_M, 2 * BREADTH_M)


def kn_m(draught_m: float, heel_deg: float) -> float:
    area, moment = immersed(heel_deg, waterline_m(draught_m, heel_deg))
    return moment / area


def immersion_deg(draught_m: float, y_m: float, z_m: float) -> float:
    def clearance_m(heel_deg: float) -> float:
        return z_m * cos(radians(heel_deg)) - y_m * sin(radians(heel_deg)) - waterline_m(draught_m, heel_deg)

    return brentq(clearance_m, 0, 90 + degrees(atan2(z_m, y_m)))


def write(name: str, header: str, rows: list[list[float]]) -> None:
    lines = [header, *(",".join(f"{round(value, 4) + 0.0:.10g}" for value in row) for row in rows)]
    (FOLDER / name).write_bytes("".join(f"{line}\n" for line in lines).encode())


def main() -> None:
    tonnes_per_m = LENGTH_M * BREADTH_M * SEA_WATER_T_M3
    mtc_tm_cm = SEA_WATER_T_M3 * BREADTH_M * LENGTH_M**2 / 1200
    write(
        "hydrostatics.csv",
        "draught_m,displacement_t,km_m,kb_m,bml_m,lcb_m,lcf_m,mtc_tm_cm,tpc_t_cm,lwl_m",
        [
            [
                *(d, tonnes_per_m * d, d / 2 + BREADTH_M**2 / 12 / d, d / 2, LENGTH_M**2 / 12 / d),
                *(LENGTH_M / 2, LENGTH_M / 2, mtc_tm_cm, tonnes_per_m / 100, LENGTH_M),
            ]
            for d in DRAUGHTS_M
        ],
    )
    write(
        "cross_curves.csv",
        ",".join(["displacement_t", *(f"kn_{heel}" for heel in HEELS_DEG)]),
        [[tonnes_per_m * d, *(kn_m(d, heel) for heel in HEELS_DEG)] for d in DRAUGHTS_M],
    )
    for name, point in (("downflooding.csv", OPENING_M), ("deck_edge.csv", (BREADTH_M / 2, DEPTH_M))):
        write(name, "draught_m,angle_deg", [[d, round(immersion_deg(d, *point), 2)] for d in DRAUGHTS_M])


if __name__ == "__main__":
    main()
