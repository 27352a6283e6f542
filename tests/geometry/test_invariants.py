"""What must not change with the way that a hull is meshed, on seeded hulls with no symmetry."""

import numpy as np
import pytest
from scipy.spatial import ConvexHull

from stabcheck.geometry.closing import closed_mesh
from stabcheck.geometry.floating import float_free, sink
from stabcheck.geometry.mesh import frames
from tests.geometry.shapes import box, hull_of, subdivided
from tests.ships import SEA, box_kn

HEELS = np.arange(-180, 181, 15)


class Loaded:
    """The convex hull of random points, which Qhull gives with its faces turned either way."""

    def __init__(self, seed):
        self.random = np.random.default_rng(seed)
        points = self.random.uniform(-1, 1, (40, 3)) * [40, 7, 4]
        solid = ConvexHull(points)
        self.triangles, self.whole = points[solid.simplices], solid.volume
        self.volume = solid.volume * self.random.uniform(0.15, 0.75)
        self.centre = self.random.uniform(-1, 1, 3) * [2, 0.3, 1]

    def gz(self, triangles=None, centre=None, heels=HEELS):
        hull = hull_of(self.triangles if triangles is None else triangles)
        return hull.gz_curve(SEA * self.volume, self.centre if centre is None else centre, heels)


@pytest.fixture(params=range(8))
def body(request):
    return Loaded(request.param)


def test_moving_the_mesh(body):
    by = body.random.uniform(-3000, 3000, 3)
    assert body.gz(body.triangles + by, body.centre + by) == pytest.approx(body.gz(), abs=1e-6)


def test_subdividing_the_mesh(body):
    assert body.gz(subdivided(body.triangles, 2)) == pytest.approx(body.gz(), abs=1e-6)


def test_cutting_by_blocks_as_a_fine_mesh_is(body, monkeypatch):
    whole = body.gz()
    monkeypatch.setattr("stabcheck.geometry.mesh.FINE", 0)
    assert body.gz(subdivided(body.triangles)) == pytest.approx(whole, abs=1e-6)


def test_reordering_faces_and_corners(body):
    shuffled = np.array([body.random.permutation(corners) for corners in body.random.permutation(body.triangles)])
    assert body.gz(shuffled) == pytest.approx(body.gz(), abs=1e-6)


def test_mirroring_the_ship_mirrors_her_curve(body):
    mirror = np.array([1, -1, 1])
    assert body.gz(body.triangles * mirror, body.centre * mirror, -HEELS) == pytest.approx(-body.gz(), abs=1e-6)


def test_only_a_mirrored_mesh_counts_as_symmetric():
    half = box(y=(1, 6))
    assert closed_mesh(half, is_half=True).is_symmetric
    assert not closed_mesh(Loaded(0).triangles).is_symmetric
    assert not closed_mesh(np.concatenate([half, half * [1, -1.00001, 1]])).is_symmetric


def test_a_plane_through_a_vertex_cuts_what_qhull_finds(body):
    mesh = closed_mesh(body.triangles)
    assert mesh.volume == pytest.approx(body.whole)
    edges = mesh.points[mesh.faces[:, [0, 1, 1, 2, 2, 0]].reshape(-1, 2)]
    for level in np.sort(mesh.points[:, 2])[3:-1:5]:
        low, high = edges[(edges[:, 0, 2] < level) & (edges[:, 1, 2] > level)].transpose(1, 0, 2)
        on_plane = low + (high - low) * ((level - low[:, 2]) / (high[:, 2] - low[:, 2]))[:, None]
        under = ConvexHull(np.concatenate([mesh.points[mesh.points[:, 2] <= level], on_plane]))
        cut = mesh.cut(frames(np.zeros(1), np.zeros(1)), np.array([level]))
        assert cut.volume[0] == pytest.approx(under.volume, rel=1e-9)


@pytest.mark.parametrize("times", [2, 6], ids=["coarse", "fine"])
def test_whole_rows_of_vertices_on_the_waterline(times):
    """A square at half its depth has them upright, on its beam ends and on each diagonal."""
    heels = range(0, 181, 45)
    (kn,) = hull_of(subdivided(box(y=(-5, 5)), times)).kn_table([5000 * SEA], 50, heels)
    assert kn == pytest.approx([box_kn(10, 10, 5, heel) for heel in heels], abs=1e-6)


def test_gz_is_the_slope_of_potential_energy(body):
    """The energy is the height of G above B. Heel turns her about her own x, which the trim tilts."""
    mesh, heels, step = closed_mesh(body.triangles), np.radians(HEELS + 1.0), 1e-4
    volumes, centres = np.full(heels.size, body.volume), np.tile(body.centre, (heels.size, 1))

    def energy_m(heels):
        axes = frames(heels, float_free(mesh, volumes, centres, heels).trims)
        return axes[:, 2] @ (body.centre - mesh.origin) - sink(mesh, axes, volumes)[1].moments[2] / volumes

    afloat = float_free(mesh, volumes, centres, heels)
    slopes = (energy_m(heels + step) - energy_m(heels - step)) / (2 * step)
    assert afloat.levers * np.cos(afloat.trims) == pytest.approx(slopes, abs=1e-6)


def test_the_careful_solver_agrees_with_the_quick_one(body, monkeypatch):
    quick = body.gz()
    monkeypatch.setattr("stabcheck.geometry.floating.QUICK_ROUNDS", 0)
    assert body.gz() == pytest.approx(quick, abs=1e-6)


def test_of_two_trims_that_balance_her_she_takes_the_one_reached_from_level(monkeypatch):
    """On her side, this catamaran would also balance with her stern far down."""
    cat = hull_of(box((0, 20), (3, 5), (0, 3)), box((0, 20), (-5, -3), (0, 3)))
    quick = cat.gz_curve(130, (9.95, 0, 3), range(0, 91, 5))
    monkeypatch.setattr("stabcheck.geometry.floating.QUICK_ROUNDS", 0)
    assert cat.gz_curve(130, (9.95, 0, 3), range(0, 91, 5)) == pytest.approx(quick, abs=1e-6)
