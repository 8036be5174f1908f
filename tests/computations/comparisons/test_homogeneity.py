"""A pilot's test of the specimens, from the draft to the report."""

import math

import numpy as np
import pytest
from scipy import stats

from computations.comparisons import review
from computations.comparisons.models import HomogeneityTest
from labs.campaigns import open_campaign
from labs.enrolment import add_entry
from labs.models import Campaign, Entry
from labs.specimens import add_specimens
from portal.operations.verification.results import check_evaluations
from sunconic.archive import reproduce
from tests.publications.reports.conftest import fetch, text_of, unzipped
from tests.support.rounds import Round, assert_scores_follow_from_their_terms, run_jobs, table
from tests.support.snapshots import built_once

PAGE = "/campaigns/rr/homogeneity/"
READINGS = {
    "G1": (0.9400, 0.9410),
    "G2": (0.9412, 0.9404),
    "G3": (0.9250, 0.9262),
    "G4": (0.9396, 0.9408),
}
F = stats.f_oneway(*READINGS.values()).statistic
WITHIN = sum((a - b) ** 2 / 2 for a, b in READINGS.values()) / 4
S_S = math.sqrt((F - 1) * WITHIN / 2)


def draft(labels=READINGS):
    rr = Round.create(labs=("alpha", "beta", "gamma"), sigma_pt=0.005)
    Campaign.objects.update(state="draft")
    add_specimens([rr.campaign.samples.get(code="glass")], list(labels))
    return rr


def name_pilot(rr, lab):
    named = rr.coordinator.browser.post(f"{PAGE}pilot/", {"lab": lab.lab.id})
    assert named.status_code == 302


def measure(lab, readings=READINGS):
    for specimen, levels in readings.items():
        for level in levels:
            assert lab.upload(table(level), specimen=specimen).status_code == 201
    run_jobs()


def run_the_round(rr):
    open_campaign(rr.campaign, rr.coordinator.user)
    for lab, level in zip(rr.labs, (0.940, 0.941, 0.926), strict=True):
        lab.upload(table(level))
        lab.upload_conic(table(level - 0.01))
        lab.upload(table(level), sample="polymer")


@pytest.fixture
@built_once
def piloted(db):
    rr = draft()
    name_pilot(rr, rr.labs[0])
    measure(rr.labs[0])
    return rr


def test_in_a_draft_the_low_specimen_fails_by_name(piloted):
    (test,) = piloted.comparison().json()["homogeneity"]
    assert (test["passes"], test["odd"], test["limit"]) == (False, ["G3"], 0.0015)
    assert (test["f"], test["s_w"], test["s_s"]) == pytest.approx((F, WITHIN**0.5, S_S))
    alpha, beta, _ = piloted.labs
    for reader in (piloted.coordinator, alpha):
        assert "Fails. Specimen G3 lies 1.49 %-p below the others." in reader.browser.get(PAGE).text
    assert beta.browser.get(PAGE).status_code == 404


def test_it_enters_the_scores_and_the_report(piloted, client, tmp_path):
    run_the_round(piloted)
    run_jobs()
    assert "Specimen G3" not in piloted.labs[1].browser.get(PAGE).text
    cells = piloted.comparison().json()["cells"]
    assert [c["extra_uncertainty"] for c in cells] == pytest.approx([S_S, S_S, 0])
    assert_scores_follow_from_their_terms(cells)
    # The lab that got the low specimen is not blamed for it, and the pilot's entry is not scored.
    signals = [sorted(lab["signal"] for lab in cell["labs"]) for cell in cells]
    assert signals[0] == ["none"] * 3
    assert signals[2] != signals[0]

    piloted.close()
    assert (
        "fail the test of homogeneity"
        in piloted.coordinator.browser.get("/campaigns/rr/publishing/").text
    )
    seen = piloted.labs[1].browser.get(PAGE).text
    assert "Specimen G3" in seen
    assert "alpha" not in seen
    assert piloted.coordinator.api.post("/api/v1/campaigns/rr/publish/").status_code == 201
    report = text_of(fetch(client, "report.pdf"))
    assert "The specimens of glass fail the test of homogeneity." in report
    assert "Specimen G3" in report
    assert "differences between the specimens" in client.get("/materials/rr-glass/").text
    (tmp_path / "a.zip").write_bytes(fetch(client, "archive.zip"))
    assert reproduce(tmp_path / "a.zip").differences == ()


def test_a_specimen_that_is_held_back_leaves_the_test(piloted):
    pilot = piloted.labs[0]
    for spectrum in pilot.participation.entries.get(counts=False).spectra.filter(
        specimen__label="G3"
    ):
        withdrawn = pilot.api.post(f"/api/v1/spectra/{spectrum.id}/withdrawal/", {"reason": "Kept"})
        assert withdrawn.status_code == 200
    (test,) = piloted.comparison().json()["homogeneity"]
    assert (test["passes"], test["specimens"]) == (True, ["G1", "G2", "G4"])


def test_a_coordinator_who_competes_does_not_see_another_labs_test(piloted):
    piloted.labs[1].lab.members.add(piloted.coordinator.user)
    entry = Entry.objects.get(tests_homogeneity=True)
    piloted.coordinator.browser.post(f"{PAGE}{entry.id}/stop/")
    seen = piloted.coordinator.browser.get(PAGE).text
    assert "92.5" not in seen
    assert "Fails" not in seen
    assert piloted.comparison().status_code == 404


def test_a_labs_own_specimens_serve_once_the_coordinator_says_so(db, client, tmp_path):
    """Labels that name the labs would give their codes away, so others get numbers."""
    readings = dict(
        zip(("for-alpha", "for-beta", "for-gamma", "spare"), READINGS.values(), strict=True)
    )
    rr = draft(readings)
    rr.campaign.participations.update(shares_spectra=True)
    open_campaign(rr.campaign, rr.coordinator.user)
    alpha, beta, _ = rr.labs
    measure(alpha, readings)
    beta.upload(table(0.94))
    assert rr.comparison().json()["homogeneity"] == []
    assert "has measured several specimens" in rr.coordinator.browser.get(PAGE).text
    rr.coordinator.browser.post(f"{PAGE}{alpha.entry.id}/use/")
    answer = rr.comparison().json()
    assert (answer["homogeneity"][0]["odd"], len(answer["cells"][0]["labs"])) == (["for-gamma"], 2)

    rr.publish()
    assert rr.comparison(beta).json()["homogeneity"][0]["odd"] == ["no. 1"]
    (tmp_path / "a.zip").write_bytes(archive := fetch(client, "archive.zip"))
    rr.labs[2].lab.name = "Renamed"
    rr.labs[2].lab.save()
    assert rr.comparison(beta).json()["homogeneity"][0]["odd"] == ["no. 1"]
    assert b"gamma" not in b"".join(unzipped(archive).values())
    found = reproduce(tmp_path / "a.zip")
    assert (found.differences, found.results_from_spectra) == ((), 2)


def test_a_pilot_without_data_can_be_dropped(db):
    rr = draft()
    name_pilot(rr, rr.labs[0])
    entry = Entry.objects.get(tests_homogeneity=True)
    rr.coordinator.browser.post(f"{PAGE}{entry.id}/stop/")
    assert list(rr.labs[0].participation.entries.all()) == [rr.labs[0].entry]
    assert rr.labs[0].browser.get("/campaigns/rr/").status_code == 404


def test_a_specimen_with_a_shorter_scan_stays_in_the_test(db):
    rr = draft()
    name_pilot(rr, rr.labs[0])
    measure(rr.labs[0], {label: READINGS[label] for label in ("G1", "G2", "G4")})
    for level in READINGS["G3"]:
        rr.labs[0].upload(table(level, np.arange(340, 2501, 20)), specimen="G3")
    (test,) = rr.comparison().json()["homogeneity"]
    assert (test["odd"], test["s_s"]) == (["G3"], pytest.approx(S_S))


def test_an_exclusion_keeps_the_test_and_the_loss_of_its_pilot_is_told(db, client):
    rr = draft()
    open_campaign(rr.campaign, rr.coordinator.user)
    alpha, *others = rr.labs
    measure(alpha)
    for lab in others:
        lab.upload(table(0.94))
    browser = rr.coordinator.browser
    browser.post(f"{PAGE}{alpha.entry.id}/use/")
    rr.close()
    cell = rr.campaign.evaluations.get(is_current=True).cells.get()
    review.exclude(cell, alpha.entry, rr.coordinator.user, "An offset")
    assert rr.comparison().json()["cells"][0]["specimen_uncertainty"] == pytest.approx(S_S)

    take_out = f"/campaigns/rr/participants/{alpha.participation.id}/remove/"
    assert "This lab is a pilot" in browser.get(take_out).text
    browser.post(take_out, {"reason": "It left"})
    run_jobs()
    assert "A pilot lab was taken out" in browser.get("/campaigns/rr/publishing/").text
    rr.coordinator.api.post("/api/v1/campaigns/rr/publish/")
    report = text_of(fetch(client, "report.pdf"))
    assert "took 1 lab out of the campaign" in report
    assert "excluded no result" not in report


@pytest.mark.parametrize(("specimen", "change"), [("G1", -0.004), ("G3", 0)])
def test_a_repeat_compares_each_specimen_with_itself(db, specimen, change):
    rr = draft()
    open_campaign(rr.campaign, rr.coordinator.user)
    pilot = rr.labs[0]
    measure(pilot)
    later = add_entry(pilot.participation, "Later", repeats=pilot.entry)
    for level in READINGS[specimen]:
        pilot.upload(table(level + change), specimen=specimen, entry=later.code)
    (cell,) = rr.comparison().json()["cells"]
    assert cell["extra_uncertainty"] == pytest.approx(abs(change) / math.sqrt(3), abs=1e-9)


def test_verify_finds_an_altered_verdict(piloted):
    test = HomogeneityTest.objects.get(evaluation__is_current=True)
    assert check_evaluations().faults == []
    test.figures |= {"passes": True}
    test.save()
    assert check_evaluations().faults == ["rr: its tests of homogeneity differ"]
