import pytest
from playwright.sync_api import expect

from tests.support.browser import visit

pytestmark = pytest.mark.slow

PASTE = """(input, text) => {
  const clipboardData = new DataTransfer();
  clipboardData.setData("text", text);
  const options = { clipboardData, bubbles: true, cancelable: true };
  input.dispatchEvent(new ClipboardEvent("paste", options));
}"""


def test_a_coordinator_types_pastes_uploads_and_withdraws_for_a_lab(browser, demo):
    plan = {
        "slug": "by-mail",
        "title": "By mail",
        "samples": [{"code": c, "name": c, "kind": "silvered-glass"} for c in ("new", "aged")],
        "conditions": [
            {"quantity": "hemispherical", "incidence_deg": 8},
            {
                "quantity": "specular",
                "incidence_deg": 15,
                "acceptance_mrad": 12.5,
                "wavelength_nm": 660,
            },
        ],
        "labs": [{"name": "Plant lab", "uncertainty": 0.007, "coverage_factor": 2}],
    }
    demo.call("coordinator", "/api/v1/campaigns/", "POST", json=plan).raise_for_status()
    demo.call("coordinator", "/api/v1/campaigns/by-mail/open/", "POST").raise_for_status()

    with visit(browser, demo, demo.accounts["coordinator"]) as page:
        page.goto("/campaigns/by-mail/upload/values/")
        page.get_by_role("link", name="Plant lab").click()
        first = page.get_by_label("new, Hemispherical")
        first.evaluate(PASTE, "94,1\r\n93,2\r\n")
        first.press("Enter")
        expect(page.get_by_label("aged, Hemispherical")).to_be_focused()
        page.get_by_role("button", name="Save the values").click()
        expect(page.get_by_label("aged, Hemispherical")).to_have_value("93.2")

        page.get_by_role("link", name="Table of results").click()
        spots = b"Sample;Spot 1;Spot 2\nnew;95,1;95,3\naged;92,8;92,6\n"
        page.get_by_label("Table of results").set_input_files(
            {"name": "spots.csv", "mimeType": "text/csv", "buffer": spots}
        )
        page.get_by_role("button", name="Read the table").click()
        page.get_by_role("button", name="Confirm 4 values").click()

        page.get_by_label("Withdraw aged, Specular").check()
        page.get_by_label("Reason for withdrawing").fill("Not cleaned.")
        page.get_by_role("button", name="Withdraw").click()
        expect(page.get_by_text("no longer count")).to_be_visible()

    listed = demo.call("coordinator", "/api/v1/campaigns/by-mail/results/").json()["results"]
    assert {(v["sample"], v["wavelength_nm"], v["value"]) for v in listed if v["is_current"]} == {
        ("new", None, 0.941),
        ("aged", None, 0.932),
        ("new", 660, 0.951),
        ("new", 660, 0.953),
    }
