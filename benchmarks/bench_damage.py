"""Damage cases of three spaces on DTMB 5415, with their criteria: against navaltoolbox's intact GZ curves."""

import json
import os
import sys
from functools import partial
from itertools import combinations, product
from pathlib import Path

# As the command line does. On a busy computer, threads that wait for each other cost far more than they gain.
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")

import numpy as np
from measure import ROOT, SCRATCH, Targets, need, race_calls, run

import stabcheck

DTMB_5415 = ROOT.parent / "shared" / "hulls" / "dtmb5415.stl"
HEELS_DEG = [float(heel) for heel in range(0, 91, 5)]
MASS_T, CENTRE_M = 8635, (71.67, 0.0, 7.555)
ZONES, ZONE_M = 14, 10
# The bounds across her and upwards of the spaces between two bulkheads.
SECTION = {
    "double bottom, port": ((-11, 0), (-4, 2)),
    "double bottom, starboard": ((0, 11), (-4, 2)),
    "wing, port": ((-11, -3), (2, 8)),
    "wing, starboard": ((3, 11), (2, 8)),
    "hold": ((-3, 3), (2, 8)),
    "tween deck": ((-11, 11), (8, 17)),
}
CHECK = "import sys, stabcheck; stabcheck.check(sys.argv[1])"


def mirrored(three: tuple[tuple[int, str], ...]) -> tuple[tuple[int, str], ...]:
    def across(name: str) -> str:
        return name.replace("port", "starboard") if "port" in name else name.replace("starboard", "port")

    return tuple(sorted((zone, across(name)) for zone, name in three))


def condition(cases: int, stages: int) -> Path:
    """Each case floods three spaces of its own choice, on either side of one bulkhead. Each has its mirror."""
    spaces = {
        (zone, name): {
            "id": f"{zone} {name}",
            "permeability": 0.95,
            "within": {"x_m": [ZONE_M * zone, ZONE_M * (zone + 1)], "y_m": y_m, "z_m": z_m},
        }
        for zone in range(1, ZONES)
        for name, (y_m, z_m) in SECTION.items()
    }
    near = (combinations(product((zone, zone + 1), SECTION), 3) for zone in range(1, ZONES - 1))
    threes = sorted({tuple(sorted(three)) for each in near for three in each})
    pairs = [(three, other) for three in threes if three < (other := mirrored(three))]
    chosen = [three for n in np.random.default_rng(0).permutation(len(pairs))[: cases // 2] for three in pairs[n]]
    vessel = {
        "format": 1,
        "name": "DTMB 5415",
        "length_bp_m": 142,
        "breadth_m": 20.5,
        "depth_m": 10.9,
        "summer_draught_m": 6.5,
        "conventions": {
            "x_origin": "aft_perpendicular",
            "x_positive": "forward",
            "y_positive": "starboard",
            "trim_positive": "stern",
        },
        "hull": {"file": str(DTMB_5415)},
        "lightship": {"mass_t": MASS_T, **dict(zip(("lcg_m", "tcg_m", "vcg_m"), CENTRE_M, strict=True))},
        "downflooding": {"openings": [{"name": "Vent", "x_m": 60, "y_m": 4, "z_m": 13}]},
        "criteria": ["marpol-damage"],
        "damage": {
            "stages": stages,
            "compartments": list(spaces.values()),
            "cases": [
                {"id": f"C{n}", "floods": [spaces[each]["id"] for each in three]} for n, three in enumerate(chosen)
            ],
        },
    }
    (folder := SCRATCH / f"{cases}-{stages}").mkdir()
    (folder / "vessel.yaml").write_text(json.dumps(vessel))
    loaded = {"format": 1, "vessel": ".", "name": "Design", "water_density_t_m3": 1.025}
    (folder / "condition.yaml").write_text(json.dumps(loaded))
    return folder / "condition.yaml"


def main() -> None:
    need(DTMB_5415)
    targets = Targets()
    paths = {(cases, stages): condition(cases, stages) for stages in (0, 5) for cases in (100, 1000)}
    # A child's peak starts from its parent's, so it runs before this process holds any mesh.
    targets.at_most("1,000 cases, five stages, MB", run((sys.executable, "-c", CHECK, paths[1000, 5])).megabytes, 500)
    # Every call reads her files and clips her spaces afresh, so that no answer is remembered.
    every = {f"{n:,} cases, {stages} stages": partial(stabcheck.check, path) for (n, stages), path in paths.items()}
    calls = {name: call for name, call in every.items() if name.startswith("100 ")}
    try:
        import navaltoolbox
    except ImportError:
        print("Skipped the race with navaltoolbox: install it with  pip install '.[peer]'")
    else:
        theirs = navaltoolbox.StabilityCalculator(navaltoolbox.Vessel(navaltoolbox.Hull(str(DTMB_5415))), 1025.0)
        random = np.random.default_rng(0)
        calls["navaltoolbox"] = lambda: theirs.gz_curve(1000 * (MASS_T + random.random()), CENTRE_M, HEELS_DEG)
    final_s, staged_s, *peer = race_calls(calls, 5).values()
    for peer_s in peer:
        targets.at_most("100 cases, in navaltoolbox's curves", final_s / peer_s, 10)
        targets.at_most("100 cases with five stages, in its curves", staged_s / peer_s, 40)
    final_s, many_final_s, staged_s, many_staged_s = race_calls(every, 1).values()
    targets.at_most("1,000 cases / 100", many_final_s / final_s, 10)
    targets.at_most("1,000 cases / 100, with five stages", many_staged_s / staged_s, 10)
    targets.finish()


if __name__ == "__main__":
    main()
