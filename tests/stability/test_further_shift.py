"""Tanks that may shift more than they count, against closed forms and the same tanks cut as meshes."""

from math import radians, sin, tan

import numpy as np
import pytest
from pytest import approx

from stabcheck.geometry.floating import sink
from stabcheck.geometry.mesh import Mesh, frames
from stabcheck.inputs.case import CaseReader
from stabcheck.model.editions import Edition
from stabcheck.model.table import Table
from stabcheck.model.tank import Box, Content, Tank
from stabcheck.model.vessel import Side
from stabcheck.stability.like_tank import like_shift_m4
from stabcheck.stability.liquid import calibration
from tests.assessment.test_doubts import OfEdition
from tests.ships import own_criteria, write_csv

HEELS, PERCENTS = np.array([5, 10, 15, 20, 30, 40, 50, 60]), (5, 20, 35, 50, 65, 80, 90, 95, 98)
SECTIONS = {
    "box": [(-4, 1), (4, 1), (4, 9), (-4, 9)],
    "sloping": [(-4, 1), (0, 1), (5, 5), (5, 9), (-4, 9)],
    "V": [(0, 1), (5, 7), (-5, 7)],
    "L": [(-4, 1), (5, 1), (5, 9), (1, 9), (1, 3), (-4, 3)],
}


def prism(section):
    count = len(section)
    sides = [(i, (i + 1) % count) for i in range(count)]
    faces = [face for i, j in sides for face in ((i, j, j + count), (i, j + count, i + count))]
    faces += [face for i in range(1, count - 1) for face in ((0, i + 1, i), (count, count + i, count + i + 1))]
    return Mesh(np.array([(x, *point) for x in (40.0, 60.0) for point in section]), np.array(faces))


def true_m4(mesh, percent, side):
    heels = side.value * np.radians([0, *HEELS])
    axes = frames(heels, 0 * heels)
    _, cut = sink(mesh, axes, np.full(heels.size, percent / 100 * mesh.volume))
    return side.value * (cut.moments[1] - axes[:, 1] @ cut.moments[:, 0])[1:]


@pytest.mark.parametrize("without", [(), ("sounding_m",), ("sounding_m", "ullage_m")])
def test_the_like_tank_of_a_deep_box_is_wall_sided(without):
    columns = Box(20, 10, 12, 50, 3, 1).calibration("").columns
    tank = Tank("T", "", Content.CARGO, 1, Table("", {k: v for k, v in columns.items() if k not in without}))
    wall_sided = [20 * 10**3 / 12 * sin(radians(heel)) * (1 + tan(radians(heel)) ** 2 / 2) for heel in (5, 30, 45)]
    assert like_shift_m4(tank, 0.5, Side.PORT)[[5, 30, 45]] == approx(wall_sided, rel=0.002)


@pytest.mark.parametrize("shape", ["sloping", "L"])
@pytest.mark.parametrize("side", Side)
def test_the_like_tank_of_a_prism_is_that_prism(shape, side):
    mesh = prism(SECTIONS[shape])
    tank = Tank("T", "", Content.CARGO, 1, Table("", calibration(mesh, 1.0)))
    true = np.array([true_m4(mesh, percent, side) for percent in PERCENTS])
    like = np.array([like_shift_m4(tank, percent / 100, side)[HEELS] for percent in PERCENTS])
    assert (np.abs(like - true) < 0.01 * true.max(axis=0)).all()


@pytest.fixture
def judged(barge):
    """She is judged on GZ at 30° alone. The limit leaves this share of the tank's true moment to spare."""

    def judge(shape, spare, slip=None, percent=50, edition=None, **keys):
        mesh = prism(SECTIONS[shape])
        columns = calibration(mesh, 1.0)
        steps = 40 * columns["sounding_m"] / columns["sounding_m"][-1]
        printed = np.round([*columns.values()], 3).T[np.abs(steps - steps.round()) < 1e-9]
        write_csv(barge.folder / "t.csv", list(columns), printed)
        tank = {"id": "CT", "name": "Cargo", "content": "cargo", "density_t_m3": 1, "table": "t.csv"}
        if slip is not None:
            moments = slip * np.array([np.max([true_m4(mesh, p, side) for side in Side], axis=0) for p in PERCENTS])
            rows = np.column_stack([PERCENTS, moments.round(1)])
            write_csv(barge.folder / "m.csv", ["percent", *(f"{heel}°" for heel in HEELS)], rows)
            tank["heeling_moments"] = {"file": "m.csv", "volumetric": "yes"}
        mass_t, own_t = barge.tonnes(5.0), percent / 100 * mesh.volume
        y_m, z_m = (np.interp(own_t, columns["volume_m3"], columns[name]) for name in ("tcg_m", "vcg_m"))
        cargo = {"name": "Rest", "mass_t": mass_t - own_t - 1, "lcg_m": 50, "vcg_m": 3}
        cargo["tcg_m"] = float(-y_m * own_t / cargo["mass_t"])
        kg_m = (1 + 3 * cargo["mass_t"] + z_m * own_t) / mass_t
        moment_tm = max(true_m4(mesh, percent, side)[4] for side in Side)
        limit_m = barge.kn(5.0, 30) - kg_m / 2 - (1 + spare) * moment_tm / mass_t
        own_criteria(barge.folder / "own.yaml", {"attained": "gz(30)", "at_least": float(limit_m)})
        barge.vessel(free_surface_method="shift", tanks=[tank], criteria=["own.yaml"])
        path = barge.condition(
            weights=[cargo], tanks=[{"id": "CT", "percent": percent, "free_surface": "actual"}], **keys
        )
        return (CaseReader(OfEdition(Edition.numbered(edition))) if edition else CaseReader()).read(str(path)).assess()

    return judge


def outcome(found):
    return found.verdict, [each.doubt.id for each in found.objections]


def one_slip(percent, share):
    shares = np.ones((len(PERCENTS), HEELS.size))
    shares[PERCENTS.index(percent), 4] = share
    return shares


def test_a_deep_tank_with_no_moments_bars_only_a_narrow_pass(judged):
    assert outcome(judged("box", -0.05)) == ("incomplete", ["no-heeling-moments"])
    assert judged("box", -0.05, edition=2).verdict == "pass"
    assert judged("box", 0.1).verdict == "pass"


@pytest.mark.parametrize(
    ("shape", "slip", "percent"),
    [("box", one_slip(50, 0.97), 50), ("box", one_slip(98, 0.9), 98), ("V", 0.85, 50), ("L", 0.93, 65)],
)
def test_moments_that_are_too_low_bar_only_a_narrow_pass(judged, shape, slip, percent):
    assert outcome(judged(shape, -0.005, slip, percent)) == ("incomplete", ["low-heeling-moments:ct"])
    assert judged(shape, 0.1, slip, percent).verdict == "pass"


def test_low_moments_can_be_confirmed_and_were_once_believed(judged):
    confirmed = [{"doubt": "low-heeling-moments:CT", "reason": "As approved"}]
    assert judged("V", -0.05, 0.85, confirmed=confirmed).verdict == "pass"
    assert judged("V", -0.05, 0.85, edition=2).verdict == "pass"


@pytest.mark.parametrize("shape", SECTIONS)
def test_sound_moments_let_a_narrow_pass_stand(judged, shape):
    assert judged(shape, 0.02, 1.0).verdict == "pass"
