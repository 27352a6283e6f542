"""The stages that a person is shown in full: departure, the worst, and arrival."""

from dataclasses import dataclass

from stabcheck.assessment.passage import JudgedStage
from stabcheck.assessment.whole import Assessment


@dataclass(frozen=True)
class ShownStage:
    """`assessment` is of this stage alone, with its own verdict. The figures of the one that `decides` stand first."""

    title: str
    when: str
    assessment: Assessment
    decides: bool


def shown_stages(whole: Assessment) -> list[ShownStage]:
    """In the order of the passage. With no passage there is only the condition itself."""
    if not whole.passage:
        return [ShownStage("Departure", "", whole, decides=True)]
    departure, arrival, worst = whole.passage.moments[0], whole.passage.moments[-1], whole.passage.worst
    between = [] if worst is departure or worst is arrival else [("Worst stage", worst)]
    return [
        ShownStage(title, "" if stage is departure else stage.when, _alone(stage), stage is worst)
        for title, stage in (("Departure", departure), *between, ("Arrival", arrival))
    ]


def _alone(stage: JudgedStage) -> Assessment:
    at = stage.assessment
    return Assessment(at.state, at.criteria_sets, at.criteria, at.objections, at.warnings, confirmed=at.confirmed)
