import pytest

from tests.strength.barges import StrongBarge


@pytest.fixture
def strong(tmp_path):
    return StrongBarge(tmp_path / "strong")
