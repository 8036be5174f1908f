import numpy as np
import pytest

from sunconic.errors import InputError
from sunconic.reduction import make_absolute
from tests.optics.mirrors import NM, silvered

FLAT = np.ones(NM.size)


def test_baselines_come_first_and_the_certificate_after():
    zero, full, certificate = 0.02 * FLAT, 0.7 + NM / 1e4, 0.8 + NM / 2e4
    signal = zero + (full - zero) * silvered() / certificate
    made = make_absolute(NM, signal, reference=(NM, certificate), zero=(NM, zero), full=(NM, full))
    np.testing.assert_allclose(made.value, silvered())
    assert (len(made.steps), made.warnings) == (3, ())


def test_the_scan_is_trimmed_to_the_certificate():
    made = make_absolute(NM, FLAT, reference=(NM[8:-50], 0.9 * FLAT[8:-50]))
    assert list(made.wavelength_nm[[0, -1]]) == [400, 2000]
    assert "400 to 2000 nm" in made.warnings[0]


def test_wavelengths_where_the_baselines_meet_are_left_out():
    made = make_absolute(NM, FLAT, full=(NM, np.where(NM == 860, 0, 1)))
    assert set(NM) - set(made.wavelength_nm) == {860}


@pytest.mark.parametrize(
    ("curves", "cause"),
    [
        ({"reference": (NM + 3000, FLAT)}, "covers nothing"),
        ({"reference": (NM, 95 * FLAT)}, "fractions"),
        ({"zero": (NM, FLAT), "full": (NM, 0 * FLAT)}, "swapped"),
    ],
)
def test_unusable_curves_are_refused(curves, cause):
    with pytest.raises(InputError, match=cause):
        make_absolute(NM, FLAT, **curves)
