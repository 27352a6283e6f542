"""Textbook examples and closed forms. Where a book misprints its answer, the right one is asserted."""

from math import cos, radians, sin, tan

import pytest
from pytest import approx

import stabcheck
from tests.ships import Barge, box_tank, criterion, write_csv

LAST_DIGIT = 0.00005
HYDROSTATICS = ["draught_m", "displacement_t", "km_m", "lcb_m", "lcf_m", "mtc_tm_cm"]


def ship_with(folder, displacement_t, km_m, levers=None, assumed_kg_m=0):
    """A ship whose KM and cross curves are the same at any displacement near this one."""
    ship = Barge(folder, breadth=30.0, heels=(10, 20))
    levers = levers or {heel: km_m * sin(radians(heel)) for heel in (10, 30, 60)}
    rows = [(4, displacement_t / 2), (5, displacement_t * 2)]
    write_csv(folder / "hydrostatics.csv", HYDROSTATICS, [[d, tonnes, km_m, 50, 50, 100] for d, tonnes in rows])
    header = ["displacement_t", *(f"kn_{heel}" for heel in levers)]
    write_csv(folder / "cross_curves.csv", header, [[tonnes, *levers.values()] for _, tonnes in rows])
    return ship.vessel(cross_curves={"file": "cross_curves.csv", "assumed_kg_m": assumed_kg_m})


def weight(mass_t, vcg_m):
    return {"name": "Cargo", "mass_t": mass_t, "lcg_m": 50, "tcg_m": 0, "vcg_m": vcg_m}


def loaded(ship, displacement_t, kg_m, others=(), weights=(), **keys):
    """Makes up the displacement and KG around the 1 t lightship and the (mass, VCG) pairs in `others`."""
    mass_t = displacement_t - 1 - sum(mass for mass, _ in others)
    moment_tm = displacement_t * kg_m - 1 - sum(mass * vcg for mass, vcg in others)
    return stabcheck.check(ship.condition(weights=[weight(mass_t, moment_tm / mass_t), *weights], **keys))


@pytest.mark.parametrize("level_m", [0.2, 1.5])
@pytest.mark.parametrize(
    ("displacement_t", "solid_m", "tanks", "loss_m", "gm_m"),
    [
        (400, 0.65, [(2, 7.3, 0.85, 0)], 0.1378, 0.5122),
        (400, 0.65, [(2, 7.3, 0.85, 1)], 0.0344, 0.6156),
        (400, 0.65, [(2, 7.3, 0.85, 2)], 0.0153, 0.6347),
        (1000, 0.56, [(5, 6, 1.0, 0), (3, 3, 0.85, 0)], 0.0957, 0.4643),
        (8800, 1.10, [(1166 * 12 / 10**3, 10, 0.95, 0)], 0.1259, 0.9741),
    ],
)
def test_free_surface_costs_the_same_at_any_level(tmp_path, displacement_t, solid_m, tanks, loss_m, gm_m, level_m):
    boxes = [box_tank(f"T{i}", a, b, density=rho, bulkheads=n) for i, (a, b, rho, n) in enumerate(tanks)]
    ship = ship_with(tmp_path, displacement_t, 5.0).vessel(tanks=boxes)
    liquids = [(a * b * level_m * rho, level_m / 2) for a, b, rho, _ in tanks]
    fills = [{"id": box["id"], "sounding_m": level_m} for box in boxes]
    found = loaded(ship, displacement_t, 5.0 - solid_m, liquids, tanks=fills)
    assert found.gm_solid_m == approx(solid_m)
    assert (found.free_surface_correction_m, found.gm_m) == approx((loss_m, gm_m), abs=LAST_DIGIT)


@pytest.mark.parametrize(
    ("mass_t", "from_m", "to_m", "displacement_t", "kg_m", "km_m", "gm_m"),
    [
        (80, 8.60, 2.85, 4800, 6.50, 7.25, 0.8458),
        (150, 3.50, 6.20, 5600, 6.50, 7.35, 0.7777),
        (180, 10.97, 4.88, 11517, 7.50, 8.74, 1.3352),
        (150, 4.83, 13.00, 10398, 7.80, 9.06, 1.1421),
    ],
)
def test_moving_a_weight_vertically(tmp_path, mass_t, from_m, to_m, displacement_t, kg_m, km_m, gm_m):
    ship = ship_with(tmp_path, displacement_t, km_m)
    found = loaded(ship, displacement_t, kg_m, [(mass_t, from_m)], [weight(mass_t, to_m)])
    assert found.gm_m == approx(gm_m, abs=LAST_DIGIT)


@pytest.mark.parametrize(
    ("km_m", "assumed_kg_m", "kg_m", "heels", "levers", "expected"),
    [
        (
            10.3,
            0,
            10,
            [5, 10, 15, 20, 30, 45, 60, 75, 90],
            [0.90, 1.92, 3.11, 4.25, 6.30, 8.44, 9.39, 9.29, 8.50],
            [0.03, 0.18, 0.52, 0.83, 1.30, 1.37, 0.73, -0.37, -1.50],
        ),
        (
            11.5,
            9,
            8.5,
            [15, 30, 45, 60, 75, 90],
            [0.81, 1.90, 2.24, 1.70, 0.68, -0.49],
            [0.94, 2.15, 2.59, 2.13, 1.16, 0.01],
        ),
    ],
    ids=["KN", "assumed KG"],
)
def test_gz_from_the_cross_curves_of_barrass_and_derrett(tmp_path, km_m, assumed_kg_m, kg_m, heels, levers, expected):
    """The examples give no KM. It has no bearing on GZ at a tabulated angle."""
    ship = ship_with(tmp_path, 35000, km_m, dict(zip(heels, levers, strict=True)), assumed_kg_m)
    curve = loaded(ship, 35000, kg_m).heeling.curve
    assert [curve.gz_at_m(heel) for heel in heels] == approx(expected, abs=0.005)


def test_a_barge_follows_the_wall_sided_formula_until_her_bilge_emerges(tmp_path):
    gm_m, bm_m = 1.0, 3.0
    found = Barge(tmp_path).check(kg=4.0)
    for heel in range(26):
        wall_sided_m = sin(radians(heel)) * (gm_m + bm_m * tan(radians(heel)) ** 2 / 2)
        assert found.heeling.curve.gz_at_m(heel) == approx(wall_sided_m, abs=0.0005)
    c = cos(radians(30))
    assert criterion(found, "area_0_30").attained == approx(gm_m * (1 - c) + bm_m * (1 / c + c - 2) / 2, abs=0.0001)


@pytest.mark.parametrize(("step", "within_deg"), [(5, 0.01), (10, 0.5)])
def test_a_box_with_negative_gm_lolls_to_25_degrees(tmp_path, step, within_deg):
    found = Barge(tmp_path, heels=tuple(range(0, 91, step))).check(kg=5.3262)
    assert found.gm_m == approx(-0.3262)
    assert abs(found.heel_deg) == approx(25, abs=within_deg)
    assert (found.is_lolling, found.verdict) == (True, "fail")


@pytest.mark.parametrize("step", [5, 10, 15])
def test_the_deep_box_fails_on_the_heel_of_her_greatest_gz(tmp_path, step):
    found = Barge(tmp_path, breadth=20.0, draughts=(7.0, 8.0, 9.0), heels=tuple(range(0, 91, step))).check(8.0, kg=6.0)
    assert found.displacement_t == approx(16400)
    assert found.heeling.curve.gz_at_m(60) == approx(-0.170, abs=0.0005)
    assert criterion(found, "angle_max_gz").attained == approx(19.5, abs=step / 5)
    assert (criterion(found, "angle_max_gz").status, found.verdict) == ("fail", "fail")
