"""advise against check, on Sofia lc2 with her double bottoms emptied and her cargo raised until she fails."""

import shutil

import yaml
from measure import SCRATCH, SOFIA, STABCHECK, Targets, need, race, run

DOUBLE_BOTTOMS = range(205, 219)
RAISED_M = 0.2


def main() -> None:
    need(SOFIA)
    ship = shutil.copytree(SOFIA, SCRATCH / "sofia", copy_function=shutil.copyfile)
    data = yaml.safe_load((ship / "conditions" / "lc2.yaml").read_text())
    data["tanks"] = [tank for tank in data["tanks"] if tank["id"] not in DOUBLE_BOTTOMS]
    for weight in data["weights"][:2]:
        weight["vcg_m"] += RAISED_M
    path = SCRATCH / "tender.yaml"
    path.write_text(yaml.safe_dump(data | {"vessel": "sofia"}))
    commands = {name: (*STABCHECK, name, path) for name in ("check", "advise")}
    run(commands["check"], codes=(1,))
    run(commands["advise"], codes=(0,))
    check, advise = race(commands, 11, codes=(0, 1)).values()
    targets = Targets()
    targets.at_most("advise / check", advise.seconds / check.seconds, 3)
    targets.finish()


if __name__ == "__main__":
    main()
