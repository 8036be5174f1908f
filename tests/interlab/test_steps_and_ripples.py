from dataclasses import replace

import numpy as np
import pytest
from scipy import signal

from sunconic.interlab import diagnose
from sunconic.simulation.faults import GRID_NM, HEMISPHERICAL, campaign, distorted

PERIODS_NM = [20, 33, 50, 80, 130, 210, 350, 600]
AXES = {"wavelength": GRID_NM, "wavenumber": 1000**2 / GRID_NM}  # with equal periods at 1000 nm
SHAPES = {
    "sine": np.sin,
    "Airy's fringes": lambda phase: 2 / (1 + 4 * np.sin(phase / 2) ** 2) - 1,
    "triangle": lambda phase: signal.sawtooth(phase, 0.5),
    "fading": lambda phase: np.sin(phase) * np.exp(-(((GRID_NM - 1200) / 400) ** 2)),
}


def ripple(period_nm, axis="wavelength", shape=np.sin):
    return shape(2 * np.pi * AXES[axis] / period_nm + 1)


def steps(difference, *, up_to_nm=2500):
    observations = distorted(campaign(1, plan=HEMISPHERICAL, spectra=True), difference)
    kept = up_to_nm >= GRID_NM
    found = diagnose(
        replace(o, wavelength_nm=GRID_NM[kept], reflectance=o.reflectance[kept])
        for o in observations
    )
    return [finding for finding in found if finding.kind == "detector_step"]


@pytest.mark.parametrize("shape", SHAPES)
@pytest.mark.parametrize("axis", AXES)
def test_a_ripple_is_no_step(axis, shape):
    for period_nm in PERIODS_NM:
        assert steps(0.02 * ripple(period_nm, axis, SHAPES[shape])) == [], period_nm


@pytest.mark.parametrize("period_nm", [80, 210, 600])
def test_jumps_that_recur_are_no_step(period_nm):
    assert steps(0.01 * ripple(period_nm, shape=signal.square)) == []


@pytest.mark.parametrize("axis", AXES)
@pytest.mark.parametrize("period_nm", PERIODS_NM)
def test_a_step_is_found_on_top_of_a_ripple_that_is_twice_as_high(period_nm, axis):
    (finding,) = steps(0.01 * ripple(period_nm, axis) + 0.01 * (GRID_NM > 860))
    assert (finding.lab, finding.size) == ("L0", pytest.approx(0.01, abs=0.0025))
    assert "near 860 nm, where" in finding.text


def test_both_of_two_steps_are_named():
    (finding,) = steps(0.015 * (GRID_NM > 860) - 0.01 * (GRID_NM > 1800))
    assert finding.size == pytest.approx(0.015, abs=0.002)
    assert "near 860 nm and down by" in finding.text
    assert "near 1800 nm, where" in finding.text


@pytest.mark.parametrize("up_to_nm", [950, 1100, 1400])
def test_a_step_is_told_from_a_ripple_in_spectra_that_end_early(up_to_nm):
    assert len(steps(0.015 * (GRID_NM > 860), up_to_nm=up_to_nm)) == 1
    assert steps(0.02 * ripple(80), up_to_nm=up_to_nm) == []
