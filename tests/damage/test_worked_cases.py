"""Flooded boxes and a warship's hull, against figures that were worked by other methods, and invariants."""

from math import cos, radians, sin, tan

import numpy as np
import pytest
from pytest import approx

import stabcheck
from stabcheck.report.damage_json import stage_json
from tests.conftest import shared
from tests.damage.boxes import VENT, space
from tests.ships import SEA
from tests.strength.barges import write_box

MM, DEG = 0.002, 0.05
# So high that no curve is cut short by it.
MAST = {"openings": [{"name": "Funnel", "x_m": 5, "y_m": 0, "z_m": 45}]}
WORKED = {
    "midships": (space("S", (40, 60)), 0, (7.407, 7.407), 2814.8, (27.41, 0.4015, 0.0775), "pass"),
    "fore end": (space("S", (90, 100)), 0, (4.486, 9.221), 1707.0, (35.42, 0.4870, 0.0899), "pass"),
    "empty wing": (space("S", (60, 80), (5, 10)), 15.292, (5.903, 6.920), 823.2, (18.44, 0.3363, 0.0760), "fail"),
    "loaded wing": (None, -23.689, (6.173, 4.407), 156.4, (13.54, 0.2964, 0.0517), "fail"),
}
LEVERS = {
    "midships": ((0, 0.2212, 0.4010, 0.2533, -0.0233, -0.3545), 39.23),
    "fore end": ((0, 0.2641, 0.4870, 0.5436, 0.3292, -0.0617), 48.59),
    "empty wing": ((-0.3835, -0.1533, 0.1615, 0.3320, 0.2490, -0.0847), 47.89),
    "loaded wing": ((-0.7830, -0.5412, -0.1820, 0.2570, 0.1989, -0.1827), 45.84),
}


def final(result, case=0):
    return result.damage[case].stages[-1].residual


def figures(case):
    return [case[key] for key in ("heel_deg", "draught_aft_m", "draught_fwd_m", "range_deg", "gz_max_m", "area_m_rad")]


@pytest.mark.parametrize("name", WORKED)
def test_a_flooded_box_has_the_worked_figures(box, name):
    holed, heel, draughts, floodwater, (range_deg, gz, area), status = WORKED[name]
    (case,) = (box.holed(holed) if holed else box.with_cargo_wing()).cases()
    assert (case["heel_deg"], case["range_deg"]) == approx((heel, range_deg), abs=DEG)
    assert (case["draught_aft_m"], case["draught_fwd_m"], case["gz_max_m"]) == approx((*draughts, gz), abs=MM)
    assert (case["area_m_rad"], case["floodwater_m3"]) == (approx(area, abs=1e-4), approx(floodwater, abs=0.1))
    assert (case["status"], case["displacement_t"]) == (status, approx(12_300 if holed else 10_680))
    residual, (levers, vanishing) = final(box.vessel(downflooding=MAST).check()), LEVERS[name]
    assert residual.curve.gz_m(np.arange(0.0, 51, 10)) == approx(levers, abs=MM)
    assert residual.end_deg == approx(vanishing, abs=DEG)


def test_a_loaded_wing_heels_her_away_from_the_hole_by_stages(box):
    (case,) = box.with_cargo_wing(stages=5).cases()
    assert [stage["heel_deg"] for stage in case["stages"]] == approx(
        [-5.295, -9.957, -14.013, -17.579, -20.764], abs=DEG
    )
    assert [stage["displacement_t"] for stage in case["stages"]] == approx([12_300 - 270 * n for n in range(1, 6)])
    assert case["deck_clearance_m"] == approx(-0.51, abs=0.05)


@pytest.mark.parametrize(
    ("x", "y", "fate"),
    [((35, 65), (2, 10), "capsizes"), ((25, 75), (-10, 10), "sinks"), ((75, 100), (-10, 10), "plunges")],
)
def test_a_ship_that_is_lost_fails(box, x, y, fate):
    result = box.holed(space("S", x, y), stages=5).check()
    assert (result.verdict, final(result).fate) == ("fail", fate)
    if fate == "capsizes":
        levers = (-0.7720, -0.5621, -0.2996, -0.3214, -0.4599, -0.6807)
        assert final(result).curve.gz_m(np.arange(0.0, 51, 10)) == approx(levers, abs=MM)


@pytest.mark.parametrize(
    ("size", "draught", "kg", "holed", "draughts", "gm"),
    [
        ((150, 24, 12), 5, 11.2, space("S", (65, 85), (-12, 12), (0, 12), 1), (5.7692, 5.7692), 0.005),
        ((40, 6, 5), 2, 1.9, space("S", (15, 25), permeability=1), (2.6667, 2.6667), 0.5583),
        ((64, 10, 6), 5, 2.5, space("S", (58, 64), z=(0, 3.5), permeability=0.25), (4.8592, 5.3049), None),
        ((97.561, 20, 9), 6, 5, space("S", (38.7805, 58.7805), (-5, 5), (0, 4), 0.25), (6.1025, 6.1025), None),
    ],
)
def test_textbook_bilgings(box, size, draught, kg, holed, draughts, gm):
    length, breadth, depth = size
    write_box(box.folder / "hull.obj", (0, -breadth / 2, 0), (length, breadth / 2, depth))
    lightship = {"mass_t": SEA * length * breadth * draught, "lcg_m": length / 2, "tcg_m": 0, "vcg_m": kg}
    opening = {"openings": [{"name": "Vent", "x_m": 5, "y_m": 2, "z_m": depth + 2}]}
    box.vessel(length_bp_m=length, breadth_m=breadth, depth_m=depth, lightship=lightship, downflooding=opening)
    residual = final(box.holed(holed).check())
    assert (residual.draught_m(0), residual.draught_m(length)) == approx(draughts, abs=MM)
    assert gm is None or residual.curve.gz_at_m(0.2) / sin(radians(0.2)) == approx(gm, abs=MM)


@pytest.mark.parametrize(
    ("y", "heel", "draughts", "levers"),
    [
        ((-20, 20), 0, (6.276, 8.809), (0, 0.3346, 0.6824, 0.8928, 0.8777, 0.6984, 0.4193)),
        ((4, 20), 15.046, (5.787, 7.196), (-0.4039, -0.1419, 0.1511, 0.4317, 0.5147, 0.4159, 0.2051)),
    ],
)
def test_dtmb_5415(box, y, heel, draughts, levers):
    lightship = {"mass_t": 8635, "lcg_m": 71.67, "tcg_m": 0, "vcg_m": 7.555}
    hull = {"file": str(shared("hulls/dtmb5415.stl"))}
    box.vessel(hull=hull, length_bp_m=142, breadth_m=19.06, depth_m=12, lightship=lightship, downflooding=MAST)
    residual = final(box.holed(space("S", (66, 90), y, (-9, 30))).check())
    assert residual.heel_deg == approx(heel, abs=DEG)
    assert (residual.draught_m(0), residual.draught_m(142)) == approx(draughts, abs=MM)
    assert residual.curve.gz_m(np.arange(0.0, 61, 10)) == approx(levers, abs=MM)


def test_a_wing_amidships_follows_the_wall_sided_formula_and_slack_tanks_keep_their_surface(box):
    slack = {"name": "Slack", "mass_t": 0, "lcg_m": 50, "tcg_m": 0, "vcg_m": 1, "fsm_tm": 1230}
    curve = final(box.holed(space("S", (45, 55), (6, 10))).check(weights=[slack])).curve
    area = 2000 - 0.95 * 40
    draught, y = 12_000 / area, -0.95 * 40 * 8 / area
    bm = (100 * 20**3 / 12 - 0.95 * (10 * 4**3 / 12 + 40 * 64) - area * y**2) / 12_000
    for heel in map(radians, (3, 9, 15)):
        exact = sin(heel) * (draught / 2 + bm - 7.1 + bm * tan(heel) ** 2 / 2) + y * cos(heel)
        assert curve.gz_at_m(np.degrees(heel)) == approx(exact, abs=1e-5)


def some_space(random, id_="S", permeability=None):
    aft, inner = random.uniform(5, 75), random.uniform(-3, 6)
    bounds = (aft, aft + random.uniform(5, 12)), (inner, 10), (random.uniform(0, 2), random.uniform(5, 10))
    return space(id_, *bounds, permeability=float(random.uniform(0.6, 0.95)) if permeability is None else permeability)


@pytest.mark.parametrize("seed", range(3))
def test_a_space_with_no_permeability_changes_nothing(box, seed):
    random = np.random.default_rng(seed)
    box.loaded(kg=float(random.uniform(5, 7)), tcg=float(random.uniform(0.05, 0.2)))
    result = box.holed(some_space(random, permeability=0), stages=1).check()
    heels = np.arange(0.5, 30)
    for stage in result.damage[0].stages:
        assert stage.residual.heel_deg == approx(result.heel_deg, abs=1e-3)
        assert stage.residual.curve.gz_m(heels) == approx(result.heeling.curve.gz_m(heels), abs=5e-4)


@pytest.mark.parametrize("seed", range(3))
def test_splitting_a_space_changes_nothing_and_a_mirrored_case_mirrors_the_result(box, seed):
    random = np.random.default_rng(seed)
    whole, axis = some_space(random), ("x_m", "y_m", "z_m")[seed]
    low, high = whole["within"][axis]
    cut = float(random.uniform(low, high))
    changes = {"A": {axis: [low, cut]}, "B": {axis: [cut, high]}, "M": {"y_m": [-y for y in whole["within"]["y_m"]]}}

    def case(*ids):
        parts = [whole | {"id": id_, "within": whole["within"] | changes.get(id_, {})} for id_ in ids]
        return figures(box.holed(*parts).cases()[0])

    one, mirrored = case("S"), case("M")
    assert case("A", "B") == approx(one, abs=1e-4)
    assert [-mirrored[0], *mirrored[1:]] == approx(one, abs=1e-4)


@pytest.mark.parametrize("seed", range(3))
def test_lost_buoyancy_agrees_with_added_weight(box, seed):
    """The floodwater, found here by summing thin columns, is put on board the intact ship."""
    holed = some_space(np.random.default_rng(seed))
    lost = box.holed(holed).check()
    (up, level), (xs, ys, (floor, top)) = final(lost).waterplane, holed["within"].values()
    x, y = np.meshgrid(*(low + (high - low) * (np.arange(400) + 0.5) / 400 for low, high in (xs, ys)))
    depths = np.clip((level - up[0] * x - up[1] * y) / up[2], floor, top) - floor
    mass = SEA * holed["permeability"] * depths.mean() * np.ptp(xs) * np.ptp(ys)
    centre = [float(np.average(each, weights=depths)) for each in (x, y, floor + depths / 2)]
    water = {
        "name": "Sea",
        "kind": "other",
        "mass_t": float(mass),
        **dict(zip(("lcg_m", "tcg_m", "vcg_m"), centre, strict=True)),
    }
    box.vessel(downflooding={"openings": [VENT]}).holed(holed | {"permeability": 0})
    added = stabcheck.check(box.condition(weights=[water]))
    assert added.heel_deg == approx(final(lost).heel_deg, abs=0.01)
    assert figures(stage_json(added.damage[0].stages[-1]))[:3] == approx(
        figures(stage_json(lost.damage[0].stages[-1]))[:3], abs=MM
    )


def test_with_a_slight_list_her_stages_lead_to_where_she_rests(box):
    result = box.holed(space("S", (49, 51), (8, 10)), stages=1).check()
    assert 0 < final(result).heel_deg < 1
    half_way = {each.scope.state.residual.flooding for each in result.criteria[0].floodings} - {final(result).flooding}
    assert [liquid.mass_t for each in half_way for liquid in each.liquids.values()] == approx(
        [SEA * final(result).floodwater_m3 / 2]
    )
