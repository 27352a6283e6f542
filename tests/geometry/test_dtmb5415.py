"""The figures of ../shared/hulls/README.md."""

import pytest

import stabcheck
from stabcheck.inputs.vessels.meshes import read_loose_mesh
from stabcheck.stability.heeled_hull import at_waterline
from tests.conftest import shared


def test_free_trim_gz_to_90_degrees():
    gz = stabcheck.Hull.from_file(shared("hulls/dtmb5415.stl")).gz_curve(8635, (71.67, 0, 7.555), range(10, 91, 10))
    assert gz == pytest.approx([0.325, 0.652, 0.971, 1.060, 0.912, 0.613, 0.256, -0.095, -0.481], abs=0.002)


def test_volume_at_her_design_draught():
    mesh = read_loose_mesh(str(shared("hulls/dtmb5415.stl")), 1.0, False)
    assert at_waterline(mesh, 142.0, 6.15, 0.0, 1.025).volume_m3 == pytest.approx(8386.5, abs=0.05)


def test_a_dome_below_the_baseline_is_no_fault(ship):
    hull = {"file": "dtmb5415.stl"}
    (ship.folder / hull["file"]).symlink_to(shared("hulls/dtmb5415.stl"))
    ship.vessel(hull=hull, length_bp_m=142, breadth_m=20.5, depth_m=12.5)
    ship.vessel(lightship={"mass_t": 8635, "lcg_m": 71.67, "tcg_m": 0, "vcg_m": 7.555})
    curve = next(iter(ship.check(weights=[]).state.sides.values())).curve
    assert curve.gz_at_m(40) == pytest.approx(1.060, abs=0.002)
