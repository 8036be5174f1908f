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
from sunconic.fields.whole import WholeSurface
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
    expect(page.get_by_label("Heliostat width")).to_be_hidden()
    expect(page.locator("#assumptions")).to_contain_text("The mirror is taken as clean")
    expect(page.get_by_text("These are simulated data")).to_be_hidden()
    page.get_by_text("Lesser warnings").click()
    expect(page.get_by_text("These are simulated data")).to_be_visible()

    page.get_by_label("Collector").select_option("layout")
    choose(page, "Upload a layout", "mine.csv", b"x;y\n300,5;20\n0;400")
    page.get_by_label("Slope error, mrad").fill("2")
    page.get_by_text("Receiver and mirrors in detail").click()
    expect(page.get_by_label("Row width")).to_be_hidden()
    page.get_by_label("Receiver shape").select_option("cylinder")
    page.get_by_text("Soiling", exact=True).click()
    page.get_by_label("Cleanliness").fill("0,96")
    calculate(page, "2 heliostats (mine.csv)")
    for chart in ("curves", "acceptance"):
        expect(page.locator(f"#{chart} canvas")).to_be_visible()
    layout = fields.Layout([300.5, 0], [20, 400])
    expected = by_the_library(
        site, ALUMINIUM, layout, cleanliness=0.96, slope_error_mrad=2, receiver_shape="cylinder"
    )
    effective = expected.effective_reflectance
    expect(page.locator("#effective-reflectance")).to_have_text(f"{100 * effective:.2f}")
    expect(page.locator("#field-reflectance")).to_have_text(f"{100 * expected.reflectance:.2f}")

    page.get_by_role("button", name="Copy").first.click()
    expect(page.get_by_role("button", name="Copied")).to_be_visible()
    answer = run(site, ["sh", "-c", page.evaluate("navigator.clipboard.readText()")])
    assert json.loads(answer)["effective_reflectance"] == pytest.approx(effective, abs=1e-6)

    with page.expect_download() as started:
        page.get_by_role("link", name="SolTrace optics").click()
    assert started.value.suggested_filename.endswith("-simulated-soltrace.opt")
    name, front, *rows, _ = started.value.path().read_text().splitlines()
    assert (name, len(rows)) == (f"OPTICAL PAIR\t{ALUMINIUM}-v1-simulated", 181)
    assert float(front.split("\t")[5]) == pytest.approx(effective, abs=2e-6)


def pass_on_a_saved_site(page):
    page.get_by_role("link", name="Sites and files", exact=True).click()
    for label, text in {"Name": "Upington", "Latitude": "-28,5", "Longitude": "21"}.items():
        page.get_by_label(label).fill(text)
    page.get_by_role("button", name="Save the site").click()
    page.get_by_role("link", name="Use Upington").click()
    calculate(page, "28.5° S, 21° E")
    expect(page.get_by_role("row")).to_have_count(1 + 4)
    value = page.locator("#effective-reflectance").inner_text()
    passed_on = requests.get(page.locator("#link").inner_text(), timeout=60).text
    assert re.search(r'id="effective-reflectance">([\d.]+)', passed_on)[1] == value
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


def published_table(site, slug):
    material = requests.get(f"{site.url}/api/v1/materials/{slug}/", timeout=60).json()
    conic = [value for value in material["values"] if value["quantity"] == "sun_conic"]
    columns = ("incidence_deg", "assigned_value", "acceptance_mrad")
    table = fields.ReflectanceTable(*([value[name] for value in conic] for name in columns))
    del material["surface"]["standard_uncertainty"]  # it follows from the others
    return table.with_surface(WholeSurface.from_dict(material["surface"]))


def by_the_library(site, slug, layout, cleanliness=None, **optics):
    tower = fields.Tower(layout, 100.5, 12, **optics)
    angles = fields.angle_distribution(tower, fields.clear_sky(SEVILLE))
    return fields.field_reflectance(published_table(site, slug), angles, cleanliness=cleanliness)
