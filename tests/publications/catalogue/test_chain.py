"""From uploads to a plant developer's number, against sums written out here."""

import math

import numpy as np
import pytest

from computations.comparisons.review import exclude
from computations.results.models import Result
from labs.enrolment import add_entry
from labs.models import Campaign, Entry, Material
from spectra.models import Spectrum
from spectra.uploads import withdraw_spectrum
from sunconic.optics import Cover, Hemispherical, Scan, solar_weighted
from tests.computations.plants.test_reference_fields import add as add_field
from tests.computations.plants.test_reference_fields import field_results
from tests.support.fields import ALMERIA, FIELD, SLOPED, computed, measure
from tests.support.rounds import WAVELENGTH_NM, run_jobs, scattered, table


def cells(rr):
    """Of the plan, by incidence angle."""
    return {cell["incidence_deg"]: cell for cell in rr.comparison().json()["cells"]}


def flat(level):
    return dict.fromkeys(SLOPED, level)


def use_a_model(lab, share=1.0):
    """It measures near normal only."""
    Entry.objects.filter(id=lab.entry.id).update(model="tis_e")
    lab.upload(table(0.95))
    lab.upload_conic(table(share * scattered(0.95, sigma_nm=8)))


def exclude_at(rr, lab, incidence_deg):
    run_jobs()
    cell = rr.campaign.evaluations.get(is_current=True).cells.get(incidence_deg=incidence_deg)
    exclude(cell, lab.entry, rr.coordinator.user, "The reference mirror was dirty.")


def test_only_what_counts_reaches_the_field_value_and_with_its_own_weight(rr, client):
    rr.use_consensus("majority")
    rr.add_labs("gamma", "wild", "short")
    alpha, beta, gamma, wild, short = rr.labs
    halves = [(1, "s", 0.94), (1, "p", 0.92), (2, "s", 0.95), (2, "p", 0.914), (3, "s", 0.5)]
    second = add_entry(gamma.participation, "Second", instrument=gamma.entry.instrument)
    for angle in SLOPED:
        for number, side, level in halves:
            alpha.upload_conic(
                table(level), incidence_deg=angle, polarisation=side, replicate=number
            )
        wrong = beta.upload_conic(table(0.8), incidence_deg=angle).json()["id"]
        stated = {"uncertainty": 0.006, "coverage_factor": 3, "acceptance_mrad": 14.2}
        beta.upload_conic(table(0.932), incidence_deg=angle + 2, replaces=wrong, **stated)
        withdrawn = gamma.upload_conic(table(0.7), incidence_deg=angle).json()["id"]
        withdraw_spectrum(Spectrum.objects.get(id=withdrawn), gamma.user, "Misaligned")
        gamma.upload_conic(table(0.929), incidence_deg=angle)
        gamma.upload_conic(table(0.934), incidence_deg=angle, entry=second.code)
        short.upload_conic(table(0.935, np.arange(400, 2501, 20)), incidence_deg=angle)
    measure(wild, flat(0.96))
    rr.publish()

    weights = np.array([math.hypot(0.0035, 0.001), 0.002, 0.0035]) ** -2
    answer = computed(client, FIELD, ALMERIA).json()
    level = np.average([0.931, 0.932, 0.929], None, weights)
    assert answer["near_normal"]["reflectance"] == pytest.approx(level)
    # The trough's mirrors have 12 to 20 mrad, where the surface departs a little from 15 mrad.
    assert answer["reflectance"] == pytest.approx(level, abs=5e-4)
    assert answer["measurement_uncertainty"] == pytest.approx(weights.sum() ** -0.5)
    assert not any("different labs" in text or "Partly" in text for text in answer["warnings"])
    assert '<td class="number">3</td>' in client.get("/materials/rr-glass/").text


def test_a_spectrum_near_two_conditions_counts_for_the_nearer_alone(rr):
    Campaign.objects.update(incidence_tolerance_deg=15)
    rr.labs[0].upload_conic(table(0.9), incidence_deg=21)
    assert list(cells(rr)) == [30]


def test_a_spectrums_own_value_follows_the_campaigns_rule(rr):
    Campaign.objects.update(rule="5nm")
    lab = rr.labs[0]
    answer = lab.result_of(lab.upload(table(scattered(0.95, sigma_nm=30))))
    by_rule = answer["solar_weighted_by_rule"]
    assert answer["solar_weighted"] == by_rule["5nm"] != pytest.approx(by_rule["native"])
    assert cells(rr)[8]["assigned_value"] == pytest.approx(by_rule["5nm"])


def test_a_modelled_value_takes_the_materials_metal_and_cover(rr):
    Material.objects.update(kind="aluminium", cover_index=1.8)
    rr.campaign.conditions.create(quantity="hemispherical", incidence_deg=70)
    Entry.objects.update(model="tis_e")
    rr.labs[0].upload(table(0.88))
    scan = Scan(WAVELENGTH_NM, np.full_like(WAVELENGTH_NM, 0.88), 8)
    expected = Hemispherical(scan, "aluminium", Cover(1.8)).predict(70).value
    assert cells(rr)[70]["assigned_value"] == pytest.approx(
        solar_weighted(WAVELENGTH_NM, expected).value
    )


def test_a_value_from_a_poor_or_extrapolated_model_says_so_in_the_catalogue(rr, client):
    use_a_model(rr.labs[0], share=0.8)
    add_field(rr)
    rr.publish()
    marks = "modelled, extrapolated, poor fit"
    assert any(marks in text for text in computed(client, FIELD, ALMERIA).json()["warnings"])
    for path in ("/materials/", "/materials/rr-glass/"):
        assert client.get(path).text.count(f"partly {marks}") == 3  # 30°, 60° and the field
    values = client.get("/api/v1/materials/rr-glass/").json()["values"]
    assert [value["poor_fit"] for value in values] == [False, False, True, True, True]


def test_angles_that_different_labs_measured_are_warned_of(rr, client):
    measure(rr.labs[0], {10: 0.95, 30: 0.95})
    measure(rr.labs[1], {60: 0.94})
    rr.publish()
    warnings = computed(client, FIELD, ALMERIA).json()["warnings"]
    assert any("come from different labs" in text for text in warnings)


def test_what_is_modelled_or_derived_from_an_excluded_measurement_is_excluded_with_it(rr):
    use_a_model(rr.labs[0])
    measure(rr.labs[1], flat(0.92))
    add_field(rr)
    rr.close()

    def counting_labs():
        return {
            angle: sum(lab["in_consensus"] for lab in cell["labs"])
            for angle, cell in cells(rr).items()
        }

    exclude_at(rr, rr.labs[0], 60)
    assert counting_labs() == {8: 1, 10: 2, 30: 2, 60: 1, None: 1}
    exclude_at(rr, rr.labs[0], 8)
    assert counting_labs() == {8: 0, 10: 2, 30: 1, 60: 1, None: 1}


@pytest.mark.parametrize(("lacking_mrad", "partial"), [(7, True), (1, False)])
def test_a_field_value_is_partial_without_an_acceptance_angle_that_it_needs(
    rr, lacking_mrad, partial
):
    # The trough's mirrors have 12 to 20 mrad.
    for mrad in (3, lacking_mrad):
        rr.campaign.conditions.create(quantity="sun_conic", incidence_deg=10, acceptance_mrad=mrad)
    measure(rr.labs[0], SLOPED)
    rr.labs[0].upload_conic(table(0.5), acceptance_mrad=3)
    add_field(rr)
    run_jobs()
    result = field_results().get()
    assert (result.partial, result.extrapolated) == (partial, False)
    assert result.standard_uncertainty == pytest.approx(0.0035)


def test_a_field_value_from_short_spectra_near_normal_is_partial_and_extrapolated(rr):
    rr.campaign.conditions.filter(incidence_deg__gt=10).delete()
    rr.labs[0].upload_conic(table(0.93, np.arange(400, 2501, 20)))
    add_field(rr)
    run_jobs()
    assert Result.objects.filter(quantity="field", partial=True, extrapolated=True).exists()


def test_of_several_pilots_the_largest_sound_drift_counts(rr):
    rr.add_labs("gamma")
    after_round = [table(0.939), table(0.937), table(0.9, np.arange(400, 2501, 20))]
    for pilot, content in zip(rr.labs, after_round, strict=True):
        pilot.upload(table(0.94))
        after = add_entry(pilot.participation, "After", instrument=pilot.entry.instrument)
        Entry.objects.filter(id=after.id).update(repeats=pilot.entry)
        pilot.upload(content, entry=after.code)
    assert cells(rr)[8]["extra_uncertainty"] == pytest.approx(0.003 / math.sqrt(3))
