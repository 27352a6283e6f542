"""check on a bulk carrier whose 76 tanks are in one sounding book, against Sofia, and with ten times the book."""

import re
import sys
from pathlib import Path

from measure import ROOT, SCRATCH, SOFIA, STABCHECK, Targets, need, race

BOOK = ROOT.parent / "shared" / "real" / "sounding-book.txt"
LENGTH_M, BREADTH_M, DEPTH_M = 279, 45, 24.5


def write_ship(folder: Path, copies: int) -> Path:
    """A box of her size. Most tanks of the first copy are sounded, and those of the others are listed but empty."""
    sys.path.insert(0, str(ROOT))
    from tests.ships import box_kn, write_csv, write_yaml

    folder.mkdir()
    text = BOOK.read_text(encoding="cp1252")
    front, blocks = text[: text.index(" Compartment ident")], text[text.index(" Compartment ident") :]
    text = front + "".join(blocks.replace("ident: R", f"ident: {'RABCDEFGHI'[n]}") for n in range(copies))
    (folder / "book.txt").write_text(text, encoding="cp1252")
    titles = re.findall(r"ident: (\S+)\s+Compartment descr: (.*?)\s+Contents : (\w+).*RHO = ([\d.]+)", text)
    contents = {"Water": "ballast", "Heavy": "fuel_oil", "Diesel": "diesel_oil", "Lubricating": "lube_oil"}
    tanks = [
        {"id": id_, "name": name, "content": contents[liquid], "density_t_m3": float(density), "table": "book.txt"}
        for id_, name, liquid, density in titles
    ]
    draughts_m, heels_deg, t_m = [n / 4 for n in range(8, 77)], (5, *range(10, 71, 10)), 1.025 * LENGTH_M * BREADTH_M
    middle_m, mtc = LENGTH_M / 2, t_m * LENGTH_M / 1200
    upright = [(d, t_m * d, d / 2 + BREADTH_M**2 / 12 / d, middle_m, middle_m, mtc) for d in draughts_m]
    write_csv(folder / "h.csv", ("Draft", "Displ", "KM", "LCB", "LCF", "MTC"), upright)
    heeled = [(t_m * d, *(box_kn(BREADTH_M, DEPTH_M, d, heel) for heel in heels_deg)) for d in draughts_m]
    write_csv(folder / "k.csv", ("Displ", *(f"KN {heel}" for heel in heels_deg)), heeled)
    axes = {"x_origin": "aft_perpendicular", "x_positive": "forward", "y_positive": "port", "trim_positive": "bow"}
    vessel = {
        "format": 1,
        "name": "Bulk carrier",
        "length_bp_m": LENGTH_M,
        "breadth_m": BREADTH_M,
        "depth_m": DEPTH_M,
        "summer_draught_m": 18,
        "conventions": axes,
        "lightship": {"mass_t": 25_000, "lcg_m": 135, "tcg_m": 0, "vcg_m": 13},
        "hydrostatics": {"file": "h.csv", "water_density_t_m3": 1.025},
        "cross_curves": {"file": "k.csv", "assumed_kg_m": 0},
        "trim_allowance_m": 2.5,
        "downflooding": "none",
        "criteria": ["is-code-2008-general"],
        "tanks": tanks,
    }
    write_yaml(folder / "vessel.yaml", vessel)
    fills = [{"id": tank["id"], "sounding_m": 2.0} for tank in tanks[:68] if not tank["id"].startswith("R2.2")]
    cargo = {"name": "Ore", "mass_t": 60_000, "lcg_m": 139, "tcg_m": 0, "vcg_m": 9}
    condition = {"format": 1, "vessel": ".", "name": "Part cargo", "water_density_t_m3": 1.025}
    write_yaml(folder / "condition.yaml", condition | {"tanks": fills, "weights": [cargo]})
    return folder / "condition.yaml"


def main() -> None:
    need(BOOK)
    need(SOFIA)
    conditions = {
        "Sofia": SOFIA / "conditions" / "lc3.yaml",
        "book of 76 tanks": write_ship(SCRATCH / "one", 1),
        "book of 760 tanks": write_ship(SCRATCH / "ten", 10),
    }
    sofia, one, ten = race({name: (*STABCHECK, "check", path) for name, path in conditions.items()}, 3).values()
    targets = Targets()
    targets.at_most("book / Sofia", one.seconds / sofia.seconds, 2)
    targets.at_most("ten times the book", ten.seconds / one.seconds, 10)
    targets.finish()


if __name__ == "__main__":
    main()
