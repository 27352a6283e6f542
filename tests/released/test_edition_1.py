"""What edition 1 signed and stored must serve in every later release. The files in edition-1 are never written again.

`home` is its data folder, with a test key that guards nothing. `barge` is sealed, and has unsaved work. Each report
passed. The barge's are a sound passage, 1.25 typed for the water density, and a form with one free-surface moment
merged over three rows. The boat's hull is the same fore and aft, and a false trim hid that she broke her trim limit.
"""

import shutil
from pathlib import Path

import openpyxl
import pytest

from stabcheck.model.editions import TODAY
from stabcheck.records.filing.archive import Archive
from tests.pdfs import leave_pages_blank
from tests.web.office import Served, change

STORED = Path(__file__).with_name("edition-1")
SOUND, SLIP, MERGED, OFFSETS = sorted(path.relative_to(STORED) for path in STORED.glob("home/archive/*/*.pdf"))
CAUSES = {SOUND: None, SLIP: "DOUBTFUL_ENTRIES", MERGED: "MERGED_CELLS", OFFSETS: "EVEN_PANELS"}


@pytest.fixture(autouse=True)
def stored(tmp_path, monkeypatch):
    """A copy, whose `home` is the test's data folder."""
    monkeypatch.chdir(shutil.copytree(STORED, tmp_path, dirs_exist_ok=True))
    leave_pages_blank(monkeypatch)
    monkeypatch.setattr("stabcheck.web.reports.require_renderer", lambda: None)


def test_each_report_verifies_and_those_judged_worse_are_recalled_with_the_cause(cli):
    run = cli("archive", "verify", "--json", "--receipt", "receipts.txt")
    assert (run.code, run.json["reports"], run.json["problems"]) == (0, 4, [])
    recalled = {Path("home/archive", each["path"]): each["today"]["correction"] for each in run.json["recalled"]}
    assert recalled == {pdf: cause for pdf, cause in CAUSES.items() if cause}


@pytest.mark.parametrize("pdf", CAUSES, ids=("sound", "slip", "merged", "offsets"))
def test_each_can_be_countersigned_and_still_verifies(cli, pdf):
    run = cli("countersign", pdf, "--signer", "Master")
    assert (run.code, "worse today" in run.out) == (0, pdf != SOUND)
    run = cli("verify", pdf, "--json")
    assert (run.code, run.json["edition"], run.json["verdict"], len(run.json["signatures"])) == (0, 1, "pass", 2)
    assert run.json["today"]["correction"] == CAUSES[pdf]


def test_the_slip_and_the_merged_cell_hid_ships_that_fail(cli):
    cli("extract", SLIP, "slip")
    change(Path("slip/conditions/slip.yaml"), "1.25", "1.025")
    cli("extract", MERGED, "merged")
    book = openpyxl.load_workbook("merged/conditions/merged.xlsx")
    book.active.unmerge_cells("F17:F19")
    book.active["F18"] = book.active["F19"] = book.active["F17"].value
    book.save("merged/conditions/merged.xlsx")
    run = cli("check", "slip/conditions/slip.yaml", "merged/conditions/merged.xlsx", "--json")
    assert [line["verdict"] for line in run.lines] == ["fail", "fail"]


def test_the_stored_key_signs_the_next_report_of_each_chain(cli):
    cli("extract", OFFSETS, "boat")
    signing = ("--signer", "Test Officer", "--supersedes")
    assert cli("report", "barge/conditions/sound.yaml", "-o", "barge.pdf", *signing, 3).code == 0
    assert cli("report", "boat/trim.yaml", "-o", "boat.pdf", *signing, 1).code == 1
    old, *new = cli("verify", SOUND, "barge.pdf", "boat.pdf", "--json").lines
    assert [(each["number"], each["edition"]) for each in new] == [(4, TODAY.number), (2, TODAY.number)]
    assert {each["signatures"][0]["fingerprint"] for each in new} == {old["signatures"][0]["fingerprint"]}
    run = cli("archive", "verify", "--json", "--receipt", "receipts.txt")
    assert (run.code, [each["superseded_by"] for each in run.json["recalled"]]) == (0, [None, 4, 2])


def test_the_index_still_remembers_a_report_that_has_gone(cli):
    assert len(Archive.at(None).index.entries()) == 4
    MERGED.unlink()
    assert [row["missing"] for row in cli("archive", "list", "--json").lines] == [False, False, True, False]
    assert cli("report", "barge/conditions/sound.yaml", "-o", "next.pdf", "--signer", "Test Officer").code == 0
    assert cli("verify", "next.pdf", "--json").json["number"] == 4


def test_the_seal_holds_until_her_data_changes(cli):
    assert cli("check", "barge/conditions/sound.yaml").code == 0
    change(Path("barge/vessel.yaml"), "vcg_m: 4.1", "vcg_m: 4.0")
    assert cli("check", "barge/conditions/sound.yaml").code == 3


def test_the_unsaved_work_opens(tmp_path):
    served = Served(tmp_path / "barge")
    try:
        (work,) = served.ask("starts")["unsaved"]
        assert (work["form"]["fields"]["name"], work["form"]["tanks"]["FW"]["quantity"]) == ("Not yet saved", "15")
        served.ask("save", form=work["form"], name="recovered")
        assert served.sign(work["form"])["path"].endswith("_000004.pdf")
    finally:
        served.stop()
