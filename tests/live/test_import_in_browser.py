"""A new coordinator's first try: a past round robin's spreadsheet, on an empty site."""

import re
from statistics import median

import pytest
from playwright.sync_api import expect

from tests.results_table.tables import workbook
from tests.support.browser import visit
from tests.support.servers import SUNCONIC, Process, Site

pytestmark = pytest.mark.slow

ACCOUNT = {"email": "coordinator@example.org", "password": "correct horse battery"}
LABS = ["Almería", "Köln", "Roma", "Freiburg", "Zaragoza", "Golden"]
PERCENT = {
    "Thick glass": [94.11, 94.32, 93.95, 94.20, 94.05, 94.16],
    "Anti-soiling glass": [93.42, 93.60, 93.31, 93.55, 93.38, 93.47],
    "Polymer film": [92.51, 92.74, 92.40, 92.66, 89.90, 92.58],
    "Aluminium": [86.31, 86.55, 86.12, 86.47, 86.25, 86.38],
}
DROP = """([name, bytes]) => {
  const dataTransfer = new DataTransfer();
  dataTransfer.items.add(new File([new Uint8Array(bytes)], name));
  document.body.dispatchEvent(new DragEvent("drop", { dataTransfer, bubbles: true }));
}"""


def spreadsheet():
    rows = [
        ["Mirror round robin 2019"],
        ["Solar-weighted hemispherical reflectance in %"],
        [],
        ["Sample", *LABS, "Median"],
        ["AOI", 8, 8, 10, 8, 8, 8],
        *([sample, *values, median(values)] for sample, values in PERCENT.items()),
        ["Uncertainty", 0.6, 0.7, 0.7, 0.5, 0.7, 0.8],
    ]
    return workbook({"Results": rows})


@pytest.fixture
def site(tmp_path):
    with Site(tmp_path) as site:
        script = f"User.objects.create_user(**{ACCOUNT}, is_coordinator=True)"
        command = [*SUNCONIC, "manage", "shell", "-c", script]
        with Process(command, tmp_path / "manage.log", SUNCONIC_DATA=site.data) as manage:
            assert manage.process.wait(120) == 0, manage.output
        yield site
    assert "Traceback" not in site.output


def test_a_spreadsheet_of_six_labs_and_four_samples_reaches_the_comparison(browser, site):
    with visit(browser, site, ACCOUNT) as page:
        page.locator("main a[href='/import/']").first.click()
        page.wait_for_load_state()
        page.evaluate(DROP, ["round robin.xlsx", list(spreadsheet())])

        expect(
            page.get_by_text("24 values of 6 labs, for 4 samples and 1 condition")
        ).to_be_visible()
        expect(page.get_by_text('The column "Median" holds statistics')).to_be_visible()
        page.get_by_label("The columns are").select_option("Samples")
        expect(page.get_by_text("24 values of 4 labs, for 6 samples")).to_be_visible()
        page.get_by_label("The columns are").select_option("Labs")
        expect(page.get_by_text("10° (Roma)")).to_be_visible()
        page.get_by_label("Coverage factor k").fill("2")
        page.get_by_role("button", name="Create the campaign").dblclick()

        expect(page).to_have_url(re.compile("/campaigns/mirror-round-robin-2019/comparison/$"))
        expect(page.locator(".heat-map tbody td.number")).to_have_count(4 * 7)
        expect(page.locator("[data-pending]")).to_have_count(0)
        headings = page.locator(".heat-map th.entry").all_text_contents()
        for sample, values in PERCENT.items():
            code = sample.lower().replace(" ", "-")
            rows = page.locator(".heat-map tbody", has=page.get_by_role("link", name=code))
            assigned, *cells = rows.locator("td").all_text_contents()
            assert float(re.search(r"[\d.]+", assigned)[0]) == pytest.approx(
                median(values), abs=0.1
            )
            for lab, value in zip(LABS, values, strict=True):
                cell = next(c for c, text in zip(cells, headings, strict=True) if lab in text)
                assert f"{value:.2f}" in cell
                assert ("action" in cell) == (value == 89.90)

        page.goto("/")
        expect(page.get_by_role("link", name="Mirror round robin 2019")).to_have_count(1)
