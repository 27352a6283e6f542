"""A mesh that is read again is not mended again, and nothing but the same mesh is taken for it."""

import numpy as np
import pytest

from stabcheck.inputs.case import CaseReader
from stabcheck.inputs.vessels.meshes import read_loose_mesh
from stabcheck.model.errors import InputError
from tests.geometry.shapes import binary_stl, box, written

NO_DECK = box()[(box()[..., 2] < 10).any(axis=1)]


def test_two_readers_share_a_hull_that_neither_can_alter(ship):
    condition = str(ship.hull(box()).condition())
    one, other = (CaseReader().read(condition).condition.vessel.hull for _ in range(2))
    assert one is other
    for figures in (one.vertices, one.faces):
        with pytest.raises(ValueError, match="read-only"):
            figures[0] = 0


def test_a_file_that_changes_under_one_name_is_read_as_it_is_now(tmp_path):
    for depth_m in (10, 8, 10):
        path = written(tmp_path / "hull.stl", binary_stl(box(z=(0, depth_m))))
        assert read_loose_mesh(str(path), 1, False).volume == pytest.approx(1200 * depth_m)


def test_each_reading_has_its_own_keys_and_notes(tmp_path):
    for name, scale, baseline_m in (("a.stl", 1, 0), ("b.stl", 1, 0), ("b.stl", 2, 0), ("b.stl", 1, 3)):
        path, notes = str(written(tmp_path / name, binary_stl(NO_DECK))), []
        mesh = read_loose_mesh(path, scale, False, notes, close=True, baseline_m=baseline_m)
        assert mesh.high == pytest.approx(scale * np.array([100, 6, 10]) - [0, 0, baseline_m])
        assert len(notes) == 1
        assert notes[0].startswith(f"{name}: an opening of {1200 * scale**2:.1f} m² was capped")
        with pytest.raises(InputError, match="close: yes"):
            read_loose_mesh(path, scale, False)
