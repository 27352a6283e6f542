"""Meshes as designers export them give the closed forms of what they stand for, and a hole that matters is refused."""

import gzip
from itertools import pairwise

import numpy as np
import pytest

import stabcheck
from stabcheck.geometry.closing import OpenMesh, closed_mesh
from stabcheck.geometry.mending import mended_mesh
from stabcheck.geometry.mesh import frames
from stabcheck.inputs.vessels.meshes import read_loose_mesh
from stabcheck.model.vessel import Side
from tests.conftest import shared
from tests.geometry.shapes import binary_stl, box, gz_of, prism, subdivided, written
from tests.geometry.test_files import GZ, HEELS, OPEN_HALF, gz_from, refusal


def upright(mesh, level):
    """Volume, LCB and the height of the metacentre."""
    cut = mesh.cut(frames(np.zeros(1), np.zeros(1)), np.array([level - mesh.origin[2]]))
    x, _, z = cut.moments[:, 0] / cut.volume + mesh.origin
    return cut.volume[0], x, z + cut.inertia_across[0] / cut.volume[0]


def patch(surface, us, vs):
    grid = np.stack(np.broadcast_arrays(*surface(*np.meshgrid(us, vs, indexing="ij"))), axis=-1)
    a, b, c, d = (each.reshape(-1, 3) for each in (grid[:-1, :-1], grid[1:, :-1], grid[1:, 1:], grid[:-1, 1:]))
    return np.concatenate([np.stack([a, b, c], 1), np.stack([a, c, d], 1)])


def wigley_patches(seed, sides=(1, -1), noise=0.0, deck=True):
    """100 × 10 × 6.25 m, wall-sided to 10 m, with each patch meshed by itself and facing either way."""
    random, patches = np.random.default_rng(seed), []

    def steps(low, high, least):
        return np.linspace(low, high, random.integers(least, 2 * least))

    def plan(x):
        return 5 * (1 - (x / 50 - 1) ** 2)

    for aft, fore in pairwise((0, 30, 65, 100)):
        for side in sides:

            def skin(x, z, side=side):
                return x, side * plan(x) * (1 - (1 - np.minimum(z / 6.25, 1)) ** 2), z

            patches += [patch(skin, steps(aft, fore, 14), steps(*zs, 9)) for zs in pairwise((0, 3, 6.25, 10))]
        if deck:
            across = steps(min(0, *sides), 1, 3)
            patches.append(patch(lambda x, share: (x, share * plan(x), 10.0), steps(aft, fore, 14), across))
    return [each[:, :: random.choice([1, -1])] + random.uniform(-noise, noise, 3) for each in patches]


def without(triangles, is_gone):
    return triangles[~is_gone(*triangles.mean(axis=1).T)]


WIGLEY_M3 = 4 / 9 * 100 * 10 * 6.25
FINE = subdivided(box(), 3)


@pytest.mark.parametrize("seed", range(4))
@pytest.mark.parametrize("sides", [(1, -1), (1,)], ids=["whole", "half"])
@pytest.mark.parametrize(("noise", "close"), [(0, False), (0.001, False), (0.01, True)])
def test_patches_that_were_meshed_apart(seed, sides, noise, close):
    patches = wigley_patches(seed, sides, noise, deck=not close)
    mesh, notes = mended_mesh(np.concatenate(patches), close=close)
    assert upright(mesh, 6.25)[0] == pytest.approx(WIGLEY_M3, rel=0.005)
    assert mesh.volume == pytest.approx(WIGLEY_M3 + 2 / 3 * 1000 * 3.75, rel=0.005)
    assert "T-junctions" in notes[0]
    assert len(notes) == 1 + close


@pytest.mark.parametrize("double", [lambda p: p[4], lambda p: p[4][:, ::-1], lambda p: wigley_patches(9)[4]])
def test_a_patch_that_is_there_twice_counts_once(double):
    patches = wigley_patches(1)
    mesh, notes = mended_mesh(np.concatenate([*patches, double(patches)]))
    assert upright(mesh, 6.25)[0] == pytest.approx(WIGLEY_M3, rel=0.005)
    assert "doubled" in notes[0]


@pytest.mark.parametrize("close", [False, True])
@pytest.mark.parametrize("gone", [0, 1, 2, 7, 8])
def test_a_patch_that_is_missing_is_not_made_up(gone, close):
    patches = wigley_patches(1)
    del patches[gone]
    with pytest.raises(OpenMesh, match="hole"):
        mended_mesh(np.concatenate(patches), close=close)


def test_a_closed_mesh_is_left_as_it_is():
    (mesh, notes), plain = mended_mesh(FINE, close=True), closed_mesh(FINE)
    assert (notes, mesh.vertices[mesh.faces].tolist()) == ([], plain.vertices[plain.faces].tolist())


@pytest.mark.parametrize("off", [0.002, -0.002])
def test_an_edge_a_hair_off_the_centreplane(ship, cli, off):
    half = OPEN_HALF.copy()
    half[half[..., 1] == 0] += [0, off, 0]
    assert gz_of(ship.hull(half).check(), Side.PORT, HEELS) == GZ
    assert "off the centreplane (up to 2.0 mm)" in " ".join(cli("check", ship.condition(), "--json").json["warnings"])
    assert "hole" in refusal(ship.hull(OPEN_HALF + np.array([0, 0.3, 0]), half=True, close=True))


@pytest.mark.parametrize(
    "is_gone",
    [lambda x, y, z: z == 10, lambda x, y, z: x == 0, lambda x, y, z: (z == 10) | (x == 0) | (x == 100)],
    ids=["deck", "transom", "deck and both ends"],
)
@pytest.mark.parametrize("whole", [FINE, subdivided(OPEN_HALF, 2)], ids=["whole", "half"])
def test_a_deck_or_a_transom_is_capped_only_when_asked(whole, is_gone):
    mesh, notes = mended_mesh(without(whole, is_gone), close=True)
    assert mesh.volume == pytest.approx(12000)
    assert "was capped" in notes[-1]
    with pytest.raises(OpenMesh, match="write 'close: yes'"):
        mended_mesh(without(whole, is_gone))


def test_a_cap_follows_the_sheer():
    """The deck rises 2 m at her ends by a parabola, which is drawn in eight chords."""
    triangles = without(FINE, lambda x, y, z: (z == 10) | (x == 0))
    triangles[..., 2] *= 1 + 0.2 * (triangles[..., 0] / 50 - 1) ** 2
    xs = np.linspace(0, 100, 9)
    expected = 12 * np.trapezoid(10 + 2 * (xs / 50 - 1) ** 2, xs)
    assert mended_mesh(triangles, close=True)[0].volume == pytest.approx(expected)


@pytest.mark.parametrize(
    "is_gone",
    [
        pytest.param(lambda x, y, z: z == 0, id="the bottom"),
        pytest.param(lambda x, y, z: (z == 0) & (abs(x - 50) < 12.5) & (abs(y) < 1.5), id="a well"),
        pytest.param(lambda x, y, z: (y == 6) & (abs(x - 50) < 12.5) & (abs(z - 7.5) < 1.25), id="in her side"),
        pytest.param(lambda x, y, z: (z == 10) | (y == 6), id="a side and the deck"),
        pytest.param(lambda x, y, z: (z == 10) | ((abs(x - 50) < 12.5) & (z > 2.5)), id="deep in both sides"),
    ],
)
def test_a_hole_in_her_side_or_bottom_is_never_capped(is_gone):
    with pytest.raises(OpenMesh, match="not a hole in her side or bottom"):
        mended_mesh(without(FINE, is_gone), close=True)


def test_a_capped_bulwark_is_still_doubted(ship):
    for top, verdict in ((10, "pass"), (11, "incomplete")):
        walls = without(box(z=(0, top)), lambda x, y, z, top=top: z == top)
        assert ship.hull(walls, close=True).check().verdict.value == verdict


@pytest.mark.parametrize(
    ("up", "axes", "signs"),
    [("y", [0, 2, 1], [1, 1, -1]), ("-y", [0, 2, 1], [1, -1, 1]), ("-z", [0, 1, 2], [1, -1, -1])],
)
def test_any_axis_up_is_a_turn_and_is_suggested(ship, tmp_path, up, axes, signs):
    """She is lopsided, so that a mirror image would show."""
    ours = prism([(-6, 0), (5, 0), (6, 10), (-6, 10)])
    theirs = ours[..., axes] * signs + [7, 0, 0]
    path = written(tmp_path / "hull.stl", binary_stl(theirs))
    assert gz_from(path, up=up, aft_perpendicular_m=7) == pytest.approx(gz_from(written(path, binary_stl(ours))))
    assert f"'up: {up}'" in refusal(ship.hull(theirs))
    assert f"'up: {up}'" in refusal(ship.hull(theirs[(ours[..., 2] < 10).any(axis=1)], close=True))


@pytest.mark.parametrize(("way", "sign"), [("forward", 1), ("aft", -1)])
def test_any_origin_and_its_suggestion(ship, way, sign):
    theirs, own = box() * [sign, 1, 1] + [230, 0, 0], {"x_positive": way}
    assert "'aft_perpendicular_m: 230'" in refusal(ship.hull(theirs, conventions=own))
    ship.hull(theirs, conventions=own, aft_perpendicular_m=230)
    assert ship.check().state.flotation.trim_m == pytest.approx(0, abs=1e-6)


def test_a_gzipped_mesh_and_its_limit(tmp_path, monkeypatch):
    packed = gzip.compress(binary_stl(box()))
    assert gz_from(written(tmp_path / "a.STL.gz", packed)) == GZ
    with pytest.raises(stabcheck.InputError, match="cut short"):
        gz_from(written(tmp_path / "b.stl.gz", packed[:-3]))
    monkeypatch.setattr("stabcheck.inputs.texts.size_limits.TABLE_BYTES", 600)
    with pytest.raises(stabcheck.InputError, match="unpacks to more than the limit"):
        gz_from(written(tmp_path / "c.stl.gz", packed))


@pytest.mark.parametrize(
    ("name", "data", "kind"),
    [
        ("a.igs", b"1,2,3", "IGES"),
        ("a.stl", b"ISO-10303-21;", "STEP"),
        ("a.obj", b"#VRML V2.0", "VRML"),
        ("a.txt", b"%PDF-1.4", "PDF"),
    ],
)
def test_another_format_is_named(tmp_path, name, data, kind):
    with pytest.raises(stabcheck.InputError, match=f"{kind}.*STL or OBJ"):
        gz_from(written(tmp_path / name, data))


def test_real_hulls_give_their_published_figures():
    tanker = read_loose_mesh(str(shared("real/kvlcc2.stl")), 1, False, close=True)
    assert upright(tanker, 20.8)[0] == pytest.approx(312_622, rel=0.005)
    volume, _, km = upright(
        read_loose_mesh(str(shared("real/wigley.stl.gz")), 100, False, close=True, baseline_m=-6.25), 6.25
    )
    assert (volume, km) == pytest.approx((2769, 5.284), rel=2e-4)
    volume, lcb, _ = upright(read_loose_mesh(str(shared("real/hull_30fr.gf")), 1, False), 6)
    assert (volume, lcb) == pytest.approx((6363, 50.65), rel=0.01)
