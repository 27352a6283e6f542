"""Tanks against her hull."""

import shutil

import numpy as np
import pytest
import yaml
from pytest import approx

import stabcheck
from stabcheck.geometry.inside import share_outside
from stabcheck.geometry.mesh import box_mesh
from stabcheck.inputs.case import CaseReader
from stabcheck.model.editions import Edition
from stabcheck.model.shape import Shape
from tests.assessment.slips import OfEdition
from tests.conftest import ROOT
from tests.geometry.shapes import BoxShip, prism
from tests.pdfs import pages_of
from tests.ships import box_tank, write_yaml


def box(low, high):
    mesh = box_mesh(low, high)
    return Shape(mesh.vertices, mesh.faces)


@pytest.mark.parametrize(
    ("low", "high", "share"),
    [
        ((10, -2, 1), (20, 2, 3), 0),
        ((10, -2, -1), (20, 2, 3), 0.25),
        ((10, 3, 1), (20, 7, 3), 0.5),
        ((10, 3, 5), (20, 7, 9), 0.125),
        ((10, -2, 6), (20, 2, 9), 0),
        ((52, -2, 1), (56, 2, 3), 1),
    ],
)
def test_the_share_outside_a_box_leaves_out_what_stands_on_her_deck(low, high, share):
    assert share_outside(box(low, high), box((0, -5, 0), (50, 5, 6)), 6.0) == approx(share, abs=1e-9)


@pytest.fixture
def coaster(tmp_path):
    folder = shutil.copytree(ROOT / "vessels" / "coaster", tmp_path / "ship")
    data = yaml.safe_load((folder / "vessel.yaml").read_text("utf-8"))
    return lambda change: write_yaml(folder / "vessel.yaml", data | change(data)).parent


def test_a_tank_outside_her_bars_only_the_conditions_that_use_it(cli, coaster):
    folder = coaster(lambda data: {"tanks": [*data["tanks"], box_tank("X", 3, 3, lcg=83, tcg=4.5)]})
    departure = folder / "conditions" / "departure.yaml"
    assert stabcheck.check(departure).verdict == "pass"
    assert ["tank X" in each["message"] for each in cli("vessel", "check", folder, "--json").json["errors"]] == [True]
    departure.write_text(
        departure.read_text("utf-8").replace("tanks:\n", "tanks:\n  - {id: X, percent: 100}\n"), "utf-8"
    )
    assert "lies outside her hull" in stabcheck.check(departure).objections[0].reason
    assert CaseReader(OfEdition(Edition.numbered(1))).read(str(departure)).assess().verdict == "pass"


def test_a_hull_that_is_end_for_end_is_found_and_drawn(cli, coaster, pango, tmp_path):
    reversed_ = {"file": "offsets.csv", "conventions": {"x_origin": "forward_perpendicular", "x_positive": "aft"}}
    folder = coaster(lambda _: {"hull": reversed_})
    result = stabcheck.check(folder / "conditions" / "departure.yaml", ["is-code-2008-general"])
    assert result.verdict != "pass"
    assert "tanks-outside-hull" in [each.doubt.id for each in result.objections if each.doubt]
    assert cli("vessel", "check", folder, "-o", tmp_path / "hull.pdf").code == 1
    assert all(
        words in " ".join(pages_of(tmp_path / "hull.pdf")) for words in ("From starboard", "From above", "From astern")
    )


@pytest.fixture
def round_bilged(tmp_path):
    """100 × 12 × 10 m, with a bilge radius of 1.5 m."""
    half = [(4.5 + 1.5 * np.sin(angle), 1.5 - 1.5 * np.cos(angle)) for angle in np.linspace(0, np.pi / 2, 7)]
    return BoxShip(tmp_path / "ship").hull(prism([(6, 10), (-6, 10), *((-y, z) for y, z in half[::-1]), *half]))


@pytest.mark.parametrize(
    ("place", "in_use"),
    [({"tcg": 4.5}, "pass"), ({"tcg": 5.2}, "incomplete"), ({"bottom": -0.25}, "incomplete")],
    ids=["clips her bilge", "through her side", "through her bottom"],
)
def test_boxes_that_are_partly_outside_never_stop_a_condition_that_leaves_them_empty(round_bilged, place, in_use):
    round_bilged.vessel(tanks=[box_tank(id, 3, 3, 1, lcg=lcg, **place) for id, lcg in (("A", 20), ("B", 60))])
    assert round_bilged.check().verdict == "pass"
    assert round_bilged.check(tanks=[{"id": "A", "percent": 100}]).verdict == in_use


@pytest.mark.parametrize(("sound", "verdict"), [(1, "incomplete"), (3, "pass")])
def test_the_hull_is_blamed_if_most_of_her_tanks_are_far_outside(tmp_path, sound, verdict):
    far = [box_tank(f"F{n}", 3, 1, 1, lcg=20 + 30 * n, tcg=5) for n in range(2)]
    within = [box_tank(f"W{n}", 3, 1, 1, lcg=20 + 30 * n) for n in range(sound)]
    ship = BoxShip(tmp_path / "ship").hull(prism([(-3, 0), (3, 0), (6, 4), (6, 10), (-6, 10), (-6, 4)]))
    assert ship.vessel(tanks=far + within).check(3, 3).verdict == verdict
