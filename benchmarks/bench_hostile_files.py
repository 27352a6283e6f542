"""Seconds and peak memory in which check refuses oversized tables, and workbooks that expand enormously."""

import subprocess
import sys
from pathlib import Path

from measure import ROOT, SCRATCH, STABCHECK, Targets, race

REFUSED = 2


def write_ships(folder: Path) -> None:
    sys.path.insert(0, str(ROOT))
    from tests.inputs.samples import ANGLES, Sample
    from tests.inputs.tables.swollen import SLOW, WORKBOOKS

    for name, make in (WORKBOOKS | SLOW).items():
        (folder / name).mkdir(parents=True)
        Sample(folder / name).write(ANGLES, make())


def main() -> None:
    # A child inherits its parent's peak memory, so the files are made in another process.
    subprocess.run([sys.executable, __file__, SCRATCH / "ships"], check=True)
    ships = sorted((SCRATCH / "ships").iterdir())
    commands = {ship.name: (*STABCHECK, "check", "--json", ship / "departure.yaml") for ship in ships}
    costs = race(commands, 1, codes=(REFUSED,)).values()
    targets = Targets()
    targets.at_most("slowest refusal, s", max(cost.seconds for cost in costs), 10)
    targets.at_most("peak memory of any one process, MB", max(cost.megabytes for cost in costs), 500)
    targets.finish()


if __name__ == "__main__":
    write_ships(Path(sys.argv[1])) if sys.argv[1:] else main()
