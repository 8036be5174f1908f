import numpy as np
import pytest
from scipy.stats import ncx2

from sunconic.errors import InputError
from sunconic.optics import (
    convert_divergence,
    integrate_scatter,
    specular_from_sun_conic,
    sun_conic_from_specular,
)

APERTURES_MRAD = np.array([1, 2, 3, 4.7, 6, 7.5, 10, 12.3, 15, 20, 30])
TABLE = [(3, 7.5, 0.956063, 0.857394), (1, 4.7, 0.999984, 0.831206), (5, 12.3, 0.951481, 0.916859)]


def within(sd_mrad, divergence_mrad, acceptance_mrad=APERTURES_MRAD):
    """A Gaussian's share in an off-centre circle is a non-central chi-squared; average the disc."""
    offsets_mrad = divergence_mrad * np.sqrt((np.arange(400) + 0.5) / 400)
    squared = (np.asarray(acceptance_mrad)[:, None] / sd_mrad) ** 2
    return ncx2.cdf(squared, 2, (offsets_mrad / sd_mrad) ** 2).mean(axis=1)


@pytest.mark.parametrize(("sd_mrad", "acceptance_mrad", "specular", "sun_conic"), TABLE)
def test_gaussian_scatter_goes_to_sun_conic_and_back(sd_mrad, acceptance_mrad, specular, sun_conic):
    there = sun_conic_from_specular(APERTURES_MRAD, within(sd_mrad, 0), acceptance_mrad)
    back = specular_from_sun_conic(APERTURES_MRAD, within(sd_mrad, 4.7), acceptance_mrad)
    assert there == pytest.approx([sun_conic], abs=1e-4)
    assert back == pytest.approx([specular], abs=0.003)


@pytest.mark.parametrize(("sd_mrad", "acceptance_mrad", "specular", "sun_conic"), TABLE)
def test_angle_resolved_scatter_integrates_to_the_same_table(
    sd_mrad, acceptance_mrad, specular, sun_conic
):
    angles_mrad = np.arange(0, 30, 0.1)
    per_sr = np.exp(-((angles_mrad / sd_mrad) ** 2) / 2) / (2 * np.pi * (sd_mrad / 1000) ** 2)
    for divergence_mrad, expected in [(0, specular), (4.7, sun_conic)]:
        value = integrate_scatter(angles_mrad, per_sr, acceptance_mrad, divergence_mrad)
        assert value == pytest.approx([expected], abs=1e-4)


def test_a_core_with_a_halo_goes_between_any_two_beams():
    def mirror(divergence_mrad):
        return 0.85 * within(0.8, divergence_mrad) + 0.08 * within(9, divergence_mrad)

    converted = convert_divergence(APERTURES_MRAD, mirror(1), from_mrad=1, to_mrad=8)
    np.testing.assert_allclose(converted, mirror(8), atol=1e-3)


def test_reflectance_that_falls_as_the_aperture_opens_is_refused():
    with pytest.raises(InputError, match="rise with"):
        specular_from_sun_conic([10, 15, 20], [0.9, 0.8, 0.7])


@pytest.mark.parametrize(
    ("angles_mrad", "cause"), [([0, 5, 10], r"19\.7 mrad are needed"), ([20, 21, 22], "peak")]
)
def test_scatter_is_not_extrapolated(angles_mrad, cause):
    with pytest.raises(InputError, match=cause):
        integrate_scatter(angles_mrad, [3, 2, 1], 15, 4.7)
