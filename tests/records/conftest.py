import shutil
from dataclasses import dataclass
from pathlib import Path

import pytest

from tests.conftest import run_cli
from tests.pdfs import leave_pages_blank
from tests.ships import Barge, own_criteria

SHIP = "IMO9074729"


@dataclass
class Desk:
    """A barge, a data folder, and reports whose pages are blank."""

    folder: Path
    barge: Barge

    @staticmethod
    def at(folder):
        barge = Barge(folder / "ship", draughts=(3.0, 4.0, 5.0), heels=(0, 10, 20, 30, 40))
        rules = own_criteria(barge.folder / "rules.yaml", {"attained": "gm", "at_least": 0.15})
        return Desk(folder, barge.vessel(imo=SHIP[3:], criteria=[rules.name]))

    @property
    def archive(self):
        return self.folder / "home" / "archive"

    @property
    def pdf(self):
        return self.folder / "report.pdf"

    def filed(self, number):
        return self.archive / SHIP / f"{SHIP}_{number:06d}.pdf"

    def report(self, *options, **keys):
        condition = self.barge.condition(**keys)
        return run_cli("report", condition, "-o", self.pdf, "--replace", "--signer", "Officer", *options)

    def audit(self, *options):
        run = run_cli("archive", "verify", "--json", "--jobs", 1, *options)
        return run.code, " ".join(run.json["problems"])

    def listed(self, *options):
        return run_cli("archive", "list", "--json", *options).lines


@pytest.fixture
def desk(tmp_path, monkeypatch):
    leave_pages_blank(monkeypatch)
    return Desk.at(tmp_path)


@pytest.fixture(scope="session")
def three_filed_once(tmp_path_factory):
    desk = Desk.at(tmp_path_factory.mktemp("three"))
    with pytest.MonkeyPatch.context() as patch:
        leave_pages_blank(patch)
        patch.setenv("STABCHECK_HOME", str(desk.folder / "home"))
        assert desk.report(voyage={"from": "Rijeka", "to": "Šibenik"}).code == 0
        assert desk.report(kg=6.0, name="=1+1", voyage={"number": "a;@b", "from": "Šibenik", "to": "Bari"}).code == 1
        assert desk.report("--supersedes", 2).code == 0
    return desk


@pytest.fixture
def three(desk, three_filed_once, home):
    """An archive of a pass, a failure, and the pass that supersedes it. `pdf` is a copy of the last."""
    shutil.copytree(three_filed_once.folder / "home", home)
    shutil.copy(three_filed_once.pdf, desk.pdf)
    return desk
