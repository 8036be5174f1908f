"""Two things at once, in real threads, on the test database: SQLite, or that of DATABASE_URL.

Chance is taken out: the second begins while the first has done its work and not yet committed.
"""

import threading
import time
from concurrent.futures import ThreadPoolExecutor
from datetime import timedelta

import pytest
from django.core.exceptions import ValidationError
from django.db import connection, transaction
from django.utils import timezone

from computations.comparisons.models import Cell, Exclusion, Publication
from computations.comparisons.publication import publish
from computations.comparisons.review import exclude
from computations.results.models import Reduction, Result
from labs.campaigns import close_campaign, locked
from labs.models import Campaign
from sitekit.jobs.models import Job
from sitekit.jobs.runner import run_job
from spectra.models import Spectrum, StoredFile
from tests.support.rounds import run_jobs, table

pytestmark = [pytest.mark.slow, pytest.mark.django_db(transaction=True)]

OVERLAP_S = 1.0


def summary_of(action):
    try:
        return action()
    except ValidationError as refusal:
        return refusal
    finally:
        connection.close()


def race(first, second):
    """What each returned, or its refusal."""
    first_is_done = threading.Event()

    def first_and_linger():
        with transaction.atomic():
            result = first()
            first_is_done.set()
            time.sleep(OVERLAP_S)
        return result

    with ThreadPoolExecutor(2) as threads:
        leader = threads.submit(summary_of, first_and_linger)
        assert first_is_done.wait(30), leader.result()
        follower = threads.submit(summary_of, second)
    return leader.result(), follower.result()


def at_once(*actions):
    start = threading.Barrier(len(actions))

    def on_your_marks(action):
        start.wait()
        return summary_of(action)

    with ThreadPoolExecutor(len(actions)) as threads:
        return list(threads.map(on_your_marks, actions))


@pytest.fixture
def upload(rr):
    return lambda level=0.94: rr.labs[0].upload(table(level))


@pytest.fixture
def close(rr):
    return lambda: close_campaign(rr.campaign, rr.coordinator.user)


@pytest.fixture
def publish_and_exclude(rr):
    """Of a campaign in review."""
    rr.add_labs("gamma")
    for lab, level in zip(rr.labs, (0.94, 0.941, 0.942), strict=True):
        lab.upload(table(level))
    rr.close()
    run_jobs()
    by, cell = rr.coordinator.user, Cell.objects.filter(quantity="hemispherical").first()
    return (
        lambda: publish(rr.campaign, by, "Sent twice."),
        lambda: exclude(cell, rr.labs[2].entry, by, "A dirty reference."),
    )


def test_the_same_upload_twice_is_stored_once(upload):
    first, second = race(upload, upload)
    assert (first.status_code, second.status_code) == (201, 200)
    assert first.json()["id"] == second.json()["id"]
    assert (Spectrum.objects.count(), StoredFile.objects.count()) == (1, 1)


def test_different_uploads_at_once_get_different_replicate_numbers(upload):
    at_once(*(lambda n=n: upload(0.9 + n / 100) for n in range(6)))
    assert sorted(Spectrum.objects.values_list("replicate", flat=True)) == [1, 2, 3, 4, 5, 6]


def test_an_upload_that_waits_past_the_deadline_is_refused(rr, upload):
    def hold_until_past_the_deadline():
        locked(rr.campaign)

    Campaign.objects.update(deadline=timezone.now() + timedelta(seconds=OVERLAP_S))
    _, late = race(hold_until_past_the_deadline, upload)
    assert "The deadline passed" in late.json()["campaign"][0]
    assert not Spectrum.objects.exists()


def test_an_upload_just_after_the_closing_is_refused(upload, close):
    _, late = race(close, upload)
    assert "takes no uploads" in late.json()["campaign"][0]
    assert not Spectrum.objects.exists()


def test_an_upload_just_before_the_closing_is_blind_and_is_waited_for(rr, upload, close):
    def close_and_publish():
        close()
        return publish(rr.campaign, rr.coordinator.user)

    in_time, refusal = race(upload, close_and_publish)
    assert in_time.status_code == 201
    assert not Spectrum.objects.get().after_unblinding
    assert "still being computed" in refusal.message


def test_two_publishes_make_one_version(publish_and_exclude):
    publishing, _ = publish_and_exclude
    first, second = race(publishing, publishing)
    assert list(Publication.objects.all()) == [first]
    assert "The campaign is published" in second.message


def test_an_exclusion_during_a_publish_is_refused(publish_and_exclude):
    publication, refusal = race(*publish_and_exclude)
    assert (publication.version, type(refusal)) == (1, ValidationError)
    assert not Exclusion.objects.exists()


def test_a_publish_during_an_exclusion_waits_for_the_new_evaluation(publish_and_exclude):
    publishing, excluding = publish_and_exclude
    _, refusal = race(excluding, publishing)
    assert "still being computed" in refusal.message
    run_jobs()
    cell = publishing().evaluation.cells.filter(quantity="hemispherical").first()
    assert cell.assigned_value == pytest.approx((0.94 + 0.941) / 2)


def test_of_four_workers_told_about_one_job_one_runs_it(upload):
    upload()
    job = Job.objects.get(kind="reduce")
    at_once(*[lambda: run_job(job.id)] * 4)
    job.refresh_from_db()
    assert (job.status, job.attempts, Reduction.objects.count()) == ("done", 1, 1)


def test_a_job_that_starts_during_an_upload_does_not_miss_it(upload):
    upload(0.90)
    job = Job.objects.get(kind="reduce")
    race(lambda: upload(0.92), lambda: run_job(job.id))
    run_jobs()
    result = Result.objects.get(reduction__is_current=True, quantity="hemispherical")
    assert result.value == pytest.approx(0.91)
