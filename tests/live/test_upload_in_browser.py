from itertools import product

import pytest
from playwright.sync_api import expect

from tests.support.browser import visit
from tests.support.rounds import table

pytestmark = pytest.mark.slow


def a_hundred_files():
    """Flat spectra of lab A's two empty samples. Their replicates average to round values."""
    files = {
        f"{s}_hemi_{n}.csv": 0.9496 + n / 5000 - (s != "glass") / 50
        for s, n in product(("glass", "aluminium"), (1, 2))
    }
    cones = ((10, 12.3), (10, 15), (30, 15), (60, 15))
    for (top, sample), (place, (deg, mrad)), (split, side), n in product(
        ((0.93, "glass"), (0.90, "aluminium")),
        enumerate(cones),
        ((0.0021, "s"), (-0.0021, "p")),
        range(1, 7),
    ):
        level = top + place / 1000 + split + (n - 3.5) / 25_000
        files[f"{sample}_{deg}deg_{mrad}mrad_{side}_{n}.csv"] = level
    files["scan 0042.csv"] = files.pop("glass_hemi_2.csv")
    return [{"name": n, "mimeType": "text/csv", "buffer": table(v)} for n, v in files.items()]


def test_a_laptop_shows_rows_above_the_confirm_button(browser, demo):
    # What a browser's own bars leave of a screen of 1366 by 768.
    laptop = {"width": 1366, "height": 650}
    with visit(browser, demo, demo.accounts["coordinator"], viewport=laptop) as page:
        page.goto("/campaigns/demo-open/upload/")
        page.get_by_role("link", name="Lab A:").first.click()
        page.get_by_label("Drop files").set_input_files(a_hundred_files()[:20])
        confirm = page.get_by_role("button", name="Confirm 20 spectra")
        expect(confirm).to_be_visible()
        expect(page.get_by_text("As coordinator")).to_be_in_viewport()
        rows = page.locator("[data-row]")
        expect(rows.nth(2)).to_be_in_viewport(ratio=1)
        assert rows.last.bounding_box()["y"] < confirm.bounding_box()["y"]
        page.get_by_role("button", name="Clear the table").click()
        expect(rows).to_have_count(0)


def test_a_hundred_files_go_from_drop_to_results(browser, demo):
    with visit(browser, demo, demo.accounts["lab_a"]) as page:
        page.get_by_role("link", name="See what is missing").click()
        page.get_by_role("link", name="Upload spectra").click()
        page.get_by_label("Drop files").set_input_files(a_hundred_files())
        expect(page.get_by_role("button", name="Confirm 99 spectra")).to_be_visible()

        unnamed = page.locator("[data-row]").filter(has_text="scan 0042.csv")
        unnamed.get_by_label("Sample").select_option("glass")
        unnamed.get_by_label("Quantity").select_option("hemispherical")
        expect(unnamed.get_by_label("Incidence angle")).to_have_value("8")
        unnamed.get_by_label("Incidence angle").fill("8,0")
        unnamed.get_by_label("Replicate").focus()
        expect(unnamed).to_contain_text("glass_hemi_1.csv has the same settings")
        page.reload()
        page.get_by_label("Tick the rows whose name").fill("scan")
        page.locator("#bulk").get_by_label("Replicate").fill("2")
        page.get_by_role("button", name="Apply to 1 row").click()
        page.get_by_role("button", name="Confirm 100 spectra").click()

        expect(page.get_by_text("Stored 100 spectra.")).to_be_visible()
        expect(page.locator("[data-pending]")).to_have_count(0)
        expect(page.get_by_role("row").filter(has_text="Hemispherical")).to_contain_text("94.99")
        at_60 = page.get_by_role("row").filter(has_text="60°, 15 mrad")
        expect(at_60.get_by_role("cell").first).to_contain_text("93.30")
        expect(at_60.get_by_role("cell").last).to_contain_text("6 replicates")

    with visit(browser, demo, demo.accounts["coordinator"]) as page:
        page.goto("/campaigns/demo-open/comparison/")
        expect(page.locator("[data-pending]")).to_have_count(0)
        page.get_by_role("link", name="Hemispherical, 8°").first.click()
        expect(page.get_by_role("row").filter(has_text="Lab A").first).to_contain_text("94.99")
        expect(page.locator("#values canvas")).to_be_visible()

        plot, reading = page.locator("#spectra .u-over"), page.locator("#spectra .cursor")
        plot.drag_to(plot, source_position={"x": 100, "y": 50}, target_position={"x": 200, "y": 52})
        plot.hover(position={"x": 3, "y": 50})
        assert float(reading.inner_text().split()[-1]) > 500  # the left edge, once zoomed in


def test_the_api_page_lists_the_routes(browser, demo):
    with visit(browser, demo) as page:
        page.goto("/api/docs/")
        expect(page.locator("[data-path='/api/v1/materials/']")).to_be_visible()
