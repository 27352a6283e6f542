"""A vessel's test conditions → the check of this program against her booklet."""

import re
from collections.abc import Iterator

from stabcheck.assessment.instrument_check import FIGURES, GZ, InstrumentCheck, Published, compare
from stabcheck.inputs.case import CaseReader
from stabcheck.inputs.texts.bundle import Bundle, bundle_of
from stabcheck.inputs.texts.numbers import parse_number
from stabcheck.inputs.texts.problems import Place, Problems, quoted
from stabcheck.inputs.texts.source import Source
from stabcheck.inputs.vessels.booklet_results import TestConditionEntry
from stabcheck.inputs.vessels.vessel import VesselFiles
from stabcheck.model.phrases import suggestion


def read_instrument_check(reference: str, source: Source | None = None) -> tuple[InstrumentCheck, Bundle]:
    reader, problems = CaseReader(source), Problems()
    empty = reader.read_empty_ship(reference)
    ship, links = empty.ship, dict(empty.links)
    listed = ship.entry.test_conditions
    if listed is None:
        raise Place(ship.file.label).error("has no 'test_conditions'. List her booklet's, with their results.")
    tests = []
    for entry in listed.conditions:
        published = list(_published(entry, ship, problems))
        with problems.gathering():
            case = reader.read(entry.file, beside=ship.file)
            if case.ship.file != ship.file:
                raise Place(ship.file.label, entry.line("file")).error(
                    f"{entry.file} is a condition of another vessel."
                )
            links |= case.links
            tests.append(compare(case.assess(), published, greater_governs=listed.tolerances == "class"))
    problems.raise_if_any()
    return InstrumentCheck(ship.vessel, listed.tolerances == "class", tuple(tests)), bundle_of(links, None)


def _published(entry: TestConditionEntry, ship: VesselFiles, problems: Problems) -> Iterator[Published]:
    for section, texts in (("results", entry.results), ("gz_m", entry.gz_m)):
        for key, text in texts.items():
            place = Place(ship.file.label, entry.line(section, key))
            if section == "results" and key not in FIGURES:
                hint = suggestion(key, FIGURES) or f"Those are {', '.join(FIGURES)}."
                problems.add(place, f"{quoted(key)} is not a figure that can be compared. {hint}")
                continue
            try:
                value, heel_deg = parse_number(text), parse_number(key) if section == "gz_m" else None
            except ValueError as error:
                problems.add(place, f"{quoted(key)} {error}")
                continue
            decimals = len(found[1]) if (found := re.search(r"[.,](\d+)$", text)) else 0
            converted = ship.axes.x(value) if key == "lcg_m" else abs(value) if key == "list_deg" else value
            yield Published(FIGURES.get(key, GZ), converted, decimals, heel_deg)
