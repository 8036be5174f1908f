from datetime import timedelta

import pytest
from django.utils import timezone

from labs.campaigns import allow_resubmission
from labs.models import Campaign, Entry, Instrument
from tests.support.pages import post, read
from tests.support.rounds import table


def add_entry(member, label, **fields):
    refusal = post(member, "add-entry", "rr", member.lab.id, label=label, **fields)
    return refusal or member.participation.entries.get(label=label)


def in_days(days):
    return f"{timezone.now() + timedelta(days=days):%Y-%m-%dT%H:%M}"


def test_a_first_instrument_lends_its_uncertainty_to_uploads(rr):
    lab = rr.labs[0]
    Entry.objects.update(instrument=None)
    Instrument.objects.all().delete()
    fields = {"name": "Lambda 1050", "uncertainty": "0,6 %"}
    assert "at which factor" in post(lab, "add-instrument", lab.lab.id, **fields)
    assert post(lab, "add-instrument", lab.lab.id, **fields, coverage_factor=2) == ""
    lab.upload(table(0.9))
    assert lab.entry.spectra.get().standard_uncertainty == pytest.approx(0.003)
    assert "An entry uses" in post(
        lab, "delete-instrument", lab.lab.id, Instrument.objects.get().id
    )


def test_the_entry_that_counts_gives_the_assigned_value(rr):
    lab = rr.labs[0]
    second = add_entry(lab, "Second")
    lab.upload(table(0.9))
    lab.upload(table(0.8), entry="Second")
    rr.labs[1].upload(table(0.8))
    assert post(lab, "count-entry", "rr", second.id) == ""
    assert rr.comparison().json()["cells"][0]["assigned_value"] == pytest.approx(0.8)


def test_a_borrowing_entry_gets_results_from_spectra_that_are_there_already(rr):
    lab = rr.labs[0]
    lab.upload(table(0.9))
    modelled = add_entry(lab, "Modelled", model="coupled", spectra_from=lab.entry.id)
    assert modelled.code in [each["code"] for each in rr.comparison().json()["cells"][0]["labs"]]


def test_a_repeat_follows_its_original_and_never_counts(rr):
    lab = rr.labs[0]
    repeat = add_entry(lab, "After", repeats=lab.entry.id, model="tis_e")
    assert (repeat.model, repeat.instrument) == ("", lab.entry.instrument)
    assert "never counts" in post(lab, "count-entry", "rr", repeat.id)
    assert "has one already" in add_entry(lab, "Again", repeats=lab.entry.id)
    post(lab, "edit-entry", "rr", lab.entry.id, label="Before", model="coupled")
    assert Entry.objects.get(id=repeat.id).model == "coupled"


def test_a_lab_keeps_its_counting_entry_and_those_with_spectra(rr):
    lab = rr.labs[0]
    used, unused = add_entry(lab, "Used"), add_entry(lab, "Unused")
    assert "goes by this name" in add_entry(lab, "USED")
    lab.upload(table(0.9), entry="Used")
    assert "counts" in post(lab, "delete-entry", "rr", lab.entry.id)
    assert "has spectra" in post(lab, "delete-entry", "rr", used.id)
    assert post(lab, "delete-entry", "rr", unused.id) == ""


def test_nothing_of_another_lab_can_be_borrowed(rr):
    theirs = rr.labs[1].entry
    for fields in ({"spectra_from": theirs.id}, {"instrument": theirs.instrument_id}):
        assert "valid choice" in add_entry(rr.labs[0], "Theirs", **fields)


def test_after_unblinding_entries_are_fixed_but_consent_is_not(rr):
    lab = rr.labs[0]
    second = add_entry(lab, "Second")
    rr.close()
    assert "in review" in post(lab, "count-entry", "rr", second.id)
    assert "in review" in post(lab, "edit-entry", "rr", lab.entry.id, label="A", model="coupled")
    post(lab, "consent", "rr", lab.lab.id, shares_spectra="yes")
    assert lab.lab.participations.get().shares_spectra


def test_leave_to_resubmit_allows_a_repeat_but_no_choice_of_what_agrees_best(rr):
    lab = rr.labs[0]
    second = add_entry(lab, "Second")
    rr.close()
    allow_resubmission(lab.participation, rr.coordinator.user, timezone.now() + timedelta(days=1))
    assert "was fixed" in post(lab, "count-entry", "rr", second.id)
    assert "was fixed" in post(lab, "edit-entry", "rr", lab.entry.id, label="A", model="coupled")
    assert add_entry(lab, "After", repeats=lab.entry.id).repeats == lab.entry


def test_someone_in_two_labs_locks_only_the_one_they_name(rr):
    rr.labs[1].lab.members.add(rr.labs[0].user)
    post(rr.labs[0], "lock-entries", "rr", lab=rr.labs[1].lab.id)
    assert rr.campaign.participations.get(locked_at=None).lab == rr.labs[0].lab


def test_an_extension_is_for_one_lab_and_never_shortens_its_time(rr):
    Campaign.objects.update(deadline=timezone.now() - timedelta(days=2))
    extend = ("extend-deadline", "rr", rr.labs[0].participation.id)
    assert "still to come" in post(rr.coordinator, *extend, until=in_days(-1))
    assert post(rr.coordinator, *extend, until=in_days(2)) == ""
    assert [lab.upload(table(0.9)).status_code for lab in rr.labs] == [201, 400]
    assert "deadline to" not in read(rr.labs[1], "audit-trail", "rr")
    post(rr.coordinator, "edit-details", "rr", title="T", time_zone="UTC", deadline=in_days(5))
    assert rr.labs[0].lab.participations.get().deadline == Campaign.objects.get().deadline
