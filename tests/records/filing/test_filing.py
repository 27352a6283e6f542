"""Whatever happens while a report is filed, the archive is whole and holds all that was acknowledged."""

import errno
import itertools
import os
import shutil
import sqlite3

import pytest

from tests.records import filer


def test_killed_at_each_step_of_filing_the_archive_is_whole_and_goes_on(desk, home):
    desk.report()
    first, out = desk.filed(1).read_bytes(), desk.folder / "out.pdf"
    shutil.copytree(home, desk.folder / "before")
    was_filed = set()
    for step in itertools.count(1):
        shutil.rmtree(home)
        shutil.copytree(desk.folder / "before", home)
        out.unlink(missing_ok=True)
        command = ("report", desk.barge.condition(), "-o", out, "--signer", "Officer")
        code = filer.exit_code(filer.start(home, *command, die_at=step))
        was_filed.add(desk.filed(2).exists())
        assert not out.exists() or out.read_bytes() == desk.filed(2).read_bytes(), step
        assert (desk.report().code, desk.audit(), desk.filed(1).read_bytes()) == (0, (0, ""), first), step
        assert not list(desk.archive.rglob("*.part"))
        if code != filer.KILLED:
            break
    assert (code, out.exists(), was_filed, step > 8) == (0, True, {True, False}, True)


def test_killed_at_each_step_of_countersigning_the_filed_report_is_the_old_or_the_new(desk, cli, home):
    desk.report()
    cli("keys", "new", "Master")
    first = desk.pdf.read_bytes()
    for step in itertools.count(1):
        desk.filed(1).write_bytes(first)
        desk.pdf.write_bytes(first)
        (desk.archive / "index.sqlite").unlink()
        cli("archive", "reindex")
        code = filer.exit_code(filer.start(home, "countersign", desk.pdf, "--signer", "Master", die_at=step))
        assert (desk.audit(), desk.filed(1).read_bytes().startswith(desk.pdf.read_bytes())) == ((0, ""), True), step
        if code != filer.KILLED:
            break
    assert (code, desk.listed()[0]["countersigner"]) == (0, "Master")


def test_eight_processes_at_once_make_one_chain_and_one_key_without_posix_locks(desk, home):
    barrier, condition = filer.context().Barrier(8), desk.barge.condition()
    outputs = [desk.folder / f"{n}.pdf" for n in range(8)]
    processes = [
        filer.start(home, "report", condition, "-o", o, "--signer", "Officer", barrier=barrier) for o in outputs
    ]
    assert list(map(filer.exit_code, processes)) == [0] * 8
    assert {path.read_bytes() for path in outputs} == {desk.filed(n).read_bytes() for n in range(1, 9)}
    assert (desk.audit(), len(list(home.glob("trusted/*")))) == ((0, ""), 1)


@pytest.mark.parametrize(("files_that_fit", "words"), [(0, "No space left"), (1, "safely on file")])
def test_a_full_disk_hands_out_no_report_that_is_not_filed(three, monkeypatch, files_that_fit, words):
    before, calls, fdopen = three.pdf.read_bytes(), itertools.count(), os.fdopen

    def filling(descriptor, mode):
        if next(calls) < files_that_fit:
            return fdopen(descriptor, mode)
        with fdopen(descriptor, mode) as stream:
            stream.write(b"%PDF-1.")
        raise OSError(errno.ENOSPC, "No space left on device")

    with monkeypatch.context() as patch:
        patch.setattr(os, "fdopen", filling)
        run = three.report()
    assert (run.code, words in run.err, three.pdf.read_bytes()) == (2, True, before)
    assert len(list(three.filed(1).parent.iterdir())) == 3 + files_that_fit
    assert (three.report().code, three.audit()) == (0, (0, ""))


def test_no_room_for_the_index_loses_no_report(desk, monkeypatch):
    connect = sqlite3.connect

    def cramped(path, **keys):
        database = connect(path, **keys)
        database.execute("PRAGMA max_page_count = 1")
        return database

    with monkeypatch.context() as patch:
        patch.setattr(sqlite3, "connect", cramped)
        assert (desk.report().code, desk.report().code) == (0, 0)
    assert (desk.audit(), [row["number"] for row in desk.listed()]) == ((0, ""), [1, 2])


def test_a_drive_with_no_hard_links_serves(desk, monkeypatch):
    def refused(*_):
        raise OSError(errno.EPERM, "Operation not permitted")

    monkeypatch.setattr(os, "link", refused)
    assert (desk.report().code, desk.audit()) == (0, (0, ""))


def test_no_command_writes_over_a_filed_report(three, cli):
    before, report = three.filed(1).read_bytes(), ("report", three.barge.condition())
    for command in (
        (*report, "--draft"),
        (*report, "--archive", three.folder / "other"),
        ("countersign", three.pdf),
        ("keys", "export", "Officer"),
        ("archive", "pack"),
    ):
        assert cli(*command, "-o", three.filed(1), "--replace").code == 2
    assert three.filed(1).read_bytes() == before
