import pytest

from tests.geometry.shapes import BoxShip


@pytest.fixture
def ship(tmp_path):
    """100 × 12 × 10 m. At 4 m of draught her KB is 2 m and her BM 3 m."""
    return BoxShip(tmp_path / "ship")
