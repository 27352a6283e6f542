import pytest

from stabcheck.stability.search import first_crossing_deg


def test_a_crossing_on_a_scanned_heel_survives_round_off():
    def lever(heels):
        return heels - 5 + (1e-16 if heels.size > 1 else -1e-16)

    assert first_crossing_deg(lever, 0, 10, rising=True) == pytest.approx(5)
