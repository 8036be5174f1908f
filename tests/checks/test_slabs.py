import numpy as np
import pytest

from sunconic import InputWarning, glass_from_slab

pytestmark = pytest.mark.filterwarnings("error::sunconic.InputWarning")

NM = np.arange(320.0, 2501, 5)


def face(n):
    return np.full(NM.size, ((n - 1) / (n + 1)) ** 2)


def clear_slab(n):
    """Return R = 2r / (1 + r) and T = 1 - R, the sums over all bounces without absorption."""
    reflectance = 2 * face(n) / (1 + face(n))
    return reflectance, 1 - reflectance


def warning_of(reflectance, transmittance):
    with pytest.warns(InputWarning) as issued:
        (warning,) = glass_from_slab(NM, reflectance, transmittance, 4).warnings
    assert [str(each.message) for each in issued] == [warning]
    return warning


@pytest.mark.parametrize("n", [1.44, 1.49, 1.52, 1.585, 1.66])
@pytest.mark.parametrize("noise", [0, 0.005])
def test_silica_acrylic_glass_and_polyester_pass_even_with_noise(n, noise):
    spectra = clear_slab(n) + np.random.default_rng(0).normal(0, noise, (2, NM.size))
    assert glass_from_slab(NM, *spectra, 4).warnings == ()


@pytest.mark.parametrize("n", [1.46, 1.52, 1.58])
def test_one_faces_reflectance_is_named_with_the_index_that_it_would_mean(n):
    warning = warning_of(face(n), clear_slab(n)[1])
    assert f"one face only? That would mean n = {n:.2f}." in warning


@pytest.mark.parametrize(("n", "words"), [(1.15, "calibration"), (1.9, "nothing behind it")])
def test_other_implausible_indices_are_not_put_down_to_one_face(n, words):
    warning = warning_of(*clear_slab(n))
    assert (f"n comes out as {n:.2f}" in warning, words in warning) == (True, True)


@pytest.mark.parametrize("where", [NM > 0, NM > 2000])
def test_a_slab_that_gives_more_light_than_it_gets_is_questioned(where):
    reflectance, transmittance = clear_slab(1.52)
    warning = warning_of(reflectance, transmittance + 0.012 * where)
    assert "k comes out negative: reflectance and transmittance add up to 101.2 %" in warning
