"""No server error from a request that is sound but for one extreme value.

Generated requests seldom get so far in.
"""

from base64 import b64encode
from dataclasses import replace
from uuid import uuid4

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile

from labs.models import Campaign
from sitekit.jobs.models import Job
from tests.security.audiences import ROLES
from tests.security.table import CONFIRMED_ROUND, ROWS
from tests.security.walking import Walk
from tests.security.world import World
from tests.support.fields import FIELD, computed, published  # noqa: F401
from tests.support.rounds import run_jobs

EXTREMES = ["1e308", "-1e308", "1e-320", "0", "nan", "9" * 30, "x" * 3000, "0001-01-01", "²"]
OF_A_SPECTRUM = (
    "acceptance_mrad beam_divergence_mrad coverage_factor own_solar_weighted reference replaces "
    "replicate series specimen uncertainty zero_series"
)
UNCERTAINTY = "uncertainty coverage_factor"
OPTIONAL = {
    "add-conditions": "acceptance_mrad wavelength_nm bands",
    "api-batches": "lab",
    "api-campaigns": "slug template copy_of deadline time_zone",
    "api-labs": f"{UNCERTAINTY} email model",
    "api-reference-mirrors": "kind lab",
    "api-results": f"{UNCERTAINTY} quantity incidence_deg acceptance_mrad wavelength_nm band",
    "import-round": "uncertainty sigma_pt value_unit columns_are",
    "mark-seen": "back_to_spectrum",
    "report-table": f"{UNCERTAINTY} value_unit columns_are",
    "report-values": f"{UNCERTAINTY} as_of reason",
}
SOUND_READING = {
    "lab": "Lab alpha",
    "sample": "glass",
    "specimen": "",
    "quantity": "specular",
    "incidence_deg": 12,
    "acceptance_mrad": 12.5,
    "wavelength_nm": 660,
    "value": 0.94,
    "uncertainty": 0.007,
    "coverage_factor": 2,
}
SOUND_PLAN = {
    "samples": {"code": "glass", "name": "Glass", "kind": "silvered-glass"}
    | {"cover_thickness_mm": 4, "cover_index": 1.5, "exposure_days": 1},
    "conditions": {"quantity": "specular", "incidence_deg": 12}
    | {"acceptance_mrad": 12.5, "wavelength_nm": 660},
    "labs": {"name": "Alpha", "email": "a@example.org", "uncertainty": 0.007, "coverage_factor": 2},
    "method": {"range_start_nm": 320, "range_end_nm": 2500, "sigma_pt": 0.005}
    | {"incidence_tolerance_deg": 2, "acceptance_tolerance_mrad": 1},
}
SOUND_FIELDS = [
    {"collector": "trough", "focal_length": 1.7, "aperture": 5.8, "absorber_radius": 0.035},
    {"collector": "fresnel", "rows": 4, "row_pitch": 1, "receiver_height": 7, "receiver_size": 0.3},
    {"collector": "north", "aim_height": 100, "receiver_size": 12, "field_radius": 200},
]


@pytest.mark.slow
def test_each_field_of_each_form_takes_or_refuses_them(db):
    walk = Walk(World("open"))
    for row in ROWS:
        role = next((each for each in ROLES if walk.includes(row.changes_for, each)), None)
        if role is None or row.method != "POST":
            continue
        more = OF_A_SPECTRUM.split() if "quantity" in row.fields and "sample" in row.fields else []
        path = row.path(walk.world.names)
        for name in {*row.fields, *more, *OPTIONAL.get(row.route, "").split()}:
            for value in EXTREMES:
                odd = replace(row, fields=row.fields | {name: value}).form(walk.world.names)
                assert walk.ask(role, "POST", path, odd).status < 500, (row.route, name, value)


@pytest.mark.slow
@pytest.mark.parametrize("column", SOUND_READING)
def test_each_cell_of_a_table_of_results_is_evaluated_or_refused(rr, column):
    chief = rr.coordinator
    for value in (SOUND_READING[column], *EXTREMES):
        rows = [SOUND_READING | {column: value}, SOUND_READING | {"lab": "Lab beta"}]
        lines = [SOUND_READING, *(row.values() for row in rows)]
        content = "\n".join(",".join(map(str, line)) for line in lines).encode()
        sent = {"file": SimpleUploadedFile("values.csv", content)}
        reported = chief.api.post("/api/v1/campaigns/rr/results/", sent).status_code
        confirmed = CONFIRMED_ROUND | {"content": b64encode(content).decode(), "token": uuid4()}
        imported = chief.browser.post("/import/", confirmed).status_code
        if value is SOUND_READING[column]:
            assert (reported, imported) == (201, 302)
        assert max(reported, imported) < 500, value
        run_jobs()
        for slug in Campaign.objects.values_list("slug", flat=True):
            assert chief.api.get(f"/api/v1/campaigns/{slug}/comparison/").status_code == 200, value
        assert not Job.objects.exclude(error=""), value


@pytest.mark.slow
@pytest.mark.parametrize("part", SOUND_PLAN)
def test_each_value_of_a_plan_is_taken_or_refused(rr, part):
    def status(**change):
        item = SOUND_PLAN[part] | change
        plan = {"title": "New", part: item if part == "method" else [item]}
        return rr.coordinator.api.post("/api/v1/campaigns/", plan, "application/json").status_code

    assert status() == 201
    for name in SOUND_PLAN[part]:
        for value in (*EXTREMES, 1e308, 10**400, None, [], {}):
            assert status(**{name: value}) in (201, 400), (name, value)


@pytest.mark.slow
@pytest.mark.parametrize("sound", SOUND_FIELDS, ids=lambda sound: sound["collector"])
def test_a_field_at_the_ends_of_its_ranges_is_computed_or_refused(published, client, sound):  # noqa: F811
    sizes = [
        {name: end} for name in sound.keys() - {"collector", "rows"} for end in (0.001, 10_000)
    ]
    for change in [*sizes, {"latitude": -90}, {"tracking_error": 100, "shape_error": 100}]:
        answer = computed(client, FIELD, sound | {"latitude": 37, "longitude": 0} | change)
        assert answer.status_code in (200, 400), change
        assert "Error" not in answer.text, change  # as a job that broke would say


@pytest.mark.parametrize("angles", [(0, 0, 0), (0, 1e-300, 1e-200), (1e308, 10, 20), (-70, 70, 0)])
@pytest.mark.parametrize("values", [(0, 0, 0), (1, 1, 1), (0, 1, 0), (1e308, 0, -1e308)])
def test_a_degenerate_curve_gets_a_modifier_or_a_refusal(db, client, angles, values):
    points = [{"incidence_deg": a, "reflectance": v} for a, v in zip(angles, values, strict=True)]
    sent = {"points": points, "before": points}
    assert client.post("/api/v1/modifier/", sent, "application/json").status_code in (200, 400)
