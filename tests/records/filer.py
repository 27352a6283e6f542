"""Runs the command line in a process of its own, which can be made to die part of the way through."""

import itertools
import multiprocessing
import os
import sqlite3
import sys

import pytest

from stabcheck.cli import app
from stabcheck.records import signing
from tests.pdfs import leave_pages_blank

KILLED = 9


def context():
    """A fork server spares each process its second of imports."""
    if "forkserver" not in multiprocessing.get_all_start_methods():
        return multiprocessing.get_context("spawn")
    multiprocessing.set_forkserver_preload([__name__, "stabcheck.cli.signer", "stabcheck.cli.terminal"])
    return multiprocessing.get_context("forkserver")


def start(home, *arguments, die_at=None, barrier=None):
    process = context().Process(target=_run, args=(str(home), list(map(str, arguments)), die_at, barrier))
    process.start()
    return process


def exit_code(process):
    process.join(120)
    process.kill()
    return process.exitcode


def _run(home, arguments, die_at, barrier):
    os.environ["STABCHECK_HOME"] = home
    patch, steps, connect = pytest.MonkeyPatch(), itertools.count(1), sqlite3.connect
    leave_pages_blank(patch)
    for name in ("fcntl", "msvcrt"):
        patch.setitem(sys.modules, name, None)
    for name in ("lockf", "fork"):
        patch.delattr(os, name, raising=False)

    def step():
        if next(steps) == die_at:
            os._exit(KILLED)

    def traced(*given, **keys):
        database = connect(*given, **keys)
        database.set_trace_callback(lambda sql: sql.startswith(("CREATE", "COMMIT")) and step())
        return database

    def after_a_step(call):
        return lambda *given, **keys: (step(), call(*given, **keys))[1]

    for owner, name in ((signing, "_sign"), (os, "fsync"), (os, "link"), (os, "replace"), (os, "unlink")):
        patch.setattr(owner, name, after_a_step(getattr(owner, name)))
    patch.setattr(sqlite3, "connect", traced)
    # Nothing that a later process can see changes between the flushes of folders.
    patch.setattr("stabcheck.records.files._flush_folder", lambda folder: None)
    patch.setattr(signing, "lettering", lambda *_: b"")
    if barrier:
        barrier.wait(120)
    app.run(arguments)
