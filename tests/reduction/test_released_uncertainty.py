"""Without the rivals, a reduction gives the figures of release 0.1.0, which old archives hold."""

import pytest

from sunconic.reduction import Measurement, Target, reduce_sample
from tests.optics.mirrors import NM, THREE_NM, silvered, tis

TARGETS = [
    Target("near normal", "sun_conic", 10, 15),
    Target("steep", "sun_conic", 60, 15),
    Target("sphere", "hemispherical", 60),
]
# Printed by release 0.1.0: value, standard and model uncertainty, poor_fit, extrapolated.
RELEASED = {
    ("silvered-glass", "tis_e", 1): [
        (0.87461883, 0.002, 0.0, False, False),
        (0.918004185, 0.003586282, 0.002976813, False, True),
        (0.935004082, 0.004120923, 0.002825244, False, True),
    ],
    ("silvered-polymer", "coupled", 3): [
        (0.877700741, 0.002336147, 0.001207304, False, False),
        (0.839221638, 0.003376456, 0.002720378, False, True),
        (0.934703052, 0.004223287, 0.002972566, False, True),
    ],
    ("aluminium", "tis_e", 3): [
        (0.877665056, 0.002365198, 0.001262601, False, False),
        (0.920930672, 0.006374304, 0.006052417, False, True),
        (0.93704951, 0.006636414, 0.005919628, False, True),
    ],
}


def measurements(wavelength_nm):
    yield Measurement("h", "hemispherical", 8, None, NM, silvered(), standard_uncertainty=0.003)
    for mrad in (9, 15):
        value = 0.99 * silvered(wavelength_nm) * tis(200 / mrad, 10, wavelength_nm)
        yield Measurement(
            str(mrad), "sun_conic", 10, mrad, wavelength_nm, value, standard_uncertainty=0.002
        )


def figures(mirror, model, wavelengths, **options):
    given = measurements(THREE_NM[-wavelengths:])
    return [
        (v.value, v.standard_uncertainty, v.model_uncertainty, v.poor_fit, v.extrapolated)
        for v in reduce_sample(given, TARGETS, model=model, mirror=mirror, **options).values
    ]


@pytest.mark.parametrize("case", RELEASED, ids=str)
def test_without_the_rivals_a_reduction_gives_the_released_figures(case):
    for ours, released in zip(figures(*case, rivals=False), RELEASED[case], strict=True):
        assert ours == pytest.approx(released, abs=1e-8)


@pytest.mark.parametrize("case", RELEASED, ids=str)
def test_the_rivals_leave_the_values_as_they_are(case):
    assert [v[0] for v in figures(*case)] == [v[0] for v in figures(*case, rivals=False)]
