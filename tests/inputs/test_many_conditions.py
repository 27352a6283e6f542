import pytest

from stabcheck.inputs import case
from tests.inputs.samples import CONDITION, FILES

# KM is about 5.1 m, so a VCG of 6 m fails. The tables end at 6150 t.
CHANGES = {"pass": ("", ""), "fail": ("3.5}", "6}"), "incomplete": ("3500", "9000"), "bad": ("3500", "x")}


@pytest.fixture
def conditions(ship):
    for name, change in CHANGES.items():
        ship.write(f"{name}.yaml", FILES[CONDITION].replace(*change))


@pytest.mark.parametrize(
    ("names", "code"),
    [
        (["pass", "pass"], 0),
        (["incomplete", "pass"], 3),
        (["pass", "fail", "incomplete"], 1),
        (["fail", "bad", "incomplete", "pass"], 2),
        (["absent", "fail"], 2),
    ],
)
def test_json_has_a_line_for_each_condition_in_order_and_the_worst_exit_code_wins(conditions, cli, names, code):
    run = cli("check", "--json", *(f"{name}.yaml" for name in names))
    assert run.code == code
    for name, line in zip(names, run.lines, strict=True):
        assert line["file"] == f"{name}.yaml"
        assert line["verdict"] not in CHANGES if name in ("bad", "absent") else line["verdict"] == name


def test_many_conditions_read_their_vessel_once(conditions, cli, monkeypatch):
    read, read_vessel = [], case.read_vessel
    monkeypatch.setattr(case, "read_vessel", lambda *given, **keys: read.append(1) or read_vessel(*given, **keys))
    assert cli("check", "--json", "pass.yaml", "../ship/fail.yaml", "incomplete.yaml").code == 1
    assert len(read) == 1


def test_a_later_conditions_bundle_still_holds_the_vessels_files(conditions):
    reader = case.CaseReader()
    reader.read("fail.yaml")
    assert {file.key for file in reader.read(CONDITION).bundle.files} == set(FILES)
