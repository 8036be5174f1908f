import socket
from datetime import timedelta

import pytest
from django.core.cache import cache
from django.core.mail import EmailMessage
from django.utils import timezone

from labs.mail import delete_old_mail, notify_coordinators, notify_lab, send
from labs.models import Campaign, Mail
from labs.tasks import send_deadline_notices
from portal.mailer import mailer_from
from sitekit.jobs.models import Job
from sitekit.jobs.runner import run_job
from tests.support.rounds import Person, run_jobs, table


def test_each_member_gets_a_message_of_their_own(rr, delivered):
    rr.labs[0].lab.members.add(Person("second@example.org").user)
    assert notify_lab(rr.labs[0].participation, "Hello", "Text") == 2
    assert sorted(mail.to for mail in delivered()) == [
        ["alpha@example.org"],
        ["second@example.org"],
    ]


def test_without_a_mail_server_nothing_is_queued(rr):
    assert notify_coordinators(rr.campaign, "Hello", "Text") == 0
    assert not Mail.objects.exists()


def test_a_title_cannot_add_a_header(rr, delivered):
    notify_coordinators(rr.campaign, "Round\r\nBcc: other@example.org\u2028\0", "Text")
    (mail,) = delivered()
    assert (mail.subject, mail.message()["Bcc"]) == ("Round Bcc: other@example.org", None)


def test_a_message_outlasts_a_day_without_the_server_and_then_loses_its_secret(
    db, delivered, monkeypatch
):
    def refuse(_):
        raise ConnectionRefusedError

    send("a@example.org", "Link", "secret", holds_secret=True)
    job, waited = Job.objects.get(kind="mail"), timedelta()
    with monkeypatch.context() as down:
        down.setattr(EmailMessage, "send", refuse)
        while waited < timedelta(hours=23):
            run_job(job.id)
            job.refresh_from_db()
            assert job.is_unfinished
            waited += job.due_at - timezone.now()
    assert [mail.body for mail in delivered()] == ["secret"]
    assert Mail.objects.get().body == ""


@pytest.fixture
def silent_server(settings):
    """It takes a connection, and never says a word."""
    with socket.create_server(("127.0.0.1", 0)) as listener:
        host, port = listener.getsockname()
        settings.SENDS_MAIL, settings.MAIL_TIMEOUT_SECONDS = True, 0.1
        settings.MAILERS = {"default": mailer_from(f"smtp://{host}:{port}", timeout_s=0.1)}
        listener.setblocking(False)
        yield listener
    cache.clear()


def test_a_server_that_hangs_holds_up_the_worker_only_once(db, silent_server):
    for name in "abc":
        send(f"{name}@example.org", "Hello", "Text")
    for job in Job.objects.all():
        run_job(job.id)
    assert Job.objects.unfinished().count() == 3
    silent_server.accept()[0].close()
    with pytest.raises(BlockingIOError):
        silent_server.accept()


def test_coordinators_hear_when_a_lab_locks(rr, delivered):
    rr.labs[0].browser.post("/campaigns/rr/lock/")
    (mail,) = delivered()
    assert (mail.to, "Lab alpha has finished" in mail.body) == ([rr.coordinator.user.email], True)


def test_old_mail_is_dropped_with_its_job(db, delivered):
    send("old@example.org", "Link", "secret")
    Mail.objects.update(created_at=timezone.now() - timedelta(days=8))
    send("new@example.org", "Link", "secret")
    delete_old_mail()
    assert Job.objects.get().subject == str(Mail.objects.get(recipient="new@example.org").id)


def test_labs_hear_of_review_and_publication(rr, delivered):
    rr.labs[0].upload(table(0.9))
    rr.publish()
    mine = [mail for mail in delivered() if mail.to == ["beta@example.org"]]
    assert [mail.subject for mail in mine] == ["Round robin: in review", "Round robin: published"]
    assert "https://rr.example.org/campaigns/rr/" in mine[0].body


def test_a_lab_is_warned_once_of_each_deadline(rr, delivered):
    def warned():
        send_deadline_notices.request("")
        return [mail.to[0] for mail in delivered()]

    now = timezone.now()
    Campaign.objects.update(deadline=now + timedelta(days=2))
    extended = rr.labs[1].lab.participations
    extended.update(extended_deadline=now + timedelta(days=9))
    assert warned() == ["alpha@example.org"]
    assert warned() == []
    extended.update(extended_deadline=now + timedelta(days=2, hours=5))
    assert warned() == ["beta@example.org"]


def test_a_site_without_a_mail_server_sends_nothing_that_was_left_waiting(db, settings, mailoutbox):
    settings.SENDS_MAIL = True
    send("a@example.org", "Waiting", "In a backup.")
    settings.SENDS_MAIL = False
    run_jobs()
    assert (mailoutbox, Job.objects.get().error) == ([], "no mail server is set")
