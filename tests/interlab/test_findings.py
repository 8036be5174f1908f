import json
from dataclasses import asdict, replace

import numpy as np
import pytest
from scipy.stats import norm

from sunconic.errors import InputError
from sunconic.interlab import diagnose
from sunconic.readers import read
from sunconic.simulation.faults import (
    GRID_NM,
    HEMISPHERICAL,
    campaign,
    distorted,
    moved,
    planted,
    with_spectrum,
)


def named(observations, **options):
    return [(finding.lab, finding.kind) for finding in diagnose(observations, **options)]


def exact(**shape):
    return [replace(o, value=0.94) for o in campaign(0, **shape)]


@pytest.mark.parametrize(
    ("kind", "size", "tolerance", "words"),
    [
        ("systematic_offset", -0.03, 0.006, "below the other labs' on average over 4 samples"),
        ("sample_specific", -0.04, 0.008, "On s2 its sun-conic reflectance"),
        ("angular_trend", 0.03, 0.006, "From 10° to 60° of incidence"),
        ("spectral_band", -0.04, 0.004, "from the ultraviolet"),
        ("wavelength_shift", 4, 0.4, "nm longer wavelengths"),
        ("detector_step", 0.008, 0.002, "near 860 nm"),
    ],
)
def test_a_planted_fault_is_the_only_finding_and_has_its_size(kind, size, tolerance, words):
    (finding,) = diagnose(planted(kind, size, seed=1))
    assert (finding.lab, finding.kind) == ("L0", kind)
    assert finding.size == pytest.approx(size, abs=tolerance)
    assert words in finding.text
    assert "Check" in finding.text
    assert "L0" not in finding.text
    json.dumps(asdict(finding), allow_nan=False)


def test_a_lab_that_scatters_is_told_so_and_the_others_are_not_blamed():
    found = diagnose(campaign(1, samples=60, first_lab_errs=6))
    assert {finding.lab for finding in found} == {"L0"}
    factors = [finding.size for finding in found if finding.kind == "uncertainty_too_small"]
    assert factors == pytest.approx([6 * 0.7, 6 * 0.7], rel=0.25)  # the unshared part of its error


@pytest.mark.parametrize("shape", [{}, {"labs": 3}, {"labs": 12}, {"samples": 1}])
def test_faultless_campaigns_seldom_show_a_finding(shape):
    assert sum(bool(diagnose(campaign(seed, **shape))) for seed in range(40)) <= 4


def test_an_error_shared_by_all_of_a_labs_cells_does_not_average_into_an_offset():
    assert named(moved(exact(samples=20), lambda o: 0.007)) == []


def test_the_offsets_p_value_allows_for_every_lab():
    (finding,) = diagnose(moved(exact(plan=HEMISPHERICAL), lambda o: 3 * 0.0035 * (4 / 3) ** 0.5))
    assert finding.p_value == pytest.approx(4 * 0.0026998, rel=1e-4)


def test_an_offset_and_a_bad_sample_of_one_lab_are_told_apart():
    faulty = moved(exact(plan=HEMISPHERICAL), lambda o: -0.04 if o.sample == "s1" else 0.03)
    assert [(f.kind, f.size) for f in diagnose(faulty)] == [
        ("systematic_offset", pytest.approx(0.03)),
        ("sample_specific", pytest.approx(-0.04)),
    ]


def test_two_bad_samples_of_four_are_not_called_an_offset():
    faulty = moved(exact(plan=HEMISPHERICAL), lambda o: -0.04 * (o.sample in ("s1", "s3")))
    assert [(f.kind, f.sample) for f in diagnose(faulty)] == [
        ("sample_specific", "s1"),
        ("sample_specific", "s3"),
    ]


def test_a_far_off_lab_with_missing_cells_casts_no_shadow_on_the_others():
    faulty = moved(exact(plan=HEMISPHERICAL), lambda o: 0.2)
    gaps = [o for o in faulty if (o.lab, o.sample) != ("L0", "s1")]
    assert named(gaps) == named(gaps[::-1]) == [("L0", "systematic_offset")]


def test_a_second_entry_is_not_measured_against_its_own_lab():
    first = moved(exact(plan=HEMISPHERICAL), lambda o: 0.02)
    second = [replace(o, lab="L0b", counts=False, group="L0") for o in first if o.lab == "L0"]
    assert [f.size for f in diagnose(first + second)] == pytest.approx([0.02, 0.02])


def test_a_modelled_trend_points_at_the_model_and_its_steepest_cell():
    faulty = moved(exact(), lambda o: 0.04 * (o.sample == "s3") * (o.incidence_deg == 60))
    (finding,) = diagnose(replace(o, modelled=True) for o in faulty)
    assert (finding.kind, finding.sample, finding.incidence_deg) == ("angular_trend", "s3", 60)
    assert "Check how the model" in finding.text


def test_two_equal_camps_are_not_judged_with_confidence():
    camps = moved(moved(exact(plan=HEMISPHERICAL), lambda o: 0.03), lambda o: 0.03, lab="L1")
    assert ["Half the labs" in finding.text for finding in diagnose(camps)] == [True, True]


@pytest.mark.parametrize("labs", [0, 1, 2])
def test_fewer_than_three_labs_give_no_finding(labs):
    assert named(moved(campaign(0, labs=labs, spectra=True), lambda o: 0.1)) == []


def test_with_one_sample_a_far_off_lab_is_told_of_its_uncertainty():
    faulty = moved(exact(samples=1, plan=HEMISPHERICAL), lambda o: 0.05)
    assert named(faulty) == [("L0", "uncertainty_too_small")]


def test_a_lab_that_scatters_is_shown_the_cell_where_it_is_furthest_off():
    off = {"s0": 0.004, "s1": -0.2, "s2": -0.48, "s3": -0.4}
    found = diagnose(moved(exact(plan=HEMISPHERICAL), lambda o: off[o.sample]))
    assert [f.sample for f in found if f.kind == "uncertainty_too_small"] == ["s2"]


@pytest.mark.parametrize("labs", [3, 4, 6])
def test_a_lab_far_off_on_most_samples_puts_no_blame_on_the_others(labs):
    off = {"s0": 0.004, "s1": -0.3, "s2": -0.4, "s3": -0.3}
    faulty = moved(exact(labs=labs, plan=HEMISPHERICAL), lambda o: off[o.sample])
    assert {lab for lab, _ in named(faulty)} == {"L0"}


def test_without_any_uncertainty_the_scatter_among_labs_is_the_yardstick():
    faulty = planted("sample_specific", -0.04, seed=1)
    assert named(replace(o, standard_uncertainty=None) for o in faulty) == [
        ("L0", "sample_specific")
    ]


def test_a_sample_that_drifted_is_not_held_against_a_lab():
    faulty = planted("sample_specific", -0.03, seed=1)
    assert named(faulty) == [("L0", "sample_specific")]
    assert named(faulty, extra_uncertainty={"s2": 0.02}) == []


def test_a_calibration_factor_is_an_offset_and_no_spectral_finding():
    clean = campaign(1, plan=HEMISPHERICAL, spectra=True)
    scaled = [with_spectrum(o, o.reflectance * 0.9) if o.lab == "L0" else o for o in clean]
    assert named(scaled) == [("L0", "systematic_offset")]


def test_a_smooth_loss_in_the_infrared_is_a_band_and_no_step():
    clean = campaign(1, plan=HEMISPHERICAL, spectra=True)
    found = diagnose(distorted(clean, -0.04 / (1 + np.exp((900 - GRID_NM) / 80))))
    (shape,) = (finding for finding in found if finding.kind != "systematic_offset")
    assert (shape.kind, "near-infrared (above 780 nm)" in shape.text) == ("spectral_band", True)


def test_a_real_mirror_on_different_grids_shows_a_shift_only_where_there_is_one(reference_data):
    path = reference_data / "mirrors" / "California10D_Rh_clean.dat"
    (real,) = read(path).series

    def measured(shift_nm):
        grids = [(300, 2501, 5), (320, 2501, 10), (322, 2200, 2), (300, 2501, 1)]
        for o, grid in zip(campaign(1, samples=1, plan=HEMISPHERICAL), grids, strict=True):
            nm = np.arange(*grid)
            value = np.interp(nm - shift_nm * (o.lab == "L0"), real.wavelength_nm, real.value)
            yield replace(o, wavelength_nm=nm, reflectance=value)

    assert named(measured(0)) == []
    (finding,) = diagnose(measured(-3))
    assert (finding.kind, finding.size) == ("wavelength_shift", pytest.approx(-3, abs=0.5))


def test_two_results_of_one_entry_in_one_cell_are_refused():
    with pytest.raises(InputError, match="L0 has two results for s0 at 8°"):
        diagnose(campaign(0) * 2)


def test_a_sample_specific_p_value_allows_for_every_sample_and_lab():
    cells = exact(plan=HEMISPHERICAL)
    (finding,) = diagnose(moved(cells, lambda o: 0.02 * (o.sample == "s1")))
    # Against the mean of three other labs, and then against the lab's three other samples.
    z = 0.02 / (0.0035 * 4 / 3)
    assert finding.p_value == pytest.approx(2 * norm.sf(z) * 4 * 4)


def test_a_lab_that_is_high_on_three_samples_and_low_on_two_has_no_offset():
    errors = {"s0": 0.1, "s1": 0.09, "s2": 0.11, "s3": -0.01, "s4": -0.01}
    observations = moved(exact(samples=5, plan=HEMISPHERICAL), lambda o: errors[o.sample])
    assert ("L0", "systematic_offset") not in named(observations)


def test_the_factor_on_a_labs_uncertainty_leaves_the_other_labs_theirs():
    (finding,) = diagnose(moved(exact(samples=1, plan=HEMISPHERICAL), lambda _: 0.02))
    assert finding.size == pytest.approx(np.sqrt(0.02**2 - 0.0035**2 / 3) / 0.0035)
