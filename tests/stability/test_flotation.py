"""Draughts, trim and list, against the closed forms for a box 100 × 12 m."""

from math import radians, sin, tan

import pytest
from pytest import approx

from tests.ships import SEA, Barge, write_csv

HEADER = ["trim_m", "draught_m", "displacement_t", "km_m", "kb_m", "lcb_m", "lcf_m", "mtc_tm_cm"]
BML_M = 100**2 / 12 / 4
MTC_TM_CM = 4920 * BML_M / 100 / 100


@pytest.fixture
def ship(tmp_path):
    return Barge(tmp_path)


def trimmed_row(ship, trim, draught):
    kb_m, lcb_m = draught / 2 + trim**2 / 24 / draught, 50 - 100 * trim / 12 / draught
    return [trim, draught, ship.tonnes(draught), kb_m + ship.bm(draught), kb_m, lcb_m, 50, MTC_TM_CM]


def with_trims(ship, draughts_by_trim):
    rows = [trimmed_row(ship, trim, d) for trim, draughts in draughts_by_trim.items() for d in draughts]
    write_csv(ship.folder / "hydrostatics.csv", HEADER, rows)
    return ship


@pytest.mark.parametrize("trim_m", [0.4, -0.4])
@pytest.mark.parametrize("lcf_m", [50, 40])
def test_an_even_keel_table_trims_her_by_mtc_about_the_centre_of_flotation(ship, trim_m, lcf_m):
    rows = [[0, d, ship.tonnes(d), ship.km(d), d / 2, 50, lcf_m, MTC_TM_CM] for d in ship.draughts]
    write_csv(ship.folder / "hydrostatics.csv", HEADER, rows)
    found = ship.check(lcg=50 - trim_m * 100 * MTC_TM_CM / 4920)
    aft_m = 4 + trim_m * lcf_m / 100
    assert (found.trim_m, found.draught_aft_m, found.draught_fwd_m) == approx((trim_m, aft_m, aft_m - trim_m))


@pytest.mark.parametrize("trim_m", [-0.7, 0.0, 1.0, 1.6])
def test_trimmed_tables_put_b_on_the_vertical_through_g(ship, trim_m):
    with_trims(ship, {-1: (3, 4, 5), 0: (2, 4, 6), 1: (3, 4, 5, 6), 2: (4, 5)}).vessel(trim_allowance_m=2)
    _, _, _, km_m, kb_m, lcb_m, _, _ = trimmed_row(ship, trim_m, 4)
    found = ship.check(kg=4.5, lcg=lcb_m + (4.5 - kb_m) * trim_m / 100)
    assert (found.trim_m, found.draught_mid_m) == approx((trim_m, 4), abs=1e-4)
    # KM is a parabola in trim, and a chord of 1 m lies at most 1/(96·draught) above it.
    assert found.km_m == approx(km_m, abs=1 / 96 / 4)


def test_cross_curves_are_read_at_her_trim(ship):
    with_trims(ship, {0: (3, 4, 5), 2: (3, 4, 5)})
    rows = [[t, d, *(ship.kn(d, heel) - t * heel / 1000 for heel in (10, 30, 50))] for t in (0, 2) for d in (3, 4, 5)]
    write_csv(ship.folder / "cross_curves.csv", ["trim_m", "draught_m", "kn_10", "kn_30", "kn_50"], rows)
    found = ship.check(lcg=48)
    assert 0.9 < found.trim_m < 1
    assert found.heeling.curve.gz_at_m(30) == approx(ship.kn(4, 30) - 0.03 * found.trim_m - 2)


def test_a_displacement_that_one_of_the_two_trims_lacks_is_not_extrapolated(ship):
    found = with_trims(ship, {0: (3, 4, 5), 1: (3, 4)}).vessel(trim_allowance_m=1).check(4.5, lcg=49)
    assert (found.verdict, found.km_m) == ("incomplete", None)


@pytest.mark.parametrize("density", [1.0, 1.012, 1.04])
def test_in_other_water_the_tables_are_entered_with_the_same_volume(ship, density):
    found = ship.check(4.0 * density / SEA, lcg=49.5, water_density_t_m3=density)
    assert found.displacement_t == approx(density * 100 * 12 * 4)
    assert (found.draught_mid_m, found.km_m, found.trim_m) == approx((4, 5, 0.5 * 100 / BML_M))
    assert found.heeling.curve.gz_at_m(50) == approx(ship.kn(4, 50) - 4 * sin(radians(50)))


@pytest.mark.parametrize("draught_m", [2.0, 6.0])
def test_the_first_and_last_rows_are_inside_the_table(ship, draught_m):
    assert ship.check(draught_m).km_m == approx(ship.km(draught_m))


@pytest.mark.parametrize(("gm_m", "heel_deg"), [(1.0, 0.5), (1.0, -12), (0.2, 18), (0.0, 8), (-0.1, -22)])
def test_list_follows_the_wall_sided_formula(ship, gm_m, heel_deg):
    slope = tan(radians(heel_deg))
    assert ship.check(kg=5 - gm_m, tcg=slope * (gm_m + 3 * slope**2 / 2)).heel_deg == approx(heel_deg, abs=0.05)


def test_downflooding_is_read_at_her_draught_and_trim(ship):
    rows = [[trim, d, 80 - 8 * d - 4 * trim] for trim in (0, 1) for d in (2, 6)]
    write_csv(ship.folder / "flooding.csv", ["trim_m", "draught_m", "angle_deg"], rows)
    found = ship.vessel(downflooding={"file": "flooding.csv"}).check(lcg=50 - 0.25 * BML_M / 100)
    assert found.downflooding_deg == approx(80 - 32 - 1)
