from datetime import timedelta

import pytest
from django.contrib import admin
from django.urls import reverse
from django.utils import timezone

from labs.models import ApiToken, User
from sitekit.jobs.models import Job
from tests.support.rounds import Person, run_jobs, table

JOBS = "/admin/jobs/job/"


@pytest.fixture
def operator(rr):
    for lab in rr.labs:
        lab.upload(table(0.94))
    return Person("operator@example.org", is_staff=True, is_superuser=True).browser


def address(model, page, *arguments):
    return reverse(f"admin:{model._meta.app_label}_{model._meta.model_name}_{page}", args=arguments)


def test_every_model_can_be_read_and_none_but_accounts_changed(rr, operator):
    rr.publish()
    hashes = [User.objects.first().password, ApiToken.objects.first().digest]
    for model in admin.site._registry:
        assert operator.get(address(model, "changelist")).status_code == 200
        assert operator.post(address(model, "add")).status_code == 403
        if row := model.objects.first():
            page = operator.get(address(model, "change", row.pk))
            assert page.status_code == 200
            assert not any(secret in page.text for secret in hashes)
            assert operator.post(address(model, "delete", row.pk)).status_code == 403
            if model is not User:
                assert operator.post(address(model, "change", row.pk)).status_code == 403


def test_an_account_that_is_turned_off_loses_its_token_at_once(rr, operator):
    alpha = rr.labs[0]
    operator.post(address(User, "change", alpha.user.pk), {"email": "other@example.org"})
    assert alpha.api.get("/api/v1/campaigns/rr/spectra/").status_code == 401
    assert User.objects.get(pk=alpha.user.pk).email == "alpha@example.org"


def test_only_operators_get_in_and_only_through_the_sites_sign_in(rr, operator, client):
    assert rr.coordinator.browser.get(JOBS, follow=True).status_code == 404
    assert client.get(JOBS, follow=True).request["PATH_INFO"] == "/sign-in/"
    credentials = {"username": "operator@example.org", "password": "correct horse"}
    assert client.post("/admin/login/", credentials).url.startswith("/sign-in/")
    assert 'href="/admin/"' in operator.get("/").text
    assert 'href="/admin/"' not in rr.coordinator.browser.get("/").text


def test_failed_and_stuck_jobs_are_listed_and_can_be_retried(operator, client):
    failed, stuck = Job.objects.filter(kind="reduce")
    Job.objects.exclude(kind="reduce").delete()
    long_ago = timezone.now() - timedelta(minutes=6)
    Job.objects.filter(id=failed.id).update(status="failed", attempts=4, error="Given up")
    Job.objects.filter(id=stuck.id).update(status="running", attempts=1, due_at=long_ago)
    counts = {state: count for state, _, count in operator.get("/admin/").context["job_counts"]}
    assert counts == {"queued": 0, "running": 1, "stuck": 1, "failed": 1}
    assert list(operator.get(JOBS + "?state=stuck").context["cl"].result_list) == [stuck]
    assert client.get("/readyz").json() == {"status": "degraded", "broker": "ok", "jobs": "stuck"}

    operator.post(JOBS, {"action": "retry", "_selected_action": [failed.id, stuck.id]})
    run_jobs()
    assert set(Job.objects.values_list("status", flat=True)) == {"done"}
    assert client.get("/readyz").json()["status"] == "ok"


def test_a_retry_leaves_a_finished_job_alone(operator):
    run_jobs()
    everything = list(Job.objects.values_list("id", flat=True))
    operator.post(JOBS, {"action": "retry", "_selected_action": everything})
    assert not Job.objects.unfinished().exists()
