"""The working reads as a textbook does. Expected formulas are those of the Codes, or follow from precedence."""

import ast
import re

import pytest
from markupsafe import Markup

from stabcheck.report.documents.templating import render
from stabcheck.report.figures import Figures
from stabcheck.report.typeface import widths
from stabcheck.report.words.formulas import Notation
from stabcheck.report.words.labels import with_labels
from stabcheck.report.words.working import workings
from stabcheck.rules.functions import FUNCTIONS
from stabcheck.rules.quantities import QUANTITIES
from stabcheck.rules.symbols import QUANTITY_SYMBOLS
from tests.report.every_set import SETS, assessed
from tests.ships import Barge, criterion, own_criteria

CODE = re.compile(r"_|\*|[<>]=|\b(if|else)\b|\b[a-z]{2,}\(")


def worked(assessment):
    return workings(assessment, Figures(assessment.criteria))


def page(assessment):
    html = render("working.html", workings=[(each, []) for each in worked(assessment)])
    return html.partition("</style>")[2]


def written(expression):
    return Notation().set(ast.parse(expression, mode="eval").body)


@pytest.mark.parametrize("set_id", SETS)
def test_no_shipped_set_reads_as_code_or_needs_a_character_that_our_font_lacks(set_id, tmp_path):
    assessment = assessed(set_id, tmp_path)
    text = Markup(page(assessment)).striptags()
    assert "required:" in text
    assert set(text) <= widths().keys()
    for working in worked(assessment):
        assert not [line.text for line in working.lines if CODE.search(line.text)]
    assert "_" not in text


def test_the_roll_is_set_as_the_is_code_sets_it(tmp_path):
    assessment = assessed("is-code-2008-weather", tmp_path)
    assert any(line.text.startswith("θ₁ = 109·k·X₁·X₂·√(r·s) = 109 × ") for line in worked(assessment)[0].lines)
    assert '<span class="fraction"><span>2·C·B</span><span>√<span class="root">GM' in page(assessment)


@pytest.mark.parametrize(
    ("expression", "text"),
    [
        ("length - (breadth - depth)", "L − (B − D)"),
        ("length - breadth - depth", "L − B − D"),
        ("length / (breadth * depth)", "L / (B·D)"),
        ("length / (breadth / depth)", "L / (B / D)"),
        ("length / breadth * depth", "(L / B)·D"),
        ("(length + breadth) * depth", "(L + B)·D"),
        ("(-length) ** 2", "(−L)²"),
        ("-length ** 2", "−L²"),
        ("(length / 2) ** 3", "(L / 2)³"),
        ("sqrt(length) * breadth", "(√L)·B"),
        ("cos(heel) * length", "(cos θ)·L"),
        ("2 * 3 * length", "2 × 3 × L"),
        ("length * 2", "L × 2"),
        ("not (gm > 1 or kg <= 2) and trim >= 0", "not (GM > 1 or KG ≤ 2) and t ≥ 0"),
        ("area(0, min(40, downflooding))", "∫ GZ dθ from 0° to min {40°; θf}"),
    ],
)
def test_a_formula_keeps_the_meaning_of_its_expression(expression, text):
    assert written(expression).text == text


def test_every_built_in_name_has_its_own_notation():
    assert set(QUANTITY_SYMBOLS) == {*QUANTITIES, "heel"}
    assert len(set(QUANTITY_SYMBOLS.values())) == len(QUANTITY_SYMBOLS)
    for name, function in FUNCTIONS.items():
        for count in range(function.signature.least, function.signature.most + 1):
            assert not CODE.search(written(f"{name}({', '.join(['gm'] * count)})").text)


def test_a_users_set_is_worked_with_its_symbols_or_else_its_titles(tmp_path):
    own_criteria(
        tmp_path / "own.yaml",
        {"attained": "gm", "at_least": "our_share * our_beam + by_length(length)"},
        parameters={"our_share": {"title": "Company share", "default": 0.02}},
        values={"our_beam": {"title": "Beam", "symbol": "<b>_x", "value": "breadth"}},
        tables={"by_length": {"title": "Addition", "x": [0, 200], "y": [0, 0.2]}},
    )
    assessment = Barge(tmp_path).check(criteria=["own.yaml"])
    assert "company share × <b>x + (table “Addition” at L) = 0.02 × 12" in worked(assessment)[-1].lines[-1].text
    assert "&lt;b&gt;<sub>x</sub>" in page(assessment)
    assert "_" not in Markup(page(assessment)).striptags()


@pytest.mark.parametrize(("symbol", "code"), [("most_trim_m", 2), ("t_max", 0)])
def test_a_key_is_no_symbol(cli, tmp_path, symbol, code):
    values = {"x": {"title": "Trim", "symbol": symbol, "value": 1}}
    run = cli(
        "criteria", "check", own_criteria(tmp_path / "own.yaml", {"attained": "gm", "at_least": "x"}, values=values)
    )
    assert (run.code, "'symbol'" in run.err) == (code, bool(code))


def test_a_reason_is_whole_without_its_key(tmp_path):
    reason = criterion(Barge(tmp_path).check(criteria=["is-code-2008-towing"]), "towing_self_tripping").reason
    assert "bollard_pull_kn" in reason
    assert "Bollard pull is not given" in with_labels(reason)
    assert "_" not in with_labels(reason)
