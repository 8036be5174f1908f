from datetime import timedelta

from django.utils import timezone

from computations.comparisons.models import Message
from labs.campaigns import allow_resubmission
from labs.models import Campaign, Entry
from tests.support.pages import post, read
from tests.support.rounds import Person


def test_an_empty_site_leads_its_first_coordinator_on(db):
    first = Person("first@example.org", is_coordinator=True)
    assert "Start your first round robin" in read(first, "home")
    post(first, "new-campaign", title="First", source="2019", time_zone="UTC")
    assert "Add the first sample" in read(first, "home")
    post(first, "add-sample", "first", code="a", **{"new-name": "A", "new-kind": "other"})
    assert "Invite the labs" in read(first, "home")
    post(first, "invite-lab", "first", email="lab@example.org", lab_name="Lab")
    assert "open it" in read(first, "home")


def test_a_lab_lands_on_what_it_has_to_do(rr):
    lab = rr.labs[0]
    assert "See what is missing" in read(lab, "home")
    Entry.objects.update(instrument=None)
    assert "Describe your instrument" in read(lab, "home")
    rr.close()
    assert "Check your results" in read(lab, "home")
    allow_resubmission(lab.participation, rr.coordinator.user, timezone.now() + timedelta(days=1))
    assert "You may revise" in read(lab, "home")


def test_the_side_that_owes_an_answer_is_led_to_the_thread(rr):
    def led():
        return ["has written" in read(person, "home") for person in (rr.coordinator, *rr.labs)]

    rr.close()
    thread = {"entry": rr.labs[0].entry, "sample": rr.campaign.samples.first(), "key": "k"}
    Message.objects.create(**thread, author=rr.coordinator.user, from_coordinator=True)
    assert led() == [False, True, False]
    Message.objects.create(**thread, author=rr.labs[0].user, from_coordinator=False)
    assert led() == [True, False, False]


def test_a_lab_knows_of_a_draft_but_is_not_led_into_it(rr):
    Campaign.objects.update(state="draft")
    home = read(rr.labs[0], "home")
    assert "has yet to open" in home
    assert "/campaigns/rr/" not in home


def test_the_coordinator_is_asked_to_close_once_every_deadline_has_passed(rr):
    Campaign.objects.update(deadline=timezone.now())
    assert "Close it" in read(rr.coordinator, "home")
    rr.labs[0].lab.participations.update(extended_deadline=timezone.now() + timedelta(days=1))
    assert "Follow the progress" in read(rr.coordinator, "home")
