"""Times whole processes against each other, interleaved in one run."""

import os
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from statistics import median

ROOT = Path(__file__).resolve().parents[1]
SOFIA = ROOT.parent / "shared" / "ships" / "sofia"
STABCHECK = (sys.executable, "-m", "stabcheck")
CHECK_IMPORTS = "import numpy, scipy.interpolate, typer, pydantic"
CHECK_FLOOR = (sys.executable, "-c", CHECK_IMPORTS)

_scratch = tempfile.TemporaryDirectory()
SCRATCH = Path(_scratch.name)
# An installed program runs from bytecode, so both sides of a ratio may write theirs in the warm-up round.
ENVIRONMENT = {k: v for k, v in os.environ.items() if k != "PYTHONDONTWRITEBYTECODE"} | {
    "STABCHECK_HOME": str(SCRATCH / "home")
}
Command = Sequence[str | Path]


@dataclass(frozen=True)
class Cost:
    seconds: float
    megabytes: float


def need(path: Path) -> None:
    if not path.exists():
        print(f"Skipped: needs {path.name} in ../shared")
        sys.exit(0)


def run(command: Command, codes: Sequence[int] = (0,)) -> Cost:
    start = time.perf_counter()
    process = subprocess.Popen(command, env=ENVIRONMENT, stdout=subprocess.DEVNULL)
    _, status, usage = os.wait4(process.pid, 0)
    process.returncode = os.waitstatus_to_exitcode(status)
    if process.returncode not in codes:
        sys.exit(f"{command} ended with {process.returncode}")
    return Cost(time.perf_counter() - start, usage.ru_maxrss * (1 if sys.platform == "darwin" else 1024) / 1e6)


def race(commands: Mapping[str, Command], rounds: int, codes: Sequence[int] = (0,)) -> dict[str, Cost]:
    """The median time and greatest memory of each command, after one round to warm up."""
    laps = [{name: run(command, codes) for name, command in commands.items()} for _ in range(rounds + 1)][1:]
    costs = {n: Cost(median(lap[n].seconds for lap in laps), max(lap[n].megabytes for lap in laps)) for n in commands}
    for name, cost in costs.items():
        print(f"  {name:<44}{cost.seconds:8.3f} s{cost.megabytes:7.0f} MB")
    return costs


def race_calls(calls: Mapping[str, Callable[[], object]], rounds: int) -> dict[str, float]:
    """The same for functions in this process. Returns median seconds."""
    laps: dict[str, list[float]] = {name: [] for name in calls}
    for _ in range(rounds + 1):
        for name, call in calls.items():
            start = time.perf_counter()
            call()
            laps[name].append(time.perf_counter() - start)
    for name, times in laps.items():
        print(f"  {name:<44}{1000 * median(times[1:]):10.2f} ms")
    return {name: median(times[1:]) for name, times in laps.items()}


class Targets:
    def __init__(self) -> None:
        self._missed = False

    def at_most(self, name: str, value: float, limit: float) -> None:
        self._show(name, value, f"at most {limit:g}", value <= limit)

    def at_least(self, name: str, value: float, limit: float) -> None:
        self._show(name, value, f"at least {limit:g}", value >= limit)

    def _show(self, name: str, value: float, target: str, met: bool) -> None:
        self._missed |= not met
        print(f"{name}: {value:.2f} ({target}: {'met' if met else 'MISSED'})")

    def finish(self) -> None:
        sys.exit(self._missed)
