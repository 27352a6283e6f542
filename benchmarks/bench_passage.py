"""A check with a passage, on Sofia and on the coaster, against the first release. Times are of the processor."""

import io
import json
import subprocess
import sys
import tarfile
from functools import partial
from pathlib import Path
from resource import RUSAGE_CHILDREN, getrusage
from statistics import median

from measure import ENVIRONMENT, ROOT, SCRATCH, SOFIA, STABCHECK, Targets, need

RELEASE = "233eea7"
ROUNDS = 7
FAILS_ON_ARRIVAL = SOFIA.parents[1] / "cases" / "sofia" / "fails-on-arrival.yaml"
# Every stage with its margin in KG, as `check --json` prints it. Only the first check has to test her tables.
IN_PROCESS = """
import sys, time
from stabcheck.inputs.case import CaseReader
from stabcheck.report.result_json import result_of, to_line

case, times = CaseReader().read(sys.argv[1]), []
for _ in range(2):
    start = time.process_time()
    to_line(result_of(case.assess()))
    times.append(time.process_time() - start)
print(times)
"""
MEASURES = ("the first check in a process", "a further check of that ship", "the whole process")


def release() -> Path:
    archive = subprocess.run(("git", "-C", ROOT, "archive", RELEASE), capture_output=True, check=False)
    if archive.returncode:
        print(f"Skipped: needs commit {RELEASE}")
        sys.exit(0)
    with tarfile.open(fileobj=io.BytesIO(archive.stdout)) as files:
        files.extractall(SCRATCH / RELEASE, filter="data")
    return SCRATCH / RELEASE


def lap(code: Path, condition: Path) -> list[float]:
    """Seconds for each of the measures."""
    environment = ENVIRONMENT | {"PYTHONPATH": str(code), "OPENBLAS_NUM_THREADS": "1"}
    run = partial(subprocess.run, cwd=code, env=environment, capture_output=True)
    inside = json.loads(run((sys.executable, "-c", IN_PROCESS, condition), check=True).stdout)
    before = getrusage(RUSAGE_CHILDREN)
    whole = run((*STABCHECK, "check", condition))
    after = getrusage(RUSAGE_CHILDREN)
    if whole.returncode not in (0, 1) or b"Traceback" in whole.stderr:
        sys.exit(whole.stderr.decode())
    return [*inside, after.ru_utime + after.ru_stime - before.ru_utime - before.ru_stime]


def main() -> None:
    need(FAILS_ON_ARRIVAL)
    old, targets = release(), Targets()
    for ship, condition in (("Sofia", FAILS_ON_ARRIVAL), ("Coaster", old / "vessels/coaster/conditions/passage.yaml")):
        laps = [(lap(old, condition), lap(ROOT, condition)) for _ in range(ROUNDS + 1)][1:]
        for n, measure in enumerate(MEASURES):
            then, now = (median(each[version][n] for each in laps) for version in (0, 1))
            name, ratio = f"{ship}, {measure}", median(before[n] / after[n] for before, after in laps)
            print(f"  {name:<44}{then:8.3f} s then{now:8.3f} s now{ratio:7.2f} times as fast")
            if n == 1:
                targets.at_least(f"{name}, times as fast as {RELEASE}", ratio, 2)
    targets.finish()


if __name__ == "__main__":
    main()
