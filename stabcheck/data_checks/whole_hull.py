"""All that is doubtful or wrong in her hull, for a calculation that cuts it although she may float by her tables."""

from dataclasses import replace

from stabcheck.data_checks.against_hull import against_hull
from stabcheck.data_checks.finding import Finding
from stabcheck.data_checks.hull_shape import doubts_of_hull
from stabcheck.data_checks.skin import tanks_outside
from stabcheck.model.condition import Doubt
from stabcheck.model.vessel import Vessel


def faults_of_hull(vessel: Vessel) -> tuple[list[Doubt], list[Finding]]:
    """The doubts that she would have with no tables, and the errors where her tables contradict her hull."""
    if vessel.hull is None:
        return [], []
    doubts = [*doubts_of_hull(vessel), *tanks_outside(replace(vessel, booklet=None))]
    findings = against_hull(vessel, vessel.booklet) if vessel.booklet else ()
    return doubts, [finding for finding in findings if finding.is_error]
