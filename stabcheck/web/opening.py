"""Where a form starts from: a saved condition, the last departure, an upload, or rows pasted from a spreadsheet."""

import os
from dataclasses import replace
from math import isclose
from pathlib import Path
from typing import Any

from stabcheck.inputs.bundle import Bundle
from stabcheck.inputs.cargo_lists import CargoListEntry, read_cargo_lists
from stabcheck.inputs.case import Case, read_bundle
from stabcheck.inputs.condition import read_condition_entry
from stabcheck.inputs.editing import OBSERVATIONS, plain, relocated
from stabcheck.inputs.forms import as_yaml
from stabcheck.inputs.limits import TABLE_BYTES
from stabcheck.inputs.numbers import is_number
from stabcheck.inputs.problems import Place, Problems
from stabcheck.inputs.source import InputFile, Link, Recorder, read_file
from stabcheck.inputs.tables.reader import TableReader
from stabcheck.model.errors import InputError
from stabcheck.records.archive import Archive
from stabcheck.records.index import Entry
from stabcheck.records.record import ship_key
from stabcheck.records.verification import verify_file
from stabcheck.stability.weights import sum_weights
from stabcheck.web.answers import Json, OnScreen
from stabcheck.web.form import form_of
from stabcheck.web.ship import Ship, is_within

SUFFIXES = (".yaml", ".yml", ".csv", ".tsv", ".xlsx", ".xls", ".ods")
PASTED = "The pasted rows"
PASTED_COLUMNS = ("name", "mass_t", "lcg_m", "tcg_m", "vcg_m", "fsm_tm")


def saved_names(ship: Ship) -> list[str]:
    paths = (path for path in ship.conditions.glob("*") if path.is_file() and is_within(path, ship.folder))
    return sorted(
        path.name for path in paths if path.suffix.lower() in SUFFIXES and not path.name.startswith(("~", "."))
    )


def open_saved(ship: Ship, name: str) -> Json:
    if name not in saved_names(ship):
        raise Place(name).error("is not among her saved conditions.")
    file = ship.in_memory(name, read_file(ship.conditions / name, TABLE_BYTES))
    case = ship.read(file)
    if case.ship.file.key != str(ship.file):
        raise Place(name).error(f"is a condition of {case.ship.file.name}, and this page serves {ship.file.name}.")
    is_yaml = name.lower().endswith((".yaml", ".yml"))
    saved = {"file": name, "base": file.sha256} if is_yaml else {"file": f"{Path(name).stem}.yaml"}
    return _opened(ship, case, [] if is_yaml else list(case.condition.notes)) | saved


def open_upload(ship: Ship, name: str, data: bytes) -> Json:
    """Its own way to its vessel led from wherever it was kept, and means nothing here."""
    name, problems = Path(name.replace("\\", "/")).name or "upload", Problems()
    entry = read_condition_entry(InputFile(name, name, data), problems)
    problems.raise_if_any()
    case = _for_this_ship(ship, plain(entry.origin), name)
    taken = f"{name} is taken as a condition of {case.condition.vessel.name}. Check that it is hers."
    return _opened(ship, case, [taken, *problems.notes])


def last_departure(ship: Ship, archive: Archive) -> Entry | None:
    vessel = ship.empty().condition.vessel
    entries = archive.entries(ship_key(vessel.name, vessel.imo)) if archive.folder.is_dir() else []
    return next((entry for entry in reversed(entries) if entry.kind == "stability_report"), None)


def open_last_departure(ship: Ship, archive: Archive) -> Json:
    if (entry := last_departure(ship, archive)) is None:
        raise Place("The archive").error("holds no report of this ship yet.")
    label = f"Report no. {entry.number}"
    found = verify_file(archive.folder / entry.path, [], recompute=False)
    if found.bundle is None:
        raise Place(label).error(f"cannot be opened. {' '.join(found.problems[:2])}")
    then = read_bundle(found.bundle)
    kept_in = ship.folder / os.path.relpath(Path(then.file.key).parent, Path(then.ship.file.key).parent)
    data = relocated(plain(then.data), Path(os.path.normpath(kept_in)), ship.conditions)
    data = {key: node for key, node in data.items() if key not in OBSERVATIONS}
    if isinstance(voyage := data.get("voyage"), dict):
        voyage.pop("time", None)
    note = (
        f"These are the figures of report no. {entry.number}, signed on {entry.time[:10]}, without its time and "
        "observed draughts. Bring every one up to date."
    )
    return _opened(ship, _for_this_ship(ship, data, label), [note])


def _for_this_ship(ship: Ship, data: dict[str, Any], label: str) -> Case:
    file = ship.in_memory("opened.yaml", as_yaml(data | {"vessel": ship.reference}))
    try:
        return ship.read(file)
    except InputError as error:
        own = (replace(each, file=label, line=None) if each.file == file.label else each for each in error.problems)
        raise InputError(*own) from None


def _opened(ship: Ship, case: Case, notes: list[str]) -> Json:
    """The form is read back, so that nothing can be lost on the way to the screen."""
    form = form_of(case, case.data)
    before, after = (sum_weights(each.condition, ()).total for each in (case, OnScreen.of(ship, form).read()))
    if not all(isclose(getattr(before, n), getattr(after, n), abs_tol=1e-9) for n in PASTED_COLUMNS[1:5]):
        raise Place(case.file.label).error("cannot be shown whole on this page. Use 'stabcheck check' for it.")
    return {"form": form.model_dump(), "notes": notes}


def pasted_rows(ship: Ship, text: str) -> Json:
    """Read as a cargo list. Rows with no headers are in the order of the columns on the page."""
    lines = text.strip("\r\n").splitlines()
    first = lines[0].rstrip("\t").split("\t") if lines else []
    has_no_headers = len(first) > 1 and any(map(is_number, first[1:5])) and is_number(first[1])
    if has_no_headers and len(first) != 5:
        raise Place(PASTED).error("need five columns: name, mass, LCG, TCG and VCG. Or copy their headers with them.")
    headers = ["\t".join(PASTED_COLUMNS[:5])] * has_no_headers
    file = InputFile(
        "pasted.tsv", "pasted.tsv", "".join(f"{line}\n" for line in (*headers, *lines)).encode(errors="replace")
    )
    axes, problems = ship.empty().ship.axes, Problems()
    recorder = Recorder(Bundle(file.key, None, {Link(file.key, file.key, "cargo"): file}))
    entry = CargoListEntry.model_validate({"file": file.key})
    weights = read_cargo_lists([entry], TableReader(file, recorder, axes, problems, "cargo"))
    try:
        problems.raise_if_any()
    except InputError as error:
        rows = ((f", row {each.line - len(headers)}" if each.line else "", each) for each in error.problems)
        raise InputError(*(replace(each, file=PASTED + row, line=None) for row, each in rows)) from None
    figures = ((w.mass_t, axes.own_x(w.lcg_m), axes.y(w.tcg_m), w.vcg_m, w.fsm_tm) for w in weights)
    cells = ((w.name, *(f"{round(n, 6) + 0.0:.10g}" for n in own)) for w, own in zip(weights, figures, strict=True))
    found = [
        {k: text for k, text in zip(PASTED_COLUMNS, row, strict=True) if (k, text) != ("fsm_tm", "0")} for row in cells
    ]
    return {"weights": found, "notes": problems.notes}
