"""Nobody who reads the page or the report meets a file's key, a function's name or an expression."""

import html
import re
from datetime import UTC, datetime

import pytest

from stabcheck.inputs.case import CaseReader
from stabcheck.report.documents.stability_report import Heading, ReportHtml
from stabcheck.web import answers
from stabcheck.web.form import form_of
from stabcheck.web.ship import Ship
from tests.conftest import ROOT
from tests.pdfs import pages_of
from tests.report.every_set import SETS
from tests.ships import box_tank

CODE = re.compile(
    r"\b[a-z][a-z0-9]*_[a-z0-9_]+\b|\*\*|[<>=]=|\bif\b[^.]*\belse\b|\b[a-z]{4,}\([a-z]|'[a-z]+[-:][^' ]+'"
)
FILE_NAME = re.compile(r"\S+\.(?:csv|yaml|json|stl|obj|xlsx|pdf|txt)\b")


def code_in(markup):
    text = re.sub(r"(?s)<(style|script)\b.*?</\1>", "", markup)
    text = FILE_NAME.sub("", html.unescape(re.sub(r"<[^>]*>", " ", text)))
    return [text[max(0, found.start() - 40) : found.end() + 20] for found in CODE.finditer(text)]


def printed(assessment):
    return ReportHtml(assessment, Heading("draft", datetime(2026, 1, 1, tzinfo=UTC), is_draft=True), {}).render()


def on_the_page(path):
    case = CaseReader().read(str(path))
    ship, form = Ship(str(path.parent / case.data["vessel"])), form_of(case, case.data)
    replies = [ask(ship, form) for ask in (answers.answer, answers.details, answers.advice)]
    doubts = [doubt["reason"] for doubt in replies[0]["doubts"]]
    return " ".join([*(reply["html"] for reply in replies), *doubts])


@pytest.mark.parametrize("text", ["k_for_keels(x)", "most_trim_by_stern_m", "a ** 2", "confirm 'water-density'"])
def test_code_is_recognised(text):
    assert code_in(f"<p>{text}</p>")


@pytest.mark.parametrize("name", ["grain", "passage", "slack-tanks"])
def test_the_coasters_conditions(name):
    path = ROOT / "vessels" / "coaster" / "conditions" / f"{name}.yaml"
    assert not code_in(printed(CaseReader().read(str(path)).assess()) + on_the_page(path))


def test_a_ship_that_lacks_what_every_set_needs_and_has_entries_in_doubt(barge, cli, tmp_path, pango):
    barge.vessel(criteria=sorted(SETS), tanks=[box_tank("DB", 10, 6)], summer_draught_m=None, downflooding=None)
    deck = {"name": "Wheat on deck", "mass_t": 50, "lcg_m": 50, "tcg_m": 0, "vcg_m": 12}
    tanks = [{"id": "DB", "percent": 50, "density_t_m3": 1.9}]
    path = barge.condition(weights=[barge.load(kg=4), deck], tanks=tanks, water_density_t_m3=1.25)
    assert cli("report", path, "-o", tmp_path / "plan.pdf", "--draft").code == 3
    assert not code_in(html.escape(" ".join(pages_of(tmp_path / "plan.pdf"))) + on_the_page(path))
