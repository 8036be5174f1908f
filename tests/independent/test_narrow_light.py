"""Twice the model uncertainty at one wavelength or in a band holds simulated mirrors' truth."""

from collections import defaultdict
from dataclasses import replace
from itertools import product

import numpy as np
import pytest
from pvlib.spectrum import get_reference_spectra

from sunconic.optics import Weighting
from tests.independent.cases import assorted_mirrors, share
from tests.independent.designs import DESIGNS, reduce

pytestmark = pytest.mark.slow

LIGHTS = (350.0, 400.0, 550.0, 660.0, 1000.0, 1550.0, "uva", "uvb")
BAND_NM = {"uva": np.arange(315.0, 401, 5), "uvb": np.arange(300.0, 316, 5)}
SUN = get_reference_spectra()["direct"]


def in_light(target, light):
    field = "band" if light in BAND_NM else "wavelength_nm"
    return replace(target, key=f"{target.key} {light}", **{field: light})


def truth(mirror, target):
    angles = target.incidence_deg, target.acceptance_mrad
    if target.band is None:
        return mirror.spectrum(target.wavelength_nm, *angles)
    at_nm = BAND_NM[target.band]
    return np.average(mirror.spectrum(at_nm, *angles), weights=SUN.loc[at_nm])


@pytest.fixture(scope="module")
def cases():
    """By light: each modelled value's mirror, design, error and model uncertainty."""
    found = defaultdict(list)
    for mirror, (name, design) in product(assorted_mirrors(0, repeats=1), DESIGNS.items()):
        plan = {t.key: t for t in (in_light(*each) for each in product(design.targets, LIGHTS))}
        sums = Weighting(rule="5nm")
        reduction = reduce(
            mirror, design.measure(mirror), [*plan.values()], "tis_e", weighting=sums
        )
        for value in (each for each in reduction.values if each.origin == "modelled"):
            target = plan[value.target_key]
            error = abs(value.value - truth(mirror, target))
            light = target.band or target.wavelength_nm
            found[light].append((mirror, name, error, value.model_uncertainty))
    return found


@pytest.mark.parametrize("light", LIGHTS)
def test_twice_the_model_uncertainty_holds_the_truth(cases, light):
    assert len(cases[light]) > 400
    assert share(error <= 2 * uncertainty for *_, error, uncertainty in cases[light]) >= 0.92


@pytest.mark.parametrize("light", [400.0, 1000.0, 1550.0])
def test_it_holds_far_from_the_only_wavelength(cases, light):
    lone = [(error, u) for _, design, error, u in cases[light] if design == "660 nm alone"]
    assert share(error <= 2 * u for error, u in lone) >= 0.92


@pytest.mark.parametrize(("light", "widest"), [(400.0, 0.01), (660.0, 0.005)])
def test_it_is_not_wide_on_silver(cases, light, widest):
    on_silver = [u for mirror, *_, u in cases[light] if mirror.kind != "aluminium"]
    assert np.median(on_silver) < widest
