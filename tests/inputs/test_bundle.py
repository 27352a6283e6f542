"""The recorded bytes alone give the same result as the files did."""

import shutil
from dataclasses import replace

import pytest

from stabcheck.inputs.case import CaseReader, read_bundle
from stabcheck.model.errors import InputError
from stabcheck.report.result_json import result_of
from tests.inputs.samples import ANGLES, CONDITION, FILES, RULES, VESSEL


def replayed(ship, condition=CONDITION, criteria=None):
    """The bundle, once it has been shown to need no file and to name no folder of this machine."""
    case = CaseReader().read(condition, criteria)
    bundle, expected = case.bundle, result_of(case.assess())
    for folder in ship.folder.parent.iterdir():
        for path in folder.iterdir():
            shutil.rmtree(path) if path.is_dir() else path.unlink()
    assert result_of(read_bundle(bundle).assess()) == expected
    names = [file.key for file in bundle.files]
    assert len(set(names)) == len(names)
    assert not any(name.startswith(("/", "..")) or ship.folder.parent.name in name for name in names)
    return bundle


@pytest.fixture
def office(tmp_path):
    """Another folder, with stricter rules in a file of the same name."""
    (tmp_path / "office").mkdir()
    strict = FILES[RULES].replace("0.15", "9").replace("id: own", "id: strict").replace("id: gm", "id: high_gm")
    (tmp_path / "office" / RULES).write_text(strict, encoding="utf-8")
    return tmp_path / "office"


def test_the_bundle_holds_exactly_the_bytes_that_were_read(ship):
    ship.write("unused.csv", "1,2").write(ANGLES, FILES[ANGLES].encode("utf-16"))
    expected = {name: (ship.folder / name).read_bytes() for name in FILES}
    assert {file.key: file.data for file in replayed(ship).files} == expected


def test_a_condition_in_another_folder_keeps_the_layout(ship, office):
    (office / CONDITION).write_text(FILES[CONDITION].replace("vessel: .", "vessel: ..\\ship"), encoding="utf-8")
    assert replayed(ship, str(office / CONDITION)).root == f"office/{CONDITION}"


def test_absolute_paths_replay(ship, office):
    shutil.move(ship.folder / ANGLES, office)
    ship.edit(VESSEL, ANGLES, f"'{office / ANGLES}'")
    ship.edit(CONDITION, "vessel: .", f"vessel: {ship.folder}\ncriteria: {office / RULES}")
    assert len(replayed(ship).files) == len(FILES) + 1


def test_criteria_from_the_command_line_replay(ship, office):
    bundle = replayed(ship, criteria=[str(office / RULES), RULES, "is-code-2008-general"])
    assert [each.id for each in read_bundle(bundle).criteria_sets] == ["strict", "own", "is-code-2008-general"]


def test_a_file_missing_from_the_bundle_is_not_fetched_from_disk(ship):
    bundle = CaseReader().read(CONDITION).bundle
    links = {link: file for link, file in bundle.links.items() if file.key != ANGLES}
    with pytest.raises(InputError, match="is not among the embedded inputs"):
        read_bundle(replace(bundle, links=links))
