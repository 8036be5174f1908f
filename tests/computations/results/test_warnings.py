import uuid

import pytest
from django.urls import reverse

from computations.results.warning_groups import TITLES
from labs.enrolment import add_entry
from spectra.models import Doubt
from spectra.models.doubts import SeenMark
from sunconic.checks import Cause
from sunconic.readers import read
from tests.computations.results.pages import NM, SILVER, progress_of, progress_page, report, silver
from tests.support.rounds import table

TINY = {"uncertainty": 0.00007, "coverage_factor": 2}
QUESTION = "is far below the usual"


def summary(groups):
    return {group.cause: len(group.flagged) for group in groups}


def mark(person, entry, records, cause="uncertainty", **fields):
    path = reverse("mark-seen", args=["rr", entry.id])
    return person.browser.post(path, {"cause": cause, "records": records, **fields}, follow=True)


@pytest.fixture
def lab(rr):
    return rr.labs[0]


@pytest.fixture
def questioned(lab):
    """The ids of two spectra that state too small an uncertainty."""
    sent = [lab.upload(silver(), **TINY), lab.upload(silver(0.98), sample="polymer", **TINY)]
    return [each.json()["id"] for each in sent]


def test_every_cause_has_a_title():
    assert TITLES.keys() == set(Cause)


def test_a_complete_lab_with_real_spectra_is_done_and_has_nothing_to_look_at(lab, reference_data):
    matrix = read(reference_data / "mirrors/HS1matrix.txt").series
    for sample, state in (("glass", "clean"), ("polymer", "soil")):
        sphere, *cones = (each for each in matrix if state in each.name)
        lab.upload(table(sphere.value, sphere.wavelength_nm), sample=sample)
        for cone, angle in zip(cones, (10, 30, 60), strict=True):
            stepped = table(cone.value - 0.02 * (cone.wavelength_nm > 2372), cone.wavelength_nm)
            lab.upload_conic(stepped, sample=sample, incidence_deg=angle)
    page = progress_page(lab).text
    assert "8 of 8 done" in page
    assert "to look at" not in page


def test_one_cause_is_one_item_and_its_cells_are_done(lab, questioned):
    report(lab, 0.93, quantity="sun_conic", incidence_deg=10, acceptance_mrad=15, **TINY)
    page = progress_page(lab).text
    assert "3 of 8 done" in page
    assert page.count(QUESTION) == 1
    assert "2 spectra and 1 reported value" in page


def test_only_an_entry_with_a_model_is_warned_of_a_poor_fit(lab):
    lab.upload(silver())
    dusty = lab.upload_conic(silver(0.6))
    answer = lab.result_of(dusty)
    assert (answer["fits"][0]["verdict"], answer["warnings"]) == ("poor", [])
    assert "oor fit" not in lab.browser.get(f"/spectra/{answer['id']}/").text

    modelling = add_entry(lab.participation, "Modelled", model="tis_e", spectra_from=lab.entry)
    assert summary(progress_of(lab, modelling).warnings.unseen) == {"poor_fit": 1}
    assert progress_of(lab, lab.entry).warnings.unseen == ()

    lab.participation.entries.update(model="tis_e")
    assert "poor fit" in lab.result_of(dusty)["warnings"][0]


def test_a_flat_line_points_to_reporting_values(lab):
    answer = lab.result_of(lab.upload(table(0.941)))
    assert [(each["cause"], each["seen"]) for each in answer["doubts"]] == [("flat", False)]
    link = f'{reverse("report-values", args=["rr"])}?entry={lab.entry.code}">Report values without'
    assert link in progress_page(lab).text
    assert link in lab.browser.get(f"/spectra/{answer['id']}/").text


def test_a_fault_is_kept_at_a_wavelength_that_the_plan_names(rr, lab):
    stepped = table(SILVER - 0.03 * (NM > 2372), NM)
    assert lab.result_of(lab.upload(stepped))["warnings"] == []
    rr.campaign.conditions.create(quantity="hemispherical", incidence_deg=8, wavelength_nm=2400)
    assert "at 2372 nm" in rr.labs[1].result_of(rr.labs[1].upload(stepped))["warnings"][0]


@pytest.mark.parametrize(
    ("kept", "cause", "note", "fate"),
    [
        (NM >= 335, "small_gap", "to be completed", "can complete it"),
        (NM <= 1500, "partial", "too much of the range", "is scored but will not count"),
    ],
)
def test_a_partial_spectrum_says_what_becomes_of_it(lab, kept, cause, note, fate):
    lab.upload(silver(kept=kept))
    progress = progress_of(lab)
    assert progress.done == (cause == "small_gap")
    assert note in progress.cells[0][0].reason
    (group,) = progress.warnings.unseen
    assert group.cause == cause
    assert fate in " ".join(group.shared_texts)


def test_a_mark_folds_a_warning_away_survives_recomputation_and_can_be_undone(lab):
    first = lab.upload(table(0.94)).json()["id"]
    progress_page(lab)
    stored = Doubt.objects.get().id
    page = mark(lab, lab.entry, first, "flat", back_to_spectrum=first)
    assert "Warnings seen" in page.text
    assert "Needs a look" not in page.text

    lab.upload_conic(table(0.93))
    warnings = progress_of(lab).warnings
    assert not Doubt.objects.filter(id=stored).exists()
    assert (summary(warnings.unseen), summary(warnings.seen)) == ({"flat": 1}, {"flat": 1})
    answer = lab.api.get(f"/api/v1/spectra/{first}/").json()
    assert (answer["doubts"][0]["seen"], len(answer["warnings"])) == (True, 1)

    mark(lab, lab.entry, first, "flat", undo="yes")
    assert summary(progress_of(lab).warnings.unseen) == {"flat": 2}


def test_a_whole_group_is_marked_and_other_causes_stay(lab, questioned):
    lab.upload_conic(table(0.7), **TINY)
    report(lab, 0.93, quantity="sun_conic", incidence_deg=30, acceptance_mrad=15, **TINY)
    _, group = progress_of(lab).warnings.unseen
    for _ in range(2):
        mark(lab, lab.entry, group.record_ids)
    warnings = progress_of(lab).warnings
    assert (summary(warnings.unseen), summary(warnings.seen)) == ({"flat": 1}, {"uncertainty": 4})


def test_a_coordinator_marks_for_a_lab_which_its_audit_trail_shows(rr, lab, questioned):
    page = mark(rr.coordinator, lab.entry, " ".join(questioned)).text
    assert "1 seen" in page
    assert QUESTION in page
    assert lab.participation == rr.campaign.events.get(text__contains="2 warnings").participation


def test_marks_are_closed_to_other_labs_and_to_a_blind_coordinator(rr, lab, questioned):
    other = rr.labs[1]
    other.lab.members.add(rr.coordinator.user)
    mark(lab, lab.entry, questioned[0])
    for person in (other, rr.coordinator):
        assert mark(person, lab.entry, questioned[1]).status_code == 404
        assert "has no such spectrum" in mark(person, other.entry, questioned[0], undo="yes").text
        page = progress_page(person, lab.entry).text
        assert not any(words in page for words in (" seen", "to look at", QUESTION))
    assert SeenMark.objects.count() == 1


@pytest.mark.parametrize(
    "fault", [{"cause": "none"}, {"records": ""}, {"records": "x"}, {"records": uuid.uuid4()}]
)
def test_a_bad_mark_is_refused_and_stores_nothing(lab, questioned, fault):
    page = mark(lab, lab.entry, **{"records": questioned[0], **fault})
    assert [each.level_tag for each in page.context["messages"]] == ["error"]
    assert not SeenMark.objects.exists()
