import numpy as np
import pytest
import tmm

import sunconic
from sunconic.errors import InputError
from sunconic.optics import Scan, Weighting, solar_weighted
from sunconic.reduction.certificate import carry_certificate, likely_mirror, uncertainty_from
from tests.independent import materials
from tests.independent.materials import GRID_NM

# Each layer's material and thickness in nm, from the front; then the metal.
MIRRORS = {
    "silvered glass": ([(materials.glass, 2e6)], materials.silver),
    "protected silver": ([(materials.silica, 120)], materials.silver),
    "bare aluminium": ([(materials.silica, 3)], materials.aluminium),
    "protected aluminium": ([(materials.silica, 100)], materials.aluminium),
    "enhanced aluminium": ([(materials.titania, 58), (materials.silica, 85)], materials.aluminium),
}


def by_tmm(name, incidence_deg):
    """The s and p reflectance on `GRID_NM`."""
    rng, (layers, metal) = np.random.default_rng(1), MIRRORS[name]
    indices = np.array([np.ones_like(GRID_NM), *(each(rng) for each, _ in layers), metal(rng)]).T
    thickness_nm = [np.inf, *(nm for _, nm in layers), np.inf]
    coherence = ["i" if nm > 1000 else "c" for nm in thickness_nm]
    light = coherence, np.radians(incidence_deg)
    spectrum = list(zip(indices, GRID_NM, strict=True))
    return np.array(
        [[tmm.inc_tmm(pol, n, thickness_nm, *light, nm)["R"] for n, nm in spectrum] for pol in "sp"]
    )


def certificate_of(name):
    return Scan(GRID_NM, by_tmm(name, 8).mean(axis=0), 8)


def weighted(value, wavelength_nm=GRID_NM):
    return solar_weighted(wavelength_nm, value).value


def uncertainty(errors, scan=1.0):
    return uncertainty_from((GRID_NM, errors), (GRID_NM, scan * np.ones_like(GRID_NM)), Weighting())


@pytest.mark.parametrize("incidence_deg", [30, 60, 70])
def test_silvered_glass_is_carried_to_s_and_p_as_tmm_has_it(incidence_deg):
    certificate, (s, p) = certificate_of("silvered glass"), by_tmm("silvered glass", incidence_deg)
    for polarisation, truth in {"s": s, "p": p, "unpolarised": (s + p) / 2}.items():
        carried = carry_certificate(certificate, incidence_deg, polarisation, "silvered-glass")
        claimed = uncertainty(np.vstack([carried.errors, carried.split_errors]))
        assert abs(weighted(carried.value - truth)) < min(2 * claimed, 0.004)


@pytest.mark.parametrize("name", MIRRORS)
def test_with_no_type_stated_twice_the_uncertainty_holds_the_truth(name):
    carried = carry_certificate(certificate_of(name), 60, "unpolarised", None)
    assert carried.mirror == ("aluminium" if "aluminium" in name else "silvered-glass")
    error = weighted(carried.value - by_tmm(name, 60).mean(axis=0))
    assert abs(error) < 2 * uncertainty(carried.errors) < 0.03


@pytest.mark.parametrize("name", [name for name in MIRRORS if name != "enhanced aluminium"])
def test_the_error_between_s_and_p_cancels_in_a_samples_mean(name):
    certificate, truth = certificate_of(name), by_tmm(name, 60)
    sample = by_tmm("silvered glass", 60)
    found, claimed = [], []
    for side, polarisation in enumerate("sp"):
        carried = carry_certificate(certificate, 60, polarisation, None)
        relative = sample[side] / truth[side]
        found.append(weighted(relative * carried.value))
        claimed.append(uncertainty(carried.errors, relative))
        alone = np.hypot(claimed[-1], uncertainty(carried.split_errors, relative))
        assert abs(found[-1] - weighted(sample[side])) < 2 * alone
    assert abs(np.mean(found) - weighted(sample.mean(axis=0))) < 2 * np.mean(claimed) < 0.03


def test_a_stated_type_is_more_certain():
    certificate = certificate_of("silvered glass")
    stated, unknown = (
        uncertainty(carry_certificate(certificate, 60, "unpolarised", mirror).errors)
        for mirror in ("silvered-glass", None)
    )
    assert 0 < stated < 0.8 * unknown


def test_a_real_mirror_is_carried_to_eneas_values(reference_data):
    file = sunconic.read(reference_data / "mirrors/HS1matrix.txt")
    near_normal = file.select("Rh_clean")
    certificate = Scan(near_normal.wavelength_nm, near_normal.value, 8)
    for incidence_deg, column in {30: "Rns2_clean", 60: "Rns3_clean"}.items():
        carried = carry_certificate(certificate, incidence_deg, "unpolarised", None)
        difference = carried.value - file.select(column).value
        assert abs(weighted(difference, carried.wavelength_nm)) < 0.0005
        assert difference[0] == pytest.approx(0, abs=0.01)  # at 320 nm it rises by 0.048 at 60°


@pytest.mark.parametrize("name", ["ri008.v2.rn", "MIR513.v1.rn"])
def test_eneas_reference_mirrors_show_aluminiums_dip(reference_data, name):
    certificate = sunconic.scan(reference_data / "instruments/enea_reference" / name, 8)
    assert likely_mirror(certificate) == "aluminium"


def test_a_curve_with_neither_dip_nor_edge_suggests_no_type():
    silver, visible = certificate_of("silvered glass"), GRID_NM > 400
    assert likely_mirror(Scan(GRID_NM[visible], silver.value[visible], 8)) is None
    assert likely_mirror(Scan(GRID_NM, np.full_like(GRID_NM, 0.99), 8)) is None


@pytest.mark.parametrize(("certified_deg", "scan_deg"), [(30, 60), (8, 88)])
def test_what_the_stack_cannot_carry_is_refused(certified_deg, scan_deg):
    certificate = Scan(GRID_NM, np.full_like(GRID_NM, 0.9), certified_deg)
    with pytest.raises(InputError, match="up to"):
        carry_certificate(certificate, scan_deg, "s", "aluminium")


@pytest.mark.parametrize("scan_nm", [GRID_NM, np.array([660.0]), np.arange(300.0, 316)])
def test_errors_add_in_quadrature_and_scale_with_the_scan(scan_nm):
    errors = np.outer([0.003, -0.004], np.ones_like(GRID_NM))
    scan = scan_nm, np.full_like(scan_nm, 0.5)
    assert uncertainty_from((GRID_NM, errors), scan, Weighting()) == pytest.approx(0.0025)
