"""The answers to an edit, and to a call for advice or for a tank's quantity in another unit."""

from dataclasses import dataclass
from hashlib import sha256
from typing import Any

from stabcheck.advice.ballast import advise, needs_advice
from stabcheck.assessment.whole import Assessment
from stabcheck.inputs.case import Case
from stabcheck.inputs.editing import Draft
from stabcheck.model.errors import InputError
from stabcheck.report.changes import advice_section
from stabcheck.report.charts.gz_chart import gz_chart
from stabcheck.report.charts.ship_view import ship_view
from stabcheck.report.documents.templating import render
from stabcheck.report.figures import NOT_KNOWN, fixed
from stabcheck.report.result_json import doubts_json
from stabcheck.report.words.kg_limits import down_to_millimetres
from stabcheck.report.words.sections import sections, slack_tanks_section
from stabcheck.report.words.summary import SUPPLEMENTS, summarise
from stabcheck.web.form import FILE_NAME, Form, TankRow, Written, form_of, written
from stabcheck.web.sheet import in_unit, sheet
from stabcheck.web.ship import Ship

CHART_WIDTH, CHART_HEIGHT = 470.0, 270.0
Json = dict[str, Any]


@dataclass(frozen=True)
class OnScreen:
    ship: Ship
    file: Written
    layout: str

    @staticmethod
    def of(ship: Ship, form: Form) -> "OnScreen":
        empty = ship.empty()
        tank_ids = [tank.id for tank in empty.condition.vessel.tanks]
        return OnScreen(ship, written(form, ship.reference, tank_ids), layout_of(empty))

    def read(self) -> Case:
        if self.file.faults:
            raise InputError(*self.file.faults)
        return self.ship.read(self.ship.in_memory(FILE_NAME, self.file.data))


def layout_of(empty: Case) -> str:
    """Changes when the form has to be laid out again: it shows her tanks, spaces, axes and parameters."""
    tank_ids = [tank.id for tank in empty.condition.vessel.tanks]
    return sha256(f"{empty.ship.file.sha256}{tank_ids}".encode()).hexdigest()


def fingerprint(case: Case) -> str:
    """Of every byte that a verdict rests on."""
    return sha256("".join(file.sha256 for file in case.links.values()).encode()).hexdigest()


def answer(ship: Ship, form: Form) -> Json:
    on_screen = OnScreen.of(ship, form)
    try:
        case = on_screen.read()
    except InputError as error:
        return {"layout": on_screen.layout, "problems": on_screen.file.explained(error, ship.parameters())}
    assessment = case.assess()
    summary = summarise(assessment)
    html = render(
        "web/answer.html",
        summary=summary,
        tiles=dict(summary.floating + summary.stability),
        margin=_margin(assessment),
        ship=ship_view(assessment, CHART_WIDTH),
        chart=gz_chart(assessment, summary.figures, CHART_WIDTH, CHART_HEIGHT),
        supplements=SUPPLEMENTS,
    )
    return {
        "layout": on_screen.layout,
        "verdict": assessment.verdict,
        "sentence": summary.sentence,
        "html": html,
        "seen": fingerprint(case),
        "needs_advice": needs_advice(assessment),
        "doubts": [each for each in doubts_json(assessment) if each["can_be_confirmed"]],
        "tanks": {fill.tank.id: [fixed(fill.percent, 1), fixed(fill.mass_t, 1)] for fill in case.condition.fills},
        "sheet": sheet(case, form),
        "cargo": f"{fixed(sum(weight.mass_t for weight in case.condition.weights), 1)} t"
        + " with the cargo lists" * ("cargo_lists" in case.data),
    }


def _margin(assessment: Assessment) -> str:
    """GM may fall by as much as KG may rise."""
    margin_m = assessment.kg_margin_m
    return NOT_KNOWN if margin_m is None else f"{'+' * (margin_m > 0)}{down_to_millimetres(margin_m)} m"


def details(ship: Ship, form: Form) -> Json:
    """What takes too long to work out at every key, and is asked for once the typing stops."""
    assessment = OnScreen.of(ship, form).read().assess()
    # When she fails, the slack tanks come with the advice.
    elsewhere = slack_tanks_section(assessment) if needs_advice(assessment) else None
    return {"html": render("web/sections.html", sections=[each for each in sections(assessment) if each != elsewhere])}


def advice(ship: Ship, form: Form) -> Json:
    case = OnScreen.of(ship, form).read()
    found = advise(case.assess())
    steps, slack = advice_section(found), slack_tanks_section(found.before)
    reply: Json = {"html": render("web/sections.html", sections=[steps, *filter(None, [slack])])}
    if found.after and found.has_changes:
        draft = Draft.of(case)
        draft.follow(found)
        reply["form"] = form_of(case, draft.data).model_dump()
        reply["steps"] = render("web/sections.html", sections=[steps])
        reply["notes"] = ["The advice is entered, but nothing is pumped yet. Sign only once it is.", *draft.notes]
    return reply


def quantity_in(ship: Ship, form: Form, tank_id: str, unit: str) -> Json:
    """Blank where that cannot be told. The tank's row still has its old unit."""
    tank = next((tank for tank in ship.empty().condition.vessel.tanks if tank.id == tank_id), None)
    if tank is None or tank_id not in form.tanks:
        return {"quantity": ""}
    if not tank.soundings_by_trim:
        # A fault elsewhere in the form has no bearing on this tank.
        tanks = blank_form(ship).tanks | {tank_id: form.tanks[tank_id]}
        form = Form(fields={"name": "One tank", "water_density_t_m3": "1"}, tanks=tanks)
    try:
        fill = OnScreen.of(ship, form).read().condition.fill_of(tank)
    except InputError:
        return {"quantity": ""}
    return {"quantity": in_unit(fill, unit)}


def blank_form(ship: Ship) -> Form:
    tanks = {tank.id: TankRow() for tank in ship.empty().condition.vessel.tanks}
    return Form(fields={"name": "New departure"}, tanks=tanks)
