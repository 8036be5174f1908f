import numpy as np
import pytest

from sunconic.reduction import Measurement, Reported
from sunconic.reduction.specularity import specularity_of

NM = np.arange(320.0, 2501, 20)


def read(acceptance_mrad, values, incidence_deg=15, wavelength_nm=660):
    return [
        Reported(
            "", "specular", incidence_deg, acceptance_mrad, value, None, spot, "", wavelength_nm
        )
        for spot, value in enumerate(values, start=1)
    ]


@pytest.mark.parametrize(
    ("wide", "is_met", "difference"),
    [
        ((0.951, 0.943, 0.960), True, 0.003),
        ((0.950, 0.940, 0.964), False, 0.004),
        ((0.960, 0.950, 0.940), False, -0.02),  # the means agree, but not the spots
        ((0.951, 0.940), None, 0.001),
        ((0.956,), False, 0.006),
    ],
)
def test_each_of_three_spots_must_agree(wide, is_met, difference):
    found = specularity_of([], read(7.5, (0.950, 0.940, 0.960)) + read(23, wide))
    assert (found.is_met, found.largest_difference) == (is_met, pytest.approx(difference))


@pytest.mark.parametrize(
    "readings",
    [
        read(7.5, [0.95]) + read(12.5, [0.95]),
        read(7.5, [0.95], 30) + read(25, [0.95], 30),
        read(7.5, [0.95], 8) + read(25, [0.95], 15),
        read(7.5, [0.95], 15, 940) + read(25, [0.95], 15, 940),
        read(7.5, [0.95], 15, 550) + read(25, [0.95]),
        read(7.5, [0.95], 15, None) + read(25, [0.95], 15, None),
    ],
)
def test_other_readings_allow_no_test(readings):
    assert specularity_of([], readings) is None


def test_spectra_are_read_at_660_nm_and_unpolarised():
    def scans(acceptance_mrad, level, sides="sp"):
        return [
            Measurement("", "sun_conic", 8, acceptance_mrad, NM, level - loss / NM, side, spot)
            for spot in (1, 2, 3)
            for side, loss in zip(sides, (0, 2 * 660 / acceptance_mrad / 100), strict=False)
        ]

    found = specularity_of(scans(7.5, 0.95) + scans(25, 0.95))
    assert (found.wavelength_nm, found.spots, found.is_met) == (660, 3, True)
    assert found.largest_difference == pytest.approx(0.01 / 7.5 - 0.01 / 25)
    assert specularity_of(scans(7.5, 0.95, "s") + scans(25, 0.95)) is None
