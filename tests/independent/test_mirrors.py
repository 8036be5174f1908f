"""The simulator is independent of Sunconic, and meets closed forms and published figures."""

import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest
from scipy.special import erf

from tests.independent.designs import MEASURING
from tests.independent.losses import Beam, BuriedRoughness, Waviness
from tests.independent.materials import GRID_NM
from tests.independent.mirrors import CAUSES, WAVELENGTH_NM, draw_mirror, draw_stack
from tests.independent.stacks import Layer, Stack
from tests.independent.sun import solar_mean

AIR = np.ones_like(WAVELENGTH_NM)


@pytest.fixture(scope="module")
def polymer():
    return draw_stack(np.random.default_rng(0), "polymer")


def layer(index, thickness_nm=np.inf):
    return Layer(np.full(GRID_NM.size, index, dtype=complex), thickness_nm)


def test_a_mirror_is_simulated_without_importing_sunconic():
    script = (
        "import sys; sys.modules['sunconic'] = None; import numpy\n"
        "from tests.independent.mirrors import draw_mirror\n"
        "draw_mirror(numpy.random.default_rng(0), 'glass', 'mixture').solar_weighted(8, 15)"
    )
    subprocess.run([sys.executable, "-c", script], cwd=Path(__file__).parents[2], check=True)


def test_a_thick_cover_adds_its_reflections_incoherently():
    metal = 0.05 + 4j
    stack = Stack("glass", (layer(1.5, 1e6), layer(metal)))
    front, back = 0.04, abs((1.5 - metal) / (1.5 + metal)) ** 2
    assert stack.front_reflectance(0) == pytest.approx(front)
    assert stack.reflectance(0) == pytest.approx(
        front + (1 - front) ** 2 * back / (1 - front * back)
    )


def test_a_quarter_wave_film_cancels_the_front_reflection():
    film = layer(1.5**0.5, 600 / 4 / 1.5**0.5)
    stack = Stack("coated glass", (film, layer(1.5, 1e6), layer(0.05 + 4j)))
    assert stack.front_reflectance(0)[WAVELENGTH_NM == 600] == pytest.approx(0, abs=1e-12)


@pytest.mark.parametrize(
    ("sd_mrad", "acceptance_mrad", "specular", "sun_conic"),
    [(3, 7.5, 0.956063, 0.857394), (5, 12.3, 0.951481, 0.916859)],
)
def test_a_round_lobe_keeps_the_non_central_chi_squared_share(
    sd_mrad, acceptance_mrad, specular, sun_conic
):
    lobe = Waviness(sd_mrad, sd_mrad)
    for divergence_mrad, inside in ((0, specular), (4.7, sun_conic)):
        outside = lobe.scattered(Beam(0, acceptance_mrad, divergence_mrad, AIR))
        assert 1 - outside == pytest.approx(inside, abs=3e-4)


def test_a_thin_lobe_across_the_plane_of_incidence_narrows_with_the_cosine():
    outside = Waviness(0.01, 40).scattered(Beam(60, 15, 0, AIR))
    assert 1 - outside == pytest.approx(erf(15 / 20 / 2**0.5), abs=0.01)


@pytest.mark.parametrize("slope", [2.2, 3.0])
def test_long_buried_roughness_follows_the_power_law_of_its_spectrum(slope):
    depth = BuriedRoughness(1e5, slope).scattered(Beam(0, 15, 4.7, 1.5 * AIR))
    at_500, at_1000 = np.interp([500, 1000], WAVELENGTH_NM, depth)
    assert np.log2(at_500 / at_1000) == pytest.approx(4 - slope, abs=1e-3)


@pytest.mark.parametrize(
    ("cause", "exponents", "growth"),
    [
        ("roughness", (1.7, 2.0), (0.25, 0.28)),  # cos²
        ("haze", (1.0, 2.0), (1.12, 1.24)),  # 1 / cos in the cover
        ("dust", (-0.5, 0.5), (1.95, 2.0)),  # 1 / cos
    ],
)
def test_a_loss_changes_with_wavelength_and_angle_as_its_cause_does(
    polymer, cause, exponents, growth
):
    mirror = draw_mirror(np.random.default_rng(0), cause=cause, scatter_loss=0.005, stack=polymer)

    def loss(wavelength_nm, deg):
        return 1 - mirror.spectrum(wavelength_nm, deg, 15) / mirror.spectrum(wavelength_nm, deg)

    assert exponents[0] < np.log2(loss(500, 8) / loss(1000, 8)) < exponents[1]
    assert growth[0] < loss(660, 60) / loss(660, 8) < growth[1]


@pytest.mark.parametrize("cause", CAUSES)
def test_a_mirror_has_the_loss_asked_for_and_a_wider_cone_accepts_no_less(polymer, cause):
    mirror = draw_mirror(np.random.default_rng(0), cause=cause, scatter_loss=0.15, stack=polymer)
    assert (mirror.cause, mirror.scatter_loss) == (cause, pytest.approx(0.15))
    spectra = [mirror.spectrum(WAVELENGTH_NM, 60, mrad) for mrad in (7.5, 15, 100, None)]
    assert np.diff([0 * AIR, *spectra, AIR], axis=0).min() >= 0


def test_a_lab_errs_by_the_uncertainty_that_it_states(polymer):
    rng = np.random.default_rng(0)
    mirror = draw_mirror(rng, stack=polymer)
    values = [solar_mean(MEASURING.measure(mirror, rng, 0.0035)[1].value) for _ in range(400)]
    errors = np.array(values) - mirror.solar_weighted(60, 15)
    assert np.sqrt(np.mean(errors**2)) == pytest.approx(0.0035, rel=0.1)
