import html
import re

import numpy as np
import pytest
from django.core.files.uploadedfile import SimpleUploadedFile

PAGE, ROUTE = "/modifier/", "/api/v1/modifier/"
ANGLES_DEG = (0, 30, 45, 60)

pytestmark = pytest.mark.django_db


def on_line(normal=0.915, angles_deg=ANGLES_DEG):
    """The line of Tian et al. 2020, as pairs of an angle and a reflectance."""
    return [(a, 1 - normal * (1 - 0.0214 * (1 / np.cos(np.radians(a)) - 1))) for a in angles_deg]


def as_text(rows):
    return "\n".join(["incidence_deg,reflectance", *(f"{a},{r:.8f}" for a, r in rows)])


def as_points(rows):
    return [{"incidence_deg": angle, "reflectance": value} for angle, value in rows]


def as_file(text):
    return SimpleUploadedFile("cover.csv", text.encode())


def submit(client, query="", **fields):
    return client.post(PAGE + query, {"max_incidence_deg": "70", **fields})


def figure(page, name):
    return re.search(f'id="{name}">([^<]*)', page.text)[1]


def test_anyone_gets_tians_values_from_a_pasted_table(client):
    page = submit(client, table=as_text(on_line()))
    assert (figure(page, "b0"), figure(page, "tau-alpha")) == ("0.0214", "91.50")


def test_a_file_stays_on_the_page_as_rows_that_give_the_same_result(client):
    page = submit(client, table="older rows", file=as_file(as_text(on_line())))
    kept = html.unescape(re.search(r'<textarea name="table"[^>]*>([^<]*)', page.text)[1])
    download = submit(client, "?csv=angles", table=kept).content.decode("utf-8-sig")
    (at_60,) = re.findall(r"^Measured,60\.0,([\d.]+)", download, re.MULTILINE)
    assert float(at_60) == pytest.approx(91.5 * (1 - 0.0214))


def test_a_second_table_gives_the_loss(client):
    page = submit(client, table=as_text(on_line(0.86)), before_file=as_file(as_text(on_line())))
    assert figure(page, "loss") == "5.50"


def test_the_example_says_that_it_is_simulated(client):
    page = client.get(PAGE + "?example")
    assert "Simulated data" in page.text
    assert "too steep" in page.text


def test_the_api_takes_points_or_files(client):
    body = {"points": as_points(on_line(0.86)), "before": as_points(on_line())}
    files = {"file": as_file(as_text(on_line(0.86))), "before_file": as_file(as_text(on_line()))}
    for response in (client.post(ROUTE, body, "application/json"), client.post(ROUTE, files)):
        answer = response.json()
        assert (answer["tau_alpha_normal"], answer["b0"]) == pytest.approx((0.86, 0.0214), abs=1e-7)
        assert answer["loss"]["relative"]["value"] == pytest.approx(0.055 / 0.915)


def test_two_points_give_a_line_without_an_interval(client):
    body = {"points": as_points(on_line(angles_deg=(0, 60, 80)))}
    answer = client.post(ROUTE, body, "application/json").json()
    assert (answer["b0_interval"], answer["loss"]) == (None, None)
    assert [point["used"] for point in answer["points"]] == [True, True, False]


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (as_text([(10, 0.1), (95, 0.2)]), "line 3: an angle of 95° is above 90"),
        (as_text([(10, 0.1)]), "single angle"),
        ("incidence_deg,power\n10,1\n60,2", "no column is headed reflectance"),
        ("incidence_deg,reflectance\n10,<b>\n60,0.1", "not a number"),
        (as_text(on_line(angles_deg=np.linspace(0, 60, 1001))), "1,000 rows"),
        ("x" * 100_001, "100,000 bytes"),
    ],
    ids=["behind", "single", "column", "text", "rows", "bytes"],
)
def test_a_bad_table_is_refused_at_its_field_with_the_cause(client, text, cause):
    form = submit(client, table=as_text(on_line()), before=text).context["form"]
    assert cause in form.errors["before"][0]
    refusal = client.post(ROUTE, {"file": as_file(text)})
    assert (refusal.status_code, list(refusal.json())) == (400, ["file"])
    assert cause in refusal.json()["file"][0]


@pytest.mark.parametrize(
    "body",
    [
        {},
        [],
        {"points": []},
        {"points": [1, None]},
        {"points": as_points([(0, "nan"), (60, 0.1)])},
        {"points": as_points([(0, 8.5), (60, 10.5)])},
        {"points": as_points([(0, 1), (60, 1)])},
        {"points": as_points([(0, 10**400), (60, 0.1)])},
        {"points": as_points(on_line()), "max_incidence_deg": 90},
        {"file": "text"},
    ],
)
def test_odd_json_is_refused(client, body):
    assert client.post(ROUTE, body, "application/json").status_code == 400


def test_an_empty_form_says_what_to_do(client):
    assert "Paste a table" in submit(client, table=" \n").text
