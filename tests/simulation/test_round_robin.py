import numpy as np
import pytest

from sunconic.optics import solar_weighted
from sunconic.reduction import reduce_sample
from sunconic.simulation import LABS, PLAN, SAMPLES, simulate_round_robin, true_value


def weighted(spectrum):
    return solar_weighted(spectrum.wavelength_nm, spectrum.value).value


def test_planting_moves_only_what_it_says():
    pairs = zip(simulate_round_robin(3), simulate_round_robin(3, planted=False), strict=True)
    for planted, clean in pairs:
        if (planted.lab, planted.sample, planted.quantity) == ("A", "aluminium", "sun_conic"):
            assert weighted(planted) - weighted(clean) == pytest.approx(-0.04, abs=0.003)
        elif (planted.lab, planted.quantity) == ("D", "hemispherical"):
            assert 0.0069 < weighted(planted) - weighted(clean) < 0.0191
        else:
            assert (planted.value == clean.value).all()


def test_labs_err_as_they_state_with_half_the_variance_shared():
    errors = np.reshape(
        [
            weighted(spectrum) - true_value(spectrum.sample, 8)
            for seed in range(50)
            for spectrum in simulate_round_robin(seed, planted=False)
            if spectrum.quantity == "hemispherical"
        ],
        (-1, len(SAMPLES)),
    )
    assert errors.std() == pytest.approx(0.0035, rel=0.1)
    assert np.corrcoef(errors.T)[np.triu_indices(4, 1)].mean() == pytest.approx(0.5, abs=0.1)


@pytest.mark.parametrize("lab", LABS, ids=lambda lab: lab.code)
def test_each_labs_counting_entry_reaches_the_whole_plan_within_its_uncertainty(lab):
    spectra = [each for each in simulate_round_robin(1, planted=False) if each.lab == lab.code]
    for sample in SAMPLES:
        measurements = [each.as_measurement() for each in spectra if each.sample == sample.code]
        result = reduce_sample(
            measurements, PLAN, model=lab.models[0], mirror=sample.mirror, fits=False
        )
        for value, target in zip(result.values, PLAN, strict=True):
            truth = true_value(sample.code, target.incidence_deg, target.acceptance_mrad)
            assert abs(value.value - truth) < 3.5 * value.standard_uncertainty


def test_a_measurement_carries_the_standard_uncertainty():
    assert simulate_round_robin(0)[0].as_measurement().standard_uncertainty == 0.0035
