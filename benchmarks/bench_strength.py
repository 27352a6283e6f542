"""check on Sofia with her hull strength, against the same condition without it."""

from pathlib import Path

import yaml
from measure import SCRATCH, SOFIA, STABCHECK, Targets, need, race

STRONG = SOFIA / "strength"


def written(name: str, keys: object) -> Path:
    path = SCRATCH / f"{name}.yaml"
    path.write_text(yaml.safe_dump(keys, default_flow_style=None, allow_unicode=True), encoding="utf-8")
    return path


def without_strength() -> Path:
    """Her very files, less 'strength' and its criteria."""
    vessel = yaml.safe_load((STRONG / "vessel.yaml").read_text(encoding="utf-8").replace("../", f"{SOFIA}/"))
    del vessel["strength"]
    vessel["criteria"].remove("hull-strength")
    condition = yaml.safe_load((STRONG / "lc1.yaml").read_text(encoding="utf-8"))
    return written("plain", condition | {"vessel": str(written("vessel", vessel))})


def with_weights(count: int) -> Path:
    """No two have an end in common. Her lightship lies to port, and their TCG brings her upright."""
    centres_m = (22 + 92 * (n + 0.5) / count for n in range(count))
    each = {"mass_t": 9000 / count, "tcg_m": 0.158, "vcg_m": 5}
    weights = [{"name": f"P{x}", "lcg_m": x, "aft_m": x - 3.0001, "fwd_m": x + 3.0001, **each} for x in centres_m]
    keys = {"format": 1, "vessel": str(STRONG), "name": "Parcels", "water_density_t_m3": 1.025, "weights": weights}
    return written(str(count), keys)


def main() -> None:
    need(STRONG)
    targets = Targets()
    conditions = {"check": without_strength(), "check, with strength": STRONG / "lc1.yaml"}
    plain, strong = race({name: (*STABCHECK, "check", path) for name, path in conditions.items()}, 15).values()
    targets.at_most("with strength / without", strong.seconds / plain.seconds, 1.15)
    few, many = race({f"{n} weights": (*STABCHECK, "check", with_weights(n)) for n in (1000, 10_000)}, 3).values()
    targets.at_most("ten times the weights", many.seconds / few.seconds, 10)
    targets.finish()


if __name__ == "__main__":
    main()
