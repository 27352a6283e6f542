"""Each damage case as JSON."""

from collections.abc import Sequence
from math import isfinite
from typing import Any

from stabcheck.assessment.damage import JudgedCase, JudgedFlooding

# The greatest GZ and the area are given over this much of her range.
WITHIN_DEG = 20.0
_FIGURES = (
    *("heel_deg", "draught_aft_m", "draught_fwd_m", "range_deg", "gz_max_m", "area_m_rad"),
    *("opening_clearance_m", "deck_clearance_m"),
)


def damage_json(cases: Sequence[JudgedCase]) -> list[dict[str, Any]]:
    """A case's status is that of its worst stage, and its figures are those of the final one."""
    return [
        {
            **stage_json(each.stages[-1]),
            "status": each.status,
            "final_status": each.stages[-1].status,
            "floods": [space.id for space in each.case.floods],
            "floodwater_m3": each.stages[-1].residual.floodwater_m3,
            "stages": [stage_json(stage) for stage in each.stages[:-1]],
        }
        for each in cases
    ]


def stage_json(stage: JudgedFlooding) -> dict[str, Any]:
    residual, figures = stage.residual, dict[str, float | None].fromkeys(_FIGURES)
    if residual.curve and not residual.fate:
        start_deg = residual.equilibrium_deg
        end_deg = min(start_deg + WITHIN_DEG, residual.end_deg)
        found = (
            *(residual.heel_deg, residual.draught_m(0.0), residual.draught_m(residual.vessel.length_bp_m)),
            *(residual.range_deg, residual.curve.peak(start_deg, end_deg)[1]),
            *(residual.curve.area_m_rad(start_deg, end_deg), residual.lowest_opening[0], residual.deck_clearance_m),
        )
        figures = {name: each if isfinite(each) else None for name, each in zip(_FIGURES, found, strict=True)}
    return {
        "id": residual.flooding.case.id,
        "status": stage.status,
        "fate": residual.fate,
        "displacement_t": residual.flooding.displacement_t,
        **figures,
    }
