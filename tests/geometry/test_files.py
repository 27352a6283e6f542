"""Every form of one box gives the box's closed form, and a mesh that bounds no solid is refused."""

import numpy as np
import pytest

import stabcheck
from stabcheck.model.vessel import Side
from tests.geometry.shapes import ascii_stl, binary_stl, box, gz_of, obj, prism, subdivided, wall_sided_gz, written
from tests.ships import SEA

HEELS = [10, 20, 30]
GZ = pytest.approx(wall_sided_gz(1, 3, HEELS), abs=1e-6)
OFFSETS = [(x, z, 6) for x in (0, 30, 100) for z in (0, 10)]
HALF = box(y=(0, 6))
OPEN_HALF = HALF[HALF[..., 1].any(axis=1)]
QUADS = (
    "mtllib hull.mtl\no Hull\ng skin\n"
    + "".join(f"v {x} {y} {z}\n" for x in (0, 100) for y in (-6, 6) for z in (0, 10))
    + "vn 0 0 1\nf 1//1 2//1 4//1 3//1\nf 5/1 7/1 8/1 6/1\nf 1 5 6 2\ng deck\nf 3 4 8 7\nf 1 3 7 5\nf 2 6 \\\n8 4\n"
)
FORMS = {
    "ascii.stl": ascii_stl(box()),
    "WINDOWS.STL": ascii_stl(box()).upper().replace(b"\n", b"\r\n"),
    "utf16.stl": ascii_stl(box()).decode().encode("utf-16"),
    "binary.stl": binary_stl(box()),
    "binary-that-says-solid.stl": binary_stl(box(), b"solid facet"),
    "triangles.obj": obj(box()),
    "quads.obj": QUADS.encode(),
    "offsets.csv": b"x_m,z_m,half_breadth_m\n" + "".join("{},{},{}\n".format(*row) for row in OFFSETS).encode(),
    "inside-out.stl": binary_stl(box()[:, ::-1]),
    "given-twice.stl": binary_stl(np.concatenate([box(), box()])),
    "open-half.stl": binary_stl(OPEN_HALF),
    "two-blocks.stl": binary_stl(np.concatenate([box((0, 40)), box((40, 100))])),
    "unlike-blocks.stl": binary_stl(np.concatenate([box((0, 40)), subdivided(box((40, 100)))])),
    "one-block-inside-out.stl": binary_stl(np.concatenate([box((0, 40)), subdivided(box((40, 100)))[:, ::-1]])),
}


def gz_from(path, **options):
    return stabcheck.Hull.from_file(path, **options).gz_curve(4800 * SEA, (50, 0, 4), HEELS)


def refusal(ship):
    with pytest.raises(stabcheck.InputError) as error:
        ship.check()
    return str(error.value)


@pytest.mark.parametrize("name", FORMS)
def test_each_form_of_the_box(tmp_path, name):
    assert gz_from(written(tmp_path / name, FORMS[name])) == GZ


def test_a_closed_half_in_millimetres(tmp_path):
    assert gz_from(written(tmp_path / "half.stl", binary_stl(1000 * HALF)), scale=0.001, half=True) == GZ


def test_an_object_of_an_obj_file_keeps_all_its_groups(ship):
    written(ship.folder / "all.obj", QUADS.encode() + b"o Mast\n" + obj(box((40, 41), (0, 1), (5, 20))))
    assert gz_of(ship.vessel(hull={"file": "all.obj", "body": "Hull"}).check(), Side.PORT, HEELS) == GZ
    assert "has no object" in refusal(ship.vessel(hull={"file": "all.obj", "body": "Hul"}))


def test_a_hole_is_refused_with_its_place(ship):
    triangles = box()
    message = refusal(ship.hull(triangles[(triangles[..., 2] < 10).any(axis=1)]))
    assert "hull.stl: has a hole at x 0 to 100, y -6 to 6, z 10 to 10" in message


@pytest.mark.parametrize(
    "parts",
    [
        pytest.param([box((0, 60)), box((50, 100))], id="end over end"),
        pytest.param([box((0, 50.05)), box((50, 100))], id="by five centimetres"),
        pytest.param([box(), box((20, 60), (-3, 3), (1, 5))], id="a tank inside"),
        pytest.param([box(), box((20, 60), (-3, 3), (1, 5))[:, ::-1]], id="a void inside"),
        pytest.param([box(), subdivided(box())], id="the same body meshed twice"),
        pytest.param([box(), box((20, 25), (-200, 90), (3, 5))], id="crossing with no corner inside"),
        pytest.param([prism([(-6, 0), (6, 0), (-2, 10), (2, 10)])], id="a figure of eight"),
        pytest.param([prism([(-6, 0), (6, 0), (6, 8), (-3, 8), (-3, 3), (3, 3), (3, 10), (-6, 10)])], id="a loop"),
    ],
)
def test_space_that_is_enclosed_twice_is_refused(tmp_path, parts):
    with pytest.raises(stabcheck.InputError, match=r"overlap, or a skin that passes through itself, near x"):
        stabcheck.Hull.from_file(written(tmp_path / "hull.stl", binary_stl(np.concatenate(parts))))


@pytest.mark.parametrize(
    ("name", "data", "message"),
    [
        ("a.stl", b"", "is not STL"),
        ("a.stl", binary_stl(box())[:-60], "is cut short"),
        ("a.stl", binary_stl(box()[:0]), "holds no triangles"),
        ("a.stl", binary_stl(box() * np.nan), "not a number"),
        ("a.stl", binary_stl(box() * 0), "encloses no volume"),
        ("a.stl", binary_stl(box() * [1, 1, 0]), "encloses no volume"),
        ("a.stl", binary_stl(np.concatenate([box(), box()[:, ::-1]])), "encloses no volume"),
        ("a.stl", ascii_stl(box()).replace(b"vertex 0 -6 10", b"vertex 0 -6 1O", 1), "a.stl:4: has a facet"),
        ("a.stl", binary_stl(np.concatenate([box(), box((0, 30))])), "three faces at one edge, at x 0 to 0"),
        ("a.obj", b"", "holds no triangles"),
        ("a.obj", b"v 0 0 0\nv 1 0\n", "a.obj:2: is not a corner"),
        ("a.obj", b"v 0 0 0\nf 1 2 3\n", "a.obj:2: is a face that names no three corners"),
        ("a.csv", b"x_m,z_m,half_breadth_m\n0,0,6\n0,10,6\n", "two or more stations"),
        ("a.csv", b"x_m,z_m,half_breadth_m\n0,0,6\n0,10,6\n9,0,6\n", "a.csv:4: is the only offset"),
        ("a.csv", b"x_m,z_m,half_breadth_m\n0,0,6\n0,10,-6\n9,0,6\n9,10,6\n", "a.csv:3: .*half_breadth_m"),
        ("a.3dm", b"3D Geometry File Format\0\0", "STL or OBJ"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_a_faulty_file_is_refused_with_place_and_cause(tmp_path, name, data, message):
    with pytest.raises(stabcheck.InputError, match=message):
        stabcheck.Hull.from_file(written(tmp_path / name, data))


def test_the_limit_on_triangles(tmp_path, monkeypatch):
    monkeypatch.setattr("stabcheck.inputs.texts.size_limits.MESH_TRIANGLES", 11)
    for name in ("ascii.stl", "binary.stl", "quads.obj"):
        with pytest.raises(stabcheck.InputError, match="limit of 11 triangles"):
            gz_from(written(tmp_path / name, FORMS[name]))


@pytest.mark.parametrize("rows", [OFFSETS[::-1], sorted(OFFSETS, key=lambda row: row[1])])
def test_offsets_from_the_deck_down_or_waterline_by_waterline(ship, rows):
    assert gz_of(ship.offsets(rows).check(), Side.STARBOARD, HEELS) == GZ


def test_offsets_of_a_v_section(ship):
    """A triangle of half-breadth 0.6·z, at 6 m: KB is 4 m and BM 2·0.36·6/3."""
    ship.offsets([(x, z, 0.6 * z) for x in (0, 100) for z in (0, 3 + x / 50, 10)])
    flotation = ship.check(draught=0.6 * 36 / 12).state.flotation
    assert (flotation.draught_mid_m, flotation.km_m) == pytest.approx((6, 4 + 1.44), abs=1e-6)


def test_offsets_of_a_tunnel_are_refused_rather_than_sorted(ship):
    rows = [(x, z, y) for x in (0, 100) for y, z in ((0, 3), (3, 3), (3, 0), (6, 0), (6, 10))]
    assert "offsets.csv:4: is out of order in height at x = 0" in refusal(ship.offsets(rows))


@pytest.mark.parametrize(
    ("triangles", "keys", "message"),
    [
        (1000 * box(), {}, "Check its 'scale'"),
        (box() / 0.3048, {}, "Check its 'scale'"),
        (HALF, {}, "write 'half: yes'"),
        (box(), {"half": True}, "lies on both sides"),
        (box(y=(0, 12)), {"half": True}, "is 24 m wide"),
        (box((-50, 50)), {}, "Give it 'conventions'"),
        (box(z=(1, 11)), {}, "Give 'baseline_m'"),
        (box(z=(-2.5, 7.5)), {}, "Give 'baseline_m'"),
        (box(y=(0, 6), z=(-7, 7)), {"half": True}, "Give 'baseline_m'"),
    ],
    ids=["mm", "feet", "half", "not half", "off centre", "midships", "raised", "z from the waterline", "y up"],
)
def test_a_hull_that_does_not_fit_her_dimensions_is_refused(ship, triangles, keys, message):
    assert message in refusal(ship.hull(triangles, **keys))


@pytest.mark.parametrize(
    ("triangles", "warning"), [(box(z=(0.15, 10.15)), "0.150 m above her baseline"), (box(y=(-7, 7)), "14.00 m wide")]
)
def test_a_slight_misfit_that_flatters_her_is_told(ship, cli, triangles, warning):
    assert warning in " ".join(cli("check", ship.hull(triangles).condition(), "--json").json["warnings"])


def test_other_axes_give_the_same_ship(ship):
    """She is tapered, off centre, trimmed and listed, so that any wrong sign shows."""
    ours = box(y=(-5.8, 6.1))
    ours[..., 1] *= 1 - ours[..., 0] / 500
    theirs = (ours * [-1, -1, 1] + [50, 0, 2]) / 0.3048
    keys = {"scale": 0.3048, "baseline_m": 2}
    other = {"x_origin": "midships", "x_positive": "aft", "y_positive": "port"}

    def figures(x, y):
        ship.vessel(lightship={"mass_t": 4500, "lcg_m": x(46), "tcg_m": y(0.2), "vcg_m": 3.5})
        ship.vessel(
            downflooding={"openings": [{"name": "V", "x_m": x(10), "y_m": y(5), "z_m": 9, "both_sides": False}]}
        )
        state = ship.check(weights=[]).state
        return [state.flotation.trim_m, state.heel_deg, state.gm_m, *(state.sides[s].downflooding_deg for s in Side)]

    ship.hull(ours)
    expected = pytest.approx(figures(float, float), abs=1e-5)
    ship.hull(theirs, conventions=other, **keys)
    assert figures(float, float) == expected
    ship.hull(theirs, **keys).axes(**other)
    assert figures(lambda x: 50 - x, lambda y: -y) == expected
    ship.hull(ours * [1, -1, 1]).axes(y_positive="port")
    assert figures(float, lambda y: -y) == expected


def test_offsets_in_other_axes_give_the_same_ship(ship):
    rows = [(x, z, 6 - x / 50) for x in (0, 100) for z in (0, 10)]
    trim_m = ship.offsets(rows).check().state.flotation.trim_m
    ship.offsets([(50 - x, z, y) for x, z, y in rows], conventions={"x_origin": "midships", "x_positive": "aft"})
    assert trim_m < -1
    assert ship.check().state.flotation.trim_m == pytest.approx(trim_m, abs=1e-6)
