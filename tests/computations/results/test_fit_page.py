import csv
import io
import uuid

import numpy as np
import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext
from django.urls import reverse

from computations.results import overviews
from computations.results.models import Fit, FitCurve, Overview, Result
from computations.results.tasks import compare_entry_models
from labs.enrolment import add_entry
from labs.models import Campaign, Material
from labs.signals import setup_changed
from sitekit.jobs.models import Job
from sitekit.jobs.runner import run_job
from sunconic.errors import InputError
from sunconic.optics import mirror
from tests.support.rounds import WAVELENGTH_NM, run_jobs, scattered, table
from tests.support.snapshots import built_once


@pytest.fixture
@built_once
def lab(rr):
    """It has measured a mirror that follows TIS_E, with a sigma of 12 nm, at 10 degrees."""
    lab = rr.labs[0]
    lab.upload(table(0.95))
    measure(lab, 10)
    return lab


def measure(lab, *angles_deg, acceptance_mrad=15):
    for angle in angles_deg:
        if angle > 15:
            lab.upload(table(0.95), incidence_deg=angle)
        content = table(scattered(0.95, 12, angle))
        lab.upload_conic(content, incidence_deg=angle, acceptance_mrad=acceptance_mrad)
    run_jobs()


def modelling_entry(lab, model="tis_e"):
    entry = add_entry(lab.participation, "Model", model=model, spectra_from=lab.entry)
    run_jobs()
    return entry


def page_of(entry, sample="glass"):
    return reverse("fits", args=[entry.id, sample])


def route_of(entry, end="fits/"):
    return f"/api/v1/campaigns/rr/entries/{entry.code}/samples/glass/{end}"


def finished(client, url):
    client.get(url)
    run_jobs()
    return client.get(url)


def rows(response):
    return list(csv.DictReader(io.StringIO(response.content.decode("utf-8-sig"))))


def test_the_models_are_compared_once_the_page_is_opened_and_hold_up_nothing(lab):
    asked = Job.objects.filter(kind=compare_entry_models.name)
    assert not asked.exists()
    first = lab.browser.get(page_of(lab.entry)).text
    assert "data-pending" in first
    assert 'id="residuals"' in first
    assert (asked.get().group, compare_entry_models.queue) == (None, "heavy")
    done = finished(lab.browser, page_of(lab.entry)).text
    assert "data-pending" not in done
    assert "TIS_F is not drawn" in done
    assert not Job.objects.unfinished().exists()


def test_the_model_that_made_the_data_predicts_a_left_out_angle(lab):
    measure(lab, 30, 60)
    answer = finished(lab.api, route_of(lab.entry)).json()
    ranking = {each["model"]: each for each in answer["overview"]["ranking"]}
    assert [angle for angle, _ in ranking["tis_e"]["errors"]] == [10, 30, 60]
    assert ranking["tis_e"]["rms"] < 1e-4
    assert answer["overview"]["ranking"][-1]["model"] == "coupled"
    assert [fit["sigma_nm"] for fit in answer["fits"]] == pytest.approx([12] * 3, rel=0.005)
    assert "3. Coupled" in lab.browser.get(page_of(lab.entry)).text


def test_new_spectra_get_a_new_overview(lab):
    assert finished(lab.api, route_of(lab.entry)).json()["overview"]["ranking"] == []
    measure(lab, 60)
    assert lab.api.get(route_of(lab.entry)).json()["status"] == "pending"
    assert finished(lab.api, route_of(lab.entry)).json()["overview"]["ranking"]


def test_an_overview_of_a_reduction_that_was_replaced_meanwhile_is_dropped(rr, lab):
    store = overviews.make_overview(lab.entry.id, rr.campaign.samples.get(code="glass").id)
    measure(lab, 60)
    store()
    assert not Overview.objects.exists()


def test_a_failed_comparison_says_why_and_waits_for_new_spectra(lab, monkeypatch):
    def refuse(*_, **__):
        raise InputError("the sun has gone out")

    with monkeypatch.context() as patched:
        patched.setattr(overviews, "compare_models", refuse)
        page = finished(lab.browser, page_of(lab.entry)).text
    assert "sun has gone out" in page
    assert "data-pending" not in page
    measure(lab, 60)
    assert finished(lab.api, route_of(lab.entry)).json()["status"] == "done"


def test_an_entry_shows_what_is_measured_modelled_and_missing(lab):
    answer = lab.api.get(route_of(modelling_entry(lab))).json()
    flags = [(each["origin"], each["extrapolated"]) for each in answer["results"][:4]]
    assert flags == [("measured", False)] * 2 + [("modelled", True)] * 2
    assert [fit["model"] for fit in answer["fits"]] == ["tis_e"]
    coupled = lab.browser.get(page_of(modelling_entry(lab, "coupled"))).text
    assert "measure at a second one, such as 9.1 mrad" in coupled
    assert "Nothing is uploaded" in lab.browser.get(page_of(lab.entry, "polymer")).text


def test_a_modelled_spectrum_comes_as_json_and_as_csv(lab):
    lab.upload(table(0.95), incidence_deg=60)
    entry = modelling_entry(lab)
    expected = pytest.approx(scattered(0.95, 12, 60), abs=3e-4)
    assert lab.api.get(route_of(entry, "spectra/")).json()["results"][3]["reflectance"] == expected
    as_csv = rows(lab.api.get(route_of(entry, "spectra.csv"), headers={"Accept": "text/csv"}))
    at_60 = [row for row in as_csv if row["incidence_deg"] == "60.0"]
    assert [float(row["reflectance"]) for row in at_60] == expected
    assert {row["origin"] for row in at_60} == {"modelled"}


def test_parameters_and_curves_come_through_the_api(lab):
    (fit,) = rows(lab.api.get(route_of(lab.entry, "fits.csv")))
    assert float(fit["sigma_nm"]) == pytest.approx(12, rel=0.005)
    (curve,) = lab.api.get(f"/api/v1/fits/{Fit.objects.get().id}/").json()["curves"]
    assert curve["modelled"] == pytest.approx(scattered(0.95, 12), abs=3e-4)


def test_the_chosen_setting_is_charted_with_its_residual(lab):
    lab.upload_conic(table(0.90, [450, 550, 650]), acceptance_mrad=30)
    run_jobs()
    finished(lab.browser, page_of(lab.entry))
    spectra, residuals = (
        rows(lab.browser.get(page_of(lab.entry), {"setting": 2, "csv": chart}))
        for chart in ("spectra", "residuals")
    )
    label = "TIS_E, this setting"
    modelled = [float(row["Reflectance, %"]) for row in spectra if row["Series"] == label]
    left = [float(row["Residual, %-p"]) for row in residuals if row["Series"] == label]
    assert np.add(modelled, left) == pytest.approx([90] * 3)
    assert "Coupled, all settings" in {row["Series"] for row in spectra}
    assert lab.browser.get(page_of(lab.entry), {"setting": "99"}).status_code == 200


def test_only_the_lab_and_its_coordinator_see_fits_even_after_publication(rr, lab):
    finished(lab.api, route_of(lab.entry))
    rr.publish()
    routes = [route_of(lab.entry, end) for end in ("fits/", "fits.csv", "spectra/", "spectra.csv")]
    routes += [f"/api/v1/fits/{fit.id}/" for fit in Fit.objects.all()]
    for person, code in ((lab, 200), (rr.coordinator, 200), (rr.labs[1], 404)):
        assert {person.api.get(route).status_code for route in routes} == {code}
        assert person.browser.get(page_of(lab.entry)).status_code == code
    assert lab.browser.get(page_of(lab.entry, "absent")).status_code == 404
    assert lab.api.get(f"/api/v1/fits/{uuid.uuid4()}/").status_code == 404


def test_a_spectrum_links_to_its_fit_page(lab):
    spectrum = lab.entry.spectra.get(quantity="sun_conic")
    assert page_of(lab.entry) in lab.browser.get(spectrum.get_absolute_url()).text


def test_queries_do_not_grow_with_the_settings(lab):
    def queries():
        finished(lab.browser, page_of(lab.entry))
        with CaptureQueriesContext(connection) as made:
            lab.browser.get(page_of(lab.entry))
            lab.api.get(route_of(lab.entry))
        return len(made)

    few = queries()
    measure(lab, 10, 30, 60, acceptance_mrad=30)
    assert queries() == few


def test_an_upload_fits_its_own_setting_alone_however_many_entries_borrow_it(lab, monkeypatch):
    measure(lab, 30, 60)
    modelling_entry(lab, "coupled")
    fitted, fit_scatter = [], mirror.fit_scatter

    def counted(model, sphere, scans, **options):
        fitted.append([scan.acceptance_mrad for scan in scans])
        return fit_scatter(model, sphere, scans, **options)

    monkeypatch.setattr(mirror, "fit_scatter", counted)
    measure(lab, 10, acceptance_mrad=30)
    assert fitted == [[30]]
    curves = FitCurve.objects.filter(fit__reduction__is_current=True)
    assert [curve.wavelength_nm.size for curve in curves] == [WAVELENGTH_NM.size] * 4


def test_a_change_of_method_fits_again(rr, lab):
    dusty = lab.upload_conic(table(0.9), acceptance_mrad=30)
    before = lab.result_of(dusty)["fits"][0]["sigma_nm"]
    Campaign.objects.update(range_start_nm=800)
    setup_changed.send(Campaign, campaign=rr.campaign)
    assert lab.result_of(dusty)["fits"][0]["sigma_nm"] > 1.5 * before


def test_tis_e_is_the_first_of_a_spectrums_fits_when_it_is_done(lab):
    lab.entry.model = "coupled"
    lab.entry.save()
    few = lab.upload_conic(table(0.9, [450, 550, 650]), incidence_deg=30).json()
    run_job(Job.objects.unfinished().get(kind="reduce").id)
    answer = lab.api.get(f"/api/v1/spectra/{few['id']}/").json()
    assert answer["status"] == "done"
    assert [fit["model"] for fit in answer["fits"]] == ["tis_e", "coupled", "coupled"]


def test_values_modelled_for_a_material_of_another_kind_name_the_assumption(rr, lab):
    entry = modelling_entry(lab)
    Material.objects.update(kind="other")
    setup_changed.send(Campaign, campaign=rr.campaign)
    run_jobs()
    results = Result.objects.filter(reduction__entry=entry, reduction__is_current=True)
    warned = {
        (r.origin, "silvered glass" in " ".join(r.warnings)) for r in results if r.spectrum_ids
    }
    assert {("measured", False), ("modelled", True)} <= warned
    assert ("measured", True) not in warned


def test_the_rivals_band_is_on_the_page_in_its_csv_and_in_the_api(lab):
    band = finished(lab.api, route_of(lab.entry)).json()["overview"]["band"]
    charted = rows(lab.browser.get(page_of(lab.entry), {"csv": "incidence"}))
    at_60 = [row for row in charted if row["Series"] == "Rival causes"][12]
    middle, half_width = (
        float(at_60[name]) / 100 for name in ("Solar-weighted reflectance, %", "Plus or minus")
    )
    assert band["incidence_deg"][12] == band["widest_deg"] == band["advice"]["incidence_deg"] == 60
    assert [middle - half_width, middle + half_width] == pytest.approx(
        [band["low"][12], band["high"][12]]
    )
    page = lab.browser.get(page_of(lab.entry)).text
    assert f"Sun-conic reflectance at 60° and {band['advice']['wavelength_nm']:g} nm" in page
    assert f"to about ±{100 * band['advice']['half_width']:.2f} %-p" in page


def test_an_overview_that_was_stored_without_a_band_still_opens(lab):
    finished(lab.browser, page_of(lab.entry))
    Overview.objects.update(band=None)
    page = lab.browser.get(page_of(lab.entry)).text
    assert 'id="incidence"' in page
    assert "The band" not in page
    assert lab.api.get(route_of(lab.entry)).json()["overview"]["band"] is None
