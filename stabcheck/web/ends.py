"""The rows of the form whose ends are needed before her hull strength can be judged."""

from collections.abc import Iterator, Mapping, Sequence
from typing import Any

from stabcheck.assessment.whole import Assessment
from stabcheck.inputs.texts.numbers import parse_number
from stabcheck.model.weight import Weight
from stabcheck.rules.results import Status
from stabcheck.strength.weights import MOST_AT_A_POINT, without_ends
from stabcheck.web.form import Form, Where

_WANTED = "Give its aft and forward ends{}. Hull strength needs the length that it lies over."
_OF_A_SHIFT = {"from.aft_m": " before the shift", "to.aft_m": " after the shift"}


def ends_wanted(assessment: Assessment, form: Form) -> list[dict[str, Any]]:
    """In the shape of problems. `assessment` is of what `form` was read as."""
    if assessment.verdict is Status.PASS or not assessment.condition.vessel.strength:
        return []
    stages = [each.assessment for each in assessment.passage.moments] if assessment.passage else [assessment]
    is_judged = any("strength" in each.covers for each in assessment.criteria_sets)
    is_close = any(each.doubt and each.doubt.kind == "no-ends" for at in stages for each in at.objections)
    least_t = 0.0 if is_close else MOST_AT_A_POINT * min(at.displacement_t for at in stages)
    loose = {(each.name, each.lcg_m) for each in without_ends(assessment.state.loading) if abs(each.mass_t) > least_t}
    return [
        {"where": where, "message": _WANTED.format(_OF_A_SHIFT.get(where[-1], ""))}
        for where, weight in (_typed(assessment, form) if is_judged and loose else ())
        if weight.ends_m is None and abs(weight.mass_t) > least_t and (weight.name, weight.lcg_m) in loose
    ]


def _typed(assessment: Assessment, form: Form) -> Iterator[tuple[Where, Weight]]:
    """Weights keep the order of their rows, before those of any cargo list. A shift is two."""
    condition = assessment.condition
    rows = (("weights", row, "aft_m") for row in _with_weight(form.weights))
    yield from zip(rows, (weight for weight in condition.weights if weight.mass_t), strict=False)
    ends = (("shifts", row, f"{end}.aft_m") for row in _with_weight(form.shifts) for end in ("from", "to"))
    yield from zip(ends, condition.shifts, strict=False)


def _with_weight(rows: Sequence[Mapping[str, str]]) -> Iterator[str]:
    return (str(number) for number, row in enumerate(rows) if parse_number(row.get("mass_t", "").strip() or "0"))
