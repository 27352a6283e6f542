"""Wide offsets, faired offsets and GHS geometry, against closed forms."""

import numpy as np
import openpyxl
import pytest

import stabcheck
from stabcheck.geometry.closing import closed_mesh
from stabcheck.geometry.fairing import faired
from stabcheck.geometry.lofting import lofted
from stabcheck.inputs.vessels.meshes import read_loose_mesh
from stabcheck.model.vessel import Side
from tests.geometry.shapes import gz_of, written
from tests.geometry.test_files import GZ, HEELS, refusal
from tests.geometry.test_mending import WIGLEY_M3, upright

WIDE = {
    "stations down": "x,0,4,10\n0,6,6,6\n30,6,6,6\n100,6,6,6\n",
    "stations across": "z,0,30,100\n10,6,6,6\n4,6,6,6\n0,6,6,6\n",
    "exponents": "x,0,1.0E+01\n0,6,6\n1e2,6,6\n",
    "no corner": ",0,30,100\n0,6,6,6\n10,6,6,6\n",
    "labelled": "Half-breadths\n\nStation;x (m);Base;WL 4,5;WL 10\nAP;0;6,0;6;6\n5;50;6;6;6\nFP;100;6;6;6\n",
    "numbered above": "Station,0,1,2\nx,0,50,100\nWL 0,6,6,6\nWL 10,6,6,6\n",
    "aligned": "x\\z   0   10   12\n0     6    6    -\n100   6    6    -\n",
    "units in labels": "x (m),0 m,10 m\n0,6,6\n100,6,6\n",
}


def with_hull(ship, name, text, **keys):
    written(ship.folder / name, text.encode())
    return ship.vessel(hull={"file": name, **keys})


def loose(tmp_path, name, text, **keys):
    return read_loose_mesh(str(written(tmp_path / name, text.encode())), 1, False, **keys)


@pytest.mark.parametrize("form", WIDE)
def test_each_wide_form_of_the_box(ship, form):
    assert gz_of(with_hull(ship, "o.csv", WIDE[form]).check(), Side.PORT, HEELS) == GZ


def test_wide_offsets_in_a_workbook_and_in_millimetres(ship):
    book = openpyxl.Workbook()
    for row in (["Half-breadths in mm"], ["x", 0, 10000], [0, 6000, 6000], [100, 6000, 6000]):
        book.active.append(row)
    book.save(ship.folder / "o.xlsx")
    assert "is in doubt" in refusal(ship.vessel(hull="o.xlsx"))
    ship.vessel(hull={"file": "o.xlsx", "units": {"x_m": "m", "z_m": "mm", "half_breadth_m": "mm"}})
    assert gz_of(ship.check(), Side.PORT, HEELS) == GZ


def test_a_waterline_that_misses_her(tmp_path):
    """Her bottom rises 4 m over the aftermost 20 m."""
    assert loose(tmp_path, "o.csv", "x,0,4,10\n0,-,6,6\n20,6,6,6\n100,6,6,6\n").volume == pytest.approx(12000 - 480)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("x,0,4,10\n0,6,6,6\n30,6,,6\n100,6,6,6\n", "o.csv:3: the half-breadth under '4' is missing"),
        ("x,0,4,10\n0,6,6,6\n30,6,6O,6\n100,6,6,6\n", "o.csv:3: .* not a number"),
        ("x,0,4,10\n0,6,6,6\n30,6,-6,6\n100,6,6,6\n", "o.csv:3: .* less than zero"),
        ("x,0,4,10\n0,6,6,6\n30,6,6,6\n30,6,6,6\n100,6,6,6\n", "o.csv:4: .* repeated or out of order"),
        ("x,0,4,Deck\n0,6,6,6\n100,6,6,6\n", "'Deck' is no station"),
        ("x,WL0,WL1,WL2\n0,6,6,6\n100,6,6,6\n", "seems to number its waterlines"),
        ("Station,0,10\n0,6,6\n1,6,6\n2,6,6\n", "seems to number its stations"),
        ("x  0  4  10\n0     6  6\n100  6  6  6\n", "o.csv:2: has too few figures"),
    ],
)
def test_faulty_wide_offsets_are_refused(ship, text, message):
    with pytest.raises(stabcheck.InputError, match=message):
        with_hull(ship, "o.csv", text).check()


def sections(xs, outline):
    return [np.array([(x, y, z) for y, z in outline(x)], dtype=float) for x in xs]


def test_fairing_wins_back_what_flat_panels_lose_of_wigleys_hull(tmp_path):
    """Eleven stations and six waterlines lose 1% each way. KM is 5T/8 + 3B²/35T."""
    zs = np.linspace(0, 6.25, 6)
    rows = [[x, *(5 * (1 - (x / 50 - 1) ** 2) * (1 - (1 - zs / 6.25) ** 2))] for x in range(0, 101, 10)]
    text = "\n".join(",".join(map(str, row)) for row in [["x", *zs], *rows])
    assert loose(tmp_path, "o.csv", text).volume == pytest.approx(0.99**2 * WIGLEY_M3)
    fair = loose(tmp_path, "o.csv", text, fair=True)
    assert WIGLEY_M3 * 0.997 < fair.volume < WIGLEY_M3
    assert upright(fair, 6.25 - 1e-9)[1:] == pytest.approx((50, 5 * 6.25 / 8 + 300 / 35 / 6.25), abs=0.01)


@pytest.mark.parametrize(
    "outline",
    [
        [(6, 0), (6, 2), (6, 4), (6, 7), (6, 10)],
        [(0, 0), (2, 0.5), (4, 1), (4.5, 3), (5, 5), (5.5, 7)],
        [(0, 0), (3, 0.5), (5, 2), (6, 4), (0, 4)],
    ],
    ids=["box", "chine", "two chines"],
)
def test_fairing_leaves_straight_sections_alone(outline):
    plain = sections(range(0, 101, 10), lambda x: [(y * (1 - (x / 110) ** 2), z) for y, z in outline])
    assert np.array_equal(faired(plain), plain)


def test_fairing_keeps_flats_and_a_knuckle_beside_a_round_bilge():
    """A bilge of radius 3 m, a wall to 8 m, and then a straight flare."""
    arc = [(3 + 3 * np.sin(a), 3 - 3 * np.cos(a)) for a in np.linspace(0, np.pi / 2, 5)]
    fair = faired(sections((0, 50, 100), lambda x: [(0, 0), *arc, (6, 5), (6, 8), (7, 10)]))
    exact = 200 * (60 + 1 - 9 * (1 - np.pi / 4))
    assert exact * 0.999 < closed_mesh(lofted(fair), is_half=True).volume < exact
    assert fair[0][-4:, 1:] == pytest.approx(np.array([(6, 3), (6, 5), (6, 8), (7, 10)]))


@pytest.mark.parametrize("seed", range(5))
def test_fairing_never_overshoots(seed):
    random = np.random.default_rng(seed)
    plain = sections(range(0, 101, 10), lambda x: zip(random.uniform(1, 3) * np.sqrt(range(9)), range(9), strict=True))
    old, new = np.concatenate(plain), np.concatenate(faired(plain))
    assert len(new) > len(old)
    assert np.array([new.min(0), new.max(0)]) == pytest.approx(np.array([old.min(0), old.max(0)]), abs=1e-12)


def shape(name, xs, outline):
    rows = [
        row for x in xs for row in (f"{x / 0.3048},{len(outline)}", *(f"{y / 0.3048},{z / 0.3048}" for y, z in outline))
    ]
    return "\n".join(["*", name, str(len(xs)), *rows, "0,0,0\n"])


def component(name, of, side=0, share=1, shift="0,0,0"):
    return f"**\n{name}\n{side}\n{share}\n{shift}\n{of}\n"


def part(name, kind, *components):
    return "\n".join(["***", name, "SEA WATER", str(kind), "1.025", "0,0,0", str(len(components)), *components, ""])


def ghs(*records):
    return "".join(["A box\n\\ in feet\nP:M\n", *records, "****\n"])


HALF = shape("S", (-100, -40, 0), [(0, 0), (6, 0), (6, 10), (0, 10)])
WING = shape("W", (-30, -10), [(2, 1), (2, 4), (5, 4), (5, 1)])
HULL = component("C", "S") + part("HULL", 1, "C")


@pytest.mark.parametrize(
    "records",
    [
        HALF + HULL,
        shape("S", (0, -100), [(0, 0), (6, 0), (6, 10)]) + HULL,
        shape("S", (-100, 0), [(6, 10), (6, 0), (-6, 0), (-6, 10)]) + component("C", "S", 1) + part("HULL", 1, "C"),
        HALF + component("A", "S", 1) + component("B", "S", -1) + part("HULL", 1, "A", "B"),
        HALF + WING + HULL + component("T", "W", 1) + part("SAIL", 10, "T") + part("TANK", 4, "T"),
    ],
    ids=["half", "open half", "whole", "two sides", "with other parts"],
)
def test_each_ghs_form_of_the_box(ship, records):
    assessment = with_hull(ship, "h.GF", ghs(records)).check()
    assert gz_of(assessment, Side.PORT, HEELS) == GZ
    assert assessment.state.flotation.trim_m == pytest.approx(0, abs=1e-6)


def test_a_deducted_and_shifted_component(tmp_path):
    text = ghs(
        HALF, WING, component("C", "S"), component("D", "W", 0, -1, f"{-10 / 0.3048},0,0"), part("HULL", 1, "C", "D")
    )
    assert upright(loose(tmp_path, "h.gf", text), 9)[:2] == pytest.approx((10440, (10800 * 50 - 360 * 30) / 10440))


def test_a_part_as_a_tank_keeps_its_side_whatever_her_conventions(ship):
    with_hull(ship, "h.gf", ghs(HALF, WING, HULL, component("T", "W", -1, 0.98), part("WING.P", 4, "T")))
    tank = {
        "id": "T",
        "name": "T",
        "content": "ballast",
        "density_t_m3": 1.025,
        "mesh": {"file": "h.gf", "body": "wing.p"},
    }
    with pytest.raises(stabcheck.InputError, match=r"'permeability: 0\.98'"):
        ship.vessel(tanks=[tank]).check(tanks=[{"id": "T", "percent": 50}])
    ship.vessel(tanks=[tank | {"permeability": 0.98}]).axes(y_positive="port")
    corners = ship.check(tanks=[{"id": "T", "percent": 50}]).condition.vessel.tanks[0].shape.vertices
    assert [*corners.min(0), *corners.max(0)] == pytest.approx([10, -5, 1, 30, -2, 4])


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (ghs(HALF, HULL)[:-20], "cut short"),
        (ghs(HULL), "needs 'S', which is not in the file"),
        (ghs(HALF.replace(",4\n", ",5\n", 1), HULL), "h.gf:12: 'S' "),
        (ghs(HALF, component("C", "S"), part("HULL", 1, "C", "C")), "overlap"),
        (ghs(HALF, component("C", "S", 0, 0.5), part("HULL", 1, "C")), "counts at 0.5"),
        (ghs(HALF, component("C", "S"), part("HULL", 4, "C")), "no part that floats her"),
    ],
    ids=["cut short", "no shape", "wrong count", "twice", "in part", "a tank"],
)
def test_faulty_ghs_geometry_is_refused(tmp_path, text, message):
    with pytest.raises(stabcheck.InputError, match=message):
        loose(tmp_path, "h.gf", text)
