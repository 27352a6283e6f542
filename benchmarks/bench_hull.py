"""Cutting a hull: against navaltoolbox on DTMB 5415, and as the mesh grows to half a million triangles."""

import os
import sys
from functools import partial
from pathlib import Path

# As the command line does. On a busy computer, threads that wait for each other cost far more than they gain.
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")

import numpy as np
from measure import ROOT, SCRATCH, Targets, race_calls, run

from stabcheck import Hull

DTMB_5415 = ROOT.parent / "shared" / "hulls" / "dtmb5415.stl"
HEELS_DEG = [float(heel) for heel in range(0, 91, 5)]
SOLVE = "import sys, stabcheck; stabcheck.Hull.from_file(sys.argv[1]).gz_curve(5000, (0.5, 0, -1), range(0, 91, 5))"


def against_the_peer(targets: Targets) -> None:
    if not DTMB_5415.exists():
        print(f"Skipped the race with navaltoolbox: needs {DTMB_5415.name} in ../shared")
        return
    try:
        import navaltoolbox
    except ImportError:
        print("Skipped the race with navaltoolbox: install it with  pip install '.[peer]'")
        return
    ours = Hull.from_file(DTMB_5415)
    theirs = navaltoolbox.StabilityCalculator(navaltoolbox.Vessel(navaltoolbox.Hull(str(DTMB_5415))), 1025.0)
    # Each call has a displacement of its own, so that neither side can remember an answer.
    random, centre_m, masses_t = np.random.default_rng(0), (71.67, 0.0, 7.555), np.linspace(5000, 9500, 10)
    curves = {
        "GZ at 19 angles": lambda: ours.gz_curve(8635 + random.random(), centre_m, HEELS_DEG),
        "navaltoolbox": lambda: theirs.gz_curve(1000 * (8635 + random.random()), centre_m, HEELS_DEG),
    }
    own_s, peer_s = race_calls(curves, 15).values()
    targets.at_least("GZ curve, times faster", peer_s / own_s, 50)
    tables = {
        "KN, 10 × 19": lambda: ours.kn_table(masses_t + random.random(), centre_m[0], HEELS_DEG),
        "navaltoolbox": lambda: theirs.kn_curve((1000 * (masses_t + random.random())).tolist(), HEELS_DEG, centre_m[0]),
    }
    own_s, peer_s = race_calls(tables, 3).values()
    targets.at_least("KN table, times faster", peer_s / own_s, 50)


def rounded_hull(triangles: int) -> Path:
    """A binary STL of a body 100 × 16 × 10 m with a round bilge and pointed ends."""
    count = round((triangles / 2) ** 0.5) + 1
    along, around = np.meshgrid(np.linspace(-1, 1, count + 1), np.linspace(0, 2 * np.pi, count + 1), indexing="ij")
    y, z = (np.sign(wave) * np.abs(wave.round(12)) ** 0.6 * (1 - along**4) for wave in (np.cos(around), np.sin(around)))
    grid = np.stack([50 * along, 8 * y, 5 * z], axis=2).astype(np.float32)
    a, b, c, d = grid[:-1, :-1], grid[:-1, 1:], grid[1:, 1:], grid[1:, :-1]
    facets = np.zeros(2 * count**2, [("normal", "<f4", 3), ("corners", "<f4", (3, 3)), ("attributes", "<u2")])
    facets["corners"] = np.concatenate([np.stack(each, axis=2).reshape(-1, 3, 3) for each in ((a, b, c), (a, c, d))])
    path = SCRATCH / f"{triangles}.stl"
    path.write_bytes(bytes(80) + facets.size.to_bytes(4, "little") + facets.tobytes())
    return path


def as_the_mesh_grows(targets: Targets) -> None:
    paths = {count: rounded_hull(count) for count in (5_000, 50_000, 500_000)}
    # A child's peak starts from its parent's, so it runs before this process holds any mesh.
    cost = run((sys.executable, "-c", SOLVE, paths[500_000]))
    print(f"  {'500,000 triangles, read and solved':<44}{cost.seconds:8.3f} s{cost.megabytes:7.0f} MB")
    targets.at_most("500,000 triangles, MB", cost.megabytes, 1000)
    calls = {
        f"GZ at 19 angles, {count:,} triangles": partial(Hull.from_file(path).gz_curve, 5000, (0.5, 0, -1), HEELS_DEG)
        for count, path in paths.items()
    }
    small_s, medium_s, large_s = race_calls(calls, 9).values()
    targets.at_most("50,000 triangles / 5,000", medium_s / small_s, 10)
    targets.at_most("500,000 triangles / 50,000", large_s / medium_s, 10)


def main() -> None:
    targets = Targets()
    as_the_mesh_grows(targets)
    against_the_peer(targets)
    targets.finish()


if __name__ == "__main__":
    main()
