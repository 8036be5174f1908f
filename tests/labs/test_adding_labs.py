import re

import pytest
from django.core.exceptions import ValidationError
from django.core.files.uploadedfile import SimpleUploadedFile
from django.test import Client

from labs.enrolment import add_lab, add_lab_with_contact, admit
from labs.lab_lists import read_lab_list
from labs.models import Invitation, Lab, Mail, User
from spectra.models import Spectrum
from tests.support.pages import Newcomer, link_in, post, read
from tests.support.rounds import Round, table


def test_a_lab_without_an_address_has_no_account_and_gets_no_mail(rr, delivered):
    people = User.objects.count()
    added = add_lab(
        rr.campaign,
        rr.coordinator.user,
        " PSA \n Almería",
        uncertainty=0.007,
        coverage_factor=2,
        model="tis_e",
    )
    entry = added.entries.get()
    assert (added.lab.name, entry.model, entry.counts) == ("PSA Almería", "tis_e", True)
    assert (entry.instrument.uncertainty, entry.instrument.coverage_factor) == (0.007, 2)
    assert User.objects.count() == people
    assert not Invitation.objects.exists()
    assert not Mail.objects.exists()


def test_a_name_never_attaches_to_another_campaigns_lab(rr):
    other = Round.create("other", labs=["gamma"])
    added = add_lab(rr.campaign, rr.coordinator.user, "Lab gamma")
    assert added.lab != other.labs[0].lab
    assert not added.lab.members.exists()


@pytest.mark.parametrize(
    ("field", "given"),
    [
        ("name", {"name": " lab   ALPHA"}),
        ("name", {"name": " "}),
        ("name", {"name": "x" * 151}),
        ("name", {"name": "a\0b"}),
        ("email", {"email": "nobody"}),
        ("model", {"model": "magic"}),
        ("uncertainty", {"uncertainty": 0.7, "coverage_factor": 2}),
        ("uncertainty", {"uncertainty": float("nan"), "coverage_factor": 2}),
        ("coverage_factor", {"uncertainty": 0.007}),
        ("coverage_factor", {"uncertainty": 0.007, "coverage_factor": 0}),
    ],
)
def test_a_bad_lab_is_refused_by_field_and_not_stored(rr, field, given):
    with pytest.raises(ValidationError) as refusal:
        add_lab_with_contact(rr.campaign, rr.coordinator.user, **{"name": "New", **given})
    assert list(refusal.value.message_dict) == [field]
    assert Lab.objects.count() == 2


LISTS = {
    "typed": "CIEMAT, PSA, ana@example.org\nMirrors Ltd.\n",
    "pasted": "Lab\tE-mail\r\nCIEMAT, PSA\tana@example.org\r\n\t\r\nMirrors Ltd.\t\r\n",
    "address first": "ana@example.org\tCIEMAT, PSA\n\tMirrors\u00a0Ltd.",
    "semicolons": "\ufeffName;Email address;\nCIEMAT, PSA;ana@example.org;\nMirrors Ltd.;;",
    "quoted": 'lab,email\n"CIEMAT, PSA",ana@example.org\n"Mirrors Ltd.",',
    "from a mail": '"CIEMAT, PSA" <ana@example.org>;\nMirrors Ltd.',
    "in brackets": "CIEMAT, PSA (ana@example.org)\n\n  Mirrors Ltd.",
}


@pytest.mark.parametrize("text", LISTS.values(), ids=LISTS)
def test_a_list_is_read_as_people_type_and_paste_it(text):
    labs = [(lab.name, lab.email) for lab in read_lab_list(text)]
    assert labs == [("CIEMAT, PSA", "ana@example.org"), ("Mirrors Ltd.", "")]


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ("good  ONE", "on line 1 already"),
        ("LAB alpha", "has a lab called"),
        ("Bad, ana@", "not an e-mail address"),
        ("Bad, ana.example.org", "not an e-mail address"),
        ("Bad\tSpain\tana@example.org", "“Spain” is neither"),
        ("Bad, a@example.org, b@example.org", "one address"),
        ("Bad,,checked", "“checked” is neither"),
        ("Bad, ana@example.org, checked", "“checked” is neither"),
        ("ana@example.org", "name is missing"),
        ("Lab\tE-mail", "headings"),
        ('"Bad', "quotation mark"),
    ],
)
def test_a_bad_line_is_named_and_nothing_is_stored(rr, delivered, line, cause):
    refusal = post(rr.coordinator, "add-labs", "rr", labs=f"Good one, g@example.org\n\n{line}")
    assert refusal.startswith("Line 3: ")
    assert cause in refusal
    assert (Lab.objects.count(), delivered()) == (2, [])


def test_each_invited_person_joins_the_very_lab_that_was_added(rr):
    assert (
        post(rr.coordinator, "add-labs", "rr", labs="A, a@example.org\nB\nC, c@example.org") == ""
    )
    links = re.findall(r"/join/[\w-]+/", read(rr.coordinator, "participants", "rr"))
    joined = [Newcomer(link) for link in links]
    assert [person.user.labs.get().name for person in joined] == ["A", "C"]
    assert rr.campaign.participations.count() == Lab.objects.count() == 5
    assert "a coordinator invited a person" in read(joined[0], "audit-trail", "rr")


def test_a_coordinator_never_gives_two_labs_one_name(rr):
    by = rr.coordinator
    assert "has a lab" in post(by, "invite-lab", "rr", email="x@example.org", lab_name="lab BETA")
    assert post(by, "invite-lab", "rr", email="x@example.org", lab_name="Gamma") == ""
    assert "x@example.org is invited" in post(by, "add-labs", "rr", labs="gamma")
    with pytest.raises(ValidationError, match="another lab called"):
        admit(rr.campaign, Lab.objects.create(name="lab beta"), by.user)


def test_a_lab_cannot_find_out_who_takes_part_by_trying_names(rr):
    alpha = rr.labs[0]
    assert post(alpha, "rename-lab", alpha.lab.id, name="Lab beta") == ""
    fields = {"file": SimpleUploadedFile("a.csv", table(0.9)), "lab": "Lab beta"}
    fields |= {"sample": "glass", "quantity": "hemispherical", "incidence_deg": 8}
    refusal = rr.coordinator.api.post("/api/v1/campaigns/rr/spectra/", fields).json()
    assert "Give its code" in refusal["lab"][0]


def invite(rr, participation, email="new@example.org"):
    return post(rr.coordinator, "invite-first-member", "rr", participation.id, email=email)


def last_link(rr):
    return link_in(read(rr.coordinator, "participants", "rr"))


def test_only_a_lab_without_members_takes_a_coordinators_invitation_and_only_the_last(rr):
    ward = add_lab(rr.campaign, rr.coordinator.user, "Ward")
    assert "has members" in invite(rr, rr.labs[0].participation)
    invite(rr, ward, "mistyped@example.org")
    kept = last_link(rr)
    invite(rr, ward)
    assert Client().get(kept).status_code == 404
    rr.close()
    assert Newcomer(last_link(rr)).user.labs.get() == ward.lab
    assert "has members" in invite(rr, ward, "puppet@example.org")


def test_a_link_into_a_lab_opens_no_other_coordinators_campaign(rr):
    ward, other = add_lab(rr.campaign, rr.coordinator.user, "Ward"), Round.create("other", ())
    invite(rr, ward)
    kept = last_link(rr)
    admit(other.campaign, ward.lab, other.coordinator.user)
    assert Client().post(kept).status_code == 404
    assert "do not coordinate" in invite(rr, ward)
    assert "do not coordinate" in post(
        rr.coordinator, "renew-invitation", Invitation.objects.get().id
    )


def test_a_blind_coordinators_link_opens_no_data(rr):
    rr.labs[0].lab.members.add(rr.coordinator.user)
    ward = add_lab(rr.campaign, rr.coordinator.user, "Ward")
    assert invite(rr, ward) == ""
    kept = last_link(rr)
    rr.labs[1].upload(table(0.94))
    Spectrum.objects.update(entry=ward.entries.get())
    assert Client().get(kept).status_code == 404
    assert "may not see yet" in invite(rr, ward)


def test_a_coordinator_who_invites_themselves_is_recorded_and_turns_blind(rr):
    ward = add_lab(rr.campaign, rr.coordinator.user, "Ward")
    invite(rr, ward, rr.coordinator.user.email)
    rr.coordinator.browser.post(last_link(rr))
    assert "is now in a lab that takes part" in read(rr.labs[0], "audit-trail", "rr")
    assert rr.comparison().status_code == 404
