import time
import uuid
from contextlib import suppress
from datetime import timedelta

import pytest
from django.db import OperationalError, transaction
from django.utils import timezone

from sitekit.jobs import runner, sweeper
from sitekit.jobs.kinds import job
from sitekit.jobs.models import Job
from sunconic.errors import InputError

pytestmark = pytest.mark.django_db


class WorkerKilled(BaseException):
    pass


def let_time_pass_and_sweep():
    Job.objects.update(due_at=timezone.now())
    sweeper.sweep()


def test_a_job_is_sent_only_after_commit(kind_of, sent, django_capture_on_commit_callbacks):
    with django_capture_on_commit_callbacks(execute=True):
        requested = kind_of(lambda _: None).request("x")
        assert sent == []
    assert sent == [str(requested.id)]


def test_a_job_goes_with_its_transaction(kind_of):
    with transaction.atomic():
        kind_of(lambda _: None).request("x")
        transaction.set_rollback(True)
    assert not Job.objects.exists()


def test_repeated_requests_and_messages_give_one_result(kind_of):
    stored = []
    kind = kind_of(lambda subject: lambda: stored.append(subject))
    for requested in [kind.request("x"), kind.request("x")]:
        runner.run_job(requested.id)
    assert stored == ["x"]


def test_input_that_changes_during_a_run_gets_another_run(kind_of):
    kind = kind_of(lambda subject: kind.request(subject) and None)
    runner.run_job(kind.request("x").id)
    assert Job.objects.get().status == "pending"


def test_a_run_that_lost_its_lease_stores_nothing(kind_of, sent):
    stored = []

    def slow(_):
        let_time_pass_and_sweep()
        return lambda: stored.append("late")

    requested = kind_of(slow).request("x")
    runner.run_job(requested.id)
    assert (stored, sent) == ([], [str(requested.id)])


def test_the_sweeper_leaves_fresh_jobs_alone(kind_of, sent):
    kind_of(lambda _: None).request("x")
    sweeper.sweep()
    assert sent == []


def test_housekeeping_is_requested_once_in_each_period(kind_of):
    job("test", every=timedelta(hours=1))(lambda _: None)
    sweeper.sweep()
    runner.run_job(Job.objects.get().id)
    sweeper.sweep()
    assert Job.objects.get().status == "done"
    Job.objects.update(requested_at=timezone.now() - timedelta(hours=1))
    sweeper.sweep()
    assert Job.objects.get().status == "pending"


def test_a_job_that_kills_its_worker_is_given_up_with_a_reason(kind_of, sent):
    def fatal(_):
        raise WorkerKilled

    requested = kind_of(fatal).request("x")
    for _ in range(3):
        with pytest.raises(WorkerKilled):
            runner.run_job(requested.id)
        let_time_pass_and_sweep()
    runner.run_job(requested.id)
    assert "the worker stopped on each of 3 tries" in Job.objects.failed().get().error


def test_bad_input_fails_at_once_with_its_message(kind_of):
    def refuse(_):
        raise InputError("no overlap")

    runner.run_job(kind_of(refuse).request("x").id)
    assert Job.objects.failed().get().error == "no overlap"


def test_a_fault_is_tried_again_and_its_text_is_kept_from_users(kind_of):
    def faulty(_):
        return lambda: {}["another lab's secret"]

    requested, states = kind_of(faulty).request("x"), []
    for _ in range(3):
        runner.run_job(requested.id)
        states.append(Job.objects.get().status)
    assert states == ["pending", "pending", "failed"]
    assert "KeyError" in Job.objects.get().error
    assert "secret" not in Job.objects.get().error


def test_an_outage_uses_up_none_of_a_jobs_tries(kind_of):
    outages = [OperationalError("the connection is lost")] * 5

    def compute(_):
        if outages:
            raise outages.pop()

    requested = kind_of(compute).request("x")
    for _ in range(6):
        runner.run_job(requested.id)
    assert Job.objects.get().status == "done"


def test_a_backlog_is_not_sent_again_and_again(kind_of, sent):
    kind = kind_of(lambda _: None)
    for subject in "abc":
        kind.request(subject)
    for _ in range(5):
        let_time_pass_and_sweep()
    assert len(sent) == 3


def test_a_lost_message_is_sent_in_the_end_even_if_the_backlog_never_clears(kind_of, sent):
    sent.append("another job's message")
    requested = kind_of(lambda _: None).request("x")
    Job.objects.update(due_at=timezone.now() - timedelta(minutes=11))
    sweeper.sweep()
    assert sent[1:] == [str(requested.id)]


def test_a_kind_from_another_release_holds_up_no_other_job(kind_of, sent):
    foreign = Job.objects.create(kind="unheard of", subject="x", due_at=timezone.now())
    known = kind_of(lambda _: None).request("x")
    let_time_pass_and_sweep()
    runner.run_job(foreign.id)
    assert sent == [str(known.id)]
    assert Job.objects.get(id=foreign.id).status == "pending"


def test_a_store_that_asks_for_its_own_job_gets_another_run(kind_of):
    kind = kind_of(lambda subject: lambda: kind.request(subject))
    runner.run_job(kind.request("x").id)
    assert Job.objects.get().status == "pending"


def test_a_job_is_stopped_at_its_time_limit_even_if_it_catches_everything(kind_of, settings):
    settings.JOB_TIME_LIMIT_SECONDS = {"quick": 0.1}

    def endless(_):
        for _ in range(3000):
            with suppress(Exception):
                time.sleep(0.01)

    runner.run_job(kind_of(endless).request("x").id)
    assert Job.objects.failed().get().error == "Given up: it took longer than the limit of 0.1 s."


@pytest.fixture
def burst(kind_of, sent, django_capture_on_commit_callbacks):
    """Two queued jobs of a group, and one that comes after them."""
    first, group = kind_of(lambda _: None), uuid.uuid4()
    with django_capture_on_commit_callbacks(execute=True):
        first.request("of another group", group=uuid.uuid4())
        queued = [first.request(subject, group=group) for subject in "ab"]
        summary = job("summary", queue="heavy", after=first)(lambda _: None)
        return queued, summary.request("all", group=group)


def test_a_job_that_comes_after_others_is_sent_when_the_last_of_them_ends(burst, sent):
    (one, other), summary = burst
    runner.run_job(one.id)
    assert str(summary.id) not in sent
    runner.run_job(other.id)
    assert sent.count(str(summary.id)) == 1


def test_a_job_that_comes_after_others_does_not_wait_for_ever(burst, sent, monkeypatch):
    monkeypatch.setattr(sweeper, "queue_length", lambda queue: int(queue == "quick"))
    let_time_pass_and_sweep()
    assert str(burst[1].id) in sent
