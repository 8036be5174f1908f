"""A plant developer's path in a browser and a shell, which an installed copy must pass too."""

import json
import os
import re
import shutil
import subprocess

import pytest
import requests
from playwright.sync_api import expect

from sunconic import fields
from tests.support.browser import visit
from tests.support.fields import weather_file
from tests.support.servers import unavailable

ALUMINIUM = "demo-published-aluminium"
SEVILLE = fields.Site(37.44, -6.25)


def check_developer_path(browser, site):
    with visit(browser, site, permissions=["clipboard-read", "clipboard-write"]) as page:
        weight_a_layout_without_an_account(page, site)
    with visit(browser, site, site.accounts["developer"]) as page:
        pass_on_a_saved_site(page)
        keep_a_weather_file_private(page, site)


def weight_a_layout_without_an_account(page, site):
    page.goto("/")
    for link in ("See the published materials", "PVD-coated aluminium", "PS10-like tower"):
        page.get_by_role("link", name=link).click()
    expect(page.get_by_role("img", name="Map of the field")).to_be_visible()
    expect(page.get_by_label("Focal length")).to_be_hidden()

    page.get_by_label("Collector").select_option("layout")
    choose(page, "Upload a layout", "mine.csv", b"x;y\n300,5;20\n0;400")
    calculate(page, "2 heliostats (mine.csv)")
    expect(page.locator("#curves canvas")).to_be_visible()
    expected = by_the_library(site, ALUMINIUM, fields.Layout([300.5, 0], [20, 400]))
    expect(page.locator("#field-reflectance")).to_have_text(f"{100 * expected:.2f}")

    page.get_by_role("button", name="Copy").first.click()
    expect(page.get_by_role("button", name="Copied")).to_be_visible()
    answer = run(site, ["sh", "-c", page.evaluate("navigator.clipboard.readText()")])
    assert json.loads(answer)["reflectance"] == pytest.approx(expected, abs=1e-9)

    with page.expect_download() as started:
        page.get_by_role("link", name="SolTrace table").click()
    rows = [line.split(",") for line in started.value.path().read_text().splitlines()]
    _, (at_10, at_30, at_60) = published_curve(site, ALUMINIUM)
    assert [float(angle) for angle, _ in rows] == [0, 174.533, 523.599, 1047.198, 1570.796]
    assert [float(value) for _, value in rows] == pytest.approx(
        [at_10, at_10, at_30, at_60, at_60], abs=1e-6
    )


def pass_on_a_saved_site(page):
    page.get_by_role("link", name="Sites and files", exact=True).click()
    for label, text in {"Name": "Upington", "Latitude": "-28,5", "Longitude": "21"}.items():
        page.get_by_label(label).fill(text)
    page.get_by_role("button", name="Save the site").click()
    page.get_by_role("link", name="Use Upington").click()
    calculate(page, "28.5° S, 21° E")
    expect(page.get_by_role("row")).to_have_count(1 + 4)
    value = page.locator("#field-reflectance").inner_text()
    passed_on = requests.get(page.locator("#link").inner_text(), timeout=60).text
    assert re.search(r'id="field-reflectance">([\d.]+)', passed_on)[1] == value
    assert "Upington" not in passed_on


def keep_a_weather_file_private(page, site):
    choose(page, "Upload a weather file", "june.csv", weather_file())
    calculate(page, "It opens only for you")
    assert requests.get(page.locator("#link").inner_text(), timeout=60).status_code == 404
    line, token = page.locator("#curl").inner_text(), site.accounts["developer"]["token"]
    answer = run(site, ["sh", "-c", line], SUNCONIC_TOKEN=token)
    assert json.loads(answer)["weather"].startswith("june.csv")


def choose(page, label, name, content):
    file = {"name": name, "mimeType": "text/csv", "buffer": content}
    page.get_by_label(label).set_input_files(file)


def calculate(page, expected_text):
    page.get_by_role("button", name="Calculate").click()
    expect(page.locator("#result")).to_contain_text(expected_text)


def run(site, command, folder=None, **variables):
    if not shutil.which(command[0]) or not shutil.which("curl"):
        unavailable("the examples need a shell and curl")
    variables = {**os.environ, "SUNCONIC_URL": site.url, **variables}
    done = subprocess.run(command, env=variables, cwd=folder, capture_output=True, timeout=120)
    assert done.returncode == 0, done.stderr
    return done.stdout.decode()


def published_curve(site, slug):
    values = requests.get(f"{site.url}/api/v1/materials/{slug}/", timeout=60).json()["values"]
    conic = [value for value in values if value["quantity"] == "sun_conic"]
    return [value["incidence_deg"] for value in conic], [value["assigned_value"] for value in conic]


def by_the_library(site, slug, layout):
    angles = fields.angle_distribution(fields.Tower(layout, 100.5, 12), fields.clear_sky(SEVILLE))
    table = fields.ReflectanceTable(*published_curve(site, slug))
    return fields.field_reflectance(table, angles).reflectance
