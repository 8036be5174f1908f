"""What a coordinator may do for a lab, and what is recorded of it."""

from datetime import timedelta

import pytest
from django.core.exceptions import ValidationError
from django.core.files.uploadedfile import SimpleUploadedFile
from django.urls import reverse
from django.utils import timezone

from labs.campaigns import why_closed_to
from labs.enrolment import add_entry, add_lab, admit, lock_entries
from labs.entries import change_entry, create_entry
from labs.models import Campaign, Entry, Lab
from labs.notices import warn_of_deadlines
from labs.people import add_member, remove_coordinator, remove_member
from tests.support.pages import post, read
from tests.support.rounds import Person, Round, table

INSIDER = "could see all labs' values is now in a lab"


@pytest.fixture
def ward(rr):
    """A lab without members."""
    return add_lab(rr.campaign, rr.coordinator.user, "Ward", uncertainty=0.007, coverage_factor=2)


@pytest.fixture
def pilot(rr):
    """The first lab's test of homogeneity, in a draft."""
    entry = add_entry(rr.labs[0].participation, "Homogeneity")
    Entry.objects.filter(id=entry.id).update(tests_homogeneity=True)
    Campaign.objects.update(state="draft")
    rr.campaign.refresh_from_db()
    rr.campaign.samples.get(code="glass").specimens.create(label="1")
    return Entry.objects.get(id=entry.id)


def measure(lab):
    assert lab.upload(table(0.94), specimen="1").status_code == 201


def trail(campaign, about=None):
    return " ".join(campaign.events.filter(participation=about).values_list("text", flat=True))


def status(person, route, *args):
    path = reverse(route, args=args)
    return {person.browser.get(path).status_code, person.browser.post(path).status_code} - {405}


def acts_on(participation):
    entry, lab = participation.entries.get(counts=True), participation.lab
    return [
        ("lab-entries", "rr", participation.id),
        ("edit-entry", "rr", entry.id),
        ("add-entry", "rr", lab.id),
        ("consent", "rr", lab.id),
        ("rename-lab", lab.id),
        ("instrument", lab.id, entry.instrument_id),
    ]


def test_each_act_for_a_lab_without_members_is_in_its_audit_trail(rr, ward):
    by, lab, entry = rr.coordinator, ward.lab, ward.entries.get()
    instrument = entry.instrument_id
    figures = {"name": "Lambda", "uncertainty": "0.5", "coverage_factor": 2}
    acts = {
        "Model from": lambda: post(
            by, "edit-entry", "rr", entry.id, label="A", model="coupled", instrument=instrument
        ),
        "added the entry": lambda: post(by, "add-entry", "rr", lab.id, label="Second"),
        "“0.7 %-p” to “0.5 %-p”": lambda: post(by, "instrument", lab.id, instrument, **figures),
        "renamed the lab": lambda: post(by, "rename-lab", lab.id, name="Renamed"),
        "gave consent": lambda: post(by, "consent", "rr", lab.id, shares_spectra="yes"),
        "locked": lambda: post(by, "lock-entries", "rr", lab=lab.id),
    }
    for words, act in acts.items():
        assert act() == ""
        last = rr.campaign.events.filter(participation=ward).first().text
        assert last.startswith("For the lab, a coordinator")
        assert words in last
    ward.refresh_from_db()
    assert (ward.lab.name, ward.shares_spectra, bool(ward.locked_at)) == ("Renamed", True, True)
    assert not rr.campaign.participations.exclude(id=ward.id).exclude(locked_at=None)


def test_a_lab_with_members_decides_for_itself_though_it_can_be_uploaded_for(rr):
    alpha = rr.labs[0]
    assert all(status(rr.coordinator, *act) == {404} for act in acts_on(alpha.participation))
    locking = rr.coordinator.browser.post("/campaigns/rr/lock/", {"lab": alpha.lab.id})
    assert locking.status_code == 404
    page = read(rr.coordinator, "participants", "rr")
    assert f"{reverse('upload', args=['rr'])}?entry={alpha.entry.code}" in page
    assert f"{reverse('report-values', args=['rr'])}?entry={alpha.entry.code}" in page


def test_neither_a_lab_nor_a_blind_coordinator_acts_for_another(rr, ward):
    rr.labs[0].lab.members.add(rr.coordinator.user)
    for person in (rr.coordinator, rr.labs[1]):
        assert all(status(person, *act) == {404} for act in acts_on(ward))
    page = read(rr.coordinator, "participants", "rr")
    assert "until its entries are locked" in page
    assert f"entry={ward.code}" not in page
    lock_entries(rr.labs[0].participation, rr.coordinator.user)
    assert f"entry={ward.code}" in read(rr.coordinator, "participants", "rr")


def test_a_lab_in_somebody_elses_campaign_keeps_its_name_and_instruments(rr, ward):
    other = Round.create("other", ())
    admit(other.campaign, ward.lab, other.coordinator.user)
    assert status(rr.coordinator, "rename-lab", ward.lab_id) == {404}
    assert "do not oversee" in read(rr.coordinator, "lab-entries", "rr", ward.id)


def test_entries_can_be_prepared_in_a_draft_but_not_locked(rr, ward):
    Campaign.objects.update(state="draft")
    entry = ward.entries.get()
    assert post(rr.coordinator, "edit-entry", "rr", entry.id, label="A", model="tis_e") == ""
    assert ward.entries.get().model == "tis_e"
    assert "once the campaign is open" in post(
        rr.coordinator, "lock-entries", "rr", lab=ward.lab_id
    )


def test_the_coordinator_is_warned_once_for_the_labs_that_get_no_mail(rr, ward, delivered):
    add_lab(rr.campaign, rr.coordinator.user, "Second ward")
    rr.labs[1].lab.participations.update(taken_out_at=timezone.now())
    Campaign.objects.update(deadline=timezone.now() + timedelta(days=1))
    warn_of_deadlines()
    warn_of_deadlines()
    bodies = sorted((mail.to[0], mail.body) for mail in delivered())
    assert [to for to, _ in bodies] == ["alpha@example.org", rr.coordinator.user.email]
    assert "- Second ward: " in bodies[1][1]
    assert "- Ward: " in bodies[1][1]
    assert "You enter the data" in read(rr.coordinator, "home")


def test_a_coordinator_who_acted_and_stepped_down_is_recorded_on_joining_a_lab(rr, ward):
    fields = {"sample": "glass", "quantity": "hemispherical", "incidence_deg": 8, "lab": "Ward"}
    file = SimpleUploadedFile("scan.csv", table(0.94))
    sent = rr.coordinator.api.post("/api/v1/campaigns/rr/spectra/", {"file": file, **fields})
    assert sent.status_code == 201
    rr.campaign.coordinators.add(Person("second@example.org").user)
    remove_coordinator(rr.campaign, rr.coordinator.user, rr.coordinator.user)
    add_member(rr.labs[1].lab, rr.coordinator.user)
    assert INSIDER in trail(rr.campaign)


@pytest.mark.parametrize("has_values", [True, False])
@pytest.mark.parametrize("way", ["joins", "enters a lab", "steps down first"])
def test_who_could_see_a_pilots_values_in_a_draft_is_recorded(rr, pilot, way, has_values):
    by = rr.coordinator.user
    if has_values:
        measure(rr.labs[0])
    if way == "steps down first":
        rr.campaign.coordinators.add(Person("second@example.org").user)
        remove_coordinator(rr.campaign, by, by)
    if way == "enters a lab":
        own = Lab.objects.create(name="Own")
        own.members.add(by)
        admit(rr.campaign, own, by)
    else:
        add_member(rr.labs[1].lab, by)
    assert (INSIDER in trail(rr.campaign)) == has_values


def test_leaving_a_lab_to_see_a_pilots_values_is_recorded(rr, pilot):
    beta, by = rr.labs[1], rr.coordinator.user
    beta.lab.members.add(by)
    measure(rr.labs[0])
    assert "The pilot uploads for itself" in read(rr.coordinator, "participants", "rr")
    remove_member(beta.lab, by, by)
    assert "left the lab" in trail(rr.campaign, beta.participation)


def test_a_pilot_is_led_to_its_upload_and_a_locked_one_sends_nothing(rr, pilot):
    assert "Upload the measurements" in read(rr.labs[0], "home")
    assert "/campaigns/rr/" not in read(rr.labs[1], "home")
    for person in (rr.labs[0], rr.coordinator):
        plan = read(person, "campaign", "rr")
        assert all(
            f">{tab}</a>" in plan for tab in ("Upload", "Progress", "Spectra", "Homogeneity")
        )
    rr.campaign.participations.update(locked_at=timezone.now())
    assert "locked" in why_closed_to(rr.campaign.participations.get(entries=pilot))


def test_a_lab_cannot_spoil_the_entry_that_tests_homogeneity(rr, pilot):
    alpha = rr.labs[0]
    page = read(alpha, "entries", "rr")
    assert "and is not scored" in page
    assert "Make it count" not in page
    assert "data-confirm" not in page
    assert "homogeneity" in post(alpha, "count-entry", "rr", pilot.id)
    assert "homogeneity" in post(alpha, "delete-entry", "rr", pilot.id)
    with pytest.raises(ValidationError, match="takes no model"):
        change_entry(pilot, alpha.user, model="coupled")
    with pytest.raises(ValidationError, match="lends"):
        create_entry(alpha.participation, alpha.user, "Borrower", spectra_from=pilot)


def test_only_what_can_be_deleted_asks_for_confirmation(rr):
    alpha = rr.labs[0]
    used, lender, spare = (add_entry(alpha.participation, label) for label in "abc")
    borrower = add_entry(alpha.participation, "d", spectra_from=lender)
    alpha.upload(table(0.94), entry=used.code)
    alpha.lab.instruments.create(name="Spare")
    page = read(alpha, "entries", "rr")
    offered = [e for e in (alpha.entry, used, lender, spare, borrower) if f"entry {e}?" in page]
    assert offered == [spare, borrower]
    page = read(alpha, "lab", alpha.lab.id)
    assert ("Delete Spare?" in page, "Delete Instrument alpha?" in page) == (True, False)


def test_a_form_that_would_be_refused_gives_its_reason_in_place_of_fields(rr):
    alpha = rr.labs[0]
    rr.close()
    for person, *route in [
        (rr.coordinator, "add-labs", "rr"),
        (rr.coordinator, "invite-lab", "rr"),
        (rr.coordinator, "add-known-lab", "rr"),
        (rr.coordinator, "extend-deadline", "rr", alpha.participation.id),
        (rr.coordinator, "invite-first-member", "rr", alpha.participation.id),
        (alpha, "add-entry", "rr", alpha.lab.id),
        (alpha, "edit-entry", "rr", alpha.entry.id),
    ]:
        form = read(person, *route).partition('class="card editing"')[2].partition("</form>")[0]
        assert "Go back" in form
        assert "<button" not in form
