"""What format 1 signed must open in every later release. The files in format-1 are never written again."""

import shutil
from pathlib import Path

import pytest

STORED = Path(__file__).with_name("format-1")
TRUST = ("--trust", STORED / "officer.crt", "--trust", STORED / "master.crt")
BARGE, INSTRUMENT_CHECK, COASTER = sorted((STORED / "archive").glob("*/*.pdf"))


@pytest.mark.parametrize(("pdf", "signatures"), [(BARGE, 2), (INSTRUMENT_CHECK, 1), (COASTER, 1)])
def test_each_report_verifies_and_recomputes(cli, pdf, signatures):
    found = cli("verify", pdf, "--json", *TRUST).json
    assert (found["status"], found["problems"], found["verdict"]) == ("verified", [], "pass")
    assert len(found["signatures"]) == signatures


def test_the_archive_meets_its_receipts(cli, tmp_path):
    archive = shutil.copytree(STORED / "archive", tmp_path / "archive")
    assert cli("archive", "verify", archive, "--jobs", "1", "--receipt", STORED / "receipts.txt", *TRUST).code == 0


@pytest.mark.parametrize(("pdf", "name"), [(BARGE, "departure.yaml"), (COASTER, "passage.yaml")])
def test_the_vessel_and_condition_in_a_report_still_pass(cli, tmp_path, pdf, name):
    assert cli("extract", pdf, tmp_path / "inputs").code == 0
    assert cli("check", tmp_path / "inputs" / "conditions" / name).code == 0
