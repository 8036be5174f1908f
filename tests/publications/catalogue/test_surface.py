"""A material's surface, from the labs' uploads to its page and its field values."""

import csv
import io
import re

import numpy as np
import pytest

from computations.comparisons import surfaces
from computations.comparisons.checklist import checklist
from computations.comparisons.models import AssignedSurface
from computations.comparisons.publication import publish
from computations.comparisons.review import exclude
from computations.results.models import Reduction
from labs.campaigns import start_correction
from labs.enrolment import add_entry
from labs.visibility import coordinator_viewpoint
from portal.operations.verification import verify
from publications.catalogue.field_caveats import DIFFERENT_LABS, NO_SURFACE
from publications.catalogue.mirrors import SIMULATED, UNPUBLISHED
from sunconic.fields import (
    EUROTROUGH,
    HemisphericalValue,
    ReflectanceTable,
    Site,
    Trough,
    angle_distribution,
    field_reflectance,
)
from tests.publications.reports.conftest import fetch, text_of, unzipped
from tests.support.apertures import (
    ALPHA_MRAD,
    GAMMA_MRAD,
    HEMISPHERICAL,
    as_before_surfaces,
    measure_at,
    true_reflectance,
    with_apertures,  # noqa: F401
)
from tests.support.fields import (
    ALMERIA,
    FIELD,
    SLOPED,
    computed,
    forget,
    hourly_clear_sky,
    measure,
)
from tests.support.rounds import run_jobs, table

MATERIAL, PAGE = "/api/v1/materials/rr-glass/", "/materials/rr-glass/"


@pytest.fixture
def odd(with_apertures):  # noqa: F811
    return with_apertures


def effects(answer):
    return dict(zip(answer["warnings"], answer["warning_effects"], strict=True))


def contributors():
    run_jobs()
    return AssignedSurface.objects.get(evaluation__is_current=True).entry_codes


def test_the_surface_has_the_assigned_level_and_the_labs_change_with_aperture(odd, client):
    material = client.get(MATERIAL).json()
    surface = material["surface"]
    mrad, reflectance = np.array(surface["acceptance_mrad"]), np.array(surface["reflectance"])
    assigned = [v["assigned_value"] for v in material["values"] if v["quantity"] == "sun_conic"]
    assert surface["incidence_deg"] == [10, 60]
    assert reflectance[:, mrad == 15].ravel() == pytest.approx(assigned)
    # The plan's one aperture alone would miss by 3.5 %-p at 7 mrad and by 6 at 50.
    inside = (mrad >= 7) & (mrad <= 50)
    assert np.abs(reflectance - true_reflectance(mrad))[:, inside].max() < 0.01
    assert reflectance.max() <= HEMISPHERICAL + 1e-9
    assert surface["measured_mrad"] == [8, 40]
    assert client.get("/api/v1/materials/rr-polymer/").json()["surface"] is None


def test_a_field_value_follows_the_surface(odd, client):
    wide = {**ALMERIA, "collector": "trough"}
    wide |= {"focal_length": 1.71, "aperture": 5.77, "absorber_radius": 0.105}
    answer = computed(client, FIELD, wide).json()
    assert answer["acceptance_mrad"][0] > 35
    assert answer["reflectance"] == pytest.approx(HEMISPHERICAL, abs=0.005)
    assert answer["near_normal"]["reflectance"] == pytest.approx(true_reflectance(15), abs=0.005)


def test_the_page_draws_each_incidence_angle(odd, client):
    assert "that span at least 8 to 40 mrad" in client.get(PAGE).text
    surface = client.get(MATERIAL).json()["surface"]
    text = client.get(PAGE, {"csv": "surface-2"}).content.decode("utf-8-sig")
    drawn = {(row[0], row[1]): row[2:] for row in csv.reader(io.StringIO(text))}
    at = surface["acceptance_mrad"].index(25)
    band = [100 * surface["reflectance"][1][at], 200 * surface["standard_uncertainty"][1][at]]
    assert list(map(float, drawn["Uncertainty, k = 2", "25.0"])) == pytest.approx(band)
    assert float(drawn["Hemispherical, 8°", "25.0"][0]) == pytest.approx(100 * HEMISPHERICAL)
    dashed = {mrad: drawn["Beyond the measurements", mrad][0] for mrad in ("7.0", "25.0", "50.0")}
    assert [bool(value) for value in dashed.values()] == [True, False, True]
    assert ("Assigned value", "15.0") in drawn


def test_nothing_public_tells_a_labs_apertures_or_who_has_several(odd, client):
    run_jobs()
    alpha, beta, _ = odd.labs
    paths = [PAGE, f"{PAGE}?csv=surface-1", MATERIAL, "/api/v1/materials/", "/publications/rr/1/"]
    seen = [client.get(path).text for path in paths]
    seen += [computed(client, f"{FIELD}{to}", ALMERIA).text for to in ("", "months/", "soltrace/")]
    seen += [computed(client, "/field-reflectance/", ALMERIA, follow=True).text]
    assert not any(re.search(rf"\b{alpha.entry.code}\b", text) for text in seen[:3])
    files = unzipped(fetch(client, "archive.zip"))
    assert b'"labs": null' in files["publication.json"]
    seen += [*(each.decode() for each in files.values()), text_of(fetch(client, "report.pdf"))]
    seen += [odd.comparison(beta).text]
    for mrad in {*ALPHA_MRAD, *GAMMA_MRAD} - {15}:
        assert (
            re.findall(
                rf".{{0,40}}(?<![\d.]){re.escape(str(mrad))}(?!\d).{{0,40}}", "\n".join(seen)
            )
            == []
        )
    own = f"/api/v1/campaigns/rr/entries/{alpha.entry.code}/samples/glass/field-reflectance/"
    assert computed(alpha.api, own, ALMERIA).status_code == 200
    assert computed(beta.api, own, ALMERIA).status_code == 404


def test_only_counting_entries_without_a_sun_conic_exclusion_give_their_cones(rr):
    rr.add_labs("gamma")
    alpha, beta, gamma = rr.labs
    further = add_entry(gamma.participation, "Second", instrument=gamma.entry.instrument)
    repeat = add_entry(gamma.participation, "After", repeats=gamma.entry)
    for entry in (further, repeat):
        measure_at(gamma, [9, 15], entry=entry.code)
    measure_at(gamma, [15])
    measure_at(alpha, [9, 15])
    measure_at(beta, [9, 27])
    alpha.upload(table(HEMISPHERICAL))
    rr.close()
    both = sorted(lab.entry.code for lab in (alpha, beta))
    for quantity, left in {"hemispherical": both, "sun_conic": [beta.entry.code]}.items():
        assert contributors() == both
        cell = rr.campaign.evaluations.get(is_current=True).cells.get(quantity=quantity)
        exclude(cell, alpha.entry, rr.coordinator.user, "Misaligned")
        assert contributors() == left


def test_a_correction_has_its_own_surface_and_leaves_the_first(odd, client):
    first, by = client.get(MATERIAL).json()["surface"], odd.coordinator.user
    start_correction(odd.campaign, by, "An aperture was wrong.")
    cell = odd.campaign.evaluations.get(is_current=True).cells.get(incidence_deg=10)
    exclude(cell, odd.labs[0].entry, by, "An aperture was wrong.")
    run_jobs()
    assert client.get(MATERIAL).json()["surface"] == first
    publish(odd.campaign, by, "One lab's apertures are left out.")
    assert client.get(MATERIAL).json()["surface"]["measured_mrad"] == [8, 25]
    assert client.get(MATERIAL, {"version": 1}).json()["surface"] == first


def test_an_earlier_publication_keeps_its_numbers_and_gains_the_effective_value(odd, client):
    as_before_surfaces(odd)
    material = client.get(MATERIAL).json()
    assert material["surface"] is None
    assert "against acceptance angle" not in client.get(PAGE).text
    names = "incidence_deg", "assigned_value", "acceptance_mrad", "standard_uncertainty"
    conic = [value for value in material["values"] if value["quantity"] == "sun_conic"]
    columns = [[value[name] for value in conic] for name in names]
    (sphere,) = (value for value in material["values"] if value not in conic)
    limit = HemisphericalValue(8, sphere["assigned_value"], sphere["standard_uncertainty"])
    site = Site(ALMERIA["latitude"], ALMERIA["longitude"], ALMERIA["altitude"])
    angles = angle_distribution(Trough(1.71, 5.77, 0.035), hourly_clear_sky(site))
    plain = field_reflectance(ReflectanceTable(*columns), angles)
    limited = field_reflectance(ReflectanceTable(*columns, hemispherical=[limit]), angles)
    answer = computed(client, FIELD, ALMERIA).json()
    assert answer["reflectance"] == pytest.approx(plain.reflectance, abs=1e-12)
    assert answer["standard_uncertainty"] == pytest.approx(plain.standard_uncertainty, abs=1e-12)
    assert answer["effective_reflectance"] == pytest.approx(limited.effective_reflectance)
    assert limited.effective_reflectance != pytest.approx(plain.effective_reflectance)


def test_an_entrys_own_field_value_knows_its_apertures(odd):
    alpha = odd.labs[0]
    own = f"/api/v1/campaigns/rr/entries/{alpha.entry.code}/samples/glass/field-reflectance/"
    with_cones = computed(alpha.api, own, ALMERIA).json()
    Reduction.objects.update(cones=[])
    forget()
    without = computed(alpha.api, own, ALMERIA).json()
    assert with_cones["reflectance"] == without["reflectance"]
    name = "effective_extrapolation_uncertainty"
    assert with_cones[name] < without[name] / 2
    assert [effects(with_cones)[note] for note in (SIMULATED, UNPUBLISHED)] == [0, 0]


def test_a_hemispherical_value_that_no_mirror_has_refuses_no_field(published, client):
    as_before_surfaces(published)
    cell = published.campaign.publications.get().evaluation.cells.get(
        sample__code="glass", incidence_deg=30
    )
    cell.quantity, cell.assigned_value = "hemispherical", 1.2
    cell.save()
    answer = computed(client, FIELD, ALMERIA).json()
    assert any("is left out" in text for text in answer["warnings"])


def share_of_10_deg(next_deg):
    """The part of a trough's weight that a value at 10 degrees has, beside the next one."""
    sky = hourly_clear_sky(Site(37.09, -2.36, 500))
    centres_deg, share = angle_distribution(EUROTROUGH, sky).incidence_histogram()
    return share @ np.interp(centres_deg, [10, next_deg], [1, 0])


def test_caveats_have_their_effects(rr, client):
    rr.use_consensus("majority")
    measure(rr.labs[0], SLOPED)
    measure(rr.labs[1], {10: SLOPED[10] - 0.02})
    rr.publish()
    found = effects(computed(client, FIELD, ALMERIA).json())
    (one_lab,) = (effect for text, effect in found.items() if "One lab only" in text)
    near_normal = share_of_10_deg(30)
    assert one_lab == pytest.approx(0.007 * (1 - near_normal), rel=0.05)
    assert found[DIFFERENT_LABS] == pytest.approx(0.01 * near_normal, rel=0.2)  # half the offset


def test_a_modelled_value_has_the_effect_of_its_models_part(odd, client):
    scores = odd.campaign.publications.get().evaluation.cells.get(incidence_deg=10).scores
    part = max(score.result.model_uncertainty or 0 for score in scores.all())
    found = effects(computed(client, FIELD, ALMERIA).json())
    (effect,) = (effect for text, effect in found.items() if "Partly modelled" in text)
    assert effect == pytest.approx(2 * part / 3 * share_of_10_deg(60), rel=0.05)


@pytest.mark.django_db(transaction=True)
@pytest.mark.parametrize("fault", ["raises", "gives NaN"])
def test_a_surface_that_cannot_be_made_is_reported_and_stops_nothing(
    rr, client, monkeypatch, caplog, fault
):
    def broken(points, cones, sound=surfaces.assigned_surface):
        if fault == "raises":
            raise np.linalg.LinAlgError("singular at 6.83 mrad")
        whole = sound(points, cones)
        whole.ratio[0, 0] = np.nan
        return whole

    monkeypatch.setattr(surfaces, "assigned_surface", broken)
    measure(rr.labs[0], SLOPED)
    rr.publish()
    items = checklist(coordinator_viewpoint(rr.coordinator.user, "rr"))
    assert any("surface of glass could not be computed" in item.text for item in items)
    assert "The surface of glass in rr failed" in caplog.text
    assert "glass: surface: it could not be made" in verify()[-1].faults[0]
    page, answer = client.get(PAGE).text, computed(client, FIELD, ALMERIA)
    assert "its computation failed" in page
    assert effects(answer.json())[NO_SURFACE] is None
    metadata = unzipped(fetch(client, "archive.zip"))["publication.json"].decode()
    assert '"made": false' in metadata
    assert "6.83 mrad" not in page + answer.text + metadata
