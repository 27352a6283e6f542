"""What edition 2 signed must serve in every later release. The files in edition-2 are never written again.

`home` is its data folder, with a test key that guards nothing. The pages of the reports are blank. They are the barge's
departure, countersigned; her slack tanks, which fail; and the coaster's sound passage, computed on her hull.
"""

import shutil
from pathlib import Path

import pytest

from stabcheck.model.editions import TODAY
from tests.pdfs import leave_pages_blank

STORED = Path(__file__).with_name("edition-2")
DEPARTURE, SLACK, PASSAGE = sorted(path.relative_to(STORED) for path in STORED.glob("home/archive/*/*.pdf"))


@pytest.fixture(autouse=True)
def stored(tmp_path, monkeypatch):
    """A copy, whose `home` is the test's data folder."""
    monkeypatch.chdir(shutil.copytree(STORED, tmp_path, dirs_exist_ok=True))
    leave_pages_blank(monkeypatch)


@pytest.mark.parametrize(
    ("pdf", "verdict", "signatures"),
    [(DEPARTURE, "pass", 2), (SLACK, "fail", 1), (PASSAGE, "pass", 1)],
    ids=("departure", "slack", "passage"),
)
def test_each_report_verifies_and_recomputes(cli, pdf, verdict, signatures):
    found = cli("verify", pdf, "--json").json
    assert (found["status"], found["problems"], found["edition"]) == ("verified", [], 2)
    assert (found["verdict"], len(found["signatures"])) == (verdict, signatures)


def test_the_archive_meets_its_receipts_and_no_sound_report_is_recalled(cli):
    run = cli("archive", "verify", "--json", "--jobs", 1, "--receipt", "receipts.txt")
    assert (run.code, run.json["reports"], run.json["problems"]) == (0, 3, [])
    assert (run.json["without_receipt"], run.json["recalled"]) == ([], [])


def test_the_stored_key_signs_the_next_report_of_the_chain(cli):
    assert cli("extract", DEPARTURE, "barge").code == 0
    signing = ("--signer", "Test Officer", "--supersedes", 2)
    assert cli("report", "barge/conditions/departure.yaml", "-o", "next.pdf", *signing).code == 0
    old, new = cli("verify", SLACK, "next.pdf", "--json").lines
    assert (new["status"], new["number"], new["edition"]) == ("verified", 3, TODAY.number)
    assert new["signatures"][0]["fingerprint"] == old["signatures"][0]["fingerprint"]
