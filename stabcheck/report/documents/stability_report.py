"""The stability report as HTML."""

from collections.abc import Mapping
from dataclasses import dataclass
from datetime import datetime
from typing import Protocol

from stabcheck.assessment.whole import Assessment
from stabcheck.inputs.texts.source import InputFile
from stabcheck.report.changes import advice_section
from stabcheck.report.charts.gz_chart import gz_chart, lever_charts
from stabcheck.report.charts.ship_view import has_drawing_data, ship_view
from stabcheck.report.documents.templating import render
from stabcheck.report.words import details
from stabcheck.report.words.sections import Section, sections
from stabcheck.report.words.summary import SUPPLEMENTS, Summary, summarise
from stabcheck.report.words.working import workings
from stabcheck.rules.results import Status
from stabcheck.version import __version__

# From roomy to tight. The report takes the first at which its summary fits on page 1.
DENSITIES = ("roomy", "close", "tight", "tightest")


@dataclass(frozen=True)
class SignatureBlock:
    """`issuer` is None for a self-issued key."""

    signer: str
    subject: str
    issuer: str | None
    fingerprint: str
    is_time_stamped: bool = False


@dataclass(frozen=True)
class Heading:
    """What a report says of itself. A draft has no signature and no number."""

    report_id: str
    time: datetime
    signature: SignatureBlock | None = None
    number: int | None = None
    previous_sha256: str | None = None
    supersedes: int | None = None
    is_draft: bool = False


class Document(Protocol):
    @property
    def densities(self) -> tuple[str, ...]: ...

    def render(self, density: str, *, summary_only: bool = False) -> str: ...


class ReportHtml:
    def __init__(self, assessment: Assessment, heading: Heading, files: Mapping[InputFile, str]) -> None:
        summary = summarise(assessment)
        figures = summary.figures
        self.densities = DENSITIES[_likely_density(summary) :]
        self._values = {
            "assessment": assessment,
            "condition": assessment.condition,
            "vessel": assessment.condition.vessel,
            "summary": summary,
            "heading": heading,
            "version": __version__,
            "supplements": SUPPLEMENTS,
            "files": files,
            "seal": details.seal_in_words(assessment.condition.vessel),
            "weight_rows": details.weight_rows(assessment),
            "sections": [*_advice(assessment), *sections(assessment, with_charts=True)],
            "ship_view": ship_view(assessment) if has_drawing_data(assessment.condition.vessel) else None,
            "heeling_rows": details.deck_cargo_and_grain_rows(assessment),
            "free_surface_rows": details.free_surface_rows(assessment),
            "unlisted_tanks": details.unlisted_tanks(assessment),
            "gm_rows": details.gm_rows(assessment, figures),
            "flotation_facts": details.flotation_facts(assessment, figures),
            "gz_rows": details.gz_rows(assessment, figures),
            "curve_facts": details.curve_facts(assessment, figures),
            "gz_chart": gz_chart(assessment, figures),
            "workings": [(w, lever_charts(w.results, figures)) for w in workings(assessment, figures)],
        }

    def render(self, density: str = DENSITIES[0], *, summary_only: bool = False) -> str:
        return render("report.html", **self._values, density=density, summary_only=summary_only)


def _advice(assessment: Assessment) -> list[Section]:
    if assessment.verdict is not Status.FAIL:
        return []
    from stabcheck.advice.ballast import advise

    return [advice_section(advise(assessment))]


def _likely_density(summary: Summary) -> int:
    """Counts page 1's lines, to spare trials at densities that cannot fit."""
    rows = sum(1 + sum(1 + bool(row.note) for row in group.rows) for group in summary.groups)
    lines = rows + sum(
        1 + len(text) // 130
        for text in (
            *(text for _, text in summary.headlines[1:]),
            *summary.objections,
            *summary.confirmed,
            *summary.warnings,
        )
    )
    return sum(lines > most for most in (15, 23, 33))
