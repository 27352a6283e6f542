import pytest

from tests.damage.boxes import HoledBox


@pytest.fixture
def box(tmp_path):
    return HoledBox(tmp_path / "box")
