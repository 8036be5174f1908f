"""Labs compared on effective reflectance in a reference field, and the angles that it needs."""

import html
import re

import numpy as np
import pytest
from django.core.management import call_command
from django.urls import reverse

import sunconic
from computations.comparisons import review
from computations.plants.models import ReferenceField
from computations.plants.reference_fields import distribution_of
from computations.results.derived.fields import EFFECTIVE_NOTE
from computations.results.models import Result
from labs.enrolment import add_entry
from sunconic.archive import reproduce
from sunconic.fields import HemisphericalValue, field_reflectance
from tests.computations.plants.test_reference_fields import PAGE, add
from tests.publications.reports.test_documents import fetch, sheets_of, text_of
from tests.support.fields import ALMERIA, SLOPED, hourly_clear_sky, measure
from tests.support.rounds import run_jobs, table

PLAN = "/campaigns/rr/"
LARGE_TOWER = {**ALMERIA, "collector": "surround", "aim_height": 195, "receiver_size": 16}


def measure_all(member, hemispherical=0.97):
    measure(member, SLOPED)
    member.upload(table(hemispherical))


def result_of(entry, quantity="effective"):
    run_jobs()
    return Result.objects.get(quantity=quantity, reduction__entry=entry, reduction__is_current=True)


def words_on(person, path):
    return " ".join(html.unescape(person.browser.get(path).text).split())


def test_the_effective_value_rests_on_the_plan_with_its_hemispherical_value(rr):
    for member in rr.labs:
        measure_all(member)
    rr.labs[1].upload_conic(table(0.80), acceptance_mrad=7)  # off the plan
    add(rr)
    sky = hourly_clear_sky(sunconic.Site(37.09, -2.36, 500))
    angles = sunconic.angle_distribution(sunconic.EUROTROUGH, sky)
    curve = list(SLOPED), list(SLOPED.values()), 15, 0.0035
    bounded = sunconic.ReflectanceTable(*curve, hemispherical=[HemisphericalValue(8, 0.97, 0.0035)])
    expected = field_reflectance(bounded, angles)
    unbounded = field_reflectance(sunconic.ReflectanceTable(*curve), angles)
    assert abs(expected.effective_reflectance - unbounded.effective_reflectance) > 0.001
    for member in rr.labs:
        effective, mean = result_of(member.entry), result_of(member.entry, "field")
        assert effective.value == pytest.approx(expected.effective_reflectance)
        assert effective.standard_uncertainty == pytest.approx(0.0035, rel=0.02)
        assert (effective.partial, effective.extrapolated) == (False, False)
        assert (effective.origin, effective.model_uncertainty) == ("measured", None)
        assert mean.value == pytest.approx(unbounded.reflectance)
    labels = {cell["quantity"]: cell["label"] for cell in rr.comparison().json()["cells"]}
    assert labels["field"] == "Field: Trough"
    assert labels["effective"] == "Effective (to compare labs): Trough"


@pytest.mark.parametrize("wavelength_nm", [None, np.arange(400, 2501, 20)])
def test_without_a_whole_hemispherical_value_only_the_effective_one_is_partial(rr, wavelength_nm):
    lab = rr.labs[0]
    measure(lab, SLOPED)
    if wavelength_nm is not None:
        lab.upload(table(0.97, wavelength_nm))
    add(rr)
    assert (result_of(lab.entry).partial, result_of(lab.entry, "field").partial) == (True, False)


def test_a_plan_without_a_hemispherical_condition_leaves_the_value_whole(rr):
    rr.campaign.conditions.filter(quantity="hemispherical").delete()
    measure(rr.labs[0], SLOPED)
    add(rr)
    assert not result_of(rr.labs[0].entry).partial


def test_a_wide_cone_matters_to_the_effective_value_alone(rr):
    """A EuroTrough's round cones end at 20.5 mrad, but its tube is a strip."""
    for acceptance_mrad in (25, 60):
        rr.campaign.conditions.create(
            quantity="sun_conic", incidence_deg=10, acceptance_mrad=acceptance_mrad
        )
    lab = rr.labs[0]
    measure_all(lab)
    lab.upload_conic(table(0.955), acceptance_mrad=25)
    add(rr)
    assert (result_of(lab.entry).partial, result_of(lab.entry, "field").partial) == (True, False)


def test_a_modelled_source_passes_on_its_origin_and_its_models_part(rr):
    lab = rr.labs[0]
    lab.upload(table(0.95))
    lab.upload_conic(table(0.93))
    entry = add_entry(lab.participation, "Model", model="tis_e", spectra_from=lab.entry)
    add(rr)
    effective = result_of(entry)
    parts = [
        each.model_uncertainty or 0
        for each in effective.reduction.results.exclude(incidence_deg=None)
    ]
    assert effective.origin == "modelled"
    assert 0 < effective.model_uncertainty < max(parts)


def test_excluding_the_hemispherical_result_excludes_the_effective_value_but_not_the_mean(rr):
    for member in rr.labs:
        measure_all(member)
    add(rr)
    rr.close()
    run_jobs()
    cell = rr.campaign.evaluations.get(is_current=True).cells.get(quantity="hemispherical")
    review.exclude(cell, rr.labs[1].entry, rr.coordinator.user, "The sphere was dirty.")
    run_jobs()
    cells = rr.campaign.evaluations.get(is_current=True).cells
    assert [cells.get(quantity=each).counting_labs for each in ("effective", "field")] == [1, 2]


def test_wherever_an_effective_cell_is_shown_it_is_no_plants_number(rr, client, tmp_path):
    for member in rr.labs:
        measure_all(member)
    add(rr)
    rr.publish()
    lab, key = rr.labs[0], ReferenceField.objects.get().effective_key
    cell = rr.campaign.evaluations.get(is_current=True).cells.get(key=key)
    for route, names in {
        "reference-fields": [],
        "comparison": [],
        "sample-comparison": ["glass"],
        "cell": ["glass", cell.key],
        "result": ["glass", cell.key, lab.entry.code],
        "scores": [lab.entry.code],
    }.items():
        assert EFFECTIVE_NOTE in words_on(lab, reverse(route, args=["rr", *names])), route
    of_mean = reverse("cell", args=["rr", "glass", ReferenceField.objects.get().key])
    assert EFFECTIVE_NOTE not in words_on(lab, of_mean)
    for reader, name in ((client, "report.pdf"), (lab.api, f"sheet-{lab.participation.code}.pdf")):
        assert "no number for a plant" in text_of(fetch(reader, name))
    book = sheets_of(fetch(client, "tables.xlsx"))
    assert ["Effective values", EFFECTIVE_NOTE] in book["About"]
    rows = book["Assigned values"]
    assert [row[1] for row in rows if "measurements' part" in row[-1]] == [cell.label]
    (tmp_path / "a.zip").write_bytes(fetch(client, "archive.zip"))
    assert reproduce(tmp_path / "a.zip").differences == ()


def test_the_description_names_what_was_assumed_and_only_that(rr):
    add(rr, name="Typical")
    add(rr, {**ALMERIA, "slope_error": 0}, name="Perfect")
    run_jobs()
    perfect, typical = (each.description for each in ReferenceField.objects.all())
    assert typical.endswith("by energy. Assumed as typical: slope error 2.5 mrad.")
    assert perfect.endswith("by energy. Given: slope error 0 mrad.")


def test_a_field_of_the_first_release_gains_its_needs_at_the_upgrade_and_nothing_else(rr):
    add(rr)
    run_jobs()
    ReferenceField.objects.update(
        compares_effective=False, acceptance_weight=None, description="As it was."
    )
    measure_all(rr.labs[0])
    before = rr.comparison().json()["cells"]
    assert "field-needs" not in words_on(rr.labs[0], PLAN)
    call_command("recompute")
    assert rr.comparison().json()["cells"] == before
    assert "effective" not in {cell["quantity"] for cell in before}
    assert "field-needs" in words_on(rr.labs[0], PLAN)
    assert "As it was." in words_on(rr.labs[0], PAGE)


def test_the_plan_names_the_angles_that_it_lacks_until_it_has_them(rr):
    rr.campaign.conditions.filter(quantity="hemispherical").delete()
    add(rr)
    run_jobs()
    for path in (PLAN, PAGE):
        page = words_on(rr.labs[0], path)
        assert "lacks sun-conic values at" in page
        assert "lacks a <b>hemispherical" in page
        assert "to the plan</a>" not in page
    link = re.search(r'href="([^"]+)">Add them to the plan', words_on(rr.coordinator, PLAN))[1]
    form = rr.coordinator.browser.get(link).context["form"]
    offered = {each.name: each.value() for each in form if each.value()}
    rr.coordinator.browser.post(link, {**offered, "reason": "The field needs them."})
    page = words_on(rr.labs[0], PLAN)
    assert ("lacks sun-conic" in page, "suffice" in page) == (False, False)
    rr.campaign.conditions.create(quantity="hemispherical", incidence_deg=8)
    assert "acceptance angles suffice" in words_on(rr.labs[0], PLAN)


def test_the_plan_says_when_a_fields_interval_is_open_downward(rr):
    add(rr, LARGE_TOWER)
    run_jobs()
    page = words_on(rr.coordinator, PLAN)
    assert ("On this plan alone" in page, "values at <b>5, " in page) == (True, True)
    rr.campaign.conditions.create(quantity="sun_conic", incidence_deg=10, acceptance_mrad=5)
    assert "On this plan alone" not in words_on(rr.coordinator, PLAN)


def test_the_uncertainty_holds_for_a_sphere_that_errs_apart_from_the_cones(rr):
    """Below the narrowest cone, the value follows the gap between the two."""
    lab = rr.labs[0]
    measure(lab, {10: 0.84, 30: 0.83, 60: 0.82})
    lab.upload(table(0.89))
    add(rr, LARGE_TOWER)
    stated = result_of(lab.entry).standard_uncertainty
    angles = distribution_of(ReferenceField.objects.get())

    def effective(of_cones, of_sphere):
        values = np.array([0.84, 0.83, 0.82]) + of_cones
        sphere = HemisphericalValue(8, 0.89 + of_sphere, 0.0035)
        mirror = sunconic.ReflectanceTable([10, 30, 60], values, 15, 0.0035, hemispherical=[sphere])
        return field_reflectance(mirror, angles).effective_reflectance

    errors = 0.0035 * np.array([(-1, -1), (-1, 1), (1, -1), (1, 1)])  # unit variance, uncorrelated
    scatter = np.std([effective(*each) for each in errors])
    assert scatter > 1.2 * 0.0035
    assert stated == pytest.approx(scatter, rel=0.1)


def test_each_value_has_only_the_warnings_that_hold_for_it(rr):
    measure(rr.labs[0], {10: 0.84, 30: 0.83, 60: 0.82})
    add(rr, LARGE_TOWER)
    effective, mean = (
        result_of(rr.labs[0].entry, each).warnings for each in ("effective", "field")
    )
    for words in ("Assumed", "The interval is open downward"):
        assert (words in str(effective), words in str(mean)) == (True, False)
    for warnings in (effective, mean):
        assert "uncertainty does not cover that" in str(warnings)
