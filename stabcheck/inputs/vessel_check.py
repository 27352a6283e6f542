"""Reads a vessel in order to find everything that is wrong with her data."""

from stabcheck.assessment.missing_data import lacking
from stabcheck.data_checks.against_hull import against_hull
from stabcheck.data_checks.finding import Finding
from stabcheck.data_checks.whole_vessel import findings
from stabcheck.inputs.case import CaseReader
from stabcheck.inputs.texts.source import FolderSource, Recorder
from stabcheck.model.errors import InputError
from stabcheck.model.vessel import Vessel


def inspect(reference: str) -> tuple[Vessel | None, list[Finding]]:
    """The vessel, if she can be read at all. Raises `InputError` only if there is no vessel file."""
    source = FolderSource()
    label = Recorder(source).open(reference, None, "vessel").label
    try:
        case = CaseReader(source, for_inspection=True).read_empty_ship(reference)
    except InputError as error:
        return None, [Finding(True, problem.file, problem.line, problem.message) for problem in error.problems]
    vessel = case.condition.vessel
    found = [*findings(vessel), *lacking(case.condition, case.criteria_sets, label)]
    if vessel.hull and vessel.booklet:
        found += against_hull(vessel, vessel.booklet)
    found += [Finding(False, label, None, note) for note in case.ship.notes]
    found += [
        Finding(not (doubt.adverse or doubt.can_be_confirmed), label, None, f"{doubt.reason} [{doubt.id}]")
        for doubt in case.ship.doubts
        if not case.condition.confirms(doubt)
    ]
    if vessel.seal and vessel.seal.changed:
        found.append(Finding(False, label, None, vessel.seal.breach))
    return vessel, found
