import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext

from computations.comparisons.publication import obstacle_to_publishing
from computations.plants.models import CachedDistribution, ReferenceField
from computations.results.models import Result
from sitekit.jobs.models import Job
from sitekit.jobs.runner import run_job
from tests.support.fields import ALMERIA, FIELD, SLOPED, computed, measure, on_layout, upload
from tests.support.rounds import run_jobs

PAGE = "/campaigns/rr/fields/"


def add(rr, field=ALMERIA, name="Trough"):
    return rr.coordinator.browser.post(f"{PAGE}new/", {"name": name, **field})


def field_results():
    return Result.objects.filter(quantity="field", reduction__is_current=True)


def field_cell(rr):
    [cell] = [cell for cell in rr.comparison().json()["cells"] if cell["quantity"] == "field"]
    return cell


def test_labs_are_compared_in_a_reference_field(rr):
    for member, level in zip(rr.labs, (0.930, 0.932), strict=True):
        measure(member, dict.fromkeys(SLOPED, level))
    add(rr)
    cell = field_cell(rr)
    assert cell["assigned_value"] == pytest.approx(0.931)
    assert sorted(lab["value"] for lab in cell["labs"]) == pytest.approx([0.930, 0.932])
    assert {result.key for result in field_results()} == {
        f"field-{ReferenceField.objects.get().id}"
    }
    own_page = rr.labs[0].browser.get(PAGE).text
    assert ("93.00 ± 0.70" in own_page, "93.20" in own_page) == (True, False)


def test_a_curve_that_lacks_a_planned_angle_stays_out_of_the_consensus(rr, client):
    measure(rr.labs[0], SLOPED)
    measure(rr.labs[1], {10: 0.95})
    add(rr)
    consensus = field_cell(rr)["assigned_value"]
    assert field_results().get(partial=True).reduction.entry == rr.labs[1].entry
    assert consensus == pytest.approx(field_results().get(partial=False).value)
    rr.publish()
    published = computed(client, FIELD, ALMERIA).json()["reflectance"]
    assert published == pytest.approx(consensus, abs=0.0005)  # its surface changes with the cone
    assert "Field: Trough" in client.get("/materials/rr-glass/").text


def test_publishing_waits_for_the_field_and_for_all_that_follows_from_it(rr):
    measure(rr.labs[0], SLOPED)
    rr.close()
    add(rr)
    while job := Job.objects.filter(group=rr.campaign.id).unfinished().first():
        assert obstacle_to_publishing(rr.campaign).kind == "pending"
        run_job(job.id)
    assert obstacle_to_publishing(rr.campaign) is None
    assert rr.campaign.evaluations.get(is_current=True).cells.filter(quantity="field").exists()


def test_a_reduction_that_runs_before_the_field_is_ready_is_redone(rr):
    add(rr)
    measure(rr.labs[0], SLOPED)
    run_job(Job.objects.get(kind="reduce").id)
    assert (Result.objects.count(), field_results().count()) == (3, 0)
    assert "data-pending" in rr.labs[0].browser.get(PAGE).text
    run_jobs()
    assert field_results().count() == 1


def test_results_need_neither_the_cache_nor_a_distribution_of_this_release(rr):
    add(rr)
    measure(rr.labs[0], SLOPED)
    run_jobs()
    assert not CachedDistribution.objects.exists()
    ReferenceField.objects.update(packed=b"sunconic angle distribution 0")
    measure(rr.labs[1], SLOPED)
    run_jobs()
    first, second = field_results()
    assert first.value == second.value


def test_a_field_that_fails_holds_up_publishing_until_it_is_removed(rr):
    measure(rr.labs[0], SLOPED)
    uploaded = upload(rr.coordinator.api, b"x,y,z\n0,300,150\n")
    add(rr, on_layout(uploaded))
    rr.close()
    assert obstacle_to_publishing(rr.campaign).kind == "failed"
    assert "is below the field" in rr.coordinator.browser.get(PAGE).text
    file_path = f"/api/v1/field-files/{uploaded.json()['id']}/"
    assert "defines the reference field" in rr.coordinator.api.delete(file_path).text
    rr.coordinator.browser.post(f"{PAGE}{ReferenceField.objects.get().id}/remove/")
    run_jobs()
    assert obstacle_to_publishing(rr.campaign) is None


def test_only_a_coordinator_changes_fields_and_only_before_publishing(rr, client):
    measure(rr.labs[0], SLOPED)
    add(rr)
    assert not rr.coordinator.browser.get(f"{PAGE}new/").context["form"].errors
    assert "of this name already" in add(rr).text
    assert "one of your own files" in add(rr, on_layout(upload(client)), "Expiring").text
    remove = f"{PAGE}{ReferenceField.objects.get().id}/remove/"
    for path in (f"{PAGE}new/", remove):
        assert rr.labs[0].browser.post(path, {"name": "Mine", **ALMERIA}).status_code == 404
    rr.publish()
    assert "are fixed" in add(rr, name="Late").text
    rr.coordinator.browser.post(remove)
    assert ReferenceField.objects.count() == 1


def test_queries_do_not_grow_with_labs(rr):
    add(rr)
    counts = []
    for member in rr.labs:
        measure(member, SLOPED)
        run_jobs()
        with CaptureQueriesContext(connection) as queries:
            rr.coordinator.browser.get(PAGE)
        counts.append(len(queries))
    assert counts[0] == counts[1]


def test_a_lab_does_not_learn_that_another_labs_job_is_pending(rr):
    measure(rr.labs[0], SLOPED)
    add(rr, on_layout(upload(rr.coordinator.api, b"x,y,z\n0,300,150\n")))  # fails: leaves a gap
    run_jobs()
    measure(rr.labs[1], SLOPED)
    assert "data-pending" not in rr.labs[0].browser.get(PAGE).text
    measure(rr.labs[0], {10: 0.94})
    assert "data-pending" in rr.labs[0].browser.get(PAGE).text
