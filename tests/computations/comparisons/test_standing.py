"""Who is in an assigned value under `robust`, as the API, the pages and the files tell it."""

import csv
import io
import json
import re

import numpy as np
import pytest

from computations.comparisons import publication
from computations.comparisons.charts import deviations_chart, incidence_charts, values_chart
from computations.comparisons.models import Admission
from computations.comparisons.review import exclude
from computations.comparisons.visibility import shown_in_public
from labs.drafts import create_campaign
from labs.enrolment import add_entry
from labs.models import Campaign, Entry
from sunconic.archive import reproduce
from tests.publications.reports.conftest import fetch, text_of, unzipped
from tests.support.rounds import (
    Round,
    assert_scores_follow_from_their_terms,
    run_jobs,
    scattered,
    table,
)
from tests.support.snapshots import built_once

REASON = "Its model was checked on this batch."


@pytest.fixture
@built_once
def mixed(db):
    """Alpha and beta measure at 10 and 60°. Gamma extrapolates from 10°, and delta starts late."""
    rr = Round.create(labs=("alpha", "beta", "gamma", "delta"), sigma_pt=0.005)
    rr.campaign.conditions.exclude(incidence_deg__in=(10, 60)).delete()
    alpha, beta, gamma, delta = rr.labs
    for lab, level in ((alpha, 0.900), (beta, 0.902)):
        lab.upload_conic(table(level + 0.02))
        lab.upload_conic(table(level), incidence_deg=60)
    second = add_entry(alpha.participation, "Second", instrument=alpha.entry.instrument)
    alpha.upload_conic(table(0.905), incidence_deg=60, entry=second.code)
    Entry.objects.filter(id=gamma.entry.id).update(model="tis_e")
    gamma.upload(table(0.95))
    gamma.upload_conic(table(scattered(0.95, sigma_nm=8)))
    delta.upload_conic(table(0.91, np.arange(400, 2501, 20)), incidence_deg=60)
    rr.campaign.participations.update(shares_spectra=True)
    rr.close()
    return rr


def cell_at(rr, incidence_deg):
    cells = rr.comparison().json()["cells"]
    return next(cell for cell in cells if cell["incidence_deg"] == incidence_deg)


def result_of(rr, lab, incidence_deg=60):
    return next(s for s in cell_at(rr, incidence_deg)["labs"] if s["code"] == lab.entry.code)


def page_of(rr, lab, incidence_deg=60):
    key = rr.campaign.conditions.get(incidence_deg=incidence_deg).id
    return f"/campaigns/rr/review/results/glass/{key}/{lab.entry.code}/"


def admit(rr, lab, reason=REASON, incidence_deg=60):
    path = f"{page_of(rr, lab, incidence_deg)}admit/"
    return rr.coordinator.browser.post(path, {"reason": reason}, follow=True)


def publish(rr):
    run_jobs()
    return publication.publish(rr.campaign, rr.coordinator.user)


def rows(content):
    return list(csv.DictReader(io.StringIO(content.decode("utf-8-sig"))))


def test_a_new_campaign_is_robust_even_as_a_copy_of_an_earlier_one(rr):
    assert rr.campaign.consensus == "robust"
    for earlier, copied in (("majority", "robust"), ("median", "median")):
        rr.use_consensus(earlier)
        copy = create_campaign(rr.coordinator.user, rr.campaign, title="Next")
        assert Campaign.objects.get(id=copy.id).consensus == copied


def test_an_extrapolated_value_is_scored_and_stays_out_where_two_labs_measured(mixed):
    gamma = mixed.labs[2]
    cell, result = cell_at(mixed, 60), result_of(mixed, gamma)
    assert (cell["assigned_value"], cell["labs_in_consensus"]) == (pytest.approx(0.901), 2)
    assert cell["standard_deviation"] == pytest.approx(0.002 / 2**0.5)
    assert (result["left_out"], result["counts"], result["signal"]) == (
        "outranked",
        False,
        "action",
    )
    reasons = sorted(str(lab["left_out"]) for lab in cell["labs"])
    assert reasons == ["None", "None", "further_entry", "outranked", "partial"]
    assert result_of(mixed, gamma, 10)["in_consensus"]
    assert_scores_follow_from_their_terms(mixed.comparison().json()["cells"])


def test_it_serves_again_once_only_one_lab_has_better(mixed):
    _, beta, gamma, _ = mixed.labs
    run_jobs()
    cell = mixed.campaign.evaluations.get(is_current=True).cells.get(incidence_deg=60)
    exclude(cell, beta.entry, mixed.coordinator.user, "Dirty.")
    assert result_of(mixed, beta)["left_out"] == "excluded"
    assert result_of(mixed, gamma)["in_consensus"]
    assert cell_at(mixed, 60)["caveats"] == ["modelled", "extrapolated"]


def test_a_coordinator_admits_it_with_a_reason_and_can_lift_that(mixed):
    alpha, _, gamma, _ = mixed.labs
    run_jobs()
    assert "Say why the result should count." in admit(mixed, gamma, " ").text
    assert "is not outranked" in admit(mixed, gamma, incidence_deg=10).text
    assert gamma.browser.post(f"{page_of(mixed, gamma)}admit/", {"reason": "x"}).status_code == 404
    assert not Admission.objects.exists()

    admit(mixed, gamma)
    assert cell_at(mixed, 60)["assigned_value"] > 0.901
    cells = mixed.comparison(alpha).json()["cells"]
    (admitted,) = (lab for cell in cells for lab in cell["labs"] if lab["admission"])
    assert (admitted["admission"]["reason"], admitted["in_consensus"]) == (REASON, True)

    mixed.coordinator.browser.post(f"{page_of(mixed, gamma)}lift-admission/")
    assert result_of(mixed, gamma)["left_out"] == "outranked"
    assert Admission.objects.get().lifted_by == mixed.coordinator.user


def test_an_admission_is_published_and_the_archive_reproduces_it(mixed, client, tmp_path):
    run_jobs()
    admit(mixed, mixed.labs[2])
    publish(mixed)
    assert REASON in text_of(fetch(client, "report.pdf"))
    files = unzipped(archive := fetch(client, "archive.zip"))
    assert [each["reason"] for each in json.loads(files["publication.json"])["admissions"]] == [
        REASON
    ]
    assert [row["modelled"] for row in rows(files["assigned-values.csv"])] == ["false", "true"]
    (tmp_path / "a.zip").write_bytes(archive)
    assert reproduce(tmp_path / "a.zip").differences == ()
    assert "is published" in admit(mixed, mixed.labs[2]).text


def test_tables_charts_and_the_report_agree_on_who_is_in(mixed, client, tmp_path):
    shown = shown_in_public(publish(mixed)).cells()
    inside = {
        (cell["label"], lab["code"]): lab["in_consensus"]
        for cell in mixed.comparison().json()["cells"]
        for lab in cell["labs"]
    }
    files = unzipped(archive := fetch(client, "archive.zip"))
    table_rows = rows(files["results.csv"])
    assert {(r["condition"], r["lab"]): not r["left_out"] for r in table_rows} == inside

    gamma, delta = (lab.entry.code for lab in mixed.labs[2:])
    (against_incidence,) = incidence_charts(shown)
    traces = [*against_incidence.traces, *deviations_chart(shown, gamma).traces]
    assert [t.hollow_rows() for t in traces if t.label.startswith(gamma)] == [[False, True]] * 2
    assert sum(all(t.hollow_rows()) for t in values_chart(shown[1]).traces) == 3

    report = text_of(fetch(client, "report.pdf"))
    assert f"{gamma} 1 of 2 its model is outranked (1)" in report
    assert f"{delta} 0 of 1 its spectrum covers too little (1)" in report
    entries = json.loads(files["publication.json"])["entries"]
    assert {each["code"] for each in entries if each["counts"]} == {
        code for (_, code), is_in in inside.items() if is_in
    }
    (tmp_path / "a.zip").write_bytes(archive)
    assert reproduce(tmp_path / "a.zip").differences == ()


@pytest.mark.parametrize("consensus", ["robust", "majority"])
def test_each_score_on_a_page_is_the_quotient_printed_under_it(rr, consensus):
    Campaign.objects.update(consensus=consensus, sigma_pt=0.005)
    rr.add_labs("gamma", "delta")
    for lab, level in zip(rr.labs, (0.934, 0.9426, 0.941, 0.949), strict=True):
        lab.upload(table(level))
    key = rr.comparison().json()["cells"][0]["key"]
    page = rr.coordinator.browser.get(f"/campaigns/rr/comparison/samples/glass/{key}/").text
    worked = re.findall(r'worked">(\S+)<small>\((\S+)\s−\s(\S+)\) /\s(\S+)</small>', page)
    assert len(worked) == 4 * 4
    for texts in worked:
        score, value, centre, divisor = (float(text.replace("−", "-")) for text in texts)
        assert score == pytest.approx((value - centre) / divisor, abs=0.08)


def test_an_earlier_method_is_warned_of_wherever_its_value_is_given(rr, client):
    rr.use_consensus("majority")
    rr.add_labs("gamma", "delta")
    for lab, level in zip(rr.labs, (0.930, 0.940, 0.942, 0.949), strict=True):
        lab.upload_conic(table(level))
    rr.publish()
    (cell,) = rr.comparison().json()["cells"]
    assert cell["standard_uncertainty"] < 0.003
    page = f"/campaigns/rr/comparison/samples/glass/{cell['key']}/"
    for text in (
        cell["warnings"][0],
        rr.coordinator.browser.get(page).text,
        rr.coordinator.browser.get("/campaigns/rr/comparison/").text,
        client.get("/api/v1/materials/rr-glass/").text,
        text_of(fetch(client, "report.pdf")),
        fetch(client, "assigned-values.csv").decode(),
    ):
        assert "probably too small" in text


def test_an_implausible_uncertainty_is_listed_in_review_for_its_lab_and_no_other(rr):
    alpha, beta = rr.labs
    alpha.upload(table(0.94), uncertainty=0.00007, coverage_factor=2)
    beta.upload(table(0.94))
    rr.close()
    for person, listed in ((rr.coordinator, True), (alpha, True), (beta, False)):
        assert ("0.007 %-p" in person.browser.get("/campaigns/rr/review/").text) == listed
    assert "far outside the usual" in rr.coordinator.browser.get("/campaigns/rr/publishing/").text
