import hashlib
from datetime import timedelta

import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext
from django.utils import timezone

from computations.comparisons.publication import publish, result_jobs
from publications.reports import api
from sitekit.jobs.models import Job
from tests.publications.reports.conftest import fetch, get, listed
from tests.support.rounds import Person, run_jobs, table

PUBLIC = ["report.pdf", "tables.xlsx", "assigned-values.csv", "results.csv", "archive.zip"]


def names(client):
    return [file["name"] for file in listed(client)[0]["files"]]


def test_the_list_follows_the_jobs_which_do_not_hold_up_publishing(rr, client, monkeypatch):
    monkeypatch.setattr(api, "WAIT_FOR_FILE_S", 0)
    rr.publish()
    assert not result_jobs(rr.campaign).unfinished().exists()
    assert "data-pending" in client.get("/publications/rr/1/").text
    assert get(client, "report.pdf").status_code == 409
    run_jobs()
    page = client.get("/publications/rr/1/").text
    assert "data-pending" not in page
    for file in listed(client)[0]["files"]:
        response = client.get(file["url"], headers={"Accept": file["content_type"]})
        assert f'href="{file["url"]}"' in page
        assert hashlib.sha256(response.content).hexdigest() == file["sha256"]
        assert f'filename="rr-v1-{file["name"]}"' in response["Content-Disposition"]


def test_a_sheet_goes_only_to_its_lab_and_the_coordinators(rr, client):
    rr.publish()
    own, other = rr.labs[:2]
    sheet = f"sheet-{own.participation.code}.pdf"
    assert fetch(own.api, sheet) == fetch(rr.coordinator.browser, sheet)
    assert names(own.api) == [*PUBLIC, sheet]
    stranger = Person("developer@example.org", is_coordinator=True).api
    assert names(client) == names(stranger) == PUBLIC
    for outsider in (client, stranger, other.api):
        assert get(outsider, sheet).status_code == 404


def test_the_comparison_the_publishing_page_and_the_material_list_the_files(rr):
    assert "Files of version" not in rr.coordinator.browser.get("/campaigns/rr/publishing/").text
    rr.publish()
    run_jobs()
    for page in ("/campaigns/rr/comparison/", "/campaigns/rr/publishing/", "/materials/rr-glass/"):
        assert "/publications/1/files/report.pdf" in rr.coordinator.browser.get(page).text


def test_a_closed_catalogue_closes_the_files_too(rr, client, settings):
    rr.publish()
    settings.PUBLIC_CATALOGUE = False
    assert get(client, "report.pdf").status_code == 401
    assert client.get("/api/v1/campaigns/rr/publications/").status_code == 401
    assert client.get("/publications/rr/1/").status_code == 302
    assert names(Person("developer@example.org").api) == PUBLIC


def test_an_unpublished_campaign_is_unknown_to_outsiders(rr, client):
    assert client.get("/api/v1/campaigns/rr/publications/").status_code == 404
    assert listed(rr.labs[0].api) == []


def test_odd_addresses_are_not_found(rr, client):
    rr.publish()
    for name, version in [("report.pdf", 2), ("report.pdf", 10**30), ("%00", 1), ("x" * 999, 1)]:
        assert get(client, name, version).status_code == 404


@pytest.mark.parametrize(("minutes_ago", "status"), [(1, "failed"), (60, "pending")])
def test_a_failure_is_shown_and_later_tried_again(rr, client, minutes_ago, status):
    rr.publish()
    then = timezone.now() - timedelta(minutes=minutes_ago)
    Job.objects.unfinished().update(status="failed", finished_at=then)
    assert {file["status"] for file in listed(client)[0]["files"]} == {status}


def test_more_labs_need_no_more_queries(rr):
    def queries():
        with CaptureQueriesContext(connection) as captured:
            assert rr.coordinator.browser.get(f"/publications/rr/{version}/").status_code == 200
        return len(captured)

    version = rr.publish().version
    few = queries()
    rr.campaign.state = "open"
    rr.campaign.save()
    rr.add_labs("epsilon", "zeta")
    for lab in rr.labs[-2:]:
        lab.upload(table(0.94))
    rr.close()
    run_jobs()
    version = publish(rr.campaign, rr.coordinator.user, "Two more labs.").version
    assert queries() == few
