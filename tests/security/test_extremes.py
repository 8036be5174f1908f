"""No server error from a request that is sound but for one extreme value.

Generated requests seldom get so far in.
"""

from dataclasses import replace

import pytest

from tests.security.audiences import ROLES
from tests.security.table import ROWS
from tests.security.walking import Walk
from tests.security.world import World
from tests.support.fields import FIELD, computed, published  # noqa: F401

EXTREMES = ["1e308", "-1e308", "1e-320", "0", "nan", "9" * 30, "x" * 3000, "0001-01-01", "²"]
OF_A_SPECTRUM = (
    "acceptance_mrad beam_divergence_mrad coverage_factor own_solar_weighted reference replaces "
    "replicate series specimen uncertainty zero_series"
)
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
        for name in {*row.fields, *more}:
            for value in EXTREMES:
                odd = replace(row, fields=row.fields | {name: value}).form(walk.world.names)
                assert walk.ask(role, "POST", path, odd).status < 500, (row.route, name, value)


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
