"""Finds the criteria, templates and example vessels, in an installed wheel or in a checkout."""

from pathlib import Path

_PACKAGE = Path(__file__).resolve().parent
_ROOT = _PACKAGE / "data" if (_PACKAGE / "data").is_dir() else _PACKAGE.parent

CRITERIA = _ROOT / "criteria"
TEMPLATES = _ROOT / "templates"
VESSELS = _ROOT / "vessels"


def criteria_ids() -> list[str]:
    return sorted(path.stem for path in CRITERIA.glob("*.yaml"))
