"""Stored results from reported values, and those at one wavelength or in a band."""

import numpy as np
import pytest
from django.urls import reverse
from django.utils import timezone

from computations.plants.needs import needs_of
from computations.results.models import Result
from labs.enrolment import add_entry
from labs.models import Campaign, Material
from labs.signals import setup_changed
from portal.operations.verification.results import check_reductions
from spectra.models import ReportedValue
from spectra.signals import spectra_changed
from tests.support.fields import ALMERIA
from tests.support.rounds import run_jobs, table

CONE = {"quantity": "sun_conic", "incidence_deg": 10, "acceptance_mrad": 15}


def report(lab, value, **fields):
    sample = lab.campaign.samples.get(code="glass")
    fields = {"replicate": 1, "uncertainty": 0.006, "coverage_factor": 2, **CONE, **fields}
    row = lab.entry.reported_values.create(
        sample=sample, uploaded_by=lab.user, value=value, **fields
    )
    spectra_changed.send(ReportedValue, entry=lab.entry, sample=sample)
    return row


def report_sphere(lab, value, incidence_deg=8, **fields):
    sphere = {"quantity": "hemispherical", "acceptance_mrad": None}
    return report(lab, value, incidence_deg=incidence_deg, **sphere, **fields)


def results(entry, **filters):
    run_jobs()
    return Result.objects.filter(reduction__entry=entry, reduction__is_current=True, **filters)


def add_field(rr):
    rr.coordinator.browser.post("/campaigns/rr/fields/new/", {"name": "Trough", **ALMERIA})


def api(lab, route="api-entry-fits"):
    run_jobs()
    return lab.api.get(reverse(route, args=["rr", lab.entry.code, "glass"])).json()


def test_an_entry_with_no_spectrum_has_results_until_it_withdraws_them(rr):
    lab = rr.labs[0]
    rows = [report(lab, 0.93), report(lab, 0.94, replicate=2)]
    result = results(lab.entry).get()
    assert (result.origin, result.replicates, result.reflectance) == (
        "reported",
        [0.93, 0.94],
        None,
    )
    assert result.standard_uncertainty == pytest.approx(np.hypot(0.003, 0.005))
    assert result.spectrum_ids == [str(row.id) for row in rows]
    ReportedValue.objects.update(withdrawn_at=timezone.now())
    spectra_changed.send(ReportedValue, entry=lab.entry, sample=rows[0].sample)
    assert not results(lab.entry).exists()


def test_a_new_condition_and_a_new_borrower_take_in_what_was_reported(rr):
    lab = rr.labs[0]
    report(lab, 0.95, wavelength_nm=660)
    assert not results(lab.entry).exists()
    rr.campaign.conditions.create(**CONE, wavelength_nm=660)
    setup_changed.send(Campaign, campaign=rr.campaign)
    assert results(lab.entry).get().at_wavelength_nm == 660
    borrower = add_entry(lab.participation, "Model", model="tis_e", spectra_from=lab.entry)
    assert results(borrower).get().value == 0.95


def test_verify_recomputes_a_reported_result(rr):
    report(rr.labs[0], 0.93)
    stored = results(rr.labs[0].entry)
    checked = check_reductions()
    assert (checked.count, checked.skipped, checked.faults) == (1, 0, [])
    stored.update(value=0.94)
    assert "value is 0.94, not 0.93" in check_reductions().faults[0]


def test_specimens_are_stored_by_their_ids(rr):
    glass = rr.campaign.samples.get(code="glass")
    first, second = (glass.specimens.create(label=label) for label in "AB")
    report(rr.labs[0], 0.93, specimen=first)
    report(rr.labs[0], 0.95, specimen=second)
    stored = results(rr.labs[0].entry).get().specimens
    assert stored == {str(first.id): [0.93], str(second.id): [0.95]}


def test_a_field_value_that_rests_on_any_reported_value_is_reported(rr):
    lab = rr.labs[0]
    lab.upload_conic(table(0.93))
    lab.upload_conic(table(0.93), incidence_deg=30)
    report(lab, 0.93, incidence_deg=60)
    add_field(rr)
    result = results(lab.entry, quantity="field").get()
    assert (result.origin, result.partial) == ("reported", False)
    assert result.value == pytest.approx(0.93)
    assert ">Reported<" in lab.browser.get("/campaigns/rr/fields/").text


def test_one_wavelength_and_the_bands_stay_out_of_fields(rr):
    lab = rr.labs[0]
    for angle_deg in (10, 30, 60):
        report(lab, 0.93, incidence_deg=angle_deg)
    report_sphere(lab, 0.94)
    add_field(rr)
    derived = results(lab.entry, quantity__in=["field", "effective"]).order_by("quantity")
    before = (
        list(derived.values_list("value", "standard_uncertainty", "partial")),
        needs_of(rr.campaign),
    )

    narrow = {**CONE, "acceptance_mrad": 7.5, "wavelength_nm": 660}
    for setting in (narrow, {**narrow, "incidence_deg": 45}, {**CONE, "band": "uv"}):
        rr.campaign.conditions.create(**setting)
    rr.campaign.conditions.create(quantity="hemispherical", incidence_deg=8, band="uva")
    report(lab, 0.5, **narrow)
    report(lab, 0.4, band="uv")
    report_sphere(lab, 0.3, band="uva")
    assert results(lab.entry, value__lte=0.5).count() == 3
    after = (
        list(derived.values_list("value", "standard_uncertainty", "partial")),
        needs_of(rr.campaign),
    )
    assert after == before
    assert len(after[0]) == 2


def test_b0_comes_from_reported_solar_weighted_values_at_their_true_angles(rr):
    Material.objects.filter(kind="silvered-glass").update(kind="collector-cover")
    rr.campaign.conditions.create(quantity="hemispherical", incidence_deg=60)
    rr.campaign.conditions.create(quantity="hemispherical", incidence_deg=45, band="uv")
    for angle_deg in (8, 61.5):
        tau_alpha = 0.915 * (1 - 0.0214 * (1 / np.cos(np.radians(angle_deg)) - 1))
        report_sphere(rr.labs[0], 1 - tau_alpha, angle_deg)
    report_sphere(rr.labs[0], 0.5, 45, band="uv")
    b0 = results(rr.labs[0].entry, key="b0").get()
    assert (b0.value, b0.origin, b0.warnings) == (pytest.approx(0.0214), "reported", [])


def test_the_api_and_the_page_name_each_results_light(rr):
    lab = rr.labs[0]
    for light in ({"wavelength_nm": 660}, {"wavelength_nm": 250}, {"band": "uv"}):
        rr.campaign.conditions.create(**CONE, **light)
    lab.upload_conic(table(0.9))
    report(lab, 0.8, incidence_deg=30)
    answer = api(lab)
    assert [
        (each["wavelength_nm"], each["band"], each["origin"]) for each in answer["results"]
    ] == [
        (None, None, "measured"),
        (None, None, "reported"),
        (660, None, "measured"),
        (None, "uv", "measured"),
    ]
    assert (answer["missing"][-1]["wavelength_nm"], answer["missing"][-1]["band"]) == (250, None)
    (with_spectrum,) = api(lab, "api-entry-spectra")["results"]
    assert with_spectrum["wavelength_nm"][:2] == [300, 320]
    page = lab.browser.get(reverse("fits", args=[lab.entry.id, "glass"])).text
    assert all(text in page for text in ("15 mrad, 660 nm", "15 mrad, UV", ">Reported<"))


def test_an_uploaded_scan_of_uvb_alone_gives_its_result(rr):
    rr.campaign.conditions.create(quantity="hemispherical", incidence_deg=8, band="uvb")
    assert rr.labs[0].upload(table(0.06, np.arange(280, 316, 1))).status_code == 201
    result = results(rr.labs[0].entry).get()
    assert (result.band, result.value, result.partial) == ("uvb", pytest.approx(0.06), False)


def test_a_coordinator_is_offered_to_send_data_for_the_lab(rr):
    entry = rr.labs[0].entry
    page = rr.coordinator.browser.get(reverse("fits", args=[entry.id, "glass"])).text
    assert f"{reverse('report-values', args=['rr'])}?entry={entry.code}" in page
    assert reverse("edit-entry", args=["rr", entry.id]) not in page  # the lab has members
