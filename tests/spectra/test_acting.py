"""A coordinator's single uploads and reference mirrors, for a lab."""

import numpy as np
import pytest
from django.core.files.uploadedfile import SimpleUploadedFile

from labs.enrolment import add_entry, enrol
from labs.models import State
from labs.removal import delete_campaign
from spectra.models import ReferenceMirror, Spectrum
from tests.spectra.test_relative import SCAN, register
from tests.support.batches import PAGE
from tests.support.rounds import Member, Round, table

MIRRORS = "/api/v1/campaigns/rr/reference-mirrors/"


@pytest.fixture
def coordinator(rr):
    rr.coordinator.campaign = rr.campaign
    return rr.coordinator


def upload(person, content=SCAN, **fields):
    return Member.upload(person, content, **fields)


def acts(lab):
    events = lab.campaign.events.filter(participation=lab.participation).order_by("created_at")
    lead = "For the lab, a coordinator "
    return [e.text.removeprefix(lead).split()[0] for e in events if e.text.startswith(lead)]


def names(response):
    return [each["name"] for each in response.json()["results"]]


def test_a_coordinator_names_the_lab_which_sees_it_in_its_trail(coordinator, lab):
    assert list(upload(coordinator).json()) == ["lab"]
    sent = [upload(coordinator, lab="lab ALPHA") for _ in range(2)]
    assert [each.status_code for each in sent] == [201, 200]
    lab.upload(table(0.9))
    assert {each.entry for each in Spectrum.objects.all()} == {lab.entry}
    assert acts(lab) == ["uploaded"]


def test_a_coordinator_uploads_corrects_and_withdraws_on_the_pages(coordinator, lab):
    browser, page = coordinator.browser, f"{PAGE}one/?entry={lab.entry.code}"
    assert "form" not in browser.get(f"{PAGE}one/").context
    assert "Lab alpha" in browser.get(page).text
    form = {"entry": lab.entry.code, "sample": "glass", "quantity": "hemispherical"}
    form |= {"incidence_deg": 8, "polarisation": "unpolarised"}
    first = browser.post(page, form | {"file": SimpleUploadedFile("a.csv", SCAN)}).url
    assert "Lab alpha" in browser.get(f"{first}replace/").text
    corrected = form | {"incidence_deg": 6, "replaces": Spectrum.objects.get().id}
    second = browser.post(f"{first}replace/", corrected).url
    browser.post(f"{second}own-value/", {"own_solar_weighted": 98})
    browser.post(f"{second}withdraw/", {"reason": "Dusty"})
    assert acts(lab) == ["uploaded", "replaced", "gave", "withdrew"]


def test_a_lab_cannot_name_another_and_a_blind_coordinator_learns_nothing(rr, lab):
    other = rr.labs[1]
    spectrum, mirror = other.upload(SCAN).json()["id"], register(other).json()["id"]
    assert list(upload(lab, lab="Lab beta").json()) == ["lab"]
    rr.campaign.coordinators.add(lab.user)
    for ask in (
        lambda name: upload(lab, lab=name),
        lambda name: register(lab, lab=name),
        lambda name: lab.api.get(MIRRORS, {"lab": name}),
    ):
        real, invented = ask("Lab beta"), ask("Lab omega")
        assert (real.status_code, real.json()) == (403, invented.json())
    assert lab.browser.get(f"/spectra/{spectrum}/replace/").status_code == 404
    for page in ("one/", "mirrors/", f"mirrors/{mirror}/file/"):
        assert lab.browser.get(f"{PAGE}{page}?entry={other.entry.code}").status_code == 404


@pytest.fixture
def elsewhere(lab):
    """The route for the lab's mirrors in another campaign, where it has registered "Old mirror"."""
    add_entry(enrol(Round.create("earlier", labs=()).campaign, lab.lab), "Measured")
    route = MIRRORS.replace("/rr/", "/earlier/")
    fields = {"name": "Old mirror", "certified_on": "2020-01-01", "incidence_deg": 8}
    lab.api.post(route, {"file": SimpleUploadedFile("old.csv", table(0.9)), **fields})
    return route


def test_a_coordinator_sees_only_the_mirrors_of_this_campaign(coordinator, lab, elsewhere):
    old, entry = ReferenceMirror.objects.get(), f"?entry={lab.entry.code}"
    register(lab)
    assert names(coordinator.api.get(MIRRORS, {"lab": "Lab alpha"})) == ["RM 1"]
    assert "Old mirror" not in upload(coordinator, lab="Lab alpha", reference=old.id).text
    for page in ("one/", "mirrors/"):
        assert "Old mirror" not in coordinator.browser.get(f"{PAGE}{page}{entry}").text
    assert coordinator.browser.get(f"{PAGE}mirrors/{old.id}/file/{entry}").status_code == 404
    lab.upload(table(0.9), reference="Old mirror")
    assert upload(coordinator, lab="Lab alpha", reference="Old mirror").status_code == 201
    coordinator.browser.post(f"{PAGE}mirrors/{old.id}/retire/{entry}")
    assert names(lab.api.get(MIRRORS)) == ["Old mirror", "RM 1"]


def test_a_coordinators_mirror_serves_in_this_campaign_alone(coordinator, lab, elsewhere):
    theirs = register(coordinator, name="Old mirror", lab="Lab alpha").json()["id"]
    assert len(names(lab.api.get(elsewhere))) == 1
    upload(coordinator, lab="Lab alpha", reference="Old mirror")
    lab.upload(SCAN, reference="Old mirror")
    levels = [each.value[0] for each in Spectrum.objects.order_by("created_at")]
    assert levels == pytest.approx([0.98 * 0.95, 0.98 * 0.9])
    coordinator.browser.post(f"{PAGE}mirrors/{theirs}/retire/?entry={lab.entry.code}")
    assert acts(lab) == ["registered", "uploaded", "retired"]


def test_the_mirrors_of_a_lab_without_members_are_in_the_coordinators_care(
    coordinator, lab, elsewhere
):
    lab.lab.members.clear()
    assert names(coordinator.api.get(MIRRORS, {"lab": "Lab alpha"})) == ["Old mirror"]


def test_a_coordinator_registers_no_mirror_once_the_lab_is_closed(rr, coordinator):
    rr.close()
    assert list(register(coordinator, lab="Lab alpha").json()) == ["campaign"]


def test_a_pilot_numbers_each_specimens_replicates_in_a_draft(rr, lab):
    rr.campaign.state, lab.entry.tests_homogeneity = State.DRAFT, True
    rr.campaign.save()
    lab.entry.save()
    for label in "AB":
        rr.campaign.samples.get(code="glass").specimens.create(label=label)
    lab.upload(table(0.90), specimen="A")
    lab.upload(table(0.91), specimen="B")
    lab.upload(table(0.92), specimen="A", replicate=2)
    lab.upload(table(0.93), specimen="B", replicate=2)
    assert list(lab.upload(table(0.94), specimen="B", replicate=2).json()) == ["replicate"]
    stored = Spectrum.objects.order_by("created_at")
    rows = stored.values_list("replicate", "warnings", "after_unblinding")
    assert list(rows) == [(number, [], False) for number in (1, 1, 2, 2)]


def test_an_ultraviolet_spectrum_is_taken_once_the_plan_has_its_band(rr, lab):
    uvb = table(0.1, np.arange(280.0, 316))
    assert list(lab.upload(uvb).json()) == ["file"]
    rr.campaign.conditions.create(quantity="hemispherical", incidence_deg=8, band="uvb")
    register(lab, table(0.9, np.arange(280.0, 316)))
    assert lab.result_of(lab.upload(uvb, reference="RM 1"))["status"] == "done"
    assert list(lab.upload(table(0.1, np.arange(200.0, 270))).json()) == ["file"]


def test_a_deleted_campaign_takes_only_its_coordinators_mirrors_with_it(rr, coordinator, lab):
    register(lab)
    register(coordinator, name="RM 2", lab="Lab alpha")
    assert upload(coordinator, lab="Lab alpha", reference="RM 2").status_code == 201
    delete_campaign(rr.campaign, coordinator.user)
    assert [each.name for each in ReferenceMirror.objects.all()] == ["RM 1"]
