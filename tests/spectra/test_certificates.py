import math
import re

import numpy as np
import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.utils import timezone

from computations.results.models import Result
from labs.instruments import change_instrument
from labs.signals import setup_changed
from portal.operations.verification import verify
from spectra.models import ChainInput, ReferenceMirror, Spectrum
from sunconic.archive import reproduce
from tests.independent.materials import GRID_NM
from tests.publications.reports.conftest import fetch
from tests.reduction.test_certificate import by_tmm, weighted
from tests.spectra.test_relative import CERTIFIED, SCAN, register
from tests.support.batches import PAGE, send_batch
from tests.support.rounds import run_jobs, table

STATED = 0.0035  # by each lab's instrument
WITH_UNCERTAINTY = {"uncertainty": 0.008, "coverage_factor": 2}


@pytest.fixture(scope="module")
def silvered():
    return table(by_tmm("silvered glass", 8).mean(axis=0), GRID_NM)


def at_60(lab, content=SCAN, **fields):
    return lab.upload_conic(content, reference="RM 1", incidence_deg=60, **fields)


def value_in_comparison(rr, incidence_deg):
    cells = rr.comparison().json()["cells"]
    (own,) = next(c["labs"] for c in cells if c["labs"] and c["incidence_deg"] == incidence_deg)
    return own["value"], own["standard_uncertainty"]


def test_s_and_p_scans_get_the_certificate_at_their_angle_and_its_uncertainty(rr, lab, silvered):
    register(lab, silvered, kind="silvered-glass")
    truth, results = 0.98 * by_tmm("silvered glass", 60), []
    for side, polarisation in enumerate("sp"):
        result = lab.result_of(at_60(lab, table(0.98, GRID_NM), polarisation=polarisation))
        assert result["solar_weighted"] == pytest.approx(weighted(truth[side]), abs=0.004)
        assert STATED + 0.0002 < result["standard_uncertainty"] < 0.005
        assert not any("certified" in text for text in result["warnings"])
        results.append(result)
    s, p = (each["solar_weighted"] for each in results)
    assert s - p == pytest.approx(weighted(truth[0] - truth[1]), rel=0.3)
    value, uncertainty = value_in_comparison(rr, 60)
    assert value == pytest.approx(weighted(truth.mean(axis=0)), abs=0.002)
    assert uncertainty == pytest.approx(results[0]["standard_uncertainty"], rel=0.02)
    page = lab.browser.get(f"/spectra/{result['id']}/")
    assert "from 8° to 60° (p) by the mirror stack for silvered glass" in page.text
    names = [trace.label for trace in page.context["chain_chart"].traces]
    assert names == ["Relative scan", "Reference mirror", "Carried certificate"]


@pytest.mark.parametrize(
    ("certified", "scanned"),
    [((60, "s"), (60, "s")), ((8, "unpolarised"), (12, "unpolarised"))],
)
def test_a_certificate_for_the_scans_light_is_used_as_it_is(lab, certified, scanned):
    light = ("incidence_deg", "polarisation")
    register(lab, kind="aluminium", **dict(zip(light, certified, strict=True)))
    lab.upload_conic(SCAN, reference="RM 1", **dict(zip(light, scanned, strict=True)))
    spectrum = Spectrum.objects.get()
    assert spectrum.value == pytest.approx(0.98 * 0.95)
    assert (spectrum.standard_uncertainty, spectrum.warnings) == (STATED, [])


@pytest.mark.parametrize("mirror", [{"kind": "other"}, {"incidence_deg": 30}])
def test_a_certificate_that_the_stack_cannot_carry_keeps_its_warning(lab, mirror):
    register(lab, **mirror)
    at_60(lab)
    spectrum = Spectrum.objects.get()
    assert spectrum.value == pytest.approx(0.98 * 0.95)
    assert "used as it is" in spectrum.warnings[0]


def test_a_batch_carries_the_certificate_like_a_single_upload(rr, silvered):
    for each in rr.labs:
        register(each, silvered, kind="silvered-glass", **WITH_UNCERTAINTY)
    at_60(rr.labs[0], polarisation="p")
    light = {"incidence_deg": 60, "acceptance_mrad": 15, "polarisation": "p", "reference": "RM 1"}
    send_batch(rr.labs[1], {"glass.csv": SCAN}, quantity="sun_conic", **light)
    single, batched = Spectrum.objects.order_by("created_at")
    assert np.array_equal(batched.value, single.value)
    assert batched.standard_uncertainty == single.standard_uncertainty


@pytest.mark.django_db(transaction=True)
def test_a_carried_spectrum_is_verified_from_its_stored_inputs(lab, silvered):
    register(lab, silvered)
    assert at_60(lab, polarisation="s").status_code == 201
    assert verify()[1].faults == []


def test_a_doubtful_type_is_pointed_out(lab, silvered):
    register(lab, silvered, kind="aluminium")
    register(lab, name="flat")
    assert "looks like silvered glass" in at_60(lab).json()["warnings"][0]
    flat = lab.upload_conic(SCAN, reference="flat", incidence_deg=30).json()
    assert "its type is not stated" in flat["warnings"][0]


def test_a_large_uncertainty_from_carrying_is_pointed_out(lab):
    register(lab, table(by_tmm("bare aluminium", 8).mean(axis=0), GRID_NM), kind="aluminium")
    assert "Carrying the certificate" in at_60(lab, polarisation="s").json()["warnings"][0]


def test_only_a_scan_that_serves_an_ultraviolet_band_is_warned_of_it(rr, lab, silvered):
    rr.campaign.conditions.create(quantity="hemispherical", incidence_deg=60, band="uva")
    register(lab, silvered, kind="silvered-glass")
    assert at_60(lab).json()["warnings"] == []
    (warning,) = lab.upload(table(0.99), reference="RM 1", incidence_deg=60).json()["warnings"]
    assert warning.startswith("For UVA, the carried certificate is uncertain")


def test_a_result_in_the_ultraviolet_has_the_stacks_uncertainty_there(
    rr, lab, silvered, client, tmp_path
):
    register(lab, silvered, kind="silvered-glass")
    at_60(lab, table(0.98, GRID_NM))
    rr.campaign.participations.update(shares_spectra=True)
    cone = {"quantity": "sun_conic", "incidence_deg": 60, "acceptance_mrad": 15}
    uva = rr.campaign.conditions.create(**cone, band="uva")  # after the upload
    rr.campaign.conditions.create(**cone, wavelength_nm=1500)
    setup_changed.send(type(rr.campaign), campaign=rr.campaign)
    run_jobs()
    results = Result.objects.filter(reduction__is_current=True, incidence_deg=60)
    assert results.count() == 3
    in_uva, weighted = results.get(key=uva.id), results.get(band="", at_wavelength_nm=None)
    assert in_uva.standard_uncertainty > 2 * weighted.standard_uncertainty
    assert results.get(at_wavelength_nm=1500).standard_uncertainty < 0.006
    rr.publish()
    (tmp_path / "a.zip").write_bytes(fetch(client, "archive.zip"))
    found = reproduce(tmp_path / "a.zip")
    assert (found.differences, found.results_from_spectra) == ((), 3)


def test_a_real_aluminium_mirror_registered_as_silver_is_questioned(lab, preview, reference_data):
    content = (reference_data / "instruments/enea_reference/ri008.v2.rn").read_bytes()
    assert register(lab, content, name="Right", kind="aluminium").json()["warnings"] == []
    mirror = register(lab, content, kind="silvered-glass").json()
    assert "looks like aluminium" in mirror["warnings"][0]
    assert lab.browser.get(f"{PAGE}mirrors/").context["doubts"] == mirror["warnings"]
    preview.drop({"glass_conic_60deg.csv": SCAN})
    preview.edit(reference=mirror["id"])
    (verdict,) = preview.verdicts.values()
    assert verdict.label == "Check the reference mirror"
    assert preview.page.text.count("looks like aluminium") == 1


def test_a_batch_replaces_a_spectrum_whose_mirror_differs_only_in_uncertainty(lab, preview):
    files = {"glass_hemi.csv": SCAN}

    def send(**fields):
        return send_batch(lab, files, reference="RM 1", **fields).json()["rows"][0]

    def register_anew(uncertainty):
        ReferenceMirror.objects.update(retired_at=timezone.now())
        return register(lab, uncertainty=uncertainty, coverage_factor=2).json()["id"]

    def stored():
        return Spectrum.objects.current().get().certificate_uncertainty / 0.98

    register_anew(0.002)
    send()
    register_anew(0.004)
    assert "not stored with this reference mirror" in send()["notes"]["use"]
    assert [send(if_existing="replace")["state"] for _ in range(2)] == ["stored", "known"]
    assert stored() == pytest.approx(0.002)
    preview.drop(files)
    preview.edit(reference=register_anew(0.008), use="replace")
    preview.confirm()
    assert stored() == pytest.approx(0.004)


def test_an_upload_of_the_first_release_is_known_again_and_can_be_carried(lab):
    register(lab)
    first = at_60(lab).json()["id"]
    # As release 0.1.0 stored this upload.
    Spectrum.objects.update(
        fingerprint="293d32eb1073be3acfa782f85184da16a4bd39670f4709d699bcfb7e8de4ea0c",
        stack_uncertainty=0,
    )
    ChainInput.objects.update(is_carried=False)
    again = at_60(lab)
    assert (again.status_code, again.json()["id"]) == (200, first)
    assert at_60(lab, replaces=first).json()["standard_uncertainty"] > STATED


def test_a_mirror_described_anew_neither_doubles_a_spectrum_nor_is_ignored(lab):
    old = register(lab).json()["id"]
    first = at_60(lab).json()["id"]
    lab.browser.post(f"{PAGE}mirrors/{old}/retire/")
    register(lab, **WITH_UNCERTAINTY)
    assert first in at_60(lab).json()["reference"][0]
    assert at_60(lab, replaces=first).status_code == 201
    assert Spectrum.objects.current().get().certificate_uncertainty > 0


def test_a_correction_asks_for_the_mirror_if_the_earlier_one_is_retired(lab):
    old = register(lab).json()["id"]
    page = f"/spectra/{at_60(lab).json()['id']}/replace/"
    lab.browser.post(f"{PAGE}mirrors/{old}/retire/")
    shown = {n: value or "" for n, value in lab.browser.get(page).context["form"].initial.items()}
    assert list(lab.browser.post(page, shown | {"reference": ""}).context["form"].errors) == [
        "reference"
    ]
    lab.browser.post(page, shown | {"reference": "none"})
    assert Spectrum.objects.current().get().value == pytest.approx(0.98)


def test_the_certificates_uncertainty_is_common_to_replicates_and_to_s_and_p(rr, lab):
    register(lab, **WITH_UNCERTAINTY)
    for replicate in (1, 2, 3):
        for polarisation in "sp":
            lab.upload(SCAN, reference="RM 1", replicate=replicate, polarisation=polarisation)
    assert value_in_comparison(rr, 8)[1] == pytest.approx(math.hypot(STATED, 0.98 * 0.004))


@pytest.mark.parametrize(("stated", "expected"), [(0.005, 0.005), (0.001, 0.98 * 0.004)])
def test_a_stated_uncertainty_that_holds_the_certificates_is_not_raised_by_it(
    lab, stated, expected
):
    register(lab, **WITH_UNCERTAINTY, uncertainty_is_included=True)
    result = lab.upload(SCAN, reference="RM 1", uncertainty=stated, coverage_factor=1).json()
    assert result["standard_uncertainty"] == pytest.approx(expected)


def test_a_lab_that_states_no_uncertainty_has_none_until_it_does(lab):
    instrument = lab.entry.instrument
    change_instrument(instrument, lab.user, uncertainty=None, coverage_factor=None)
    register(lab, **WITH_UNCERTAINTY)
    result = lab.upload(SCAN, reference="RM 1").json()
    assert result["standard_uncertainty"] is None
    assert "only a part of it" in lab.browser.get(f"/spectra/{result['id']}/").text
    change_instrument(instrument, lab.user, uncertainty=0.003, coverage_factor=1)
    total = Spectrum.objects.current().get().standard_uncertainty
    assert total == pytest.approx(math.hypot(0.003, 0.98 * 0.004))


def test_a_certificates_uncertainty_needs_its_coverage_factor_and_a_fraction(lab):
    assert list(register(lab, uncertainty=0.004).json()) == ["coverage_factor"]
    assert list(register(lab, uncertainty=0.4, coverage_factor=2).json()) == ["uncertainty"]
    assert not ReferenceMirror.objects.exists()


@pytest.mark.parametrize(("answer", "is_included"), [("", False), ("yes", True)])
def test_the_page_takes_the_uncertainty_in_percentage_points(lab, answer, is_included):
    form = {
        "file": SimpleUploadedFile("certificate.csv", CERTIFIED),
        "name": "RM 1",
        "kind": "aluminium",
        "certified_on": "2020-01-01",
        "incidence_deg": 8,
        "polarisation": "unpolarised",
        "uncertainty": "0.8",
        "coverage_factor": 2,
        "uncertainty_is_included": answer,
    }
    lab.browser.post(f"{PAGE}mirrors/", form)
    expected = ("aluminium", 8, "unpolarised", 0.004, is_included)
    assert ReferenceMirror.objects.get().statements == expected


def test_a_real_scan_that_starts_at_335_nm_is_stored_like_the_whole(lab, reference_data):
    folder = reference_data / "instruments"
    register(lab, (folder / "enea_reference/ri008.v2.rn").read_bytes())
    whole = (folder / "perkinelmer_asc/ve010.v2.r1").read_bytes()
    cut = re.sub(rb"\n2251(?=\r?\n)", b"\n2166", whole[: whole.index(b"\n334\t") + 1])
    ids = [lab.upload(each, reference="RM 1").json()["id"] for each in (whole, cut)]
    run_jobs()
    stored, short = (Spectrum.objects.get(id=each) for each in ids)
    assert short.wavelength_nm[[0, -1]].tolist() == [335, 2500]
    assert np.array_equal(short.value, stored.value[stored.wavelength_nm >= 335])
    assert lab.api.get(f"/api/v1/spectra/{short.id}/").json()["status"] == "done"
