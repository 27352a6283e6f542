"""What the report and the terminal say of hull strength: a line for page 1, and a section for each stage shown."""

from dataclasses import dataclass

from stabcheck.assessment.stage import StageAssessment
from stabcheck.assessment.whole import Assessment
from stabcheck.inputs.conventions import Axes
from stabcheck.report.words.sections import Section
from stabcheck.report.words.strength import signs_in_words, strength_columns, strength_line, strength_rows
from stabcheck.strength.girder import Girder

LEFT_OUT = (
    "Not included: shear correction at the bulkheads (bulk carriers), torsion (ships with large deck openings), and "
    "limits with a hold flooded (large bulk carriers). If the loading manual has these, check them there."
)


@dataclass(frozen=True)
class StressedStage:
    """`when` is empty for a condition with no passage."""

    when: str
    assessment: StageAssessment
    girder: Girder

    @property
    def title(self) -> str:
        return f"Hull strength ({self.when})" if self.when else "Hull strength"


def stressed_stages(whole: Assessment) -> list[StressedStage]:
    """Departure, and last the stage of her passage at which she uses most of a limit."""
    worst = whole.passage.most_stressed if whole.passage else None
    stages: list[tuple[str, StageAssessment]]
    if not whole.passage or not worst:
        stages = [("", whole)]
    elif worst is whole.passage.moments[0]:
        stages = [("worst at departure", whole)]
    else:
        stages = [("departure", whole), (f"worst on {worst.when}", worst.assessment)]
    return [StressedStage(when, at, girder) for when, at in stages if (girder := at.strength)]


def strength_headlines(whole: Assessment, axes: Axes | None = None) -> list[tuple[str, str]]:
    return [(stage.title, _line(stage, axes)) for stage in stressed_stages(whole)[-1:]]


def strength_section(stage: StressedStage, axes: Axes | None = None, *, is_last: bool = True) -> Section:
    """The notes are given once, with the last."""
    girder, notes = stage.girder, f"{signs_in_words(stage.girder)} {LEFT_OUT}"
    lines = [_line(stage, axes), *[notes] * is_last]
    return Section(stage.title, lines, strength_columns(girder, axes), strength_rows(girder, axes))


def _line(stage: StressedStage, axes: Axes | None) -> str:
    is_judged = any("strength" in result.criteria_set.covers for result in stage.assessment.criteria)
    return strength_line(stage.girder, axes) + " It is not among the chosen criteria." * (not is_judged)
