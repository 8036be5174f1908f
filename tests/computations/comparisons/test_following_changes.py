"""Whatever a result rests on: once it changes, the comparison says so, and then follows it."""

from datetime import timedelta

import numpy as np
import pytest
from django.utils import timezone

from computations.comparisons import review
from computations.comparisons.models import Cell
from computations.comparisons.publication import obstacle_to_publishing
from computations.plants.reference_fields import add_reference_field
from computations.plants.spec import FieldSpec
from computations.results.models import Fit, Reduction, WeightedValue
from labs import entries, instruments, plans
from labs.campaigns import allow_resubmission
from labs.materials import change_material
from labs.models import Campaign, Entry, Instrument
from labs.signals import setup_changed
from spectra.models import Spectrum
from spectra.uploads import withdraw_spectrum
from tests.support.fields import ALMERIA
from tests.support.rounds import WAVELENGTH_NM, scattered, table
from tests.support.snapshots import built_once

SLOPED = np.linspace(0.90, 0.96, len(WAVELENGTH_NM))


def method(**values):
    return lambda rr, by: plans.change_method(rr.campaign, by, "A reason.", **values)


def material(**values):
    def change(rr, by):
        change_material(rr.campaign.samples.get(code="glass").material, by, "A reason.", **values)

    return change


def repeat_as_pilot(rr, by):
    pilot = rr.labs[0]
    repeat = entries.create_entry(pilot.participation, by, "After", repeats=pilot.entry)
    pilot.upload(table(SLOPED - 0.01), entry=repeat.code)


def in_review(decide):
    def change(rr, by):
        rr.close()
        decide(Cell.objects.get(evaluation__is_current=True, position=0), rr.labs[0].entry, by)

    return change


CHANGES = {
    "range": method(range_start_nm=400),
    "rule": method(rule="5nm"),
    "irradiance": method(irradiance="global"),
    "tolerance": method(incidence_tolerance_deg=0.5),
    "consensus": method(consensus="median"),
    "sigma_pt": method(sigma_pt=0.004),
    "condition": lambda rr, by: plans.add_conditions(
        rr.campaign, by, "sun_conic", [45], [15], "A reason."
    ),
    "no condition": lambda rr, by: plans.remove_condition(
        rr.campaign.conditions.get(incidence_deg=60), by, "A reason."
    ),
    "sample": lambda rr, by: plans.change_sample(
        rr.campaign.samples.get(code="glass"),
        by,
        "A reason.",
        material=rr.campaign.samples.get(code="polymer").material,
    ),
    "type": material(kind="aluminium"),
    "cover": material(cover_index=1.7),
    "model": lambda rr, by: entries.change_entry(rr.labs[0].entry, by, model="tis_e"),
    "entry": lambda rr, by: entries.create_entry(
        rr.labs[0].participation, by, "Plain", model="tis_e", spectra_from=rr.labs[0].entry
    ),
    "uncertainty": lambda rr, by: instruments.change_instrument(
        rr.labs[0].entry.instrument, by, uncertainty=0.002
    ),
    "instrument": lambda rr, by: entries.change_entry(rr.labs[0].entry, by, instrument=None),
    "withdrawal": lambda rr, by: withdraw_spectrum(rr.labs[1].entry.spectra.get(), by, "Dusty."),
    "pilot": repeat_as_pilot,
    "field": lambda rr, by: add_reference_field(rr.campaign, by, "Trough", FieldSpec.of(ALMERIA)),
    "exclusion": in_review(lambda cell, entry, by: review.exclude(cell, entry, by, "Dusty.")),
    "reference": in_review(
        lambda cell, _, by: review.set_reference(cell, by, 0.93, 0.001, "A certificate.")
    ),
}


@pytest.fixture
@built_once
def before(rr):
    """The cells of a comparison of three labs, one of which uses a model."""
    rr.add_labs("gamma")
    for lab, offset in zip(rr.labs, (0, 0.001, 0.004), strict=True):
        lab.upload(table(SLOPED + offset), incidence_deg=9)
    for acceptance_mrad, sigma_nm in ((5, 12), (15, 8), (30, 6)):
        rr.labs[0].upload_conic(table(scattered(SLOPED, sigma_nm)), acceptance_mrad=acceptance_mrad)
    Entry.objects.filter(id=rr.labs[0].entry.id).update(model="coupled")
    return rr.comparison().json()["cells"]


@pytest.mark.parametrize("change", CHANGES.values(), ids=CHANGES)
def test_the_comparison_follows_a_change_by_itself(rr, before, change):
    change(rr, rr.coordinator.user)
    assert "being computed" in rr.coordinator.browser.get("/campaigns/rr/comparison/").text
    after = rr.comparison().json()["cells"]
    assert after != before
    assert after == computed_from_nothing(rr)


def computed_from_nothing(rr):
    rr.campaign.evaluations.all().delete()
    for model in (Fit, Reduction, WeightedValue):
        model.objects.all().delete()
    setup_changed.send(Campaign, campaign=rr.campaign)
    return rr.comparison().json()["cells"]


def uncertainties(rr):
    return [
        (lab["standard_uncertainty"], lab["revised"])
        for cell in rr.comparison().json()["cells"]
        for lab in cell["labs"]
    ]


def test_an_instrument_described_late_reaches_all_uploads_that_state_no_uncertainty(rr):
    lab = rr.labs[0]
    Entry.objects.update(instrument=None)
    Instrument.objects.all().delete()
    first = lab.upload(table(0.9)).json()["id"]
    lab.upload(table(0.8), sample="polymer", uncertainty=0.002, coverage_factor=1)
    instruments.add_instrument(lab.lab, lab.user, name="Late", uncertainty=0.008, coverage_factor=2)
    assert uncertainties(rr) == [(0.004, False), (0.002, False)]
    revision = Spectrum.objects.get(replaces=first)
    assert revision.replaces.uncertainty is None
    assert lab.upload(table(0.9)).json()["id"] == str(revision.id)


def test_after_closing_an_uncertainty_changes_only_with_leave_and_is_marked(rr):
    lab = rr.labs[0]
    lab.upload(table(0.9))
    rr.close()
    instruments.change_instrument(lab.entry.instrument, lab.user, coverage_factor=1)
    assert uncertainties(rr) == [(0.0035, False)]
    assert obstacle_to_publishing(rr.campaign) is None

    instruments.change_instrument(lab.entry.instrument, lab.user, coverage_factor=2)
    allow_resubmission(lab.participation, rr.coordinator.user, timezone.now() + timedelta(days=1))
    instruments.change_instrument(lab.entry.instrument, lab.user, coverage_factor=1)
    assert uncertainties(rr) == [(0.007, True)]
