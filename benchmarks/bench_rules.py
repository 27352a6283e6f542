"""check on Sofia with the general, weather and limit-curve sets and the search for the greatest KG."""

import shutil

from measure import CHECK_FLOOR, SCRATCH, SOFIA, STABCHECK, Targets, need, race

SETS = ("is-code-2008-general", "is-code-2008-weather", "limit-curve-damage")


def main() -> None:
    need(SOFIA)
    ship = shutil.copytree(SOFIA, SCRATCH / "sofia", copy_function=shutil.copyfile)
    with (ship / "vessel.yaml").open("a") as vessel:
        vessel.write("limit_curve: {file: minimum_gm.csv}\n")
    # lc3 has the most KG to spare, so its search is the longest.
    check = (*STABCHECK, "check", ship / "conditions" / "lc3.yaml", *(f"--criteria={name}" for name in SETS))
    floor, full = race({"imports only": CHECK_FLOOR, "check, three sets": check}, 21).values()
    targets = Targets()
    targets.at_most("check with three sets / imports", full.seconds / floor.seconds, 1.7)
    targets.finish()


if __name__ == "__main__":
    main()
