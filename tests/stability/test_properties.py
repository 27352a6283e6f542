"""Invariants that hold for any load."""

from itertools import product
from math import radians, sin

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from pytest import approx

from stabcheck.model.vessel import Side
from tests.ships import OUR_AXES, SEA, Barge, box_tank, write_csv

HEELS = np.arange(91.0)
ROUND_OFF = 1e-9
draughts, kgs, tcgs = st.floats(2.2, 5.5), st.floats(2.5, 5.6), st.floats(-0.6, 0.6)
ORIGINS_M = {"aft_perpendicular": 0, "midships": 50, "forward_perpendicular": 100}


@pytest.fixture(scope="module")
def ship(tmp_path_factory):
    places = {"P": (6, -4), "S": (6, 4), "C": (9, 0)}
    tanks = [box_tank(id, length, 3, content="fuel_oil", density=0.9, tcg=y) for id, (length, y) in places.items()]
    ship = Barge(tmp_path_factory.mktemp("ship"), heels=tuple(range(0, 91, 10)))
    return ship.vessel(tanks=tanks, downflooding={"angle_deg": 52})


def levers(assessment):
    return np.array([assessment.state.sides[side].curve.gz_m(HEELS) for side in Side])


def attained(assessment):
    return [result.attained for result in assessment.criteria]


@given(draughts, kgs, st.floats(0.001, 0.6))
def test_mirroring_the_load_mirrors_the_list_and_keeps_the_verdict(ship, draught, kg, tcg):
    one, mirrored = ship.check(draught, kg, tcg), ship.check(draught, kg, -tcg)
    assert mirrored.heel_deg == (None if one.heel_deg is None else approx(-one.heel_deg))
    assert (one.side, mirrored.side, mirrored.verdict) == (Side.STARBOARD, Side.PORT, one.verdict)
    assert attained(mirrored) == approx(attained(one))


@given(draughts, kgs, tcgs, st.floats(0, 1))
def test_raising_a_weight_never_raises_gm_or_any_gz(ship, draught, kg, tcg, rise):
    low, high = ship.check(draught, kg, tcg, 49.7), ship.check(draught, kg + rise, tcg, 49.7)
    assert high.gm_m <= low.gm_m + ROUND_OFF
    assert (levers(high) <= levers(low) + ROUND_OFF).all()


@given(
    draughts,
    st.sampled_from("PSC"),
    st.floats(1, 97),
    st.tuples(*[st.sampled_from([{}, {"free_surface": "actual"}, {"free_surface": "maximum"}])] * 3),
)
def test_slackening_a_tank_never_raises_gm_or_any_gz(ship, draught, slack_id, percent, choices):
    """What is drawn off stays on board as a solid, so that only the surface changes."""
    full = ship.check(draught, tanks=[{"id": id, "percent": 100} | c for id, c in zip("PSC", choices, strict=True)])
    (was,) = [fill.weight for fill in full.condition.fills if fill.tank.id == slack_id]
    drawn = {"mass_t": was.mass_t * (1 - percent / 100), "lcg_m": 50, "tcg_m": was.tcg_m, "vcg_m": 1 + percent / 100}
    fills = [
        {"id": id, "percent": percent if id == slack_id else 100} | c for id, c in zip("PSC", choices, strict=True)
    ]
    slack = ship.check(tanks=fills, weights=[ship.load(draught), {"name": "Drawn off", **drawn}])
    assert slack.kg_m == approx(full.kg_m)
    assert slack.gm_m <= full.gm_m + ROUND_OFF
    assert (levers(slack) <= levers(full) + ROUND_OFF).all()


def written_in(folder, axes, pole_m, density, load):
    """One trimmed, lopsided ship, in these axes, with tables for this water and this assumed KG."""
    ship = Barge(folder, heels=(10, 20))
    forward, starboard, stern = (1 if axes[key] == OUR_AXES[key] else -1 for key in list(OUR_AXES)[1:])

    def x(aft_m):
        return forward * (aft_m - ORIGINS_M[axes["x_origin"]])

    def at(mass_t, lcg_m, tcg_m, vcg_m):
        return {"mass_t": mass_t, "lcg_m": x(lcg_m), "tcg_m": starboard * tcg_m, "vcg_m": vcg_m}

    def table(name, header, cells):
        rows = [[stern * t, d, *cells(t, d)] for t in (-0.5, 0, 1) for d in (3, 4, 5)]
        write_csv(folder / name, ["trim_m", "draught_m", *header], rows)
        return {"file": name}

    scale, heels = density / SEA, range(10, 91, 10)
    hydrostatics = table(
        "hydrostatics.csv",
        ["displacement_t", "km_m", "kb_m", "lcb_m", "lcf_m", "mtc_tm_cm"],
        lambda t, d: [ship.tonnes(d) * scale, ship.km(d) + t / 20, d / 2, x(49 - 2 * t), x(46), 100 * scale],
    )
    cross_curves = table(
        "cross_curves.csv",
        ["displacement_t", *(f"kn_{heel}" for heel in heels)],
        lambda t, d: [ship.tonnes(d) * scale, *(ship.kn(d, h) + (t / 20 - pole_m) * sin(radians(h)) for h in heels)],
    )
    rows = [[0, 0, 0, 0, 0], [50, x(30), starboard * 3, 0.5, 80], [100, x(31), starboard * 3.2, 1, 90]]
    write_csv(folder / "tank.csv", ["volume_m3", "lcg_m", "tcg_m", "vcg_m", "inertia_m4"], rows)
    tabled = {"id": "T", "name": "T", "content": "ballast", "density_t_m3": SEA, "table": "tank.csv"}
    ship.vessel(
        conventions=axes,
        lightship=at(1500, 47, -0.1, 4.5),
        hydrostatics=hydrostatics | {"water_density_t_m3": density},
        cross_curves=cross_curves | {"assumed_kg_m": pole_m},
        downflooding=table("flooding.csv", ["angle_deg"], lambda t, d: [70 - 6 * d - 5 * t]),
        tanks=[tabled, box_tank("B", 8, 4, lcg=x(70), tcg=starboard * -2)],
    )
    fills = [{"id": "T", "percent": 70}, {"id": "B", "percent": 40}]
    return ship.check(tanks=fills, weights=[{"name": "Cargo", **at(*load)}])


@pytest.mark.parametrize(
    "words",
    list(product(ORIGINS_M, ("forward", "aft"), ("starboard", "port"), ("stern", "bow"))),
    ids="-".join,
)
@settings(max_examples=2)
@given(
    st.sampled_from([4.0, 0.0]),
    st.sampled_from([1.0, SEA]),
    st.tuples(st.floats(2600, 4000), st.floats(47.5, 51), tcgs, kgs),
)
def test_the_same_ship_in_another_convention_gives_the_same_result(tmp_path, words, pole_m, density, load):
    ours = written_in(tmp_path / "ours", OUR_AXES, 0, SEA, load)
    theirs = written_in(tmp_path / "theirs", dict(zip(OUR_AXES, words, strict=True)), pole_m, density, load)
    assert theirs.verdict == ours.verdict
    assert all(each.status != "incomplete" for each in ours.criteria)
    for name in ("lcg_m", "tcg_m", "gm_m", "draught_aft_m", "draught_fwd_m", "heel_deg", "downflooding_deg"):
        assert getattr(theirs, name) == approx(getattr(ours, name), abs=1e-6), name
    assert attained(theirs) == approx(attained(ours), abs=1e-4)
    assert levers(theirs) == approx(levers(ours), abs=1e-6)
