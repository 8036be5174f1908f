import math

import pytest
from django.core.exceptions import ValidationError

from computations.comparisons.models import Exclusion, Message
from computations.comparisons.publication import publish
from labs.enrolment import add_entry
from labs.models import Campaign, Entry
from labs.plans import change_method
from spectra.models import Spectrum
from spectra.uploads import withdraw_spectrum
from tests.computations.comparisons.paths import cell_page, result_page
from tests.support.rounds import run_jobs, table
from tests.support.snapshots import built_once


def only_cell(rr, person=None):
    (cell,) = rr.comparison(person).json()["cells"]
    return cell


def score_of(rr, lab, person=None):
    return next(each for each in only_cell(rr, person)["labs"] if each["code"] == lab.entry.code)


def exclude(rr, lab, reason="The sample was not cleaned.", by=None):
    browser = (by or rr.coordinator).browser
    return browser.post(result_page(rr, lab), {"exclude": "yes", "reason": reason})


def let_resubmit(rr, lab):
    fields = {"lab": lab.participation.code, "days": 3}
    assert rr.coordinator.browser.post("/campaigns/rr/review/", fields).status_code == 302


@pytest.fixture
@built_once
def closed(four_labs):
    Campaign.objects.update(consensus="weighted-mean")
    four_labs.close()
    return four_labs


def test_an_excluded_result_leaves_the_consensus_and_is_still_scored(closed):
    alpha, *_, delta = closed.labs
    assert only_cell(closed)["assigned_value"] == pytest.approx(0.95325)
    exclude(closed, delta)
    assert only_cell(closed)["assigned_value"] == pytest.approx(0.941)
    score = score_of(closed, delta, alpha)
    assert (score["deviation"], score["signal"]) == (pytest.approx(0.049), "action")
    assert score["exclusion"]["reason"] == "The sample was not cleaned."
    assert "example.org" not in score["exclusion"]["author"]


def test_lifting_an_exclusion_keeps_its_record(closed):
    delta = closed.labs[-1]
    exclude(closed, delta)
    closed.coordinator.browser.post(f"{result_page(closed, delta)}lift/")
    assert only_cell(closed)["assigned_value"] == pytest.approx(0.95325)
    assert Exclusion.objects.get().lifted_by == closed.coordinator.user
    trail = closed.campaign.events.filter(participation=delta.participation)
    assert {"Excluded", "Lifted"} <= {event.text.split()[0] for event in trail}


@pytest.mark.parametrize("reason", ["", " \n", "x" * 2001])
def test_an_exclusion_needs_a_reason(closed, reason):
    assert exclude(closed, closed.labs[0], reason).status_code == 200
    assert not Exclusion.objects.exists()


def test_only_a_coordinator_excludes_and_only_in_review_and_only_once(four_labs):
    alpha = four_labs.labs[0]
    run_jobs()
    assert "Close the campaign" in exclude(four_labs, alpha).text
    four_labs.close()
    assert exclude(four_labs, alpha, by=alpha).status_code == 404
    exclude(four_labs, alpha)
    assert "excluded already" in exclude(four_labs, alpha).text
    assert alpha.browser.post(f"{result_page(four_labs, alpha)}lift/").status_code == 404
    run_jobs()
    publish(four_labs.campaign, four_labs.coordinator.user)
    assert "Start a correction" in exclude(four_labs, four_labs.labs[1]).text
    assert Exclusion.objects.filter(lifted_at=None).count() == 1


def test_a_thread_is_between_the_coordinator_and_that_lab(closed):
    alpha, *_, delta = closed.labs
    path = result_page(closed, delta)
    closed.coordinator.browser.post(path, {"text": "Which <b>reference</b>?"})
    delta.browser.post(path, {"text": "An old one."})
    for reader in (closed.coordinator, delta):
        assert "Which &lt;b&gt;reference" in reader.browser.get(path).text
        assert "An old one." in reader.browser.get("/campaigns/rr/review/").text
    assert alpha.browser.get(path).status_code == 404
    assert alpha.browser.post(path, {"text": "Me too"}).status_code == 404
    assert "An old one." not in alpha.browser.get("/campaigns/rr/review/").text
    assert [each.from_coordinator for each in Message.objects.all()] == [True, False]


def test_the_other_side_is_told_of_a_message_but_not_its_text(closed, settings, mailoutbox):
    settings.SENDS_MAIL = True
    path = result_page(closed, closed.labs[0])
    closed.labs[0].browser.post(path, {"text": "Confidential"})
    run_jobs()
    (mail,) = mailoutbox
    assert mail.to == [closed.coordinator.user.email]
    assert path in mail.body
    assert "Confidential" not in mail.body


def test_a_resubmitted_result_is_marked_and_publishing_waits_for_the_leave(closed):
    alpha, *_, delta = closed.labs
    first = Spectrum.objects.get(entry=delta.entry)
    let_resubmit(closed, delta)
    assert delta.upload(table(0.943), replaces=first.id).status_code == 201
    assert [score_of(closed, lab, alpha)["revised"] for lab in (alpha, delta)] == [False, True]
    with pytest.raises(ValidationError, match="Leave to resubmit"):
        publish(closed.campaign, closed.coordinator.user)
    end = f"/campaigns/rr/review/labs/{delta.participation.code}/end-leave/"
    assert delta.browser.post(end).status_code == 404
    closed.coordinator.browser.post(end)
    assert delta.upload(table(0.942)).status_code == 400
    publish(closed.campaign, closed.coordinator.user)
    assert "revised after unblinding" in alpha.browser.get("/campaigns/rr/comparison/").text


def test_withdrawing_a_replicate_after_unblinding_is_a_revision_too(four_labs):
    delta = four_labs.labs[-1]
    delta.upload(table(0.943), replicate=2)
    four_labs.close()
    let_resubmit(four_labs, delta)
    withdraw_spectrum(Spectrum.objects.get(entry=delta.entry, replicate=1), delta.user, "High")
    score = score_of(four_labs, delta)
    assert (score["value"], score["revised"]) == (pytest.approx(0.943), True)


def test_a_thread_outlasts_its_result(closed):
    delta = closed.labs[-1]
    delta.browser.post(result_page(closed, delta), {"text": "Wrong sample."})
    let_resubmit(closed, delta)
    withdraw_spectrum(Spectrum.objects.get(entry=delta.entry), delta.user, "Wrong sample")
    run_jobs()
    assert "Wrong sample." in delta.browser.get(result_page(closed, delta)).text


def test_a_lab_cannot_give_itself_leave_or_a_reference(closed):
    alpha = closed.labs[0]
    leave = {"lab": alpha.participation.code, "days": 3}
    assert alpha.browser.post("/campaigns/rr/review/", leave).status_code == 404
    reference = {"value": 94, "uncertainty": 0.2, "source": "Ours"}
    assert alpha.browser.post(cell_page(closed), reference).status_code == 404


def test_a_reference_value_replaces_the_consensus_until_it_is_taken_back(closed):
    browser = closed.coordinator.browser
    browser.post(cell_page(closed), {"value": "94,5", "uncertainty": "0.24", "source": "Certified"})
    cell = only_cell(closed)
    assert (cell["assigned_value"], cell["outcome"]) == (pytest.approx(0.945), "reference")
    assert score_of(closed, closed.labs[0])["en"] == pytest.approx(-0.5 / 0.74)  # √(0.7² + 0.24²)
    assert "Certified" in closed.labs[0].browser.get(cell_page(closed)).text
    browser.post(f"{cell_page(closed)}no-reference/")
    assert only_cell(closed)["assigned_value"] == pytest.approx(0.95325)


@pytest.mark.parametrize("value", ["0.945", "nan", "1e999", "-3", "101", ""])
def test_a_reference_value_must_be_a_reflectance_in_percent(closed, value):
    fields = {"value": value, "uncertainty": "0.2", "source": "Certified"}
    assert closed.coordinator.browser.post(cell_page(closed), fields).status_code == 200
    assert only_cell(closed)["outcome"] != "reference"


def test_the_pilots_drift_widens_the_uncertainty_and_its_repeat_is_no_lab(four_labs):
    pilot = four_labs.labs[0]
    after = add_entry(pilot.participation, "After", instrument=pilot.entry.instrument)
    Entry.objects.filter(id=after.id).update(repeats=pilot.entry)
    pilot.upload(table(0.934), entry=after.code)
    for sample in ("glass", "polymer"):
        pilot.upload_conic(table(0.92), sample=sample, entry=pilot.entry.code)
    repeated, same_sample, other_sample = four_labs.comparison().json()["cells"]
    extra = 0.006 / math.sqrt(3)
    assert after.code not in [lab["code"] for lab in repeated["labs"]]
    assert repeated["standard_uncertainty"] == pytest.approx(math.hypot(0.0035 / 3**0.5, extra))
    assert same_sample["extra_uncertainty"] == pytest.approx(extra)
    assert other_sample["extra_uncertainty"] == 0
    assert "change of −0.60" in four_labs.coordinator.browser.get(cell_page(four_labs)).text


@pytest.mark.parametrize(("reach", "count"), [("result", 1), ("sample", 2), ("all", 3)])
def test_several_results_of_an_entry_are_excluded_and_taken_back_at_once(four_labs, reach, count):
    browser, delta = four_labs.coordinator.browser, four_labs.labs[-1]
    delta.upload_conic(table(0.98))
    delta.upload(table(0.97), sample="polymer")
    four_labs.close()
    page = result_page(four_labs, delta)
    browser.post(page, {"exclude": "yes", "reason": "No reference mirror.", "reach": reach})

    def excluded():
        cells = four_labs.comparison().json()["cells"]
        return [lab["code"] for cell in cells for lab in cell["labs"] if lab["exclusion"]]

    assert excluded() == [delta.entry.code] * count
    browser.post(f"{page}lift/", {"all": "yes"})
    assert excluded() == []


def test_results_without_a_score_are_not_passed_off_as_sound(four_labs):
    browser = four_labs.coordinator.browser
    Spectrum.objects.update(uncertainty=None)
    four_labs.close()
    for page in ("comparison", "review", "publishing"):
        assert "have no score" in browser.get(f"/campaigns/rr/{page}/").text
    change_method(four_labs.campaign, four_labs.coordinator.user, "Agreed.", sigma_pt=0.005)
    assert score_of(four_labs, four_labs.labs[-1])["signal"] == "action"
    assert "have no score" not in browser.get("/campaigns/rr/comparison/").text


def test_the_publishing_page_lists_what_is_still_open(four_labs):
    four_labs.add_labs("silent")
    Campaign.objects.update(consensus="weighted-mean")
    four_labs.close()
    alpha, *_, delta, silent = four_labs.labs
    alpha.browser.post(result_page(four_labs, alpha), {"text": "Is this right?"})
    page = four_labs.coordinator.browser.get("/campaigns/rr/publishing/")
    action, message, narrow, absent, name = (each.text for each in page.context["checklist"])
    assert delta.entry.code in action
    assert message == f"A message of {alpha.entry.code} has no answer."
    assert narrow == "The uncertainty of 1 of 1 assigned values is probably too small."
    assert absent == f"There is no result of {silent.entry.code}."
    assert "citation" in name


def test_a_faulty_repeat_is_set_aside_with_a_reason_that_all_labs_see(four_labs):
    alpha, *_, delta = four_labs.labs
    repeat = add_entry(delta.participation, "After", repeats=delta.entry)
    delta.upload(table(0.90), entry=repeat.code)
    four_labs.close()
    assert only_cell(four_labs)["extra_uncertainty"] == pytest.approx(0.09 / math.sqrt(3))
    assert score_of(four_labs, delta)["signal"] == "none"

    page, browser = "/campaigns/rr/review/", four_labs.coordinator.browser
    assert "by up to 10.39 %-p" in browser.get("/campaigns/rr/publishing/").text
    decision = {"repeat": repeat.id, "reason": "Another sample was measured."}
    assert delta.browser.post(page, {**decision, "set_aside": "yes"}).status_code == 404
    assert "is required" in browser.post(page, {"repeat": repeat.id, "set_aside": "yes"}).text
    browser.post(page, {**decision, "set_aside": "yes"})
    assert score_of(four_labs, delta)["signal"] == "action"
    plan = alpha.browser.get("/campaigns/rr/").text
    assert ("Another sample" in plan, "delta" in plan) == (True, False)
    browser.post(page, decision)
    assert only_cell(four_labs)["extra_uncertainty"] > 0
