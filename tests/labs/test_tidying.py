"""Deleting a campaign, taking out a lab, and closing an account."""

from datetime import timedelta

import pytest
from django.apps import apps
from django.contrib.admin.models import LogEntry
from django.contrib.sessions.models import Session
from django.core.exceptions import ValidationError
from django.core.files.uploadedfile import SimpleUploadedFile
from django.db import models
from django.test import Client
from django.utils import timezone

from computations.comparisons import review
from computations.comparisons.models import Exclusion, Message
from computations.comparisons.publication import publish
from computations.plants.models import FieldFile
from computations.results.tasks import compare_entry_models, reduction_subject
from labs.campaigns import allow_resubmission, record_event, start_correction
from labs.dependents import relations_to
from labs.enrolment import add_entry, add_lab, add_lab_with_contact, admit
from labs.invitations import invite_coordinator, invite_member
from labs.models import Campaign, Lab, Material, User
from labs.people import add_coordinator, remove_coordinator
from labs.removal import delete_campaign
from publications.reports.visibility import withholder
from sitekit.jobs import runner
from sitekit.jobs.kinds import KINDS
from sitekit.jobs.models import Job
from spectra.models import ReportedValue, Spectrum, StoredFile
from tests.support.pages import post, read
from tests.support.rounds import Person, Round, run_jobs, table

REPORTED = b"sample,quantity,incidence_deg,value\npolymer,hemispherical,8,0.93\n"


def row_counts():
    counts = {model._meta.label: model.objects.count() for model in apps.get_models()}
    return {label: n for label, n in counts.items() if n and label != "operations.Tally"}


def send_for(rr, lab, route, content, **fields):
    fields |= {"file": SimpleUploadedFile("sent.csv", content), "lab": lab}
    answer = rr.coordinator.api.post(f"/api/v1/campaigns/{rr.campaign.slug}/{route}/", fields)
    assert answer.status_code == 201, answer.json()


def measured(rr):
    for lab, level in zip(rr.labs, (0.94, 0.945, 0.95), strict=False):
        assert lab.upload(table(level)).status_code == 201
    run_jobs()
    return rr


def exclude_first_lab(rr, reason):
    run_jobs()
    cell = rr.campaign.evaluations.get(is_current=True).cells.filter(sample__code="glass").first()
    review.exclude(cell, rr.labs[0].entry, rr.coordinator.user, reason)
    run_jobs()


def close(person):
    return post(person, "close-account", password="correct horse")


def all_stored_text():
    texts = (models.CharField, models.TextField, models.JSONField)
    return " ".join(
        str(value)
        for model in apps.get_models()
        for field in model._meta.fields
        if isinstance(field, texts)
        for value in model.objects.values_list(field.name, flat=True)
    )


def test_a_deleted_campaign_leaves_the_site_as_it_was(rr):
    measured(rr)
    alpha, by = rr.labs[0], rr.coordinator.user
    before = row_counts()

    trial = Round(
        Campaign.objects.create(slug="trial", title="Trial", state="open"), rr.coordinator
    )
    trial.campaign.coordinators.add(by)
    own = Material.objects.create(name="Own", kind="silvered-polymer", created_by=by)
    trial.campaign.samples.create(code="polymer", material=own)
    shared = rr.campaign.samples.get(code="glass").material
    glass = trial.campaign.samples.create(code="glass", material=shared)
    trial.campaign.conditions.create(quantity="hemispherical", incidence_deg=8)
    ward = add_lab_with_contact(trial.campaign, by, "Ward", "w@example.org", coverage_factor=2)[0]
    glass.specimens.create(label="1", held_by=ward.lab)
    entry = admit(trial.campaign, alpha.lab, by).entries.get()
    add_entry(entry.participation, "Borrower", spectra_from=entry, model="coupled")
    alpha.campaign, alpha.entry, trial.labs = trial.campaign, entry, [alpha]
    first = alpha.upload(table(0.94)).json()  # the file that it sent to the other campaign
    assert alpha.upload(table(0.91), replaces=first["id"]).status_code == 201
    where = {"sample": "glass", "quantity": "hemispherical", "incidence_deg": 8}
    send_for(trial, "Ward", "spectra", table(0.92), **where)
    send_for(trial, "Ward", "results", REPORTED)
    trial.close()
    exclude_first_lab(trial, "Too low.")
    Message.objects.create(entry=entry, sample=glass, key="k", author=by, from_coordinator=True)
    compare_entry_models.request(reduction_subject(entry.id, glass.id))

    page = read(rr.coordinator, "delete-campaign", "trial")
    assert all(words in page for words in ("3 spectra", "1 reported value", "1 exclusion"))
    assert "required" in post(rr.coordinator, "delete-campaign", "trial")
    assert "not its short name" in post(rr.coordinator, "delete-campaign", "trial", short_name="rr")
    assert post(rr.coordinator, "delete-campaign", "trial", short_name="trial") == ""
    assert row_counts() == before


def test_a_job_that_is_running_for_a_deleted_campaign_stores_nothing(rr):
    rr.labs[0].upload(table(0.94))
    job = runner._claim(Job.objects.get(kind="reduce").id)
    store = KINDS["reduce"].compute(job.subject)
    delete_campaign(rr.campaign, rr.coordinator.user)
    runner._finish(job, store=store)
    assert not any(label.startswith(("jobs", "comp", "spectra")) for label in row_counts())


def test_members_are_told_of_a_deletion_and_an_invitation_is_not_sent(rr, delivered):
    add_lab_with_contact(rr.campaign, rr.coordinator.user, "Ward", "ward@example.org")
    delete_campaign(rr.campaign, rr.coordinator.user)
    told = {mail.to[0]: mail.subject for mail in delivered()}
    assert told == dict.fromkeys(["alpha@example.org", "beta@example.org"], "Round robin: deleted")


def test_a_lab_without_members_stays_while_another_campaign_names_it(rr):
    other, by = Round.create("other", ()), rr.coordinator.user
    entered, holding = (add_lab(rr.campaign, by, name, coverage_factor=2).lab for name in "AB")
    admit(other.campaign, entered, by)
    other.campaign.samples.first().specimens.create(label="1", held_by=holding)
    delete_campaign(rr.campaign, by)
    assert Lab.objects.filter(members=None, instruments__isnull=False).count() == 2


def test_what_was_ever_published_cannot_be_deleted(rr):
    measured(rr).publish()
    start_correction(rr.campaign, rr.coordinator.user, "A typo.")
    assert "short_name" not in read(rr.coordinator, "delete-campaign", "rr")
    assert "cannot be deleted" in post(rr.coordinator, "delete-campaign", "rr", short_name="rr")
    with pytest.raises(ValidationError, match="Only its coordinators"):
        delete_campaign(rr.campaign, rr.labs[0].user)


def test_a_lab_that_is_taken_out_keeps_its_records_and_counts_nowhere(rr, delivered):
    rr.add_labs("gamma")
    alpha, by = measured(rr).labs[0], rr.coordinator
    taking_out = (by, "remove-lab", "rr", alpha.participation.id)
    assert "required" in post(*taking_out)
    assert post(*taking_out, reason="A broken sphere.") == ""
    (mail,) = delivered()
    assert (mail.to, "A broken sphere." in mail.body) == (["alpha@example.org"], True)
    assert "taken out" in str(alpha.upload(table(0.9)).json())

    rr.close()
    assert "alpha@example.org" not in [mail.to[0] for mail in delivered()]
    record_event(rr.campaign, by.user, "Set a reference value of 94.70 %.")
    (cell,) = rr.comparison().json()["cells"]
    assert {lab["code"] for lab in cell["labs"]} == {lab.entry.code for lab in rr.labs[1:]}
    assert rr.comparison(alpha).status_code == 404
    assert alpha.api.get("/api/v1/campaigns/rr/spectra/").json()["count"] == 1
    trail = read(alpha, "audit-trail", "rr")
    assert ("A broken sphere." in trail, "94.70" in trail) == (True, False)
    assert "broken" not in read(rr.labs[1], "audit-trail", "rr")
    assert "/review/" not in read(alpha, "campaign", "rr")
    with pytest.raises(ValidationError, match="taken out"):
        allow_resubmission(alpha.participation, by.user, timezone.now() + timedelta(days=1))

    assert post(by, "bring-back-lab", "rr", alpha.participation.id) == ""
    assert len(rr.comparison(alpha).json()["cells"][0]["labs"]) == 3


def test_taking_out_in_review_ends_the_leave_and_all_labs_learn_of_it(rr):
    alpha, beta = measured(rr).labs
    rr.close()
    allow_resubmission(alpha.participation, rr.coordinator.user, timezone.now() + timedelta(days=1))
    assert post(rr.coordinator, "remove-lab", "rr", alpha.participation.id, reason="Asked.") == ""
    assert not review.with_leave(rr.campaign)
    assert "Took a lab out" in read(beta, "audit-trail", "rr")


def test_a_lab_that_only_reported_values_stays_on_record_too(rr):
    ward, idle = (add_lab(rr.campaign, rr.coordinator.user, name) for name in ("Ward", "Idle"))
    send_for(rr, "Ward", "results", REPORTED)
    assert post(rr.coordinator, "remove-lab", "rr", ward.id, reason="Late.") == ""
    assert post(rr.coordinator, "remove-lab", "rr", idle.id) == ""
    assert ReportedValue.objects.get().entry.participation.taken_out_at
    assert not Lab.objects.filter(name="Idle")


@pytest.mark.parametrize("has_data", [True, False])
def test_a_coordinators_own_lab_does_not_return_unrecorded(rr, has_data):
    alpha, beta = rr.labs
    alpha.lab.members.add(rr.coordinator.user)
    if has_data:
        alpha.upload(table(0.94))
    assert "your own lab" in read(rr.coordinator, "remove-lab", "rr", alpha.participation.id)
    post(rr.coordinator, "remove-lab", "rr", alpha.participation.id, reason="To look.")
    assert rr.comparison().status_code == 200
    if has_data:
        assert "a coordinator in it can see" in read(alpha, "audit-trail", "rr")
        post(rr.coordinator, "bring-back-lab", "rr", alpha.participation.id)
    else:
        admit(rr.campaign, alpha.lab, rr.coordinator.user)
    assert rr.comparison().status_code == 404
    assert "is now in a lab that takes part" in read(beta, "audit-trail", "rr")


def test_a_closed_account_leaves_its_records_and_no_trace_of_the_person(rr, delivered):
    alpha, by = rr.labs[0], rr.coordinator.user
    user = alpha.user
    user.name = "Annie"
    invite_coordinator(rr.campaign, by, user.email)
    add_coordinator(rr.campaign, user)
    remove_coordinator(rr.campaign, user, by)
    user.name = "Ánna Berg"
    user.save()
    invite_coordinator(Round.create("other", ()).campaign, by, user.email.upper())
    link = invite_member(alpha.lab, user, "colleague@example.org")
    user.sites.create(name="Secret site", latitude=1, longitude=2)
    file = {"owner": user, "kind": "layout", "size_bytes": 1, "content": b"x"}
    FieldFile.objects.create(name="secret.csv", **file)
    needed = FieldFile.objects.create(name="needed.csv", shared_by_link=True, **file)
    LogEntry.objects.log_actions(by.id, User.objects.filter(id=user.id), 2)
    measured(rr).close()
    exclude_first_lab(rr, "Ánna  Berg (Alpha@example.org) asked for it.")
    rr.campaign.reference_fields.create(name="Field", field={}).files.add(needed)
    thread = {"entry": alpha.entry, "sample": rr.campaign.samples.first(), "key": "k"}
    Message.objects.create(**thread, author=user, from_coordinator=False, text="Yours, Ánna Berg")
    elsewhere = Client()
    elsewhere.force_login(user)
    sessions = Session.objects.count()

    assert "only member of Lab alpha" in read(alpha, "close-account")
    assert "not your password" in post(alpha, "close-account", password="wrong")
    assert close(alpha) == ""

    stored = all_stored_text().lower()
    assert [
        w for w in ("annie", "berg", "alpha@", "secret site", "secret.csv") if w in stored
    ] == []
    assert Session.objects.count() == sessions - 2
    assert alpha.api.get("/api/v1/campaigns/").status_code == 401
    assert Client().get(link).status_code == 404
    assert FieldFile.objects.get().shared_by_link is False
    assert str(Spectrum.objects.get(entry=alpha.entry).uploaded_by) == "a former user"
    assert "A former user is no longer a coordinator." in read(rr.coordinator, "audit-trail", "rr")
    assert StoredFile.objects.count() == 2
    assert Person("alpha@example.org").user != user


def test_closing_has_decided_on_everything_that_an_account_owns():
    owned = {
        each.related_model._meta.label
        for each in relations_to(User)
        if each.on_delete is models.CASCADE and not each.related_model._meta.auto_created
    }
    deleted = {"labs.ApiToken", "labs.Membership", "plants.SavedSite", "plants.FieldFile"}
    assert owned == deleted | {"admin.LogEntry"}


@pytest.mark.parametrize("name", ["Changed", "the plan", "Carl Dahl"])
def test_a_name_cannot_be_chosen_to_erase_words_from_the_audit_trail(rr, name):
    User.objects.filter(id=rr.coordinator.user.id).update(name="Carl Dahl")
    text = "Changed the plan for Carl Dahl. Ask xalpha@example.org or alpha@example.org.uk."
    record_event(rr.campaign, rr.coordinator.user, text)
    User.objects.filter(id=rr.labs[0].user.id).update(name=name)
    assert close(rr.labs[0]) == ""
    assert rr.campaign.events.filter(text=text).exists()


def test_a_published_reason_reads_the_same_after_those_it_names_have_left(rr):
    alpha = rr.labs[0]
    User.objects.filter(id=alpha.user.id).update(name="Anna Berg")
    User.objects.filter(id=rr.coordinator.user.id).update(name="Carl Dahl")
    measured(rr).close()
    exclude_first_lab(rr, "Anna Berg told Carl Dahl of a fault.")
    publication = publish(rr.campaign, rr.coordinator.user)
    published = "[withheld] told Carl Dahl of a fault."
    assert withholder(rr.campaign)(Exclusion.objects.get().reason) == published
    assert close(alpha) == close(rr.coordinator) == ""
    assert withholder(rr.campaign)(Exclusion.objects.get().reason) == published
    publication.refresh_from_db()
    assert publication.setup.coordinators == ["Carl Dahl"]
    assert "Round robin" in read(rr.labs[1], "comparison", "rr")


def test_closing_is_refused_before_the_password_is_asked_where_it_would_orphan(rr):
    by = rr.coordinator
    User.objects.filter(id=by.user.id).update(is_staff=True)
    rr.campaign.coordinators.add(Person("gone@example.org", is_active=False, is_staff=True).user)
    page = read(by, "close-account")
    assert "only coordinator of “Round robin”" in page
    assert "only operator" in page
    assert 'type="password"' not in page
    assert "only coordinator" in close(by)
    successor = Person("next@example.org", is_staff=True)
    rr.campaign.coordinators.add(successor.user)
    assert close(by) == ""
    admin_page = f"/admin/labs/user/{by.user.id}/change/"
    assert successor.browser.post(admin_page, {"is_active": "on"}).status_code == 403
