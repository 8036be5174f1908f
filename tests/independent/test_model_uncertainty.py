"""Twice the model uncertainty holds the true value of simulated mirrors, and is not wide.

This is a small part of `python -m benchmarks.coverage mirrors`.
"""

import pytest

from tests.independent.cases import STATED, assorted_mirrors, clean_mirrors, modelled_cases, share

SEED = 0


@pytest.fixture(scope="module")
def mirrors():
    return assorted_mirrors(SEED, repeats=1)


@pytest.fixture(scope="module")
def cases(mirrors):
    return modelled_cases(mirrors, SEED, models=["tis_e"])


def test_tis_e_refuses_no_design(cases):
    assert not any(case.refused for case in cases)


def test_twice_the_model_uncertainty_holds_the_truth(cases):
    assert share(case.holds for case in cases) >= 0.92


def test_without_the_rivals_it_does_not(mirrors):
    cases = modelled_cases(mirrors, SEED, designs=["spectrum"], models=["tis_e"], rivals=False)
    assert share(case.holds for case in cases) < 0.8


def test_nine_uncertainties_in_ten_are_in_proportion_to_the_loss(cases):
    assert share(case.narrow for case in cases) >= 0.9


def test_twice_the_total_uncertainty_holds_the_truth_for_labs_that_err(mirrors):
    designs = ["4 wavelengths, 3 cones"]
    cases = modelled_cases(mirrors, SEED, stated=STATED, designs=designs, models=["coupled"])
    assert share(case.holds for case in cases) >= 0.92


def test_clean_silvered_glass_stays_narrow_at_60_degrees():
    cases = modelled_cases(clean_mirrors(SEED, 3), SEED, models=["tis_e"])
    assert max(case.model_uncertainty for case in cases if case.incidence_deg == 60) < 0.0045
