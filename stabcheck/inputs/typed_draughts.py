"""Draughts, KG and shifts typed on the command line."""

from collections.abc import Sequence

from pydantic import Field

from stabcheck.inputs.case import Case
from stabcheck.inputs.conditions.observations import DraughtsEntry, read_draughts
from stabcheck.inputs.conditions.shifts import ShiftEntry, read_shifts
from stabcheck.inputs.editing import Draft
from stabcheck.inputs.texts.problems import Place, Problems
from stabcheck.inputs.texts.schema import Entry, Positive, WaterDensity, validate
from stabcheck.model.weight import Weight
from stabcheck.stability.draught_survey import SurveyWithKg, survey
from stabcheck.stability.state import Missing, attempt

_LABEL = "draughts"


class _TypedEntry(Entry):
    draughts: DraughtsEntry
    density: WaterDensity
    kg: Positive | None = None
    shifts: list[ShiftEntry] = Field(default_factory=list)


def read_typed_survey(
    case: Case, aft: str, fwd: str, mid: str | None, density: str, kg: str | None, shifts: Sequence[str]
) -> SurveyWithKg | Missing:
    readings = {"aft_m": aft, "fwd_m": fwd} | ({"mid_m": mid} if mid else {})
    draft, problems = Draft(case, {"draughts": readings, "density": density} | ({"kg": kg} if kg else {})), Problems()
    for text in shifts:
        draft.shift(text)
    entry = validate(_TypedEntry, draft.data, _LABEL, problems)  # type: ignore[arg-type]
    vessel, axes = case.condition.vessel, case.ship.axes
    draughts = read_draughts(entry.draughts, axes, Place(_LABEL))
    found = attempt(lambda: survey(vessel, draughts, entry.density))
    if isinstance(found, Missing):
        return found
    deadweight = Weight("", found.displacement_t - vessel.lightship.mass_t, 0.0, 0.0, 0.0)
    moved = read_shifts(entry.shifts, vessel, [deadweight], axes, _LABEL, problems)
    problems.raise_if_any()
    return SurveyWithKg(found, entry.density, entry.kg, sum(w.vertical_moment_tm for w in moved) if moved else None)
