import numpy as np
import pytest

from stabcheck.stability.search import first_crossing_deg, peak


def test_a_crossing_on_a_scanned_heel_survives_round_off():
    def lever(heels):
        return heels - 5 + (1e-16 if heels.size > 1 else -1e-16)

    assert first_crossing_deg(lever, 0, 10, rising=True) == pytest.approx(5)


@pytest.mark.parametrize("summit_deg", [0.0, 0.03, 12.34567, 25.0, 39.96, 40.0])
@pytest.mark.parametrize("shape", [np.square, lambda off: np.maximum(off, -7 * off)], ids=["round", "knuckle"])
def test_a_summit_is_found_whether_or_not_a_parabola_fits_it(shape, summit_deg):
    assert peak(lambda heels: -shape(heels - summit_deg), 0, 40)[0] == pytest.approx(summit_deg, abs=1e-5)
