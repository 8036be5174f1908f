from pathlib import Path

import pytest
from playwright.sync_api import expect

from tests.support.browser import visit

pytestmark = pytest.mark.slow


def test_a_visitor_pastes_a_table_and_gets_the_modifier(browser, demo):
    # On the line of Tian et al. 2020, as a German spreadsheet copies it.
    pasted = "Angle (°)\tReflectance (%)\n0\t8,5\n30\t8,803\n45\t9,311\n60\t10,458\n"
    with visit(browser, demo) as page:
        page.goto("/")
        page.get_by_role("link", name="Angle modifier").click()
        page.get_by_label("Reflectance against incidence angle").fill(pasted)
        page.get_by_role("button", name="Calculate").click()
        expect(page.locator("#b0")).to_have_text("0.0214")
        expect(page.locator("#tau-alpha")).to_have_text("91.50")
        expect(page.locator("#line canvas")).to_be_visible()

        with page.expect_download() as download:
            page.get_by_role("button", name="Against the angle, as CSV").click()
        assert "Measured,60.0,89.542" in Path(download.value.path()).read_text(encoding="utf-8")

        page.get_by_label("Steepest angle").fill("50")
        page.keyboard.press("Enter")
        expect(page.get_by_text("From 3 of 4 points")).to_be_visible()


def test_the_fit_page_ranks_the_models_without_a_reload(browser, demo):
    with visit(browser, demo, demo.accounts["lab_b"]) as page:
        listed = page.request.get("/api/v1/campaigns/demo-published/spectra/").json()["results"]
        spectrum = next(each for each in listed if each["sample"] == "aluminium")
        page.goto(f"/spectra/{spectrum['id']}/")
        page.get_by_role("link", name="compare the models").click()
        expect(page.locator("#ranking tbody tr").first).to_contain_text("1. Coupled")
        expect(page.locator("#incidence canvas")).to_be_visible()
        expect(page.locator("[data-pending]")).to_have_count(0)
