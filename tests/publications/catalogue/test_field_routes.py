import csv
import io

import numpy as np
import pytest

from computations.comparisons.publication import publish
from computations.plants.models import CachedDistribution
from labs.models import Campaign, State
from sitekit.jobs.models import Job
from tests.support.fields import (
    ALMERIA,
    FIELD,
    SLOPED,
    TOWER,
    computed,
    forget,
    measure,
    on_layout,
    upload,
    weather_file,
)
from tests.support.rounds import run_jobs, table

FLAT = FIELD.replace("glass", "polymer")
TROUGH = {"focal_length": 1.71, "aperture": 5.77, "absorber_radius": 0.035}
FRESNEL = {"rows": 16, "row_pitch": 1, "receiver_height": 7, "receiver_size": 0.3}


@pytest.mark.parametrize(
    "field",
    [ALMERIA, ALMERIA | {"collector": "fresnel", **FRESNEL}, {"collector": "surround", **TOWER}],
)
def test_a_constant_mirror_keeps_its_value_in_any_field(published, client, field):
    answer = computed(client, FLAT, field).json()
    assert answer["reflectance"] == pytest.approx(0.90)
    assert answer["standard_uncertainty"] == pytest.approx(0.0035)
    assert answer["provenance"]["version"] == 1
    assert answer["provenance"]["method"]["rule"] == "native"
    assert any("One lab only" in warning for warning in answer["warnings"])


def test_a_linear_mirror_has_its_value_at_the_mean_angle(published, client):
    answer = computed(client, FIELD, ALMERIA).json()
    assert answer["mean_incidence_deg"] == pytest.approx(34.36, abs=0.15)
    # Holding it constant below 10 and above 60 degrees moves it by a few 1e-5.
    assert answer["difference_from_near_normal"] == pytest.approx(-0.001 * 24.36, abs=3e-4)
    spelt_out = computed(client, FIELD, ALMERIA | {"collector": "trough", **TROUGH}).json()
    assert spelt_out["reflectance"] == answer["reflectance"]


def test_a_new_field_gives_an_address_to_poll_and_a_cached_one_takes_one_query(
    published, client, django_assert_num_queries
):
    first = client.get(FIELD, ALMERIA | {"format": "csv"})
    assert (first.status_code, first["Retry-After"]) == (202, "1")
    assert first["Location"] == first.json()["url"]
    assert first["Location"].endswith("version=1")
    run_jobs()
    [row] = csv.DictReader(io.StringIO(client.get(first["Location"]).content.decode("utf-8-sig")))
    with django_assert_num_queries(1):
        answer = client.get(FIELD, ALMERIA)
    assert float(row["reflectance"]) == answer.json()["reflectance"]
    assert row["provenance.version"] == "1"
    assert client.get(FIELD, ALMERIA, headers={"If-None-Match": answer["ETag"]}).status_code == 304


def test_an_unknown_format_is_refused_with_the_known_ones(published, client):
    answer = client.get(FIELD, ALMERIA | {"format": "xml"})
    assert answer.status_code == 404
    assert answer.json()["detail"].endswith("Ask for json or csv.")


def test_a_new_version_shows_at_once_and_a_pinned_one_keeps_every_digit(published, client):
    before = computed(client, FIELD, ALMERIA)
    Campaign.objects.update(state=State.OPEN)
    measure(published.labs[1], {angle: level - 0.002 for angle, level in SLOPED.items()})
    published.close()
    assert client.get(FIELD, ALMERIA).content == before.content
    publish(published.campaign, published.coordinator.user, "A late lab.")

    latest = client.get(FIELD, ALMERIA).json()
    assert latest["provenance"]["version"] == 2
    assert latest["reflectance"] == pytest.approx(before.json()["reflectance"] - 0.001)
    CachedDistribution.objects.all().delete()
    forget()
    assert computed(client, FIELD, ALMERIA | {"version": 1}).content == before.content
    unknown = client.get(FIELD, ALMERIA | {"version": 3})
    assert (unknown.status_code, "a version 3" in unknown.text) == (404, True)
    assert "has been corrected" in client.get("/materials/rr-glass/?version=1").text
    pinned = client.get("/field-reflectance/", ALMERIA | {"material": "rr-glass@1"})
    assert pinned.context["shown"].result.reflectance == before.json()["reflectance"]


def test_months_follow_an_uploaded_weather_file(published, client):
    weather = upload(client, weather_file(), "june.csv", "weather").json()["id"]
    query = {"collector": "eurotrough", "weather": weather}
    months = computed(client, f"{FIELD}months/", query).json()["months"]
    assert [month["share"] for month in months] == [0] * 5 + [1] + [0] * 6
    year = client.get(FIELD, query).json()
    assert months[5]["reflectance"] == pytest.approx(year["reflectance"], abs=1e-5)
    assert year["weather"].startswith("june.csv")


def test_the_exports_hold_the_published_curve_and_the_fields_value(published, client):
    query = on_layout(upload(client))
    value = computed(client, FIELD, query).json()["reflectance"]
    soltrace = client.get(f"{FIELD}soltrace/", query)
    assert "rr-glass-v1-soltrace.csv" in soltrace["Content-Disposition"]
    expected = [[0, 0.95], [174.533, 0.95], [523.599, 0.93], [1047.198, 0.9], [1570.796, 0.9]]
    assert np.loadtxt(io.StringIO(soltrace.text), delimiter=",").tolist() == expected
    sam = client.get(f"{FIELD}sam/", query).json()
    assert sam["inputs"] == {"HeliostatField": {"helio_reflectance": round(value, 6)}}
    assert sam["provenance"]["version"] == 1
    rows = np.genfromtxt(
        io.StringIO(client.get(f"{FIELD}heliostats/", query).text), delimiter=",", names=True
    )
    assert rows["x_m"].tolist() == [100, -100, 0]
    assert rows["share"] @ rows["reflectance"] == pytest.approx(value, abs=5e-5)
    assert "only a tower" in computed(client, f"{FIELD}heliostats/", ALMERIA).text


def test_hemispherical_values_never_stand_in_for_sun_conic_ones(rr, client):
    rr.labs[0].upload(table(0.95))
    rr.publish()
    answer = client.get(FIELD, ALMERIA)
    assert (answer.status_code, "no published sun-conic" in answer.text) == (400, True)
    assert not Job.objects.filter(kind="distribution").exists()


def test_a_wrong_parameter_is_named_and_starts_no_work(published, client):
    for wrong in [
        {"latitude": 91},
        {"latitude": ""},
        {"latitude": [1, 2]},
        {"longitude": "nan"},
        {"collector": "dish"},
        {"axis_azimut": 90},
        {"aim_height": 100},
        {"weather": "nonsense"},
        {"version": "9" * 40},
    ]:
        answer = client.get(FIELD, ALMERIA | wrong)
        assert (answer.status_code, list(answer.json())) == (400, list(wrong))
    assert set(client.get(FIELD, ALMERIA | {"collector": "trough"}).json()) == set(TROUGH)
    assert "one of eurotrough, trough" in client.get(FIELD, ALMERIA | {"collector": "dish"}).text
    assert "from -90 to 90" in client.get(FIELD, ALMERIA | {"latitude": "37N"}).text
    assert "leave nothing" in client.get(FIELD, ALMERIA | {"shape_error": 20}).text
    assert not CachedDistribution.objects.exists()


def test_a_receiver_size_and_aim_height_that_were_swapped_are_warned_of(published, client):
    north = {"collector": "north", **TOWER}
    assert "swapped" not in computed(client, FIELD, north).text
    assert (
        "swapped" in computed(client, FIELD, north | {"aim_height": 12, "receiver_size": 100}).text
    )


def test_the_equator_and_the_prime_meridian_are_places(published, client):
    answer = computed(client, FIELD, {"collector": "eurotrough", "latitude": 0, "longitude": 0})
    assert "0° N, 0° E" in answer.json()["field"]["description"]


def test_a_lab_weights_its_own_unpublished_results_and_no_other_labs(rr, client):
    own, other = rr.labs
    measure(own, dict.fromkeys(SLOPED, 0.91))
    run_jobs()
    path = f"/api/v1/campaigns/rr/entries/{own.entry.code}/samples/glass/field-reflectance/"
    answer = computed(own.api, path, ALMERIA).json()
    assert (answer["reflectance"], answer["provenance"]["version"]) == (pytest.approx(0.91), None)
    assert rr.coordinator.api.get(path, ALMERIA).status_code == 200
    link = ALMERIA | {"material": f"rr/{own.entry.code}/glass"}
    assert "91.00" in own.browser.get("/field-reflectance/", link).text
    for _state in ("open", "review"):
        for api, browser in ((other.api, other.browser), (client, client)):
            assert api.get(path, ALMERIA).status_code == 404
            assert browser.get("/field-reflectance/", link).status_code == 404
            assert "own results" not in browser.get("/field-reflectance/").text
        Campaign.objects.update(state=State.REVIEW)
