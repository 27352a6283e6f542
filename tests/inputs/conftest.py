import pytest

from tests.inputs.samples import Sample


@pytest.fixture
def ship(tmp_path, monkeypatch):
    """The sample's files in the working folder, so that messages name them briefly."""
    (tmp_path / "ship").mkdir()
    monkeypatch.chdir(tmp_path / "ship")
    return Sample(tmp_path / "ship")
