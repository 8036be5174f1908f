"""Every kind of page passes axe-core in light and dark, and fits a phone."""

from collections import deque
from urllib.parse import parse_qs, urlsplit

import pytest
from axe_playwright_python.sync_playwright import Axe
from django.urls import resolve
from playwright.sync_api import expect

from tests.support.browser import visit

pytestmark = pytest.mark.slow

WIDE, PHONE = {"width": 1280, "height": 800}, {"width": 360, "height": 740}
COMPARISON = "/campaigns/demo-published/comparison/"
AXE = Axe()


def faults_of(page):
    expect(
        page.locator("[data-pending], .plot:empty, #api-docs:not(:has(.opblock))")
    ).to_have_count(0)
    faults = []
    for scheme, size in (("light", WIDE), ("dark", PHONE)):
        page.emulate_media(color_scheme=scheme)
        page.set_viewport_size(size)
        page.evaluate("new Promise(done => requestAnimationFrame(() => setTimeout(done)))")
        if page.evaluate("document.documentElement.scrollWidth > innerWidth"):
            faults.append(f"{page.url} scrolls sideways at {size['width']} px")
        faults += [
            f"{page.url}, {scheme}: {violation['help']}: {node['html'][:150]}"
            for violation in AXE.run(page).response["violations"]
            if violation["impact"] in ("serious", "critical")
            for node in violation["nodes"][:3]
        ]
    return faults


def kinds_of_page(page):
    """Follows links from the start page, and stops once for each route and set of parameters."""
    waiting, seen = deque(["/"]), set()
    while waiting:
        address = urlsplit(waiting.popleft())
        route = resolve(address.path).view_name
        kind = (route, *sorted(parse_qs(address.query, keep_blank_values=True)))
        if kind in seen:
            continue
        seen.add(kind)
        answer = page.request.get(address.geturl())
        assert answer.ok, f"a link leads to {answer.status} at {address.geturl()}"
        if answer.headers["content-type"].startswith("text/html"):
            page.goto(address.geturl())
            yield route
            waiting += page.evaluate(
                "[...document.links].filter(a => a.origin === location.origin)"
                ".map(a => a.pathname + a.search)"
            )


@pytest.mark.parametrize(
    ("role", "deep_route"), [(None, "publication"), ("lab_a", "fits"), ("coordinator", "result")]
)
def test_every_page_that_links_lead_to_is_accessible(demo, browser, role, deep_route):
    with visit(browser, demo, demo.accounts.get(role)) as page:
        found = [(route, faults_of(page)) for route in kinds_of_page(page)]
    faults = [fault for _, faults in found for fault in faults]
    assert not faults, "\n".join(faults)
    assert deep_route in dict(found)


def test_a_form_a_chart_and_the_heat_map_are_accessible(demo, browser):
    with visit(browser, demo, demo.accounts["coordinator"]) as page:
        for path in ("/modifier/?example", COMPARISON):
            page.goto(path)
            assert faults_of(page) == []


def test_a_term_and_a_charts_values_can_be_read_from_the_keyboard(demo, browser):
    with visit(browser, demo) as page:
        page.goto("/materials/demo-published-glass/")
        page.get_by_role("link", name="Sun-conic", exact=True).first.press("Enter")
        expect(page.locator(".meaning")).to_contain_text("as wide as the sun")
        page.keyboard.press("Escape")
        expect(page.locator(".meaning")).to_be_hidden()

        at_60 = page.get_by_role("row", name="Sun-conic, 60°").get_by_role("cell").first
        page.locator("#values .plot[tabindex]").press("End")
        expect(page.locator("#values .legend")).to_contain_text(f"15 mrad {at_60.inner_text()}")
