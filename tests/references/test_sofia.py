"""Sofia's four booklet conditions, against their published results and the tolerances in her README."""

import json

import pytest
from pytest import approx

import stabcheck
from stabcheck.model.vessel import Side
from tests.ships import criterion

TOLERANCES = {
    "displacement_t": 0.5,
    "gm_m": 0.005,
    "gm_solid_m": 0.005,
    "free_surface_correction_m": 0.005,
    "draught_aft_m": 0.01,
    "draught_fwd_m": 0.01,
    "trim_m": 0.01,
}


@pytest.fixture(scope="module", params=["lc1", "lc2", "lc3", "lc4"])
def case(request, sofia):
    published = json.loads((sofia / "published" / f"{request.param}.json").read_text(encoding="utf-8"))
    return stabcheck.check(sofia / "conditions" / f"{request.param}.yaml"), published


def test_she_floats_as_published(case):
    assessment, published = case
    for name, tolerance in TOLERANCES.items():
        assert getattr(assessment, name) == approx(published[name], abs=tolerance), name


def test_gz_is_as_published_at_the_angles_of_her_cross_curves(case):
    """The published GZ at 25°, 35°, 45° and 55° comes from levers that her cross curves do not hold."""
    assessment, published = case
    curve = assessment.state.sides[Side.STARBOARD].curve
    levers = {float(heel): gz for heel, gz in published["gz_m"].items() if abs(float(heel)) in curve.points.heels_deg}
    assert len(levers) >= 14
    assert {heel: curve.gz_at_m(heel) for heel in levers} == approx(levers, abs=0.005)


def test_she_passes_with_the_published_areas(case):
    assessment, published = case
    assert assessment.verdict == "pass"
    for id in ("area_0_30", "area_0_40", "area_30_40"):
        assert criterion(assessment, id).attained == approx(published[f"{id}_m_rad"], abs=0.003), id


def test_her_greatest_gz_is_judged_at_downflooding_though_the_booklet_reads_on(case):
    assessment, published = case
    assert criterion(assessment, "angle_max_gz").attained == assessment.downflooding_deg
    assert criterion(assessment, "gz_30_plus").attained < published["max_gz_m"]
