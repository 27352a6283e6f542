"""A wheel, and pip's install from git, each run the main job from any folder."""

import ast
import os
import re
import shutil
import subprocess
import sys
import sysconfig
import tomllib
import venv
from importlib.metadata import packages_distributions
from pathlib import Path

import pytest

from tests.conftest import ROOT

# The project itself is installed for real; the libraries are borrowed, so that no network is needed.
OFFLINE = ("--quiet", "--no-deps", "--no-index", "--no-build-isolation")


def run(*command, cwd=None):
    environment = {name: value for name, value in os.environ.items() if name != "PYTHONPATH"}
    done = subprocess.run(command, cwd=cwd, env=environment, capture_output=True, text=True, check=False)
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout


def wheel(tmp_path):
    run(sys.executable, "-m", "pip", "wheel", *OFFLINE, "--wheel-dir", tmp_path, ROOT)
    return next(tmp_path.glob("*.whl"))


def repository(tmp_path):
    if not shutil.which("git") or not (ROOT / ".git").exists():
        pytest.skip("needs git and a checkout")
    return f"git+{ROOT.as_uri()}"


@pytest.mark.parametrize("package", [wheel, repository])
def test_an_installed_copy_runs_the_main_job(pango, tmp_path, package):
    venv.create(tmp_path / "venv")
    paths = sysconfig.get_paths("venv", {"base": tmp_path / "venv"})
    (Path(paths["purelib"]) / "borrowed.pth").write_text(sysconfig.get_path("purelib"))
    python, stabcheck = Path(paths["scripts"]) / "python", Path(paths["scripts"]) / "stabcheck"
    run(python, "-m", "pip", "install", *OFFLINE, "--ignore-installed", package(tmp_path), cwd=tmp_path)
    assert str(tmp_path) in run(python, "-c", "from stabcheck import shipped; print(shipped.CRITERIA)", cwd=tmp_path)
    run(stabcheck, "example", "ship", cwd=tmp_path)
    assert "PASS" in run(stabcheck, "report", "ship/conditions/departure.yaml", "-o", "report.pdf", cwd=tmp_path)
    shutil.rmtree(tmp_path / "ship")
    assert "VERIFIED: unaltered" in run(stabcheck, "verify", "report.pdf", cwd=tmp_path)


def test_the_example_has_a_passing_and_a_failing_condition_and_overwrites_nothing(cli, tmp_path):
    assert cli("example", tmp_path / "ship").code == 0
    conditions = tmp_path / "ship" / "conditions"
    assert [cli("check", conditions / name).code for name in ("departure.yaml", "slack-tanks.yaml")] == [0, 1]
    assert "Not for navigation" in cli("check", conditions / "departure.yaml").out
    assert cli("example", tmp_path / "ship").code == 2


def test_every_package_that_is_imported_is_declared():
    def plain(requirement):
        return re.sub(r"[_.]", "-", re.match(r"[\w.-]+", requirement)[0].lower())

    project = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["project"]
    declared, imported = set(map(plain, project["dependencies"])), set()
    for path in (ROOT / "stabcheck").rglob("*.py"):
        for node in ast.walk(ast.parse(path.read_bytes())):
            if isinstance(node, ast.Import):
                imported |= {each.name.partition(".")[0] for each in node.names}
            elif isinstance(node, ast.ImportFrom) and not node.level:
                imported.add(node.module.partition(".")[0])
    providers = packages_distributions()
    foreign = imported - {"stabcheck", *sys.stdlib_module_names}
    assert {name for name in foreign if declared.isdisjoint(map(plain, providers.get(name, [name])))} == set()
