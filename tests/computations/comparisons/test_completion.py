"""A nearly whole spectrum counts, once the other labs' spectra have completed it."""

import math

import numpy as np
import pytest
from django.core.files.uploadedfile import SimpleUploadedFile

import sunconic
from computations.comparisons.models import Exclusion
from computations.comparisons.tasks import request_evaluation
from sunconic.archive import reproduce
from tests.independent.sun import WAVELENGTH_NM, solar_mean
from tests.publications.reports.conftest import fetch, text_of
from tests.security.world import SMALL_FIELD
from tests.support.rounds import run_jobs, table

SILVER = 0.95 / (1 + np.exp(-(WAVELENGTH_NM - 335) / 8))
LATE = WAVELENGTH_NM >= 345


def whole(level=1.0):
    return table(level * SILVER, WAVELENGTH_NM)


def late(level=1.0):
    return table(level * SILVER[LATE], WAVELENGTH_NM[LATE])


def results_of(rr, name="Lab alpha"):
    cells = rr.comparison().json()["cells"]
    return {c["label"]: lab for c in cells for lab in c["labs"] if lab["name"] == name}


def test_a_real_relative_scan_that_starts_at_335_nm_counts(rr, reference_data):
    folder = reference_data / "instruments"
    scan = sunconic.read(folder / "perkinelmer_asc/ve010.v2.r1").series[0]
    certificate = (folder / "enea_reference/ri008.v2.rn").read_bytes()
    rr.add_labs("gamma")
    for lab, start_nm in zip(rr.labs, (335, 0, 0), strict=True):
        mirror = {"name": "RM", "certified_on": "2020-01-01", "incidence_deg": 8}
        mirror["file"] = SimpleUploadedFile("ri008.v2.rn", certificate)
        lab.api.post("/api/v1/campaigns/rr/reference-mirrors/", mirror)
        kept = scan.wavelength_nm >= start_nm
        sent = lab.upload(table(scan.value[kept], scan.wavelength_nm[kept]), reference="RM")
        if start_nm:
            alone = lab.result_of(sent)["solar_weighted"]
    (cut,), (uncut,) = (results_of(rr, name).values() for name in ("Lab alpha", "Lab beta"))
    assert uncut["value"] == pytest.approx(0.9533, abs=0.0001)
    assert alone - uncut["value"] > 0.001
    assert cut["value"] == pytest.approx(uncut["value"], abs=0.0005)
    assert (cut["in_consensus"], cut["completed"], cut["partial"]) == (True, True, False)


def test_it_waits_for_a_spectrum_to_complete_it_and_follows_that_spectrum(rr):
    alpha, beta = rr.labs
    alpha.upload(late(0.99))
    alpha.upload(late(0.98))
    (waiting,) = results_of(rr).values()
    assert (waiting["left_out"], waiting["completed"]) == ("partial", False)

    beta.upload(whole())
    (counted,) = results_of(rr).values()
    assert counted["value"] == pytest.approx(0.985 * solar_mean(SILVER), abs=1e-7)
    assert np.mean(counted["replicates"]) == pytest.approx(counted["value"])
    added = counted["completion"]["standard_uncertainty"]
    assert added > 0
    assert counted["standard_uncertainty"] == math.hypot(waiting["standard_uncertainty"], added)
    assert not any("Partial" in text for text in counted["warnings"])

    (cell,) = rr.campaign.evaluations.get(is_current=True).cells.all()
    Exclusion.objects.create(
        entry=beta.entry, sample=cell.sample, key=cell.key, author=rr.coordinator.user, reason="No"
    )
    request_evaluation(rr.campaign)
    assert results_of(rr)[cell.label]["left_out"] == "partial"


def test_its_modelled_and_field_values_count_too_and_the_archive_reproduces(rr, client, tmp_path):
    rr.add_labs("gamma")
    rr.campaign.participations.update(shares_spectra=True)
    added = rr.coordinator.browser.post("/campaigns/rr/fields/new/", {"name": "F", **SMALL_FIELD})
    assert added.status_code == 302
    for lab, spectrum in zip(rr.labs, (late, whole, whole), strict=True):
        lab.participation.entries.update(model="tis_e")
        lab.upload(spectrum())
        lab.upload_conic(spectrum(0.995))
    cut, uncut = results_of(rr), results_of(rr, "Lab beta")
    assert len(cut) == 6
    for label, result in cut.items():
        assert result["completed"], label
        assert result["counts"], label
        assert result["value"] == pytest.approx(uncut[label]["value"], abs=0.0003), label
        assert result["completion"]["shift"] < -0.002

    rr.publish()
    assert "A value marked as completed" in text_of(fetch(client, "report.pdf"))
    for withheld in ([], [rr.labs[1].participation.id]):
        rr.campaign.participations.filter(id__in=withheld).update(shares_spectra=False)
        (tmp_path / "a.zip").write_bytes(fetch(client, "archive.zip"))
        assert reproduce(tmp_path / "a.zip").differences == ()


def test_its_curve_stays_as_it_was_measured(rr):
    """The part filled in would show the other lab's spectrum, which that lab has not shared."""
    alpha, beta = rr.labs
    alpha.upload(late())
    beta.upload(whole())
    rr.close()
    run_jobs()
    key = rr.campaign.conditions.get(quantity="hemispherical").id
    page = f"/campaigns/rr/comparison/samples/glass/{key}/"
    assert "Completed" in alpha.browser.get(page).text
    rows = alpha.browser.get(f"{page}?csv=spectra").text.splitlines()
    assert "345" in rows[1]


def test_a_flat_line_among_real_spectra_stays_out_of_their_comparison(rr):
    rr.add_labs("gamma", "delta")
    for lab, level in zip(rr.labs, (1, 0.999, 1.001), strict=False):
        lab.upload(whole(level))
    rr.labs[3].upload(table(solar_mean(SILVER)))
    assert rr.comparison().json()["findings"] == []
    assert results_of(rr, "Lab delta")["Hemispherical, 8°"]["in_consensus"]
