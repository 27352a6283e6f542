"""Departure, the worst stage and arrival side by side, for page 1 and the terminal."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

from stabcheck.assessment.whole import Assessment
from stabcheck.report.words.details import Row
from stabcheck.report.words.plan import plan_headlines
from stabcheck.report.words.sections import COMPLIES, observed_headlines
from stabcheck.report.words.stages import ShownStage, shown_stages
from stabcheck.report.words.summary import Summary, failure_in_words, is_overload, summarise
from stabcheck.rules.criteria import CriteriaSet
from stabcheck.rules.results import Result, Status

_AT_PERPENDICULARS = {"Draught forward": "Draught forward, at FP", "Draught aft": "Draught aft, at AP"}


@dataclass(frozen=True)
class WordedStage:
    shown: ShownStage
    summary: Summary

    @property
    def result(self) -> str:
        return COMPLIES[self.summary.verdict]


@dataclass(frozen=True)
class Overview:
    """`summary` has the verdict, objections and warnings of the whole, and the figures of the stage that decides."""

    summary: Summary
    stages: list[WordedStage]
    deciding: WordedStage
    failures: list[str]


def overview(assessment: Assessment) -> Overview:
    whole = summarise(assessment)
    if not assessment.passage:
        only = WordedStage(shown_stages(assessment)[0], whole)
        return Overview(whole, [only], only, failures_by_stage(assessment))
    stages = [WordedStage(stage, summarise(stage.assessment)) for stage in shown_stages(assessment)]
    deciding = next(stage for stage in stages if stage.shown.decides)
    summary = replace(
        deciding.summary,
        verdict=whole.verdict,
        sentence=whole.sentence,
        objections=whole.objections,
        headlines=[*deciding.summary.headlines, *observed_headlines(assessment), *plan_headlines(assessment)],
        warnings=whole.warnings,
        not_checked=whole.not_checked,
        confirmed=whole.confirmed,
    )
    return Overview(summary, stages, deciding, failures_by_stage(assessment))


def failures_by_stage(assessment: Assessment) -> list[str]:
    """Departure and arrival may fail for different reasons. Each criterion is named once, and overloading first."""
    stages = sorted(shown_stages(assessment), key=lambda stage: not stage.decides)
    failed: dict[tuple[CriteriaSet, str], tuple[ShownStage, Result]] = {}
    for stage in stages:
        for result in (result for result in stage.assessment.criteria if result.status is Status.FAIL):
            failed.setdefault((result.criteria_set, result.id), (stage, result))
    return [
        f"{stage.title}. " * (len(stages) > 1) + failure_in_words(result)
        for stage, result in sorted(failed.values(), key=lambda pair: not is_overload(pair[1]))
    ]


def floating_rows(stages: Sequence[WordedStage]) -> list[Row]:
    def figures(summary: Summary) -> list[tuple[str, str]]:
        *level, trim, (name, heel) = summary.floating
        if len(stages) > 1 and any(stage.shown.assessment.is_lolling for stage in stages):
            name = "List or loll"
        named = [(_AT_PERPENDICULARS.get(label, label), value) for label, value in level]
        return [*named, *summary.marks, trim, (name, heel), ("Freeboard midships", summary.freeboard)]

    return _rows([figures(stage.summary) for stage in stages])


def stability_rows(stages: Sequence[WordedStage]) -> list[Row]:
    def figures(summary: Summary) -> list[tuple[str, str]]:
        *heights, gm, downflooding = summary.stability
        required = [("Min. required GM", summary.required_gm), ("GM margin", summary.gm_margin)]
        return [downflooding, *heights, ("Max. allowable KG", summary.max_kg), gm, *required]

    rows = _rows([figures(stage.summary) for stage in stages])
    return [*rows[:-3], *(replace(row, style="subtotal") for row in rows[-3:])]


def criteria_heading(stage: WordedStage) -> str:
    shown = stage.shown
    why = "the least GM margin" if stage.summary.verdict is Status.PASS else "the stage that decides"
    return f"{shown.name}: {why}" if shown.decides else shown.name


def _rows(columns: Sequence[Sequence[tuple[str, str]]]) -> list[Row]:
    return [Row((line[0][0], *(value for _, value in line))) for line in zip(*columns, strict=True)]
