"""Boxes, whose answers are known: the closed forms of ../shared/worked-examples.md, and a rectangle cut by hand."""

from math import atan, cos, degrees, radians, sqrt, tan

import numpy as np
import pytest

import stabcheck
from stabcheck.model.vessel import Side
from tests.geometry.shapes import BoxShip, box, gz_of, hull_of, wall_sided_gz
from tests.ships import SEA, box_kn, criterion

TONNES_A_METRE = SEA * 1200


def test_gz_of_a_wall_sided_box():
    heels = np.arange(-33, 33.1, 1.5)
    gz = hull_of(box()).gz_curve(4 * TONNES_A_METRE, (50, 0, 4), heels)
    assert gz == pytest.approx(wall_sided_gz(1, 3, heels), abs=1e-6)


@pytest.mark.parametrize("draught", [0.001, 0.05, 1, 5, 8, 9.95, 9.999])
def test_kn_of_a_box_to_180_degrees_from_nearly_dry_to_nearly_awash(draught):
    """G is at her centre: on her keel, it would pitch her over when she is upside down and awash."""
    heels = range(0, 181, 5)
    kn = hull_of(box()).gz_curve(draught * TONNES_A_METRE, (50, 0, 5), heels) + 5 * np.sin(np.radians(heels))
    assert kn == pytest.approx([box_kn(12, 10, draught, heel) for heel in heels], abs=1e-6)


def test_a_vessel_file_gives_the_box_her_hydrostatics_gz_and_area(ship):
    result = ship.check(kg=4)
    flotation, heel = result.state.flotation, radians(30)
    figures = (flotation.draught_mid_m, flotation.trim_m, flotation.kb_m, flotation.km_m, flotation.kml_m)
    assert figures == pytest.approx((4, 0, 2, 5, 2 + 100**2 / 48), abs=1e-6)
    heels = [0.5, 7.3, 18.6, 29.5]
    assert gz_of(result, Side.PORT, heels) == pytest.approx(wall_sided_gz(1, 3, heels), abs=1e-6)
    area = 1 - cos(heel) + 3 * (1 / cos(heel) + cos(heel) - 2) / 2
    assert criterion(result, "area_0_30").attained == pytest.approx(area, abs=1e-6)
    assert result.verdict == "pass"


def test_trim_of_a_box(ship):
    """The wall-sided formula holds along her too."""
    slope, bml = 0.02, 100**2 / 48
    flotation = ship.check(kg=4, lcg=50 - slope * (2 + bml - 4 + bml * slope**2 / 2)).state.flotation
    assert (flotation.draught_aft_m, flotation.draught_fwd_m) == pytest.approx((5, 3), abs=1e-6)


def test_loll_of_a_box(ship):
    result = ship.check(kg=5.3262)
    assert result.state.heel_deg == pytest.approx(degrees(atan(sqrt(2 * 0.3262 / 3))), abs=1e-4)
    assert result.verdict == "fail"


@pytest.mark.parametrize("side", Side)
def test_she_lists_towards_her_tcg(ship, side):
    result = ship.check(kg=4, tcg=side.value * float(wall_sided_gz(1, 3, 8)) / cos(radians(8)))
    assert result.state.heel_deg == pytest.approx(8 * side.value, abs=1e-4)


def test_the_deep_box_fails(tmp_path, cli):
    condition = BoxShip(tmp_path / "deep", breadth=20).condition(draught=8, kg=6)
    run = cli("check", condition, "--json")
    assert (run.code, run.json["verdict"], run.json["displacement_t"]) == (1, "fail", pytest.approx(16400))
    curve = stabcheck.check(condition).state.sides[Side.STARBOARD].curve
    assert curve.gz_at_m(60) == pytest.approx(-0.170, abs=0.0005)
    # The rectangle cut by hand peaks at 19.45°, which the worked example gives to the half degree.
    by_hand = max(np.arange(19, 20, 0.01), key=lambda heel: box_kn(20, 10, 8, heel) - 6 * np.sin(radians(heel)))
    assert curve.peak(0, 90)[0] == pytest.approx(by_hand, abs=0.01)
    assert round(2 * by_hand) / 2 == 19.5


def test_a_catamaran():
    """Each hull is 40 × 2 m with its centre 4 m out, at 2 m of draught."""
    bm, heels = 2 * (2**3 / 12 + 2 * 4**2) / 8, np.arange(0, 21, 4)
    cat = hull_of(box((0, 40), (3, 5), (0, 4)), box((0, 40), (-5, -3), (0, 4)))
    assert cat.gz_curve(320 * SEA, (20, 0, 3), heels) == pytest.approx(wall_sided_gz(bm - 2, bm, heels), abs=1e-6)
    # With one hull flying, the other floats her alone.
    lever = box_kn(2, 4, 1, 40) + 4 * cos(radians(40)) - 3 * np.sin(radians(40))
    assert cat.gz_curve(80 * SEA, (20, 0, 3), [40]) == pytest.approx([lever], abs=1e-6)


@pytest.mark.parametrize("scale", [0.001, 0.02, 5])
def test_levers_scale_with_the_model(scale):
    heels = range(0, 91, 10)
    (kn,) = hull_of(scale * box()).kn_table([4 * TONNES_A_METRE * scale**3], 50 * scale, heels)
    assert kn / scale == pytest.approx([box_kn(12, 10, 4, heel) for heel in heels], abs=1e-6)


def test_a_hull_off_the_centreline_has_its_own_curve_to_each_side(ship):
    off = 0.2
    result, heels = ship.hull(box(y=(off - 6, off + 6))).check(kg=4), np.array([5, 15, 30])
    for side in Side:
        expected = wall_sided_gz(1, 3, heels) + side.value * off * np.cos(np.radians(heels))
        assert gz_of(result, side, heels) == pytest.approx(expected, abs=1e-6)
    slope = tan(radians(-result.state.heel_deg))
    assert slope * (1 + 1.5 * slope**2) == pytest.approx(off, abs=1e-6)


def test_a_hull_off_the_centreline_is_judged_on_her_worse_side(ship):
    upright = criterion(ship.check(kg=4), "area_0_30").attained
    for off in (-0.3, 0.3):
        result = ship.hull(box(y=(off - 6, off + 6))).check(kg=4)
        assert criterion(result, "area_0_30").attained < upright - 0.1


def test_a_weight_that_cannot_float_is_no_result(ship, cli):
    with pytest.raises(stabcheck.NotComputable, match=r"12120 m³, and the whole hull is 12000 m³"):
        hull_of(box()).gz_curve(10.1 * TONNES_A_METRE, (50, 0, 4), [10])
    run = cli("check", ship.condition(draught=10.1))
    assert run.code != 0
    assert "cannot float her" in " ".join(run.out.split())


def test_a_ship_that_would_stand_on_her_head_is_no_result(ship):
    with pytest.raises(stabcheck.NotComputable, match="finds no trim"):
        hull_of(box()).gz_curve(9 * TONNES_A_METRE, (70, 0, 5.5), [0, 10])
    assert ship.check(draught=9, kg=5.5, lcg=70).verdict != "pass"


def test_a_solve_that_runs_out_of_rounds_never_passes(ship, monkeypatch):
    monkeypatch.setattr("stabcheck.geometry.floating.QUICK_ROUNDS", 0)
    monkeypatch.setattr("stabcheck.geometry.floating.CAREFUL_ROUNDS", 1)
    assert ship.check(kg=4).verdict == "incomplete"


@pytest.mark.parametrize(
    "arguments", [(0, (50, 0, 4), [1]), (9, (50, 4), [1]), (9, (50, 0, 4), [np.nan]), (9, (50, 0, 4), [1], np.inf)]
)
def test_the_python_interface_refuses_nonsense(arguments):
    with pytest.raises(ValueError, match="Give a positive displacement"):
        hull_of(box()).gz_curve(*arguments)


@pytest.mark.parametrize("off_m", [0.2, -0.2])
def test_a_hull_off_the_centreline_is_upright_with_g_over_b(ship, off_m):
    result = ship.hull(box(y=(off_m - 6, off_m + 6))).check(tcg=off_m)
    assert result.heel_deg == pytest.approx(0, abs=1e-4)
