"""check and report on Sofia, against processes that only import the libraries."""

import sys
from pathlib import Path

from measure import CHECK_FLOOR, CHECK_IMPORTS, SCRATCH, SOFIA, STABCHECK, Command, Targets, need, race

REPORT_FLOOR = f"{CHECK_IMPORTS}, jinja2, pyhanko.sign.signers, weasyprint; weasyprint.HTML(string='word').write_pdf()"
LC3 = SOFIA / "conditions" / "lc3.yaml"


def with_weights(count: int) -> Path:
    """Her lightship lies to port, and their TCG brings her upright."""
    weight = f"mass_t: {9000 / count}, lcg_m: 68, tcg_m: 0.158, vcg_m: 5"
    lines = ["format: 1", f"vessel: {SOFIA}", "name: Parcels", "water_density_t_m3: 1.025", "weights:"]
    path = SCRATCH / f"{count}.yaml"
    path.write_text("\n".join([*lines, *(f"  - {{name: Parcel {n}, {weight}}}" for n in range(count))]))
    return path


def report(condition: Path) -> Command:
    return (*STABCHECK, "report", condition, "-o", SCRATCH / "report.pdf", "--replace")


def main() -> None:
    need(SOFIA)
    targets = Targets()
    costs = race({"imports only": CHECK_FLOOR, "check": (*STABCHECK, "check", LC3)}, 15)
    targets.at_most("check / imports", costs["check"].seconds / costs["imports only"].seconds, 1.5)
    costs = race({"one-word page": (sys.executable, "-W", "ignore", "-c", REPORT_FLOOR), "report": report(LC3)}, 7)
    targets.at_most("report / one-word page", costs["report"].seconds / costs["one-word page"].seconds, 1.8)
    targets.at_most("report, MB", costs["report"].megabytes, 300)
    few, many = race(
        {f"check, {n} weights": (*STABCHECK, "check", with_weights(n)) for n in (1000, 10_000)}, 3
    ).values()
    targets.at_most("check, ten times the weights", many.seconds / few.seconds, 10)
    few, many = race({f"report, {n} weights": report(with_weights(n)) for n in (100, 1000)}, 2).values()
    targets.at_most("report, ten times the weights", many.seconds / few.seconds, 10)
    one, many = race(
        {f"check, {n} conditions": (*STABCHECK, "check", "--json", *[LC3] * n) for n in (1, 100)}, 3
    ).values()
    print(f"check, 100 conditions / one: {many.seconds / one.seconds:.2f}")
    targets.finish()


if __name__ == "__main__":
    main()
