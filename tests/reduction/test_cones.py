from dataclasses import astuple, replace

import numpy as np
import pytest

from sunconic.optics import Mirror, solar_weighted
from sunconic.reduction import reduce_sample
from tests.optics.mirrors import NM, THREE_NM, silvered, tis
from tests.reduction.test_sample import AT_10, AT_60, SPHERE, conic

SIGMA_NM = {7.5: 14, 15: 10, 31: 6}


def rough(acceptance_mrad, wavelength_nm=THREE_NM):
    value = silvered(wavelength_nm) * tis(SIGMA_NM[acceptance_mrad], 10, wavelength_nm)
    key = f"{acceptance_mrad} mrad, {len(wavelength_nm)} wavelengths"
    return conic(key, value, acceptance_mrad, wavelength_nm, standard_uncertainty=0.003)


def cones(*measurements, **options):
    return reduce_sample(measurements, [AT_10], fits=False, **options).cones


def test_complete_spectra_give_cones_at_their_true_angles_on_and_off_the_plan():
    off_plan = replace(conic("wide", 0.93, 41.7, standard_uncertainty=0.004), incidence_deg=10.3)
    found = cones(off_plan, conic("planned", 0.9, 14.8))
    assert [astuple(each) for each in found] == [
        (10, 14.8, pytest.approx(0.9), None, 0),
        (10.3, 41.7, pytest.approx(0.93), 0.004, 0),
    ]


def test_a_few_wavelengths_go_through_the_model_at_each_setting():
    found = cones(SPHERE, *map(rough, SIGMA_NM), model="tis_e")
    assert [each.acceptance_mrad for each in found] == list(SIGMA_NM)
    for each in found:
        true = solar_weighted(NM, rough(each.acceptance_mrad, NM).value).value
        assert each.value == pytest.approx(true, abs=2e-4)
        assert each.standard_uncertainty == pytest.approx(0.003)
        assert each.model_uncertainty > 0


def test_a_complete_spectrum_outranks_a_few_wavelengths_at_its_setting():
    found = cones(SPHERE, rough(15, NM), rough(15), rough(31), model="tis_e")
    assert [each.model_uncertainty > 0 for each in found] == [False, True]


@pytest.mark.parametrize(
    ("second", "model"),
    [
        (rough(31), None),
        (conic("short", 0.9, 31, np.arange(400, 900, 5)), None),
        (conic("black", 0.0, 31, [660]), "tis_e"),
        (replace(rough(31, NM), incidence_deg=12), "tis_e"),
        (replace(rough(31, NM), quantity="specular"), "tis_e"),
        (replace(rough(31, NM), beam_divergence_mrad=1), "tis_e"),
    ],
)
def test_a_setting_without_a_usable_second_acceptance_angle_gives_no_cone(second, model):
    assert cones(SPHERE, rough(15, NM), second, model=model) == ()


def test_a_partial_hemispherical_spectrum_models_no_cone():
    short = replace(SPHERE, wavelength_nm=NM[NM < 900], value=silvered(NM[NM < 900]))
    assert cones(short, rough(15), rough(31), model="tis_e") == ()


def test_one_aperture_costs_no_fit(monkeypatch):
    monkeypatch.delattr(Mirror, "fit")
    scans = [rough(15), replace(rough(15), key="steep", incidence_deg=60)]
    assert reduce_sample([SPHERE, *scans], [], model="tis_e", fits=False).cones == ()


def test_cones_change_no_result_and_no_fit():
    given = [SPHERE, *map(rough, SIGMA_NM)]
    with_them, without = (
        reduce_sample(given, [AT_10, AT_60], model="coupled", cones=each) for each in (True, False)
    )
    assert (len(with_them.cones), without.cones) == (3, ())
    assert [each.value for each in with_them.values] == [each.value for each in without.values]
    assert [each.subject for each in with_them.fits] == [each.subject for each in without.fits]
