"""Where things stand in a chart. Each test is of geometry, with the widths of the letters read from the font."""

import random
from itertools import combinations

import numpy as np
import pytest

import stabcheck
from stabcheck.report.chart import Chart, round_ticks, text_width
from stabcheck.report.charts.gz_chart import gz_chart, lever_charts
from stabcheck.report.charts.ship_view import ship_view
from stabcheck.report.documents.templating import _environment
from stabcheck.report.figures import Figures
from stabcheck.report.words.working import workings
from tests.report.every_set import SETS, assessed
from tests.ships import Barge, box_tank


def box(label):
    return label.x, label.y - 9, label.x + text_width(label.text), label.y + 2


def points(text):
    return np.array([pair.split(",") for pair in text.split()], dtype=float)


def assert_apart_and_on_the_page(chart):
    labels = [*chart.labels, *(label for _, label in chart.legend)]
    for one, other in combinations(labels, 2):
        (left, top, right, foot), (left2, top2, right2, foot2) = box(one), box(other)
        assert right <= left2 or right2 <= left or foot <= top2 or foot2 <= top, (one, other)
    for left, top, right, foot in map(box, labels):
        assert chart.left <= left < right <= chart.right
        assert chart.top <= top < foot <= chart.height


@pytest.mark.parametrize("set_id", SETS)
def test_no_label_lies_on_another_or_on_a_line(set_id, tmp_path):
    assessment = assessed(set_id, tmp_path)
    figures = Figures(assessment.criteria)
    charts = [gz_chart(assessment, figures), gz_chart(assessment, figures, 430, 260)]
    for chart in (*charts, *(c for w in workings(assessment, figures) for c in lever_charts(w.results, figures))):
        assert_apart_and_on_the_page(chart)
        for line in (points(each.points) for each in chart.lines if each.style != "leader"):
            dense = np.linspace(line[:-1], line[1:], 200).reshape(-1, 2)
            for label in chart.labels:
                left, top, right, foot = box(label)
                assert not ((dense > (left, top)) & (dense < (right, foot))).all(axis=1).any(), label


def test_each_lever_is_named_by_the_look_of_its_own_line(tmp_path):
    assessment = assessed("is-code-2008-weather", tmp_path)
    (chart,) = lever_charts(assessment.criteria, Figures(assessment.criteria))
    heights = {each.style: chart.y(0) - points(each.points)[0, 1] for each in chart.lines}
    named = {label.text.partition(":")[0]: heights[style] for style, label in chart.legend}
    # IS Code A 2.3.2: the gust's lever is 1.5 times the steady wind's.
    assert named["Gust"] == pytest.approx(1.5 * named["Steady wind"], abs=0.2)
    assert named["Gust"] > named["Steady wind"]


@pytest.mark.parametrize("seed", range(5))
def test_crowded_labels_stay_apart_and_each_is_tied_to_its_point(seed):
    chance, chart = random.Random(seed), Chart("", "", "", round_ticks(0, 1), round_ticks(0, 1))
    x, y = chance.choice([0, 0.5, 1]), chance.choice([0, 0.5, 1])
    for number in range(8):
        chart.label("W" * chance.randint(1, 12) + str(number), x, y)
    assert_apart_and_on_the_page(chart)
    for label, leader in zip(chart.labels, chart.lines, strict=True):
        (start, (end_x, end_y)), (left, top, right, foot) = points(leader.points), box(label)
        assert tuple(start) == (chart.x(x), chart.y(y))
        assert left - 2 <= end_x <= right + 2
        assert top - 2 <= end_y <= foot + 2


def test_a_ship_with_only_tables_is_drawn_to_her_dimensions_and_marked_as_schematic(tmp_path):
    view = ship_view(Barge(tmp_path).vessel(tanks=[box_tank("A", 10, 6)]).check())
    length, breadth = np.ptp([points(each) for style, each in view.shapes if style == "hull"][1], axis=0)
    assert length / breadth == pytest.approx(100 / 12, rel=0.01)
    assert any("Schematic" in label.text for label in view.labels)
    assert _environment().get_template("ship.svg").module.draw_ship(view).count('data-tank="A"') == 2


def test_a_real_ships_tanks_lie_inside_her_schematic_hull(sofia):
    view = ship_view(stabcheck.check(next(iter(sorted((sofia / "conditions").glob("*.yaml"))))))
    plan = [points(each) for style, each in view.shapes if style == "hull"][1]
    low, high = plan.min(axis=0) - 0.2, plan.max(axis=0) + 0.2
    assert np.ptp(plan[plan[:, 0] > high[0] - 2, 1]) < 0.2 * (high - low)[1]
    for number in list(view.tank_ids)[1::2]:
        tank = points(view.shapes[number][1])
        assert ((low <= tank) & (tank <= high)).all()
