import numpy as np
import pytest
import tmm

from sunconic.errors import InputError
from sunconic.optics import (
    Cover,
    Hemispherical,
    Scan,
    glass_from_slab,
    solar_weighted,
    stack_reflectance,
)
from sunconic.optics.metals import ALUMINIUM, SILVER
from tests.optics.mirrors import NM, silvered, sphere

# Schott's N-BK7, with an invented band of iron.
UM2 = (NM / 1000) ** 2
BK7 = [(1.03961212, 0.00600069867), (0.231792344, 0.0200179144), (1.01046945, 103.560653)]
N = np.sqrt(1 + sum(b * UM2 / (UM2 - c) for b, c in BK7))
K = 1e-8 + 4e-7 * np.exp(-(((NM - 1050) / 300) ** 2))


def by_tmm(behind, thickness_mm, incidence_deg, polarisation="s", what="R"):
    layers = [np.inf, thickness_mm * 1e6, np.inf]
    angle = np.radians(incidence_deg)
    return np.array(
        [
            tmm.inc_tmm(polarisation, [1, glass, last], layers, "iii", angle, nm)[what]
            for glass, last, nm in zip(N + 1j * K, behind, NM, strict=True)
        ]
    )


def mirror_by_tmm(incidence_deg):
    return np.mean([by_tmm(SILVER.index(NM), 4, incidence_deg, each) for each in "sp"], axis=0)


@pytest.fixture(scope="module")
def glass():
    air = np.ones(NM.size)
    return glass_from_slab(NM, by_tmm(air, 3, 0), by_tmm(air, 3, 0, what="T"), 3)


@pytest.mark.parametrize("metal", [SILVER, ALUMINIUM])
@pytest.mark.parametrize("incidence_deg", [0, 30, 60, 80])
def test_the_stack_agrees_with_tmm(metal, incidence_deg):
    two_way = np.exp(-4 * np.pi * K * 2 * 4e6 / NM)
    ours = stack_reflectance(incidence_deg, N, metal.index(NM), two_way)
    theirs = [by_tmm(metal.index(NM), 4, incidence_deg, each) for each in "sp"]
    np.testing.assert_allclose(ours, theirs, rtol=0, atol=1e-6)


def test_bare_aluminium_has_its_well_known_dip_in_the_near_infrared():
    bare = stack_reflectance(0, 1, ALUMINIUM.index(NM))[0]
    assert bare[NM == 500] == pytest.approx(0.915, abs=0.01)
    assert 780 < NM[bare.argmin()] < 860


def test_glass_constants_survive_a_round_trip(glass):
    np.testing.assert_allclose(glass.n, N, atol=1e-6)
    np.testing.assert_allclose(glass.k, K, rtol=1e-4)
    np.testing.assert_allclose(glass.sellmeier.index(NM), N, atol=1e-4)
    np.testing.assert_allclose(glass.silvered(4, 60).mean(axis=0), mirror_by_tmm(60), atol=1e-4)


def test_a_mirror_is_not_taken_for_a_slab():
    with pytest.raises(InputError, match="uncoated"):
        glass_from_slab(NM, silvered(), 0 * NM, 3)


@pytest.mark.parametrize("mirror", ["silvered-glass", "silvered-polymer", "aluminium"])
def test_calibration_keeps_even_noise_beyond_zero_and_one(mirror):
    noisy = silvered()
    noisy[[0, 1, -1]] = -0.01, 0.02, 1.2
    calibrated = Hemispherical(Scan(NM, noisy, 8), mirror)
    np.testing.assert_allclose(calibrated.predict(8).value, noisy, atol=1e-12)
    assert np.isfinite(calibrated.predict(85).value).all()


def test_known_glass_narrows_the_model_uncertainty(glass):
    measured, truth = Scan(NM, mirror_by_tmm(8), 8), mirror_by_tmm(60)
    blind = Hemispherical(measured)
    informed = Hemispherical(measured, cover=Cover(thickness_mm=4, glass=glass))
    np.testing.assert_allclose(informed.predict(60).value, truth, atol=1e-4)
    assert abs(solar_weighted(NM, blind.predict(60).value - truth).value) < 5e-4
    assert 0 < informed.model_uncertainty(60) < blind.model_uncertainty(60) / 2


def test_an_off_normal_measurement_corrects_the_angles_around_it():
    alone = sphere()
    lower = Scan(NM, alone.predict(60).value - 0.01, 60)
    both = Hemispherical([lower, *alone.scans])
    assert both.at(60) is lower
    np.testing.assert_allclose(both.predict(60).value, lower.value, atol=1e-12)
    assert -0.01 < np.mean(both.at(45).value - alone.at(45).value) < -0.004
    assert both.model_uncertainty(55) < alone.model_uncertainty(55) / 5


def test_the_stack_stops_at_85_degrees():
    with pytest.raises(InputError, match="up to 85 degrees"):
        sphere().predict(86)


@pytest.mark.parametrize(
    ("metal", "tabulated"),
    [
        (SILVER, [0.7591 + 0.61282j, 0.13208 + 2.7927j, 0.59932 + 13.143j]),
        (ALUMINIUM, [0.28815 + 3.7397j, 0.7699 + 5.9264j, 2.7157 + 8.2271j]),
    ],
)
def test_the_metals_have_the_indices_that_refractiveindex_info_tabulates(metal, tabulated):
    wavelength_nm = [320.17, 503.21, 1992.4] if metal is SILVER else [320.82, 502.3, 813]
    assert metal.index(wavelength_nm) == pytest.approx(tabulated, rel=2e-4)


@pytest.mark.parametrize(
    ("mirror", "metal", "index", "cover"),
    [
        ("silvered-glass", SILVER, 1.52, None),
        ("silvered-glass", SILVER, 1.7, Cover(1.7)),
        ("silvered-polymer", SILVER, 1.49, None),
        ("aluminium", ALUMINIUM, 1.46, None),
    ],
)
def test_each_type_of_mirror_predicts_its_own_stack_at_85_degrees(mirror, metal, index, cover):
    passes = 0.97 if metal is SILVER else 1
    near_normal, grazing = (
        stack_reflectance(angle, index, metal.index(NM), passes).mean(axis=0) for angle in (0, 85)
    )
    predicted = Hemispherical(Scan(NM, near_normal, 0), mirror, cover).predict(85)
    np.testing.assert_allclose(predicted.value, grazing, atol=1e-9)
