import pytest

from tests.support.browser import visit

pytestmark = pytest.mark.slow


def test_a_visitor_downloads_the_demos_archive_and_recomputes_it(demo, browser, sunconic):
    with visit(browser, demo) as page:
        page.goto("/publications/demo-published/1/")
        with page.expect_download(timeout=60_000) as download:
            page.get_by_role("link", name="Archive").click(timeout=60_000)
        run = sunconic("reproduce", download.value.path(), "--json")
    assert run.json["differences"] == []
    assert run.json["results_from_spectra"] == 5 * 4 * 4  # entries, samples and conditions
