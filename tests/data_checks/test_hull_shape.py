"""A bulwark that is taken as hull, and the sound forms that look like one. She is 100 × 12 × 10 m."""

from itertools import pairwise

import numpy as np
import pytest

from tests.geometry.shapes import BoxShip, box
from tests.geometry.test_shape import doubts


def with_side(*heights):
    """Open on top, with her side at each (x, z)."""
    quads = [[(x, -6, 0), (x, 6, 0), (x, 6, z), (x, -6, z)] for x, z in (heights[0], heights[-1])]
    for (aft, low), (fore, high) in pairwise(heights):
        quads += [[(aft, y, 0), (fore, y, 0), (fore, y, high), (aft, y, low)] for y in (-6, 6)]
        quads.append([(aft, -6, 0), (fore, -6, 0), (fore, 6, 0), (aft, 6, 0)])
    return np.array(quads, dtype=float)[:, [[0, 1, 2], [0, 2, 3]]].reshape(-1, 3, 3)


def raised(*spans, by=1.0, half_breadth=6):
    return np.concatenate([box(), *(box(span, (-half_breadth, half_breadth), (10, 10 + by)) for span in spans)])


def sheer(times):
    """The Load Line Convention's standard sheer is 50 (L/3 + 10) mm forward, and half that aft."""
    return [(x, 10 + times * (2.167 if x > 50 else 1.083) * (x / 50 - 1) ** 2) for x in range(0, 101, 5)]


GANGWAY = with_side((0, 11), (48.9, 11), (49, 10), (51, 10), (51.1, 11), (100, 11))
BULWARKS = {
    "gangway": GANGWAY,
    "high, with a gangway": raised((0, 49), (51, 100), by=2),
    "stops short": raised((33, 100)),
    "abaft a long forecastle": np.concatenate([raised((0, 29), (31, 52)), box((53, 100), z=(10, 12.3))]),
    "inboard": raised((0.5, 99.5), half_breadth=5.3),
}
SOUND = {
    "sheer": with_side(*sheer(1)),
    "twice the sheer": with_side(*sheer(2)),
    "sheer and a long forecastle": with_side(*sheer(1)[:10], (45.1, 12.3), (100, 14)),
    "forecastle and poop": raised((0, 33), (52, 100), by=2.3),
    "quarterdeck": raised((0, 42), by=1.2),
    "wide coaming": raised((12, 90), half_breadth=5.3),
    "wide deckhouse": raised((2, 98), by=2.4, half_breadth=5.3),
}


@pytest.mark.parametrize("edge", [(), (50,), (8, 50, 75)])
@pytest.mark.parametrize("name", BULWARKS)
def test_a_bulwark_along_most_of_her_is_doubted(tmp_path, name, edge):
    ship = BoxShip(tmp_path).hull(BULWARKS[name], close=True)
    ship.vessel(deck_edge={"points": [[x, 6, 10] for x in edge]} if edge else None)
    assert doubts(ship.folder) == ["hull-above-deck", *["hull-capped-above-deck"] * (name == "gangway")]


@pytest.mark.parametrize("name", SOUND)
def test_what_only_looks_like_a_bulwark_is_not(tmp_path, name):
    """Those with sheer are open on top, so that they are judged without it too."""
    ship = BoxShip(tmp_path).hull(SOUND[name], close=True)
    assert doubts(ship.folder) == ["hull-capped-above-deck"] * ("sheer" in name)
    assert "sheer" not in name or ship.check().verdict == "pass"


def test_her_file_can_confirm_a_raised_deck(tmp_path):
    ship = BoxShip(tmp_path).hull(GANGWAY, close=True)
    assert ship.check().verdict == "incomplete"
    assert ship.vessel(confirmed=[{"doubt": "hull-above-deck", "reason": "A raised deck"}]).check().verdict == "pass"
