import pytest
from playwright.sync_api import expect

from tests.support.browser import visit

pytestmark = pytest.mark.slow


def test_the_demos_findings_are_its_three_planted_effects(demo):
    comparison = demo.call("coordinator", "/api/v1/campaigns/demo-published/comparison/").json()
    labs = {lab["code"]: lab for cell in comparison["cells"] for lab in cell["labs"]}
    found = {(labs[each["code"]]["name"], each["kind"]): each for each in comparison["findings"]}
    assert len(comparison["findings"]) == 3
    assert 0.007 < found["Lab D", "systematic_offset"]["size"] < 0.019
    assert found["Lab A", "sample_specific"]["sample"] == "aluminium"
    trend = found["Lab C", "angular_trend"]
    assert trend["size"] > 0
    assert not labs[trend["code"]]["counts"]  # the plain model; the coupled one counts


def test_a_lab_follows_each_finding_to_its_chart(browser, demo):
    with visit(browser, demo, demo.accounts["lab_b"]) as page:
        for place in range(3):
            page.goto("/campaigns/demo-published/comparison/")
            page.get_by_role("link", name="See the chart").nth(place).click()
            expect(page.locator(".chart:target canvas")).to_be_in_viewport()
