import pytest
from django.core.exceptions import ValidationError

from computations.comparisons.publication import publish
from computations.comparisons.visibility import shown_in_public
from computations.results.models import Reduction
from labs.campaigns import close_campaign
from labs.models import Campaign, Entry
from labs.signals import setup_changed
from sitekit.jobs.models import Job
from sunconic.interlab import compare
from tests.computations.comparisons.paths import cell_page, result_page
from tests.support.rounds import run_jobs, table


def test_a_coordinator_closes_and_publishes_from_the_pages(rr):
    rr.labs[0].upload(table(0.9))
    assert rr.labs[0].browser.post("/campaigns/rr/close/").status_code == 404
    rr.coordinator.browser.post("/campaigns/rr/close/")
    run_jobs()
    assert rr.labs[0].browser.post("/campaigns/rr/publishing/").status_code == 404
    rr.coordinator.browser.post("/campaigns/rr/publishing/")
    assert rr.comparison(rr.labs[1]).json()["version"] == 1


def test_publishing_is_refused_until_the_results_are_in(rr):
    rr.labs[0].upload(table(0.9))
    with pytest.raises(ValidationError, match="in review"):
        publish(rr.campaign, rr.coordinator.user)
    close_campaign(rr.campaign, rr.coordinator.user)
    with pytest.raises(ValidationError, match="still being computed"):
        publish(rr.campaign, rr.coordinator.user)


def test_an_empty_campaign_cannot_be_published(rr):
    with pytest.raises(ValidationError, match="no result"):
        rr.publish()


def test_a_published_version_never_changes(rr):
    rr.labs[0].upload(table([0.1] * 5 + [0.9] * 106))
    rr.publish()
    frozen = rr.comparison().json()
    Campaign.objects.update(range_start_nm=400)
    setup_changed.send(Campaign, campaign=rr.campaign)
    assert rr.comparison().json() == frozen
    assert rr.campaign.evaluations.get(is_current=True).cells.get().assigned_value == pytest.approx(
        0.9
    )


def test_a_correction_is_a_new_version_and_the_old_one_stays_readable(four_labs):
    browser, (alpha, beta, *_) = four_labs.coordinator.browser, four_labs.labs
    four_labs.publish()
    first = four_labs.comparison(alpha).json()
    browser.post("/campaigns/rr/publishing/", {"correct": "yes", "reason": "A wrong sample."})
    browser.post(result_page(four_labs, beta), {"exclude": "yes", "reason": "Wrong sample."})
    run_jobs()
    assert "is under way" in alpha.browser.get("/campaigns/rr/comparison/").text
    assert browser.post("/campaigns/rr/publishing/", {"reason": " "}).status_code == 200
    browser.post("/campaigns/rr/publishing/", {"reason": "One result is excluded."})

    second = four_labs.comparison(alpha).json()
    assert second["version"] == 2
    assert second["cells"][0]["assigned_value"] == pytest.approx(0.9405)
    assert alpha.api.get("/api/v1/campaigns/rr/comparison/?version=1").json() == first
    old = alpha.browser.get("/campaigns/rr/comparison/?version=1").text
    assert "superseded" in old
    assert f"{cell_page(four_labs)}?version=1" in old
    for odd in ("3", "0", "x", "9" * 30):
        assert alpha.browser.get(f"/campaigns/rr/comparison/?version={odd}").status_code == 404


def test_a_failure_is_shown_with_its_cause_and_can_be_retried(four_labs):
    browser = four_labs.coordinator.browser
    four_labs.close()
    job = Job.objects.filter(kind="reduce", subject__startswith=str(four_labs.labs[0].entry.id))
    job.update(status="failed", error="the disk was full")
    with pytest.raises(ValidationError, match="could not be computed"):
        publish(four_labs.campaign, four_labs.coordinator.user)
    page = browser.get("/campaigns/rr/publishing/").text
    assert "Lab alpha" in page
    assert "The disk was full" in page
    assert four_labs.labs[0].browser.post("/campaigns/rr/publishing/recompute/").status_code == 404
    browser.post("/campaigns/rr/publishing/recompute/")
    run_jobs()
    assert publish(four_labs.campaign, four_labs.coordinator.user).version == 1


@pytest.mark.parametrize(
    "change",
    [
        lambda: Campaign.objects.update(sigma_pt=0.004),
        lambda: Entry.objects.filter(participation__lab__name="Lab beta").update(counts=False),
        lambda: Reduction.objects.update(method_version=0, input_digest="of an older release"),
    ],
    ids=["method", "entry", "release"],
)
def test_a_stale_evaluation_is_not_published(four_labs, change):
    four_labs.close()
    change()
    with pytest.raises(ValidationError, match="changed since"):
        publish(four_labs.campaign, four_labs.coordinator.user)
    four_labs.coordinator.browser.post("/campaigns/rr/publishing/recompute/")
    run_jobs()
    assert publish(four_labs.campaign, four_labs.coordinator.user).version == 1


def test_published_numbers_follow_from_the_stored_rows_alone(four_labs):
    four_labs.labs[0].upload(table(0.9404), replicate=2)
    Campaign.objects.update(sigma_pt=0.005)
    publication = four_labs.publish()
    Entry.objects.update(counts=False)
    (shown,) = shown_in_public(publication).cells()
    again = compare(
        **shown.compare_arguments(), consensus=publication.evaluation.method["consensus"]
    )
    assert again.assigned_value == shown.cell.assigned_value
    assert [(lab.en, lab.z) for lab in again.labs] == [(s.en, s.z) for s in shown.scores]
    assert shown.cell.precision["repeatability"] == pytest.approx(0.0004 / 2**0.5)
