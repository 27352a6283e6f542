"""A condition with its vessel and criteria: all that one assessment needs."""

from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import cached_property, partial

from stabcheck import shipped
from stabcheck.inputs.bundle import Bundle, bundle_of
from stabcheck.inputs.condition import ConditionEntry, read_condition, read_condition_entry
from stabcheck.inputs.criteria import CriteriaLibrary
from stabcheck.inputs.parameters import read_parameters
from stabcheck.inputs.problems import Place, Problems
from stabcheck.inputs.source import FolderSource, InputFile, Link, Recorder, Source
from stabcheck.inputs.vessel import VesselEntry, VesselFiles, read_vessel
from stabcheck.model.condition import Condition
from stabcheck.model.errors import InputError
from stabcheck.rules.assessment import Assessment, assess
from stabcheck.rules.criteria import CriteriaSet

# A name of a set, the file that gives it, and the place in that file.
Request = tuple[str, InputFile | None, Place | None]


@dataclass(frozen=True)
class Case:
    condition: Condition
    criteria_sets: tuple[CriteriaSet, ...]
    links: Mapping[Link, InputFile]
    replaced_criteria: list[str] | None

    def assess(self) -> Assessment:
        return assess(self.condition, self.criteria_sets)

    @cached_property
    def bundle(self) -> Bundle:
        return bundle_of(self.links, self.replaced_criteria)


class CaseReader:
    """Reads any number of conditions, and each vessel and set of criteria only once."""

    def __init__(self, source: Source | None = None) -> None:
        self._source = source or FolderSource()
        self._library = CriteriaLibrary(self._source)
        self._vessels: dict[str, VesselFiles | InputError] = {}

    def read(self, reference: str, criteria: Sequence[str] | None = None) -> Case:
        """`criteria` replaces the files' own lists. Otherwise a condition's list adds to its vessel's."""
        problems, recorder = Problems(), Recorder(self._source)
        file = recorder.open(reference, None, "condition")
        entry = read_condition_entry(file, problems)
        own: list[Request] = []
        with problems.gathering():
            ship = self.vessel(recorder.open(entry.vessel, file, "vessel", Place(file.label, entry.line("vessel"))))
            recorder.record(ship.links)
            problems.notes += ship.notes
            condition = read_condition(entry, file.label, ship, problems)
            own += _requests(ship.entry, ship.file)
        own += _requests(entry, file)
        sets = self._sets(own if criteria is None else [(name, None, None) for name in criteria], recorder, problems)
        problems.raise_if_any()

        # Embedded inputs were accepted when they were signed, whatever sets ship today.
        others = None if isinstance(self._source, Bundle) else partial(self._other_sets, own)
        vessel_values = read_parameters(ship.entry.parameters, ship.entry, ship.file.label, sets, others, problems)
        condition = replace(
            condition,
            vessel=replace(ship.vessel, parameters=vessel_values),
            parameters=read_parameters(entry.parameters, entry, file.label, sets, others, problems),
            notes=tuple(problems.notes),
        )
        problems.raise_if_any()
        return Case(condition, sets, recorder.links, None if criteria is None else list(criteria))

    def vessel(self, file: InputFile) -> VesselFiles:
        if file.key not in self._vessels:
            try:
                self._vessels[file.key] = read_vessel(file, self._source)
            except InputError as error:
                self._vessels[file.key] = error
        found = self._vessels[file.key]
        if isinstance(found, InputError):
            raise InputError(*found.problems)
        return found

    def _sets(self, requests: list[Request], recorder: Recorder, problems: Problems) -> tuple[CriteriaSet, ...]:
        sets: dict[CriteriaSet, None] = {}
        for request in requests:
            with problems.gathering():
                sets[self._library.load(*request, recorder)] = None
        return tuple(sets)

    def _other_sets(self, own: list[Request]) -> Iterator[CriteriaSet]:
        """Sets that are not judged, but may declare a parameter that the files give."""
        for request in own:
            with suppress(InputError):
                yield self._library.load(*request, Recorder(self._source))
        for set_id in shipped.criteria_ids():
            yield self._library.load(set_id, None, None, Recorder(self._source))


def read_bundle(bundle: Bundle) -> Case:
    return CaseReader(bundle).read(bundle.condition, bundle.criteria)


def _requests(entry: ConditionEntry | VesselEntry, file: InputFile) -> list[Request]:
    return [(name, file, Place(file.label, entry.line("criteria", n))) for n, name in enumerate(entry.criteria or ())]
