import numpy as np
import pytest
from django.core.exceptions import ValidationError
from django.utils import timezone

from labs import plans
from labs.models import Campaign, Participation
from spectra.models import ReportedValue
from tests.support.pages import post, read
from tests.support.rounds import run_jobs, table


def add(rr, **fields):
    fields = {"quantity": "hemispherical", "incidence_deg": 8, "reason": "Asked for", **fields}
    return post(rr.coordinator, "add-conditions", "rr", **fields)


def plan(rr, **light):
    return rr.campaign.conditions.create(
        **{"quantity": "hemispherical", "incidence_deg": 8, **light}
    )


def report(rr, **setting):
    lab = rr.labs[0]
    return ReportedValue.objects.create(
        entry=lab.entry,
        sample=rr.campaign.samples.get(code="glass"),
        uploaded_by=lab.user,
        replicate=1,
        value=0.9,
        **{"quantity": "hemispherical", "incidence_deg": 8, **setting},
    )


def refusal_on_opening(rr, route, *args):
    """Return what the site says in place of the route's form, or "" if it shows the form."""
    page = read(rr.coordinator, route, "rr", *args).partition("<main")[2]
    return "" if "<button" in page else page


def deletable(rr):
    conditions = rr.campaign.conditions.filter(quantity="hemispherical")
    return [
        each.light for each in conditions if not refusal_on_opening(rr, "delete-condition", each.id)
    ]


@pytest.mark.parametrize("typed", ["550 660", "660 nm, 550 nm", "550nm; 660NM"])
def test_wavelengths_and_bands_are_added_and_listed_under_headings(rr, typed):
    assert add(rr, wavelength_nm=typed, bands=["uvb"]) == ""
    assert [str(each) for each in rr.campaign.conditions.all()][4:] == [
        f"Hemispherical, 8°, {light}" for light in ("550 nm", "660 nm", "UVB")
    ]
    page = read(rr.labs[0], "campaign", "rr")
    assert all(
        f">{each}<" in page for each in ("Solar-weighted", "At 660 nm", "UVB, 280 to 315 nm")
    )
    assert "already" in add(rr, wavelength_nm="660")


@pytest.mark.parametrize("typed", ["0.66", "6600", "1,064", "550,660", "0.66 µm", "red"])
def test_a_wavelength_that_is_unclear_or_not_in_nanometres_is_refused(rr, typed):
    assert add(rr, wavelength_nm=typed)
    assert rr.campaign.conditions.count() == 4


def test_other_callers_are_held_to_nanometres_too(rr):
    by = rr.coordinator.user
    with pytest.raises(ValidationError, match="in nanometres"):
        plans.add_conditions(rr.campaign, by, "hemispherical", [8], [], "Why", wavelength_nm=[0.66])


def test_a_plan_cannot_grow_beyond_what_labs_could_measure(rr, monkeypatch):
    monkeypatch.setattr(plans, "MOST_CONDITIONS", 5)
    assert "at most 5" in add(rr, wavelength_nm="550 660")
    assert add(rr, wavelength_nm="550") == ""


def test_a_spectrum_holds_only_the_conditions_that_it_can_be_read_for(rr):
    for light in ({"wavelength_nm": 660}, {"wavelength_nm": 3000}, {"band": "uvb"}):
        plan(rr, **light)
    rr.labs[0].upload(table(0.9, np.arange(340.0, 2501, 10)))
    assert deletable(rr) == ["At 3000 nm", "UVB, 280 to 315 nm"]


@pytest.mark.parametrize(
    ("setting", "others"),
    [
        ({}, ["At 660 nm", "UV, 280 to 400 nm"]),
        ({"wavelength_nm": 661, "incidence_deg": 10}, ["Solar-weighted", "UV, 280 to 400 nm"]),
        ({"band": "uv"}, ["Solar-weighted", "At 660 nm"]),
    ],
)
def test_a_reported_value_holds_its_own_condition(rr, setting, others):
    plan(rr, wavelength_nm=660)
    plan(rr, band="uv")
    report(rr, **setting)
    assert deletable(rr) == others


def test_data_hold_only_the_nearest_condition_and_only_while_they_count(rr):
    near = rr.campaign.conditions.get(quantity="hemispherical")
    farther = plan(rr, incidence_deg=10)
    report(rr)
    with pytest.raises(ValidationError, match="has reported values"):
        plans.remove_condition(near, rr.coordinator.user, "Lost")
    plans.remove_condition(farther, rr.coordinator.user, "Twice")
    Participation.objects.update(taken_out_at=timezone.now())
    assert deletable(rr) == ["Solar-weighted"]


def test_a_sample_stays_for_its_reported_values_even_if_they_were_withdrawn(rr):
    glass, polymer = rr.campaign.samples.order_by("code")
    rr.labs[1].upload(table(0.9))
    run_jobs()
    assert "has spectra" in refusal_on_opening(rr, "delete-sample", glass.id)
    assert refusal_on_opening(rr, "delete-sample", polymer.id) == ""
    report(rr)
    ReportedValue.objects.update(sample=polymer, withdrawn_at=timezone.now())
    assert "has reported values" in refusal_on_opening(rr, "delete-sample", polymer.id)
    ReportedValue.objects.all().delete()
    assert post(rr.coordinator, "delete-sample", "rr", polymer.id, reason="Lost") == ""


@pytest.mark.parametrize("route", ["edit-details", "edit-method", "add-conditions", "add-sample"])
def test_a_published_plan_offers_no_form(rr, route):
    Campaign.objects.update(state="published")
    assert "Start a correction" in refusal_on_opening(rr, route)
