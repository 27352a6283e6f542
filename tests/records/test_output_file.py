"""A report is written whole or not at all, and destroys nothing unasked."""

import errno
import os
import shutil
import subprocess
import sys

import pytest

from tests.ships import Barge


def test_a_signed_report_is_replaced_only_on_request(signed, blank_pages, cli, tmp_path):
    pdf = shutil.copy(signed.pdf, tmp_path / "r.pdf")
    refused = cli("report", signed.condition, "-o", pdf)
    assert (refused.code, "--replace" in refused.err) == (2, True)
    assert pdf.read_bytes() == signed.pdf.read_bytes()
    assert cli("report", signed.condition, "-o", pdf, "--replace").code == 0
    assert pdf.read_bytes() != signed.pdf.read_bytes()


@pytest.mark.parametrize(
    ("output", "words"),
    [("condition.yaml", "one of the inputs"), ("no/r.pdf", "does not exist"), (".", "not an ordinary")],
)
def test_an_impossible_destination_is_refused(cli, tmp_path, output, words):
    condition = Barge(tmp_path).condition()
    before = condition.read_bytes()
    run = cli("report", condition, "-o", tmp_path / output, "--replace")
    assert (run.code, words in run.err, condition.read_bytes()) == (2, True, before)


def test_a_full_disk_leaves_the_old_report_and_no_part_of_the_new(signed, blank_pages, cli, tmp_path, monkeypatch):
    (tmp_path / "out").mkdir()
    pdf = shutil.copy(signed.pdf, tmp_path / "out" / "r.pdf")

    def full(_):
        raise OSError(errno.ENOSPC, "No space left on device")

    monkeypatch.setattr(os, "fsync", full)
    run = cli("report", signed.condition, "-o", pdf, "--replace")
    assert (run.code, "No space left" in run.err) == (2, True)
    assert [path.read_bytes() for path in pdf.parent.iterdir()] == [signed.pdf.read_bytes()]


WITHOUT_PANGO = """
import cffi
def missing(self, name, flags=0):
    raise OSError(f"cannot load library {name}")
cffi.FFI.dlopen = missing
from stabcheck.__main__ import main
main()
"""


def test_without_pango_check_works_and_report_says_what_to_install(tmp_path, home):
    def run(*arguments):
        return subprocess.run(
            [sys.executable, "-c", WITHOUT_PANGO, *arguments], capture_output=True, text=True, check=False
        )

    condition = Barge(tmp_path).condition()
    assert run("check", condition).returncode == 0
    refused = run("report", condition, "-o", tmp_path / "r.pdf")
    assert (refused.returncode, refused.stdout) == (2, "")
    assert "apt-get install libpango-1.0-0" in refused.stderr
    assert not (tmp_path / "r.pdf").exists()


def test_a_fault_of_the_programs_own_is_never_taken_for_a_verdict(cli, tmp_path, monkeypatch):
    monkeypatch.delenv("STABCHECK_DEBUG")
    monkeypatch.setattr("stabcheck.inputs.case.assess_condition", lambda *_: 1 / 0)
    run = cli("check", Barge(tmp_path).condition())
    assert (run.code, "has no verdict" in run.err, "Traceback" in run.err) == (2, True, False)


def test_a_terminal_with_a_narrow_code_page_gets_plain_signs(tmp_path):
    command = [sys.executable, "-m", "stabcheck", "check", Barge(tmp_path).vessel(name="Žut").condition()]
    run = subprocess.run(command, capture_output=True, env=os.environ | {"PYTHONIOENCODING": "ascii"}, check=False)
    assert (run.returncode, b">= 0.150" in run.stdout) == (0, True)
