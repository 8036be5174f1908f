"""The progress of labs that report values, read one wavelength, test specimens or have left."""

import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext
from django.urls import reverse
from django.utils import timezone

from labs.enrolment import add_entry, add_lab
from labs.models import Campaign, State
from tests.computations.results.pages import PAGE, progress_of, progress_page, report, silver
from tests.computations.results.test_progress import remind
from tests.support.rounds import run_jobs

CONIC = {"quantity": "sun_conic", "incidence_deg": 10, "acceptance_mrad": 15}


@pytest.fixture
def lab(rr, settings):
    settings.SENDS_MAIL = False  # so that a reminder's text is shown
    return rr.labs[0]


@pytest.fixture
def at_660(rr):
    return rr.campaign.conditions.create(**CONIC, wavelength_nm=660)


def lines(rr):
    return {line["entry"]: line for line in progress_page(rr.coordinator).context["labs"]}


def test_a_reported_value_is_computing_then_done_and_leads_to_its_list(lab):
    report(lab)
    report(lab, incidence_deg=45)
    (grid,) = lab.browser.get(PAGE).context["grids"]
    assert [row[0][0].stage for row in grid["rows"]] == ["computing", *["missing"] * 3]

    page = progress_page(lab)
    (cell, listed), (_, form) = page.context["grids"][0]["rows"][0]
    assert (cell.stage, cell.result.value) == ("reported", 0.94)
    assert listed.startswith(reverse("reported-values", args=["rr"]))
    assert form.startswith(reverse("report-values", args=["rr"]))
    assert {lab.browser.get(link).status_code for link in (listed, form)} == {200}
    assert "1 of 8 done" in page.text
    assert "1 reported value is off the plan" in page.text
    assert "2 values were reported" in lab.browser.get("/campaigns/rr/spectra/").text


def test_one_spectrum_serves_each_light_and_names_the_solar_weighted_condition(rr, lab, at_660):
    nearer = rr.campaign.conditions.create(**CONIC | {"incidence_deg": 11}, wavelength_nm=550)
    answer = lab.result_of(lab.upload_conic(silver(), incidence_deg=11))
    assert answer["condition"] == "Sun-conic, 10°, 15 mrad"
    assert answer["conditions"] == [answer["condition"], str(nearer), str(at_660)]
    assert progress_of(lab).done == 3
    listed = lab.browser.get("/campaigns/rr/spectra/", {"condition": at_660.id})
    assert len(listed.context["summaries"]) == 1


def test_a_spectrum_that_serves_only_a_wavelength_is_on_the_plan_whatever_its_range(rr, lab):
    cone = CONIC | {"quantity": "specular"}
    rr.campaign.conditions.create(**cone, wavelength_nm=660)
    visible = lab.result_of(lab.upload(silver(kept=slice(10, 90)), **cone))
    assert (visible["condition"], visible["doubts"]) == ("Specular, 10°, 15 mrad, 660 nm", [])
    elsewhere = lab.result_of(lab.upload(b"550 93.2\n850 92.7\n", sample="polymer", **cone))
    assert elsewhere["condition"] is None
    assert progress_of(lab).spectra_off_the_plan == 1


@pytest.mark.parametrize("as_file", [True, False], ids=["as a file", "reported"])
def test_a_portable_reflectometer_owes_only_its_wavelength(rr, lab, at_660, as_file):
    if as_file:
        assert lab.result_of(lab.upload_conic(b"nm,%R\n550,93.2\n660,94.1\n"))["warnings"] == []
    else:
        report(lab, **CONIC, wavelength_nm=660)
    page = progress_page(lab).text
    assert "1 of 2 done" in page
    assert "Choose a model" not in page
    reminder = remind(rr.coordinator, lab).context["reminder"].body
    assert [line for line in reminder.splitlines() if line[:1] == "-"] == [f"- {at_660}"]

    lab.upload(silver())
    assert "2 of 10 done" in progress_page(lab).text


def test_a_blind_coordinator_does_not_learn_what_is_expected_of_a_lab(rr, lab, at_660):
    rr.labs[1].lab.members.add(rr.coordinator.user)
    report(lab, **CONIC, wavelength_nm=660)
    shown = lines(rr)[lab.entry]["progress"]
    assert (shown.done, shown.count("missing"), shown.sent) == (1, 9, [])
    assert "Hemispherical" in remind(rr.coordinator, lab).context["reminder"].body


def test_a_pilots_entry_takes_data_in_a_draft_and_owes_nothing(rr, lab):
    Campaign.objects.update(state=State.DRAFT)
    pilot = add_entry(lab.participation, "Homogeneity")
    lab.participation.entries.filter(id=pilot.id).update(tests_homogeneity=True)
    for label, factor in (("A", 1), ("B", 0.98)):
        rr.campaign.samples.get(code="glass").specimens.create(label=label)
        assert lab.upload(silver(factor), specimen=label).status_code == 201
    page = progress_page(lab)
    testing, counting = page.context["grids"]
    assert "0 of 8 done" not in page.text
    assert (counting["may_upload"], testing["may_upload"]) == (False, True)
    assert (testing["progress"].lacking, testing["progress"].warnings.unseen) == ([], ())
    assert "2 readings of 2 specimens" in page.text
    assert not any(line["may_remind"] for line in lines(rr).values())
    assert "cannot upload now" in remind(rr.coordinator, lab).text


def test_a_lab_taken_out_is_neither_listed_nor_reminded(rr, lab):
    lab.upload(silver())
    rr.campaign.participations.filter(lab=lab.lab).update(taken_out_at=timezone.now())
    assert list(lines(rr)) == [rr.labs[1].entry]
    assert progress_of(rr.coordinator, lab.entry).lacking == []
    assert "was not reminded" in remind(rr.coordinator, lab).text


def test_a_lab_without_members_is_not_reminded_and_the_coordinator_uploads_for_it(rr):
    absent = add_lab(rr.campaign, rr.coordinator.user, "By post")
    entry = absent.entries.get()
    assert not lines(rr)[entry]["may_remind"]
    refusal = rr.coordinator.browser.post(f"{PAGE}{absent.id}/remind/", follow=True)
    assert "has no member to remind" in refusal.text
    page = progress_page(rr.coordinator, entry).text
    assert "You act for By post" in page
    assert f"{reverse('upload', args=['rr'])}?entry={entry.code}" in page


def test_a_coordinator_may_correct_a_labs_spectrum(rr, lab):
    sent = lab.upload(silver()).json()["id"]
    assert "Correct or replace" in rr.coordinator.browser.get(f"/spectra/{sent}/").text


def test_warnings_and_reported_values_need_no_further_queries(rr, lab, at_660):
    counts = []
    for sample in ("glass", "polymer"):
        tiny = {"sample": sample, "uncertainty": 0.00007, "coverage_factor": 2}
        report(lab, **tiny)
        lab.upload_conic(b"550 93.2\n660 94.1\n", **tiny)
        run_jobs()
        with CaptureQueriesContext(connection) as queries:
            rr.coordinator.browser.get(PAGE, {"entry": lab.entry.code})
        counts.append(len(queries))
    assert counts[0] == counts[1]
