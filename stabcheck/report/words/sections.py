"""The answers to an officer's next questions, as sections that the terminal, the report and the page all lay out."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from math import floor
from typing import TYPE_CHECKING

from stabcheck.assessment.sensitivity import SHARES, Sensitivity
from stabcheck.assessment.whole import Assessment
from stabcheck.model.phrases import heel_in_words, trim_in_words
from stabcheck.model.tank import CONSUMABLES, Content
from stabcheck.report.chart import Chart, round_ticks
from stabcheck.report.figures import NOT_KNOWN, Figures, fixed
from stabcheck.report.words.details import Row
from stabcheck.report.words.kg_limits import down_to_millimetres
from stabcheck.rules.results import Status
from stabcheck.stability.draught_survey import Survey
from stabcheck.stability.slack_tanks import SlackTank
from stabcheck.stability.stages import Doing
from stabcheck.stability.state import known

if TYPE_CHECKING:
    from stabcheck.assessment.deadweight_difference import DeadweightDifference
    from stabcheck.assessment.observations import ObservationCheck
    from stabcheck.assessment.passage import JudgedPassage, JudgedStage

_WOULD = {Status.PASS: "would pass", Status.FAIL: "would FAIL", Status.INCOMPLETE: "could not be judged"}
# A column's heading, its width in percent, and whether it holds text.
Column = tuple[str, int, bool]


@dataclass(frozen=True)
class Section:
    title: str
    lines: list[str]
    columns: list[Column] = field(default_factory=list)
    rows: list[Row] = field(default_factory=list)
    chart: Chart | None = None


def signed(value: float | None, decimals: int = 3) -> str:
    text = fixed(value, decimals)
    return f"+{text}" if value and value > 0 and text.strip("0.") else text


def sections(assessment: Assessment, *, with_charts: bool = False) -> Iterator[Section]:
    if assessment.truth:
        yield _truth(assessment, assessment.truth)
    if lines := _uncertainty_lines(assessment.uncertainty):
        yield Section("Room for error", lines)
    if assessment.passage:
        yield _passage(assessment.passage, with_charts)
    if slack := slack_tanks_section(assessment):
        yield slack


def slack_tanks_section(assessment: Assessment) -> Section | None:
    return _slack_tanks(assessment.slack_tanks, _may_loll(assessment)) if assessment.slack_tanks else None


def headlines(assessment: Assessment) -> list[tuple[str, str]]:
    """What page 1 says of these questions."""
    found = []
    if assessment.truth and (unaccounted := assessment.truth.unaccounted):
        size = f"{signed(unaccounted.mass_t, 1)} t unaccounted for ({abs(unaccounted.percent):.1f}%)"
        found.append(
            (
                "Observed draughts",
                f"{size}. At its worst height, she {_WOULD[unaccounted.at_worst.verdict]} at departure.",
            )
        )
    if assessment.passage:
        found.append(("Worst moment of the passage", _moment_in_words(assessment.passage.worst)))
    return found


def survey_rows(survey: Survey) -> list[Row]:
    flotation = survey.flotation
    sag = [] if survey.sag_m is None else [("Sag" if survey.sag_m >= 0 else "Hog", f"{abs(survey.sag_m):.3f} m")]
    second = (
        [("Second trim correction", f"{signed(survey.second_trim_correction_t, 1)} t")]
        if survey.second_trim_correction_t
        else []
    )
    lines = [
        ("Draught at the aft perpendicular", f"{survey.aft_m:.3f} m"),
        ("Draught at the forward perpendicular", f"{survey.fwd_m:.3f} m"),
        ("Trim", trim_in_words(flotation.trim_m)),
        *sag,
        ("Mean draught" if survey.sag_m is None else "Mean of means", f"{flotation.draught_mid_m:.3f} m"),
        *second,
        ("KM", f"{flotation.km_m:.3f} m"),
    ]
    return [*map(Row, lines), Row(("Displacement by her draughts", f"{survey.displacement_t:.1f} t"), "subtotal")]


def _truth(assessment: Assessment, truth: "ObservationCheck") -> Section:
    lines, rows = [objection.reason for objection in truth.objections if not truth.unaccounted], []
    if found := truth.unaccounted:
        rows = [*survey_rows(found.survey), Row(("Displacement as declared", f"{found.declared_t:.1f} t"))]
        rows.append(Row(("Unaccounted for", f"{signed(found.mass_t, 1)} t"), "total"))
        lines.append(_unaccounted_in_words(found, assessment.condition.vessel.length_bp_m))
    if truth.heel_deg is not None:
        lines.append(
            f"Observed: {heel_in_words(truth.heel_deg)}. Computed: "
            f"{Figures(assessment.criteria).heel(assessment.heel_deg)}."
        )
    if truth.gm_from_roll_m is not None:
        lines.append(
            f"A roll period of {truth.roll_period_s:g} s points to a GM of roughly {truth.gm_from_roll_m:.2f} m."
        )
    return Section("The ship as observed", lines, [("Draught survey", 70, True), ("", 30, False)], rows)


def _unaccounted_in_words(found: "DeadweightDifference", length_m: float) -> str:
    where = "The difference is too small to place fore and aft."
    if found.lcg_m is not None and -0.1 * length_m <= found.lcg_m <= 1.1 * length_m:
        where = f"By her trim, the difference lies {fixed(found.lcg_m, 1)} m forward of the aft perpendicular."
    elif found.lcg_m is not None:
        where = "No one place on board would give her observed trim, so some other weight is misplaced too."
    worst = "on top of the cargo" if found.mass_t >= 0 else "missing from her lowest weight"
    gm = Figures(found.at_worst.criteria).quantity(found.at_worst.gm_m, "m")
    return (
        f"{where} If it is {worst}, at {found.worst_vcg_m:.2f} m, GM is {gm} and she {_WOULD[found.at_worst.verdict]}."
    )


def _uncertainty_lines(found: Sensitivity) -> list[str]:
    lines = []
    if found.estimated_t or found.measured_t:
        share = 100 * found.estimated_t / (found.estimated_t + found.measured_t + found.unmarked_t)
        lines.append(
            f"Estimated: {found.estimated_t:.1f} t, or {share:.1f}% of what is listed. "
            f"Measured: {found.measured_t:.1f} t. Not marked: {found.unmarked_t:.1f} t."
        )
    what = f"The {found.doubtful_t:.1f} t of {'estimated weights' if found.is_of_estimated else 'solid cargo'}"
    if found.height_error_m is not None:
        lines.append(
            f"{what} may lie {floor(found.height_error_m * 100) / 100:.2f} m higher than declared before she fails."
        )
    if found.heavier_t is not None and found.lighter_t is not None:
        heavier, lighter = (
            f"{'at least ' * (t >= SHARES[-1] * found.doubtful_t)}{floor(t * 10) / 10:.1f} t"
            for t in (found.heavier_t, found.lighter_t)
        )
        lines.append(
            f"{'Or it' if found.height_error_m is not None else what} may be {heavier} heavier, or {lighter} lighter."
        )
    return lines


def _moment_in_words(moment: "JudgedStage") -> str:
    assessment, limit = moment.assessment, known(moment.limit)
    margin = f", margin in KG {down_to_millimetres(limit.margin_m)} m" if limit else ""
    return (
        f"{moment.when}. GM {Figures(assessment.criteria).quantity(assessment.gm_m, 'm')}{margin}: "
        f"{assessment.verdict.upper()}."
    )


def _passage(passage: "JudgedPassage", with_chart: bool) -> Section:
    """Of the stages of one pumping or one tank's use, only the worst is listed."""
    shown: dict[tuple[str, float], JudgedStage] = {}
    for moment in passage.moments:
        key = (moment.task or moment.what, 0.0 if moment.doing is Doing.DRAWING else moment.day)
        if moment.doing is not Doing.UNDER_WAY or moment is passage.worst:
            shown[key] = min(shown.get(key, moment), moment, key=lambda each: each.badness)
    rows, listed = [], set(map(id, shown.values()))
    for moment in (moment for moment in passage.moments if id(moment) in listed):
        at, limit, figures = moment.assessment, known(moment.limit), Figures(moment.assessment.criteria)
        margin = down_to_millimetres(limit.margin_m) if limit else NOT_KNOWN
        cells = (
            fixed(moment.day, 1),
            fixed(at.displacement_t, 1),
            figures.heel(at.heel_deg),
            figures.number(at.gm_m),
            margin,
        )
        verdict = "pass" if at.verdict is Status.PASS else at.verdict.upper()
        rows.append(Row((moment.what, *cells, verdict), "subtotal" if moment is passage.worst else ""))
    columns = [
        ("Moment", 33, True),
        ("Day", 6, False),
        ("Displ. (t)", 10, False),
        ("Heel", 16, False),
        ("GM (m)", 9, False),
    ]
    columns += [("KG margin (m)", 13, False), ("Verdict", 13, True)]
    lines = [f"{len(passage.moments)} moments were checked. The worst: {_moment_in_words(passage.worst)}"]
    return Section("On passage", lines, columns, rows, _passage_chart(passage) if with_chart else None)


def _passage_chart(passage: "JudgedPassage") -> Chart | None:
    gms = [(each.day, each.assessment.gm_m) for each in passage.moments if each.assessment.gm_m is not None]
    limits = [(each.day, each.least_gm_m) for each in passage.moments if each.least_gm_m is not None]
    if len(gms) < 2:
        return None
    values_m = [gm_m for _, gm_m in (*gms, *limits)]
    heights = round_ticks(min(0.0, *values_m), max(0.1, 1.15 * max(values_m)))
    chart = Chart("GM along the passage", "Day", "GM (m)", round_ticks(0, passage.moments[-1].day, 12), heights, 230)
    chart.line("axis", [0, chart.x_values[-1]], [0, 0])
    chart.line("curve", *zip(*gms, strict=True))
    if len(limits) > 1:
        chart.line("second-lever", *zip(*limits, strict=True))
        chart.label("Least GM that meets the criteria", *limits[-1])
    if (worst_m := passage.worst.assessment.gm_m) is not None:
        chart.dot("mark", passage.worst.day, worst_m)
        chart.label(f"Worst: {passage.worst.what}"[:60], passage.worst.day, worst_m)
    return chart


def _may_loll(assessment: Assessment) -> bool:
    return assessment.is_lolling or bool(assessment.truth and assessment.truth.has_unexplained_list)


def remedy(tank: SlackTank, may_loll: bool = False) -> str:
    content, pressed_m, emptied_m = tank.fill.tank.content, tank.pressed_gain_m, tank.emptied_gain_m
    pressed_m = None if tank.would_overload else pressed_m
    if content in CONSUMABLES:
        return "Use one tank at a time" if tank.shares_its_kind else "Use it up before the next"
    if content is Content.CARGO or max(pressed_m or 0, emptied_m or 0) <= 0:
        return ""
    if may_loll:
        # Pressing up the high side, or emptying the low, would throw her over.
        return "In a loll, see 'advise'"
    if content is not Content.BALLAST:
        return "Land its contents"
    return "Press it up" if (pressed_m or 0) >= (emptied_m or 0) else "Empty it"


def _slack_tanks(tanks: list[SlackTank], may_loll: bool) -> Section:
    columns = [
        ("Tank", 28, True),
        ("Fill (%)", 8, False),
        ("Costs (m)", 9, False),
        ("Pressed up", 11, False),
        ("Emptied", 9, False),
    ]
    has_boxes = any(tank.bulkhead_gain_m is not None for tank in tanks)
    rows = [
        Row(
            (
                f"{tank.fill.tank.id} {tank.fill.tank.name}",
                fixed(tank.fill.percent, 1),
                fixed(tank.cost_m, 3),
                *map(signed, (tank.pressed_gain_m, tank.emptied_gain_m, *[tank.bulkhead_gain_m] * has_boxes)),
                remedy(tank, may_loll),
            )
        )
        for tank in tanks
    ]
    lines = [
        "What each change would do to GM, in metres, with its change in weight. Keep tanks full or empty. Fuel is "
        "never pressed up. Try a change with 'what-if' first: it may list or overload her."
    ]
    lines += ["Bulkhead is what one more longitudinal bulkhead would save."] * has_boxes
    columns += [*[("Bulkhead", 10, False)] * has_boxes, ("Remedy", 25 if has_boxes else 35, True)]
    return Section("The costliest slack tanks", [" ".join(lines)], columns, rows)
