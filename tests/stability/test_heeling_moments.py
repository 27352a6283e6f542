"""A tank's table of heeling moments, against the rectangle that it was worked from."""

from math import radians, sin

import numpy as np
import pytest
from pytest import approx

from stabcheck import InputError
from tests.ships import box_kn, box_tank, write_csv

LENGTH, BREADTH, HEIGHT, DENSITY = 20.0, 10.0, 6.0, 0.85
HEELS, PERCENTS = (5, 10, 15, 20, 30, 40, 50, 60), (5, 20, 35, 50, 65, 80, 90, 95, 98)


def moment_m4(percent, heel):
    """The liquid's centre moves as the centre of buoyancy of a box does."""
    level = HEIGHT * percent / 100
    return LENGTH * BREADTH * level * (box_kn(BREADTH, HEIGHT, level, heel) - level / 2 * sin(radians(heel)))


@pytest.fixture
def tanker(barge):
    def with_table(factor=DENSITY, header="Fill (%)", **keys):
        inertia, capacity = LENGTH * BREADTH**3 / 12, LENGTH * BREADTH * HEIGHT
        rows = [[share * capacity, 50, 0, 1 + share * HEIGHT / 2, inertia] for share in (0, 0.5, 1)]
        write_csv(barge.folder / "t.csv", ["volume_m3", "lcg_m", "tcg_m", "vcg_m", "inertia_m4"], rows)
        rows = [["CT", percent, *(factor * moment_m4(percent, heel) for heel in HEELS)] for percent in PERCENTS]
        write_csv(barge.folder / "m.csv", ["Tank", header, *(f"{heel}°" for heel in HEELS)], rows)
        tank = {"id": "CT", "name": "Cargo", "content": "cargo", "density_t_m3": DENSITY, "table": "t.csv"}
        return barge.vessel(
            free_surface_method="shift", tanks=[tank | ({"heeling_moments": {"file": "m.csv"} | keys} if keys else {})]
        )

    return with_table


def levers(barge, fill):
    result = barge.check(draught=3.0, tanks=[{"id": "CT"} | fill])
    return result, result.heeling.curve.gz_m(np.arange(61.0))


@pytest.mark.parametrize("fill", [{"percent": 98}, {"percent": 42, "free_surface": "actual"}, {"percent": 70}])
@pytest.mark.parametrize("unit", [{"density_t_m3": DENSITY}, {"volumetric": "yes"}])
def test_the_table_gives_the_gz_of_the_box_and_never_more(tanker, barge, fill, unit):
    _, from_table = levers(tanker(unit.get("density_t_m3", 1), **unit), fill)
    barge.vessel(tanks=[box_tank("CT", LENGTH, BREADTH, HEIGHT, "cargo", DENSITY, bottom=1.0)])
    _, from_box = levers(barge, fill)
    assert from_table == approx(from_box, abs=0.006)
    assert (from_table - from_box).max() <= 0.001


def test_a_full_cargo_tank_costs_its_tabulated_moment_and_a_tank_with_none_is_named(tanker):
    (plain, by_inertia), (_, by_table) = (
        levers(tanker(**keys), {"percent": 98}) for keys in ({}, {"density_t_m3": DENSITY})
    )
    relief_tm = DENSITY * (LENGTH * BREADTH**3 / 12 * sin(radians(30)) - moment_m4(98, 30))
    assert by_table[30] - by_inertia[30] == approx(relief_tm / plain.displacement_t, abs=0.001)
    assert "not known in tank CT" in " ".join(plain.warnings)


@pytest.mark.parametrize(
    ("factor", "keys", "words"),
    [
        (1, {"sheet": "x"}, "either the 'density_t_m3'"),
        (0.1, {"volumetric": "yes"}, "its inertia points to"),
        (9.81, {"density_t_m3": 1}, "its inertia points to"),
    ],
)
def test_moments_in_no_stated_unit_or_the_wrong_one_are_refused(tanker, factor, keys, words):
    with pytest.raises(InputError, match=words):
        levers(tanker(factor, **keys), {"percent": 50})
