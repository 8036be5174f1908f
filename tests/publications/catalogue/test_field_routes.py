import csv
import io

import numpy as np
import pytest

from computations.comparisons.publication import publish
from computations.plants.models import CachedDistribution
from labs.models import Campaign, State
from publications.catalogue.api.serializers import FieldReflectanceSerializer
from sitekit.jobs.models import Job
from tests.support.fields import (
    ALMERIA,
    FIELD,
    SLOPED,
    TOWER,
    computed,
    forget,
    measure_without_scatter,
    on_layout,
    upload,
    weather_file,
)
from tests.support.rounds import run_jobs, table
from tests.support.snapshots import built_once

FLAT = FIELD.replace("glass", "polymer")
TROUGH = {"focal_length": 1.71, "aperture": 5.77, "absorber_radius": 0.035}
FRESNEL = {"rows": 16, "row_pitch": 1, "receiver_height": 7, "receiver_size": 0.3}
OPTICS = {"slope_error": 2, "receiver_shape": "flat", "receiver_length": 14, "receiver_tilt": 0}
OPTICS |= {"heliostat_width": 10, "heliostat_height": 8}
SCATTER_LEFT = 2e-4  # that the uncertainties of such measurements still allow for
RELEASED_COLUMNS = """
reflectance standard_uncertainty measurement_uncertainty extrapolation_uncertainty
near_normal.incidence_deg near_normal.acceptance_mrad near_normal.reflectance
near_normal.standard_uncertainty difference_from_near_normal difference_uncertainty
mean_incidence_deg acceptance_mrad.min acceptance_mrad.max share_above_measured
share_below_measured share_outside_acceptance outside_measured weighting weather warnings note
field.parameters.aim_height field.parameters.collector field.parameters.latitude
field.parameters.longitude field.parameters.receiver_size field.description field.method_version
provenance.campaign provenance.title provenance.sample provenance.version provenance.published_at
provenance.method.irradiance provenance.method.range_start_nm provenance.method.range_end_nm
provenance.method.rule provenance.method.incidence_tolerance_deg
provenance.method.acceptance_tolerance_mrad provenance.method.consensus provenance.method.sigma_pt
provenance.method.version provenance.simulated
"""


@pytest.fixture
@built_once
def published(rr):
    """`rr-glass` falls with incidence; `rr-polymer` is 90 % at every angle. Neither scatters."""
    measure_without_scatter(rr.labs[0], SLOPED)
    measure_without_scatter(rr.labs[0], dict.fromkeys(SLOPED, 0.90), "polymer")
    rr.publish()
    run_jobs()
    return rr


def rows_of(answer):
    return list(csv.DictReader(io.StringIO(answer.content.decode("utf-8-sig"))))


@pytest.mark.parametrize(
    "field",
    [ALMERIA, ALMERIA | {"collector": "fresnel", **FRESNEL}, {"collector": "surround", **TOWER}],
)
def test_a_constant_mirror_keeps_its_value_in_any_field(published, client, field):
    answer = computed(client, FLAT, field).json()
    for name in ("reflectance", "effective_reflectance"):
        assert answer[name] == pytest.approx(0.90, abs=SCATTER_LEFT)
    for name in ("standard_uncertainty", "effective_uncertainty"):
        assert answer[name] == pytest.approx(0.0035, abs=SCATTER_LEFT)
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
    [row] = rows_of(client.get(first["Location"]))
    with django_assert_num_queries(1):
        answer = client.get(FIELD, ALMERIA)
    assert float(row["reflectance"]) == answer.json()["reflectance"]
    assert row["provenance.version"] == "1"
    assert client.get(FIELD, ALMERIA, headers={"If-None-Match": answer["ETag"]}).status_code == 304


def test_the_csv_keeps_its_released_columns_in_place_whatever_is_added(published, client):
    query = {"collector": "north", **TOWER, "format": "csv"}
    [plain] = rows_of(computed(client, FIELD, query))
    [full] = rows_of(computed(client, FIELD, query | OPTICS | {"cleanliness": 0.95}))
    released = RELEASED_COLUMNS.split()
    method = released.index("provenance.method.irradiance")  # its keys are in the database's order
    assert list(plain)[:method] == released[:method]
    assert set(list(plain)[: len(released)]) == set(released)
    assert list(full) == list(plain)
    assert (plain["field.parameters.slope_error"], full["field.parameters.slope_error"]) == (
        "",
        "2.0",
    )
    assert ("receiver_shape=flat" in plain["assumed"].split(), full["assumed"]) == (True, "")
    month = rows_of(client.get(f"{FIELD}months/", query))[0]
    assert list(month)[:4] == ["month", "share", "reflectance", "mean_incidence_deg"]


def test_the_schema_names_every_key_of_the_answer(published, client):
    assert set(computed(client, FIELD, ALMERIA).json()) == set(FieldReflectanceSerializer().fields)


def test_what_is_left_out_is_assumed_and_a_zero_is_not_left_out(published, client):
    north = {"collector": "north", **TOWER}
    typical = computed(client, FIELD, north).json()
    assert typical["assumed"]["slope_error_mrad"] == typical["slope_error_mrad"] > 0
    given = computed(client, FIELD, north | OPTICS | {"slope_error": 0}).json()
    assert (given["assumed"], given["slope_error_mrad"]) == ({}, 0)
    assert given["reflectance"] == typical["reflectance"]
    rows = ALMERIA | {"collector": "fresnel", **FRESNEL, "receiver_shape": "cylinder"}
    answer = computed(client, FIELD, rows | {"row_width": 0.8}).json()
    assert list(answer["assumed"]) == ["slope_error_mrad"]


def test_errors_larger_than_the_receiver_still_give_the_effective_value(published, client):
    answer = computed(client, FLAT, ALMERIA | {"shape_error": 20}).json()
    assert answer["effective_reflectance"] == pytest.approx(0.90, abs=SCATTER_LEFT)
    assert any("use the effective value" in warning for warning in answer["warnings"])


def test_a_cleanliness_lowers_the_effective_value_alone_and_starts_no_job(published, client):
    clean = computed(client, FLAT, ALMERIA).json()
    soiled = client.get(FLAT, ALMERIA | {"cleanliness": 0.95}).json()
    assert CachedDistribution.objects.count() == 1
    assert (clean["field_cleanliness"], soiled["reflectance"]) == (None, clean["reflectance"])
    assert soiled["field"]["parameters"]["cleanliness"] == 0.95
    # At the mean angle, 0.95 ** (cos 15° / cos 34.4°) is 0.942; the spread of angles adds a little.
    assert 0.935 < soiled["field_cleanliness"] < 0.942
    assert soiled["effective_reflectance"] == pytest.approx(
        clean["effective_reflectance"] * soiled["field_cleanliness"]
    )
    # The same dust reads 0.95 ** (cos 15° / cos 60°) at 60°.
    at_60 = {"cleanliness": 0.95 ** (2 * np.cos(np.radians(15))), "cleanliness_angle": 60}
    same = client.get(FLAT, ALMERIA | at_60).json()
    assert same["effective_reflectance"] == pytest.approx(soiled["effective_reflectance"])


def test_each_breakdown_and_export_holds_the_soiled_effective_value(published, client):
    query = on_layout(upload(client), cleanliness=0.9, slope_error=2)
    value = computed(client, FIELD, query).json()["effective_reflectance"]
    assert value < 0.9 * 0.95
    for route in ("months/", "heliostats/"):
        rows = rows_of(client.get(FIELD + route, query | {"format": "csv"}))
        parts = (
            float(row["effective_share"]) * float(row["effective_reflectance"]) for row in rows
        )
        assert sum(parts) == pytest.approx(value, abs=2e-4)
    sam = client.get(f"{FIELD}sam/", query).json()
    assert sam["inputs"] == {"HeliostatField": {"helio_reflectance": round(value, 6)}}
    assert (sam["effective_reflectance"], sam["provenance"]["version"]) == (value, 1)
    optics = client.get(f"{FIELD}soltrace-optics/", query, headers={"Accept": "text/plain"})
    assert "rr-glass-v1-soltrace.opt" in optics["Content-Disposition"]
    name, front = (line.split("\t") for line in optics.text.splitlines()[:2])
    assert (name, front[5:8]) == (["OPTICAL PAIR", "rr-glass-v1"], [f"{value:.6f}", "0", "2.000"])
    assert list(client.get(f"{FIELD}soltrace/", query).json()) == ["cleanliness"]


def test_an_optics_file_of_simulated_data_says_so_in_its_name(published, client):
    Campaign.objects.update(is_simulated=True)
    optics = computed(client, f"{FIELD}soltrace-optics/", ALMERIA)
    assert optics.text.startswith("OPTICAL PAIR\trr-glass-v1-simulated\n")


def test_an_unknown_format_is_refused_with_the_known_ones(published, client):
    answer = client.get(FIELD, ALMERIA | {"format": "xml"})
    assert answer.status_code == 404
    assert answer.json()["detail"].endswith("Ask for json or csv.")


def test_a_new_version_shows_at_once_and_a_pinned_one_keeps_every_digit(published, client):
    before = computed(client, FIELD, ALMERIA)
    Campaign.objects.update(state=State.OPEN)
    lower = {angle: level - 0.002 for angle, level in SLOPED.items()}
    measure_without_scatter(published.labs[1], lower)
    published.close()
    assert client.get(FIELD, ALMERIA).content == before.content
    publish(published.campaign, published.coordinator.user, "A late lab.")

    latest = client.get(FIELD, ALMERIA).json()
    assert latest["provenance"]["version"] == 2
    assert latest["reflectance"] == pytest.approx(before.json()["reflectance"] - 0.001, abs=2e-5)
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


def test_the_tables_hold_the_published_curve_and_the_angle_weighted_mean(published, client):
    query = on_layout(upload(client))
    value = computed(client, FIELD, query).json()["reflectance"]
    soltrace = client.get(f"{FIELD}soltrace/", query)
    assert "rr-glass-v1-soltrace.csv" in soltrace["Content-Disposition"]
    expected = [[0, 0.95], [174.533, 0.95], [523.599, 0.93], [1047.198, 0.9], [1570.796, 0.9]]
    written = np.loadtxt(io.StringIO(soltrace.text), delimiter=",")
    assert written == pytest.approx(np.array(expected), abs=SCATTER_LEFT)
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
        {"slope_error": -1},
        {"receiver_shape": "flat"},
        {"cleanliness": 95},
        {"cleanliness": 0},
        {"cleanliness_angle": 15},
    ]:
        answer = client.get(FIELD, ALMERIA | wrong)
        assert (answer.status_code, list(answer.json())) == (400, list(wrong))
    assert set(client.get(FIELD, ALMERIA | {"collector": "trough"}).json()) == set(TROUGH)
    assert "one of eurotrough, trough" in client.get(FIELD, ALMERIA | {"collector": "dish"}).text
    assert "from -90 to 90" in client.get(FIELD, ALMERIA | {"latitude": "37N"}).text
    north = {"collector": "north", **TOWER}
    assert "one of flat, cylinder" in client.get(FIELD, north | {"receiver_shape": "round"}).text
    tilted = north | {"receiver_shape": "cylinder", "receiver_tilt": 10}
    assert "only a flat receiver" in client.get(FIELD, tilted).text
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
    measure_without_scatter(own, dict.fromkeys(SLOPED, 0.91))
    run_jobs()
    path = f"/api/v1/campaigns/rr/entries/{own.entry.code}/samples/glass/field-reflectance/"
    answer = computed(own.api, path, ALMERIA).json()
    assert (answer["reflectance"], answer["provenance"]["version"]) == (pytest.approx(0.91), None)
    assert answer["effective_reflectance"] == pytest.approx(0.91, abs=SCATTER_LEFT)
    assert rr.coordinator.api.get(path, ALMERIA).status_code == 200
    link = ALMERIA | {"material": f"rr/{own.entry.code}/glass"}
    assert "91.00" in own.browser.get("/field-reflectance/", link).text
    for _state in ("open", "review"):
        for api, browser in ((other.api, other.browser), (client, client)):
            assert api.get(path, ALMERIA).status_code == 404
            assert browser.get("/field-reflectance/", link).status_code == 404
            assert "own results" not in browser.get("/field-reflectance/").text
        Campaign.objects.update(state=State.REVIEW)
