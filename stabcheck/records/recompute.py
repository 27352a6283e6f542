"""Recomputes a report from its embedded inputs, and names each figure that differs."""

import json
from collections.abc import Iterator
from math import isclose
from typing import Any

from stabcheck.inputs.case import read_bundle
from stabcheck.model.errors import InputError
from stabcheck.records.embedded import Contents
from stabcheck.report.result_json import FIGURES, result_of, to_line

# Far below anything printed, and far above the difference between two computers.
TOLERANCE = 1e-5
# A later version may reword these, and may add keys. Neither makes a result different.
WORDING = {"program_version", "warnings", "reason", "not_checked"}
REQUIRED = ("verdict", "vessel", "imo", "gz", "free_surface", "criteria", *FIGURES)


def differences(contents: Contents) -> list[str]:
    try:
        now = json.loads(to_line(result_of(read_bundle(contents.bundle).assess())))
    except InputError as error:
        return [f"The embedded inputs cannot be used: {problem}" for problem in error.problems]
    lacking = [f"{name}: missing from the report's result" for name in REQUIRED if name not in contents.result]
    return [*lacking, *compare(contents.result, now, "")]


def compare(then: Any, now: Any, path: str) -> Iterator[str]:
    if isinstance(then, dict) and isinstance(now, dict):
        for key in (key for key in then if key not in WORDING):
            yield from compare(then[key], now.get(key), f"{path}.{key}".lstrip("."))
    elif isinstance(then, list) and isinstance(now, list):
        if len(then) != len(now):
            yield f"{path}: {len(then)} entries in the report, {len(now)} recomputed"
            return
        for index, (one, other) in enumerate(zip(then, now, strict=True)):
            name = other.get("id", other.get("heel_deg", index)) if isinstance(other, dict) else index
            yield from compare(one, other, f"{path}[{name}]")
    elif not _same(then, now):
        yield f"{path}: {json.dumps(then)[:80]} in the report, {json.dumps(now)[:80]} recomputed"


def _same(then: Any, now: Any) -> bool:
    if type(then) in (int, float) and type(now) in (int, float) and abs(then) < 1e300:
        return isclose(then, now, rel_tol=1e-9, abs_tol=TOLERANCE)
    return type(then) is type(now) and bool(then == now)
