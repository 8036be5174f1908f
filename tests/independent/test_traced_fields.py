"""The effective reflectance is what ray tracing gives, on simulated mirrors."""

from functools import cache

import numpy as np
import pytest

from sunconic.fields import (
    Cleanliness,
    ReflectanceTable,
    angle_distribution,
    field_reflectance,
    reflectance_by_heliostat,
    reflectance_by_month,
)
from sunconic.fields.collectors.named import named_collector
from tests.independent.tracer_mirrors import MIRRORS
from tests.independent.tracer_plants import PLANTS
from tests.independent.tracer_references import OPTIONS, TRACED

TOLERANCE = {"trough": 0.001, "fresnel": 0.0025, "layout": 0.0025}
QUICK = "trough: east-west", "Fresnel: tube", "tower: flat, seen obliquely", "tower: hilly"
INCIDENCE_DEG, ACCEPTANCE_MRAD = np.linspace(0, 90, 37), np.geomspace(0.5, 300, 80)


@cache
def table_of(material):
    theta, phi = np.meshgrid(INCIDENCE_DEG, ACCEPTANCE_MRAD, indexing="ij")
    reflectance = MIRRORS[material].sun_conic(INCIDENCE_DEG, ACCEPTANCE_MRAD)
    return ReflectanceTable(theta.ravel(), reflectance.ravel(), phi.ravel())


def distribution_of(plant):
    return angle_distribution(named_collector(plant.kind, plant.given, plant.layout), plant.weather)


def near(trace, mirror, tolerance):
    return pytest.approx(trace.of(mirror).effective_reflectance, abs=tolerance)


@pytest.mark.parametrize("material", ["glass", "polymer", "aluminium"])
@pytest.mark.parametrize("plant", TRACED)
def test_the_command_meets_the_reference_tracing(
    sunconic, reference_data, monkeypatch, plant, material
):
    monkeypatch.chdir(reference_data)
    result = sunconic("field", f"traced/{material}.csv", "--json", *OPTIONS[plant].split())
    assert result.json["effective_reflectance"] == pytest.approx(
        TRACED[plant][material], abs=0.001 if plant == "trough" else 0.003
    )


@pytest.mark.parametrize(
    "name", [pytest.param(name, marks=() if name in QUICK else pytest.mark.slow) for name in PLANTS]
)
def test_a_year_meets_the_tracer(name):
    plant = PLANTS[name]
    distribution = distribution_of(plant)
    trace = plant.trace(rays=2**20 if plant.kind == "trough" else 2**18)
    for material, mirror in MIRRORS.items():
        result = field_reflectance(table_of(material), distribution)
        assert result.effective_reflectance == near(trace, mirror, TOLERANCE[plant.kind]), material


@pytest.mark.parametrize(
    "name",
    ["trough: deep, askew, south", "Fresnel: opening, east-west", "tower: southern hemisphere"],
)
def test_each_season_meets_the_tracer(name):
    plant = PLANTS[name]
    months = reflectance_by_month(table_of("diffusive"), distribution_of(plant))
    for month in (3, 6, 12):
        expected = near(plant.trace(months=[month], rays=2**17), MIRRORS["diffusive"], 0.0015)
        assert months[month - 1].effective_reflectance == expected, month


@pytest.mark.parametrize(
    ("name", "places_m"),
    [
        ("tower: hilly", [(0, 120), (-120, 0), (-320, -350), (0, 800), (0, -800)]),
        ("tower: flat, seen obliquely", [(0, 60), (-210, 110), (0, 400), (380, 140)]),
    ],
)
def test_single_heliostats_meet_the_tracer(name, places_m):
    plant = PLANTS[name]
    each = reflectance_by_heliostat(table_of("diffusive"), distribution_of(plant))
    for x_m, y_m in places_m:
        nearest = np.hypot(each.x_m - x_m, each.y_m - y_m).argmin()
        expected = near(plant.trace(heliostats=[nearest], rays=2**17), MIRRORS["diffusive"], 0.003)
        assert each.effective_reflectance[nearest] == expected, (x_m, y_m)


def test_a_heliostat_counts_by_the_light_that_it_delivers():
    plant = PLANTS["tower: flat, seen obliquely"]
    each = reflectance_by_heliostat(table_of("diffusive"), distribution_of(plant))
    aside = np.abs(np.arctan2(each.x_m, each.y_m)) > np.radians(60)
    part, whole = (
        plant.trace(heliostats=which, rays=2**16).of(MIRRORS["diffusive"]).intercept
        for which in (aside, slice(None))
    )
    assert each.effective_share[aside].sum() == pytest.approx(
        each.share[aside].sum() * part / whole, rel=0.01
    )


def test_a_soiled_field_meets_the_tracer():
    plant, material = PLANTS["tower: surround"], "narrow core"
    result = field_reflectance(
        table_of(material), distribution_of(plant), cleanliness=Cleanliness(0.85, incidence_deg=30)
    )
    soiled = MIRRORS[material].soiled(0.85, read_at_deg=30)
    assert result.effective_reflectance == near(plant.trace(), soiled, 0.0015)
