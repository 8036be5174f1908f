import threading
from dataclasses import replace
from datetime import timedelta

from django.utils import timezone

from computations.plants import distributions, limits
from computations.plants.models import CachedDistribution, FieldFile
from computations.plants.tasks import tidy_fields
from sitekit.jobs.models import Job
from tests.support.fields import ALMERIA, FIELD, LAYOUT, computed, forget, on_layout, upload
from tests.support.rounds import run_jobs


def at(latitude):
    return ALMERIA | {"latitude": latitude}


def tidy():
    tidy_fields.request("")
    run_jobs()


def distribution_jobs():
    return Job.objects.filter(kind="distribution")


def test_a_full_queue_refuses_new_fields_but_not_polls_or_accounts(published, client):
    most = limits.ANONYMOUS.queued_distributions
    assert {client.get(FIELD, at(latitude)).status_code for latitude in range(most)} == {202}
    for path, more in ((FIELD, {}), ("/field-reflectance/", {"material": "rr-glass@1"})):
        refused = client.get(path, at(50) | more)
        assert (refused.status_code, refused["Retry-After"]) == (429, "5")
    assert CachedDistribution.objects.count() == distribution_jobs().count() == most
    assert client.get(FIELD, at(0)).status_code == 202
    assert published.labs[0].api.get(FIELD, at(50)).status_code == 202


def test_only_a_few_requests_wait_and_none_for_a_file(published, client, monkeypatch):
    waited = []
    monkeypatch.setattr(distributions, "LONGEST_WAIT_S", 20)
    monkeypatch.setattr(distributions, "wait_for", lambda jobs, seconds: waited.append(seconds))
    monkeypatch.setattr(limits, "waiting_threads", threading.BoundedSemaphore(1))
    client.get(FIELD, on_layout(upload(client)))
    client.get(FIELD, ALMERIA)
    with limits.waiting_threads:
        assert client.get(FIELD, ALMERIA).status_code == 202
    assert waited == [20, 0]


def test_only_a_few_requests_work_on_files_at_once(db, client, monkeypatch):
    monkeypatch.setattr(limits, "working_threads", threading.BoundedSemaphore(1))
    with limits.working_threads:
        assert upload(client).status_code == 429
    assert [upload(client, content).status_code for content in (b"x,y", LAYOUT)] == [400, 201]


def test_the_cache_evicts_the_least_used_with_its_job(published, client, monkeypatch):
    monkeypatch.setattr(limits, "CACHE_ROWS", 2)
    for latitude in (10, 20, 10, 30):
        forget()
        assert computed(client, FIELD, at(latitude)).status_code == 200
    assert {row.field["latitude"] for row in CachedDistribution.objects.all()} == {10, 30}
    monkeypatch.setattr(limits, "CACHE_BYTES", 1.5 * CachedDistribution.objects.first().size_bytes)
    tidy()
    assert CachedDistribution.objects.count() == distribution_jobs().count() == 1


def test_a_failure_is_not_computed_again_and_is_forgotten_later(published, client):
    query = on_layout(upload(client, b"x,y,z\n0,300,150\n"))
    assert computed(client, FIELD, query).status_code == 400
    assert not distribution_jobs().unfinished().exists()
    distribution_jobs().update(finished_at=timezone.now() - timedelta(hours=1))
    tidy()
    assert CachedDistribution.objects.count() == distribution_jobs().count() == 0


def test_a_visitors_file_expires_with_all_that_was_made_of_it(published, client):
    query = on_layout(upload(client))
    assert computed(client, FIELD, query).status_code == 200
    FieldFile.objects.update(expires_at=timezone.now())
    assert client.get(FIELD, query).status_code == 404
    tidy()
    assert not any(rows.exists() for rows in (FieldFile.objects, CachedDistribution.objects))
    assert not distribution_jobs().exists()


def test_visitors_share_one_room_in_which_old_files_give_way(db, client, monkeypatch):
    small = replace(limits.ANONYMOUS, file_bytes=len(LAYOUT), total_bytes=2 * len(LAYOUT))
    monkeypatch.setattr(limits, "ANONYMOUS", small)
    assert "larger than" in upload(client, LAYOUT + b"1,1").json()["file"][0]
    first, second, third = upload(client), upload(client), upload(client)
    assert (second.status_code, third.status_code, third["Retry-After"]) == (201, 429, "600")
    oldest = FieldFile.objects.filter(id=first.json()["id"])
    oldest.update(created_at=timezone.now() - timedelta(hours=2))
    assert (upload(client).status_code, oldest.exists()) == (201, False)


def test_an_account_has_a_quota_of_its_own(rr, monkeypatch):
    monkeypatch.setattr(limits, "ACCOUNT", replace(limits.ACCOUNT, files=1))
    monkeypatch.setattr(limits, "SITES_OF_AN_ACCOUNT", 1)
    first, second = (member.api for member in rr.labs)
    sent = [upload(first), upload(first, name="other.csv"), upload(second), upload(first)]
    assert [answer.status_code for answer in sent] == [201, 400, 201, 201]
    assert sent[3].json()["id"] == sent[0].json()["id"] != sent[2].json()["id"]
    site = {"name": "Here", "latitude": 1, "longitude": 2}
    assert [first.post("/api/v1/sites/", site).status_code for _ in range(2)] == [201, 400]
