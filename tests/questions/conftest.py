import pytest
import yaml

from tests.ships import Barge, write_yaml


@pytest.fixture
def barge(tmp_path):
    """At 4 m she displaces 4920 t, with a KM of 5 m."""
    return Barge(tmp_path / "barge")


@pytest.fixture
def sofia_variant(sofia, tmp_path):
    """Writes one of her conditions, with `edit` applied to its keys."""

    def write(name="lc2", edit=lambda data: None, **keys):
        data = yaml.safe_load((sofia / "conditions" / f"{name}.yaml").read_text()) | {"vessel": str(sofia)} | keys
        edit(data)
        return write_yaml(tmp_path / f"{name}.yaml", data)

    return write
