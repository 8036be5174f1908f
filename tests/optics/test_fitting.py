from collections import Counter
from types import SimpleNamespace

import numpy as np
import pytest
from pvlib.spectrum import get_reference_spectra

from sunconic.optics import Hemispherical, Scan, Scatter, fit_scatter
from tests.optics.mirrors import NM, THREE_NM, at_three_wavelengths, silvered, sphere, tis

SETTINGS = [(10, 7.5), (10, 30), (60, 15)]
TRUTHS = [
    (Scatter("tis_e", 12, exponent=0.7), {"sigma_nm": 12, "exponent": 0.7}),
    (Scatter("tis_f", 12, 0.7, epsilon=0.6), {"sigma_nm": 12, "exponent": 0.7, "epsilon": 0.6}),
    (Scatter("coupled", 8, exponent=0.7), {"sigma_nm": 8, "exponent": 0.7}),
]
RUNS = 200


def values(fit):
    return {name: each.value for name, each in fit.parameters.items()}


def test_tis_e_recovers_sigma_and_scale_from_the_papers_equation():
    scan = Scan(NM, 0.97 * silvered() * tis(15, 10), 10)
    fit = fit_scatter("tis_e", sphere(), scan, scaled=True)
    assert values(fit) == pytest.approx({"sigma_nm": 15, "scale": 0.97}, rel=1e-3)
    assert (fit.verdict, fit.warnings) == ("good", ())


def test_tis_f_recovers_epsilon_from_the_papers_equation():
    spheres = Hemispherical([Scan(NM, silvered(), angle) for angle in (10, 60)])
    scans = [Scan(NM, silvered() * tis(15, 0.6 * angle), angle, 15) for angle in (10, 60)]
    fit = fit_scatter("tis_f", spheres, scans)
    assert values(fit) == pytest.approx({"sigma_nm": 15, "epsilon": 0.6}, rel=1e-3)


def test_the_coupled_model_is_the_papers_factor_inside_the_stack():
    n, theta = 1.52, np.radians(60)
    inside = np.arcsin(np.sin(theta) / n)
    cone_mrad = 15 * np.cos(theta) / (n * np.cos(inside))
    sigma_nm = 8 * (cone_mrad / (15 / n)) ** -0.7
    factor = np.exp(-((4 * np.pi * sigma_nm * np.cos(inside) / (NM / n)) ** 2))
    front, back = sphere().stack.layers(60)
    expected = front + (1 - front) ** 2 * back * factor / (1 - front * back * factor)
    modelled = Scatter("coupled", 8, exponent=0.7).near_specular(sphere(), 60, 15)
    np.testing.assert_allclose(modelled.value, expected.mean(axis=0), atol=1e-5)


def noisy_spectra(clean, random):
    """Noise that grows towards both ends, in the hemispherical spectrum too."""
    noise = 0.002 + 0.004 * ((NM - 1100) / 1400) ** 2
    return Hemispherical(Scan(NM, random.normal(silvered(), noise), 8)), [
        Scan(NM, random.normal(s.value, noise), s.incidence_deg, s.acceptance_mrad) for s in clean
    ]


def three_wavelengths_with_stated_errors(clean, random):
    stated = 0.002
    shared = random.normal(0, stated / np.sqrt(2))
    scans = []
    for scan in map(at_three_wavelengths, clean):
        value = random.normal(scan.value + random.normal(shared, stated / np.sqrt(2)), 0.001)
        scans.append(Scan(THREE_NM, value, scan.incidence_deg, scan.acceptance_mrad, stated))
    return Hemispherical(Scan(NM, silvered() + random.normal(0, stated), 8, None, stated)), scans


@pytest.mark.slow
@pytest.mark.parametrize("measure", [noisy_spectra, three_wavelengths_with_stated_errors])
@pytest.mark.parametrize(("truth", "parameters"), TRUTHS, ids=["tis_e", "tis_f", "coupled"])
def test_the_95_percent_intervals_hold_the_truth_as_often(truth, parameters, measure):
    clean = [truth.near_specular(sphere(), *setting) for setting in SETTINGS]
    random = np.random.default_rng(2019)
    fits = [fit_scatter(truth.model, *measure(clean, random)) for _ in range(RUNS)]
    held = Counter()
    for name, true in parameters.items():
        estimates = [fit.parameters[name] for fit in fits]
        assert np.mean([each.value for each in estimates]) == pytest.approx(true, rel=0.02)
        held[name] = sum(each.interval[0] <= true <= each.interval[1] for each in estimates)
    assert all(0.90 <= count / RUNS <= 0.99 for count in held.values()), held


@pytest.mark.parametrize("excess", [0, 0.002])
def test_a_mirror_without_scatter_gets_an_upper_limit(excess):
    fit = fit_scatter("tis_e", sphere(), Scan(NM, silvered() + excess, 10))
    assert fit.sigma_upper_limit_nm < 2
    assert "upper limit" in fit.warnings[0]


def test_a_flat_loss_such_as_dusts_is_a_poor_fit():
    fit = fit_scatter("tis_e", sphere(), Scan(NM, 0.8 * silvered(), 10))
    assert fit.verdict == "poor"
    assert "poor fit" in fit.warnings[0]


def test_one_wavelength_gives_sigma_but_no_uncertainty():
    at_nm = np.array([660.0])
    fit = fit_scatter("tis_e", sphere(), Scan(at_nm, silvered(at_nm) * tis(9, 15, at_nm), 15))
    assert values(fit) == pytest.approx({"sigma_nm": 9}, rel=1e-4)
    assert fit.parameters["sigma_nm"].interval is None


@pytest.mark.parametrize(
    ("model", "scans", "advice"),
    [
        ("tis_f", [Scan(NM, silvered(), 10, 15)], "measure at a second one"),
        ("tis_f", [Scan(NM, silvered(), 10, 9), Scan(NM, silvered(), 60, 15)], "two acceptance"),
        ("tis_e", [Scan([3000], [0.9], 10)], "same range"),
        ("tis_e", [Scan(NM, 0 * NM, 10)], "wider acceptance"),
        ("coupled", [], "measurement is needed"),
    ],
)
def test_an_undetermined_fit_has_no_numbers_and_says_what_would_help(model, scans, advice):
    fit = fit_scatter(model, sphere(), scans)
    assert (fit.verdict, fit.scatter, fit.parameters) == ("undetermined", None, {})
    assert advice in fit.warnings[0]


def test_a_fit_that_did_not_converge_is_no_result(monkeypatch):
    monkeypatch.setattr(
        "scipy.optimize.least_squares", lambda *_, **__: SimpleNamespace(success=False, x=[1.0])
    )
    fit = fit_scatter("tis_e", sphere(), Scan(NM, silvered() * tis(9, 10), 10))
    assert (fit.verdict, fit.scatter) == ("undetermined", None)


@pytest.mark.parametrize(("share", "verdict"), [(0.99, "good"), (0.98, "poor")])
def test_the_fit_is_the_least_solar_weighted_square_of_a_plain_search(share, verdict):
    sun = get_reference_spectra()["direct"].loc[320:2500]
    whole, nm = np.interp(sun.index, NM, silvered()), sun.index.to_numpy()
    sigma_nm = np.arange(0, 12, 0.01)
    squares = (whole * (share - tis(sigma_nm[:, None], 10, nm))) ** 2
    rms = np.sqrt(np.trapezoid(squares * sun.to_numpy(), nm) / np.trapezoid(sun, nm))

    fit = fit_scatter("tis_e", sphere(), Scan(NM, share * silvered(), 10))
    assert fit.scatter.sigma_nm == pytest.approx(sigma_nm[rms.argmin()], abs=0.01)
    assert (fit.rms, fit.verdict) == (pytest.approx(rms.min(), rel=1e-4), verdict)


def test_the_scale_stops_at_one():
    scan = Scan(NM, 1.02 * silvered() * tis(10, 10), 10)
    assert fit_scatter("tis_e", sphere(), scan, scaled=True).scatter.scale == pytest.approx(1)


def test_scans_count_by_their_inverse_variance():
    sure, unsure = Scan([550], [0.90], 10, 15, 0.001), Scan([550], [0.85], 10, 15, 0.002)
    fit = fit_scatter("tis_e", sphere(), [sure, unsure])
    assert fit.curves[0].modelled == pytest.approx([0.89])


def test_sigmas_uncertainty_is_the_stated_one_over_the_models_slope():
    at_nm = np.array([550.0])
    value = silvered(at_nm) * tis(15, 10, at_nm)
    slope_per_nm = 2 * value[0] * np.log(tis(15, 10, 550)) / 15
    fit = fit_scatter("tis_e", sphere(), Scan(at_nm, value, 10, 15, 0.002))
    assert fit.parameters["sigma_nm"].standard_uncertainty == pytest.approx(
        0.002 / -slope_per_nm, rel=1e-3
    )
