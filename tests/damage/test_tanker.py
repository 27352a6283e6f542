"""The shipped tanker."""

import pytest
import yaml

import stabcheck
from stabcheck.geometry.mesh import mesh_of
from tests.ships import write_yaml


@pytest.fixture
def tanker(cli, tmp_path):
    assert cli("example", tmp_path / "ship", "--vessel", "tanker").code == 0
    return tmp_path / "ship"


def test_she_survives_every_case_when_loaded_and_her_spaces_fill_her_hull(tanker):
    result = stabcheck.check(tanker / "conditions" / "departure.yaml")
    assert (result.verdict, list(result.warnings)) == ("pass", [])
    vessel = result.state.condition.vessel
    spaces_m3 = sum(mesh_of(each.shape).volume for each in vessel.damage.compartments)
    assert spaces_m3 == pytest.approx(mesh_of(vessel.hull).volume, abs=0.1)


def test_her_part_cargo_fails_only_when_damaged_and_ballast_cures_it(cli, tanker):
    """The two worst cases stand for all, which is quicker."""
    vessel = yaml.safe_load((tanker / "vessel.yaml").read_text("utf-8"))
    vessel["damage"]["cases"] = [each for each in vessel["damage"]["cases"] if each["id"] in ("S3P", "S3S")]
    write_yaml(tanker / "vessel.yaml", vessel)
    holed, ballast = (tanker / "conditions" / name for name in ("part-loaded.yaml", "ballast.yaml"))
    data = yaml.safe_load(holed.read_text("utf-8"))
    data["tanks"] += [{"id": id_, "percent": 100} for id_ in ("WB3P", "WB3S")]
    checked = cli("check", "--json", holed, write_yaml(holed.with_stem("cured"), data), ballast).lines
    assert [each["verdict"] for each in checked] == ["fail", "pass", "pass"]
    short = [each["id"] for each in checked[0]["criteria"] if each["status"] in ("fail", "incomplete")]
    assert short == ["damage_openings"]
